package edit

import (
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// An Update is all the edits of one function, or some that lie close together outside any.
type Update struct {
	Parts []*Edit
}

func (r *Revision) groupEdits() {
	var last *Edit
	for _, e := range r.Edits {
		before := e.scopeIn(r.Old, e.Deleted.From, e.AddsLines())
		after := e.scopeIn(r.New, e.Inserted.From, e.DeletesLines())
		isNear := last != nil && (before.Function != nil || e.Deleted.From-last.Deleted.To <= 2*tuned.ContextTokens)
		if isNear && last.Before.Function == before.Function {
			e.Update, e.Before, e.After = last.Update, last.Before, last.After
		} else {
			e.Update, e.Before, e.After = &Update{}, before, after
		}
		e.Before.To = max(e.Before.To, before.To, e.Deleted.To)
		e.After.To = max(e.After.To, after.To, e.Inserted.To)
		e.Update.Parts = append(e.Update.Parts, e)
		last = e
	}
	for _, e := range r.Edits {
		last := e.Update.Parts[len(e.Update.Parts)-1]
		e.Before, e.After = last.Before, last.After
	}
}

// scopeIn returns the scope of an edit on one of its sides, where it may lie between two lines.
func (e *Edit) scopeIn(f *syntax.File, at int32, isBetweenLines bool) syntax.Scope {
	s := f.ScopeAround(at)
	if !isBetweenLines || s.From < at && at < f.All().To {
		return s
	}
	if at > 0 && e.continuesBlock() {
		return f.ScopeAround(at - 1)
	}
	return syntax.Scope{Span: f.Widened(syntax.Range(at, at), tuned.ContextTokens)}
}

// continuesBlock reports whether whole lines that come or go are indented further than the line after them.
func (e *Edit) continuesBlock() bool {
	f, lines := e.New, e.NewLines
	if lines.Len() == 0 {
		f, lines = e.Old, e.OldLines
	}
	if lines.To == f.All().To {
		return len(f.Indent(lines.From)) > 0
	}
	return len(f.Indent(lines.From)) > len(f.Indent(lines.To))
}

// FormerName returns the old token for a variable that the update has only renamed.
func (u *Update) FormerName(name token.Token) (int32, bool) {
	for _, e := range u.Parts {
		if e.Dismissed != renaming.Rule {
			continue
		}
		for k, t := range e.InsertedTokens() {
			if t.Hash == name.Hash && e.DeletedTokens()[k].Hash != t.Hash {
				return e.Deleted.From + int32(k), true
			}
		}
	}
	return 0, false
}

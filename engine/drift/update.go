package drift

import "github.com/kindred-diff/kindred/engine/token"

// An update is all the edits of one function, or some that lie close together outside any.
type update struct {
	before, after scope
	parts         []*edit
}

func (r *revision) groupEdits() {
	var last *edit
	for _, e := range r.edits {
		before := e.scopeIn(r.old, e.deleted.From, e.addsLines())
		after := e.scopeIn(r.new, e.inserted.From, e.newLines.Len() == 0)
		isNear := last != nil && (before.function != nil || e.deleted.From-last.deleted.To <= 2*contextTokens)
		if isNear && last.before.function == before.function {
			e.update = last.update
		} else {
			e.update = &update{before: before, after: after}
		}
		e.before.To = max(e.before.To, before.To, e.deleted.To)
		e.after.To = max(e.after.To, after.To, e.inserted.To)
		e.parts = append(e.parts, e)
		last = e
	}
}

// scopeIn returns the scope of an edit on one of its sides, where it may lie between two lines.
func (e *edit) scopeIn(f *file, at int32, isBetweenLines bool) scope {
	s := f.scopeAround(at)
	if !isBetweenLines || s.From < at && at < f.All().To {
		return s
	}
	if at > 0 && e.continuesBlock() {
		return f.scopeAround(at - 1)
	}
	return scope{Span: f.widened(span(at, at), contextTokens)}
}

// continuesBlock reports whether whole lines that come or go are indented further than the line after them.
func (e *edit) continuesBlock() bool {
	f, lines := e.new, e.newLines
	if lines.Len() == 0 {
		f, lines = e.old, e.oldLines
	}
	if lines.To == f.All().To {
		return len(f.Indent(lines.From)) > 0
	}
	return len(f.Indent(lines.From)) > len(f.Indent(lines.To))
}

// formerName returns the old token for a variable that the update has only renamed.
func (u *update) formerName(name token.Token) (int32, bool) {
	for _, e := range u.parts {
		if e.dismissedAlone != renaming {
			continue
		}
		for k, t := range e.insertedTokens() {
			if t.Hash == name.Hash && e.deletedTokens()[k].Hash != t.Hash {
				return e.deleted.From + int32(k), true
			}
		}
	}
	return 0, false
}

// Package edit narrows a change to edits of tokens, and dismisses those that no twin needs.
package edit

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// An Edit turns the deleted tokens of the old text into the inserted tokens of the new.
type Edit struct {
	Revision           *Revision
	Update             *Update
	Old, New           *syntax.File
	Before, After      syntax.Scope // What its update lies in.
	Raw                diff.Edit    // The whole lines.
	OldLines, NewLines code.Span    // The tokens of those lines.
	Deleted, Inserted  code.Span
	Surroundings       code.Span  // Of the old text, around OldLines.
	Dismissed          *rule.Rule // Why no twin needs it, as far as its own file tells; or nil.
}

// DeletedTokens returns those of the old text.
func (e *Edit) DeletedTokens() []token.Token {
	return e.Old.Slice(e.Deleted)
}

// InsertedTokens returns those of the new text.
func (e *Edit) InsertedTokens() []token.Token {
	return e.New.Slice(e.Inserted)
}

// Inserts reports whether a token with the same text is among the inserted ones.
func (e *Edit) Inserts(t token.Token) bool { return syntax.Contains(e.InsertedTokens(), t) }

// ChangesItemCount reports whether the list that the edit is in gains or loses items.
func (e *Edit) ChangesItemCount() bool { return e.Old.Commas(e.Deleted) != e.New.Commas(e.Inserted) }

func (e *Edit) size() int32 { return max(e.Deleted.Len(), e.Inserted.Len()) }

// isEmpty reports whether only layout and comments change.
func (e *Edit) isEmpty() bool {
	return e.Deleted.Len()+e.Inserted.Len() == 0
}

// AddsLines reports whether the edit writes whole lines, and touches no old one.
func (e *Edit) AddsLines() bool {
	return e.OldLines.Len() == 0
}

// DeletesLines reports whether the edit takes out whole lines, and writes none.
func (e *Edit) DeletesLines() bool { return e.NewLines.Len() == 0 }

// tokenEdits returns the edits that change more than layout and comments.
func (r *Revision) tokenEdits() []*Edit {
	var edits []*Edit
	for _, lines := range r.Lines {
		e := r.narrow(lines)
		if e.isEmpty() {
			continue
		}
		if n := len(edits); n > 0 && edits[n-1].joins(e) {
			first := edits[n-1].Raw
			e = r.narrow(diff.Edit{Old: through(first.Old, lines.Old), New: through(first.New, lines.New)})
			edits = edits[:n-1]
		}
		if !e.isEmpty() {
			edits = append(edits, e)
		}
	}
	return edits
}

// joins reports whether the next edit is part of this one: it is very near, or may close a bracket that this opens.
func (e *Edit) joins(next *Edit) bool {
	gap := next.Deleted.From - e.Deleted.To
	return gap <= tuned.JoiningGap || gap <= tuned.MaxEditTokens && e.imbalance() != 0
}

func endOf(lines diff.Range) int { return lines.Line + lines.Count }

func through(first, last diff.Range) diff.Range {
	return diff.Range{Line: first.Line, Count: endOf(last) - first.Line, Start: first.Start, End: last.End}
}

// narrow turns changed lines into the tokens that changed.
func (r *Revision) narrow(lines diff.Edit) *Edit {
	e := &Edit{Revision: r, Old: r.Old, New: r.New, Raw: lines}
	e.OldLines = r.Old.OnLines(lines.Old.Line, lines.Old.Count)
	e.NewLines = r.New.OnLines(lines.New.Line, lines.New.Count)
	e.trim()
	return e
}

// trim leaves out the tokens at either end of the lines that stay as they are, and in their block.
func (e *Edit) trim() {
	stays := func(i, k int32) bool {
		before, after := e.Old.Depth(i), e.New.Depth(k)
		isInSameBlock := min(before, after) < 0 || before+e.Revision.depthShift == after
		return e.Old.Tokens[i].Hash == e.New.Tokens[k].Hash && isInSameBlock
	}
	e.Deleted, e.Inserted = Trimmed(e.OldLines, e.NewLines, stays)
}

// Trimmed returns two spans without the pairs of tokens at either end that stay.
func Trimmed(deleted, inserted code.Span, stays func(i, k int32) bool) (code.Span, code.Span) {
	for min(deleted.Len(), inserted.Len()) > 0 && stays(deleted.From, inserted.From) {
		deleted.From++
		inserted.From++
	}
	for min(deleted.Len(), inserted.Len()) > 0 && stays(deleted.To-1, inserted.To-1) {
		deleted.To--
		inserted.To--
	}
	return deleted, inserted
}

// imbalance is how many more brackets the edit opens than it closes.
func (e *Edit) imbalance() int {
	if e.size() > tuned.MaxEditTokens {
		return 0
	}
	return e.New.Balance(e.Inserted) - e.Old.Balance(e.Deleted)
}

// OnlyIndents reports whether the edit does no more than move statements to another block.
func (e *Edit) OnlyIndents() bool {
	return syntax.SameTexts(e.DeletedTokens(), e.InsertedTokens())
}

// findSurroundings lays them around the whole lines, so that typing on in those does not move them. Where the function
// ends on one side, the other side gets the rest.
func (e *Edit) findSurroundings() code.Span {
	bounds := e.Old.All()
	if e.Before.Function != nil {
		bounds = e.Before.Span
	}
	return Around(e.OldLines, bounds)
}

// Around returns the surroundings of some lines, within bounds.
func Around(lines, bounds code.Span) code.Span {
	above := max(lines.From-bounds.From, 0)
	below := max(bounds.To-lines.To, 0)
	return code.Span{
		From: lines.From - min(above, 2*tuned.ContextTokens-min(below, tuned.ContextTokens)),
		To:   lines.To + min(below, 2*tuned.ContextTokens-min(above, tuned.ContextTokens)),
	}
}

// Changed returns the edited lines in the new text; for a deletion, the line that now stands there.
func (e *Edit) Changed() place.Place {
	if e.Inserted.Len() > 0 {
		first, last := e.New.Line(e.Inserted.From), e.New.Line(e.Inserted.To-1)
		return place.Place{Path: e.New.Path, Line: first, Count: last - first + 1, Name: e.After.Name()}
	}
	line := e.Raw.New.Line
	if !e.DeletesLines() {
		line = e.New.Line(min(e.Inserted.From, e.NewLines.To-1))
	} else if e.Raw.New.Start == len(e.New.Src) {
		line = max(line-1, 0)
	}
	return place.Place{Path: e.New.Path, Line: line, Count: 1, Name: e.After.Name()}
}

// Shifted returns a range that lies so many lines and bytes further on.
func Shifted(r diff.Range, lines, bytes int) diff.Range {
	return diff.Range{Line: r.Line + lines, Count: r.Count, Start: r.Start + bytes, End: r.End + bytes}
}

// Language returns that of the edited lines.
func (e *Edit) Language() *token.Language {
	return e.Old.LanguageOn(e.Raw.Old.Line)
}

// IsCode reports whether the edited lines are a program's, and no settings, data or prose.
func (e *Edit) IsCode() bool { return e.Language().Content() == token.Code && !e.Language().IsWords() }

// Anchored returns the deleted tokens with those beside them that a twin must have too: the ones on their own lines,
// and for added lines the ones on any.
func (e *Edit) Anchored() code.Span {
	bounds := e.OldLines
	if e.AddsLines() {
		bounds = e.Surroundings
	}
	return syntax.Range(max(e.Deleted.From-tuned.Anchor, bounds.From), min(e.Deleted.To+tuned.Anchor, bounds.To))
}

// ChangesOnlyLiterals reports whether the edit leaves all words, keywords and operators as they are.
func (e *Edit) ChangesOnlyLiterals() bool {
	codeOf := func(tokens []token.Token) []token.Token {
		return slices.DeleteFunc(slices.Clone(tokens), func(t token.Token) bool {
			return t.Kind == token.Punctuation || t.Kind == token.String || t.Kind == token.Number
		})
	}
	return !e.OnlyIndents() && syntax.SameTexts(codeOf(e.DeletedTokens()), codeOf(e.InsertedTokens()))
}

// HasCodeAbove reports whether the surroundings begin before the edit.
func (e *Edit) HasCodeAbove() bool {
	return e.Deleted.From > e.Surroundings.From
}

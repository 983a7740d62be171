package match

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// HasOtherCallee reports whether the edit changes which arguments a function gets, and the twin calls another.
func (c Candidate) HasOtherCallee() bool {
	own, theirs := c.Old.Callee(c.Deleted.From), c.Twin.Callee(c.At)
	if own < 0 || c.Old.NamesFunction(own) {
		return false
	}
	if theirs >= 0 && c.callsAlike(own, theirs) {
		return false
	}
	isEmpty := func(f *syntax.File, s code.Span) bool {
		return s.Len() == 0 && f.Bracket(s.From-1) > 0 && f.Closer(s.From-1) == s.From
	}
	return c.ChangesItemCount() || isEmpty(c.Old, c.Deleted) || isEmpty(c.New, c.Inserted) || c.ChangesOnlyLiterals()
}

// callsAlike reports whether two calls name the same function. Each file, or each class, may define its own.
func (c Candidate) callsAlike(own, theirs int32) bool {
	if !syntax.SameText(c.Old.Tokens[own], c.Twin.Tokens[theirs]) {
		return false
	}
	receiver := c.Old.Receiver(own)
	isFree := !c.Old.IsSelected(own) || receiver >= 0 && c.Old.Tokens[receiver].Use() == token.Self
	name := string(c.Old.Text(own))
	return !isFree || c.IsInSameFile() || !c.Twin.HasFunction(name) || !c.New.HasFunction(name)
}

// changesHeader reports whether the edit is in its function's signature, so that callers may have to follow.
func (c Candidate) changesHeader() bool {
	h := c.Old.HeaderOf(c.Before)
	return c.Before.Function != nil && c.Deleted.From <= h.End && c.OldLines.From < h.End && c.OldLines.To > h.Name
}

// ChangesSignature reports whether that holds for any carried edit.
func (m *Match) ChangesSignature() bool {
	return slices.ContainsFunc(m.Carried, Candidate.changesHeader)
}

// IsPlumbing reports whether the function gains or loses a parameter or a result, and the twin's has not.
func (m *Match) IsPlumbing() bool {
	if m.Before.Function == nil || m.After.Function == nil || m.IsInSameFunction() {
		return false
	}
	before, after, theirs := arityOf(m.Old, m.Before), arityOf(m.New, m.After), arityOf(m.Twin, m.Theirs)
	if before == after || theirs == after && m.IsTwinEdited() {
		return false
	}
	onlyDrops := after.parameters <= before.parameters && after.results <= before.results
	if onlyDrops && m.Whole.Similarity >= tuned.SameFunctions {
		return false // A copy can drop the same.
	}
	return before.results != after.results || m.ChangesSignature()
}

// An arity counts a function's parameters, and the commas among its results.
type arity struct {
	parameters, results int
}

func arityOf(f *syntax.File, s syntax.Scope) arity {
	h := f.HeaderOf(s)
	var a arity
	if h.Parameters.Len() > 0 {
		a.parameters = f.Commas(syntax.Range(h.Parameters.From, h.Parameters.To-1)) + 1
	}
	if h.Parameters.To > 0 && f.Is(h.Parameters.To+1, "(") {
		a.results = f.Commas(syntax.Range(h.Parameters.To+2, f.Closer(h.Parameters.To+1)))
	}
	return a
}

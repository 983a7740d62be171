package drift

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// hasOtherCallee reports whether the edit changes which arguments a function gets, and the twin calls another.
func (c candidate) hasOtherCallee() bool {
	own, theirs := c.old.callee(c.deleted.From), c.twin.callee(c.at)
	if own < 0 || c.old.namesFunction(own) {
		return false
	}
	if theirs >= 0 && c.callsAlike(own, theirs) {
		return false
	}
	isEmpty := func(f *file, s code.Span) bool {
		return s.Len() == 0 && f.bracket(s.From-1) > 0 && f.closer(s.From-1) == s.From
	}
	return c.old.commas(c.deleted) != c.new.commas(c.inserted) || isEmpty(c.old, c.deleted) || isEmpty(c.new, c.inserted) || c.changesOnlyLiterals()
}

// callsAlike reports whether two calls name the same function. Each file, or each class, may define its own.
func (c candidate) callsAlike(own, theirs int32) bool {
	if !sameText(c.old.Tokens[own], c.twin.Tokens[theirs]) {
		return false
	}
	isFree := !c.old.isSelected(own) || c.old.receiver(own) >= 0 && c.old.Tokens[c.old.receiver(own)].Use() == token.Self
	isNamed := func(f code.Function) bool { return f.Name == string(c.old.Text(own)) }
	return !isFree || c.twin.Path == c.new.Path || !slices.ContainsFunc(c.twin.Functions, isNamed) || !slices.ContainsFunc(c.new.Functions, isNamed)
}

// commas counts those that part the items of the list in which some tokens begin.
func (f *file) commas(s code.Span) int {
	count := 0
	for i := s.From; i < s.To; i++ {
		if f.is(i, ",") && f.openers[i] == f.openers[s.From] {
			count++
		}
	}
	return count
}

// changesHeader reports whether the edit is in its function's signature, so that callers may have to follow.
func (c candidate) changesHeader() bool {
	h := c.old.headerOf(c.before)
	return c.before.function != nil && c.deleted.From <= h.end && c.oldLines.From < h.end && c.oldLines.To > h.name
}

// isPlumbing reports whether the function gains or loses a parameter or a result, and the twin's has not.
func (m *match) isPlumbing() bool {
	if m.before.function == nil || m.after.function == nil || m.isInSameFunction() {
		return false
	}
	before, after, theirs := m.old.arity(m.before), m.new.arity(m.after), m.twin.arity(m.theirs)
	if before == after || theirs == after && m.isTwinEdited() {
		return false
	}
	if after.parameters <= before.parameters && after.results <= before.results && m.whole.similarity >= sameFunctions {
		return false // A copy can drop the same.
	}
	return before.results != after.results || slices.ContainsFunc(m.carried, candidate.changesHeader)
}

// An arity counts a function's parameters, and the commas among its results.
type arity struct {
	parameters, results int
}

func (f *file) arity(s scope) arity {
	h := f.headerOf(s)
	var a arity
	if h.parameters.Len() > 0 {
		a.parameters = f.commas(span(h.parameters.From, h.parameters.To-1)) + 1
	}
	if h.parameters.To > 0 && f.is(h.parameters.To+1, "(") {
		a.results = f.commas(span(h.parameters.To+2, f.closer(h.parameters.To+1)))
	}
	return a
}

// isInSignature reports whether a token is among a function's parameters, or later in its header. A nested function is
// known by the keyword and the name before its bracket.
func (f *file) isInSignature(i int32) bool {
	s := f.scopeAround(i)
	if h := f.headerOf(s); s.function != nil && h.name < i && i < h.end {
		return true
	}
	line := f.OnLines(f.Line(min(i, f.All().To-1)), 1)
	for k := line.From; k+2 < min(i, line.To); k++ {
		if f.Tokens[k].Use() == token.Declares && f.Tokens[k+1].Kind == token.Name && f.is(k+2, "(") {
			return f.depths != nil
		}
	}
	return false
}

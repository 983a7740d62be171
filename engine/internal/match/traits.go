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
	if own < 0 || c.Old.NamesFunction(own) || theirs >= 0 && syntax.SameText(c.Old.Tokens[own], c.Twin.Tokens[theirs]) {
		return false
	}
	arguments := syntax.Range(own+2, c.Old.Closer(own+1))
	wasOrIsBare := arguments.Len() == 0 || c.Inserted.Len() == 0 && c.Deleted == arguments
	return c.ChangesItemCount() || wasOrIsBare || c.ChangesOnlyLiterals()
}

// ChangesHeader reports whether the edit is in its function's signature, so that callers may have to follow.
func (c Candidate) ChangesHeader() bool {
	h := c.Old.HeaderOf(c.Before)
	return c.Before.Function != nil && c.Deleted.From <= h.End && c.OldLines.From < h.End && c.OldLines.To > h.Name
}

// CallsTwin reports whether the edited function has come to use the twin's, which the same edit would make call itself.
// It follows calls within the twin's file.
func (m *Match) CallsTwin() bool {
	if m.Theirs.Function == nil || m.IsInSameFunction() {
		return false
	}
	return m.Any(func(c Candidate) bool {
		isOld := func(t token.Token) bool { return syntax.Contains(c.DeletedTokens(), t) }
		fresh := slices.DeleteFunc(slices.Clone(c.InsertedTokens()), isOld)
		return reaches(m.Twin, fresh, token.Hash(m.Theirs.Name()))
	})
}

// reaches reports whether some tokens have a name, or else the functions of a file that they name, and so on.
func reaches(file *syntax.File, tokens []token.Token, name uint32) bool {
	for depth := range tuned.MostCallsFollowed {
		named := map[uint32]bool{}
		for _, t := range tokens {
			if t.Kind != token.Local || depth == 0 && t.Hash == name { // The edit may also hand the twin on as a value.
				named[t.Hash] = true
			}
		}
		if named[name] {
			return true
		}
		tokens = nil
		for i, f := range file.Functions {
			if named[token.Hash(f.Name)] {
				tokens = append(tokens, file.Slice(file.TokensOf(&file.Functions[i]))...)
			}
		}
	}
	return false
}

// Traits returns the parts of words that set each copy apart near the edit, as "left" and "top" may. Variables count
// only for the twin, since any copy renames them and a fix follows that.
func (m *Match) Traits() (own, theirs []string) {
	add := func(ours, twins []byte, isVariable bool) {
		a, b := syntax.PartsOf(ours), syntax.PartsOf(twins)
		theirs = append(theirs, without(b, a)...)
		if only := without(a, b); !isVariable || len(only) < len(a) {
			own = append(own, only...)
		}
	}
	add([]byte(m.After.Name()), []byte(m.Theirs.Name()), false)
	for pair := range m.Whole.Pairs {
		t := m.Old.Tokens[pair.Own]
		isNear := m.Surroundings.From <= pair.Own && pair.Own < m.Surroundings.To
		if isNear && t.Kind >= token.String && !syntax.SameText(t, m.Twin.Tokens[pair.Twin]) {
			add(m.Old.Text(pair.Own), m.Twin.Text(pair.Twin), t.Kind == token.Local)
		}
	}
	return own, theirs
}

// MendsSlip reports whether the edit swaps out a trait of the twin that both had, or swaps in one of its own: it then
// mends a leftover of pasting, as when removeUser stops saying "add".
func (m *Match) MendsSlip() bool {
	if m.Deleted.Len() != m.Inserted.Len() || !m.hasSameTokens(m.Deleted) {
		return false
	}
	before, after := partsIn(m.Old, m.Deleted), partsIn(m.New, m.Inserted)
	own, theirs := m.Traits()
	return SharesPart(without(before, after), theirs) || SharesPart(without(after, before), own)
}

// SharesPart reports whether two lists have a part in common.
func SharesPart(a, b []string) bool { return len(without(a, b)) < len(a) }

func without(parts, others []string) []string {
	return slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return slices.Contains(others, part) })
}

func partsIn(f *syntax.File, s code.Span) (parts []string) {
	for i := s.From; i < s.To; i++ {
		parts = append(parts, syntax.PartsOf(f.Text(i))...)
	}
	return parts
}

// HasOtherNames reports whether the twin has another function, field or type on the edited lines.
func (c Candidate) HasOtherNames() bool {
	for i := c.OldLines.From; i < c.OldLines.To; i++ {
		own, at := c.Old.Tokens[i], c.InTwin(i)
		isName := (own.Kind == token.Name || own.Kind == token.Type) && !c.Old.NamesFunction(i)
		if isName && c.CanPair(syntax.Range(i, i+1)) && !syntax.SameText(own, c.Twin.Tokens[at]) {
			return true
		}
	}
	return false
}

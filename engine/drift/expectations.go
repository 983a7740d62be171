package drift

import (
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

func (m *match) isTest() bool {
	return m.judge.isTestFile(m.new.Path) || m.after.function != nil && slices.Contains(partsOf([]byte(m.after.name())), "test")
}

func (m *match) isExpectation() bool {
	return m.isTest() && !m.isSameTest() && each(func(c candidate) bool { return c.changesOnlyLiterals() || c.changesCheck() })(m)
}

// isSameTest reports whether a test was copied as it is to another file, where it tries another implementation.
func (m *match) isSameTest() bool {
	isNamedAlike := strings.Contains(m.theirs.name(), m.before.name()) || strings.Contains(m.before.name(), m.theirs.name())
	return m.twin.Path != m.new.Path && isNamedAlike && m.whole.similarity >= sameFunctions
}

// changesCheck reports whether the edit adds or deletes an assertion, or changes the values in one.
func (e *edit) changesCheck() bool {
	asserts := func(f *file, s code.Span) bool {
		return slices.ContainsFunc(f.Slice(s), func(t token.Token) bool { return t.Asserts(f.Src) })
	}
	if asserts(e.old, e.deleted) != asserts(e.new, e.inserted) {
		return !slices.ContainsFunc(e.insertedTokens(), token.Token.Decides) || e.writesValue()
	}
	statement := e.oldLines
	for statement.From > 0 && e.old.opener(statement.From) != 0 && e.old.isLiteral(e.old.openers[statement.From]) {
		statement.From = e.old.OnLines(e.old.Line(e.old.openers[statement.From]), 1).From
	}
	hasValue := slices.ContainsFunc(e.deletedTokens(), isValue) || slices.ContainsFunc(e.insertedTokens(), isValue)
	return hasValue && !asserts(e.old, e.deleted) && asserts(e.old, statement)
}

func isValue(t token.Token) bool {
	return t.Kind == token.String || t.Kind == token.Number || t.Kind == token.Type
}

// writesValue reports whether the edit writes a literal or a constant that it did not find there.
func (e *edit) writesValue() bool {
	return slices.ContainsFunc(e.insertedTokens(), func(t token.Token) bool { return isValue(t) && !holds(e.deletedTokens(), t) })
}

// changesOnlyLiterals reports whether the edit leaves all words, keywords and operators as they are.
func (e *edit) changesOnlyLiterals() bool {
	codeOf := func(f *file, s code.Span) []uint32 {
		var hashes []uint32
		for i := s.From; i < s.To; i++ {
			t := f.Tokens[i]
			if t.Kind > token.Punctuation && t.Kind != token.String && t.Kind != token.Number && !f.isInString(i) {
				hashes = append(hashes, t.Hash)
			}
		}
		return hashes
	}
	return !e.onlyIndents() && slices.Equal(codeOf(e.old, e.deleted), codeOf(e.new, e.inserted))
}

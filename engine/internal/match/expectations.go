package match

import (
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// IsExpectation reports whether the edits only change what a test expects or is given.
func (m *Match) IsExpectation() bool {
	changesValues := func(c Candidate) bool { return c.ChangesOnlyLiterals() || changesCheck(c.Edit) }
	return m.IsTest && !m.isSameTest() && m.All(changesValues)
}

// isSameTest reports whether a test was copied as it is to another file, where it tries another implementation.
func (m *Match) isSameTest() bool {
	own, theirs := m.Before.Name(), m.Theirs.Name()
	isNamedAlike := strings.Contains(theirs, own) || strings.Contains(own, theirs)
	return !m.IsInSameFile() && isNamedAlike && m.Whole.Similarity >= tuned.SameFunctions
}

// changesCheck reports whether the edit adds or deletes an assertion, or changes the values in one.
func changesCheck(e *edit.Edit) bool {
	asserts := func(f *syntax.File, s code.Span) bool {
		return slices.ContainsFunc(f.Slice(s), func(t token.Token) bool { return t.Asserts(f.Src) })
	}
	if asserts(e.Old, e.Deleted) != asserts(e.New, e.Inserted) {
		return !slices.ContainsFunc(e.InsertedTokens(), token.Token.Decides) || e.WritesValue()
	}
	statement := e.OldLines
	for statement.From > 0 && e.Old.Opener(statement.From) != 0 && e.Old.IsLiteral(e.Old.Openers[statement.From]) {
		statement.From = e.Old.LineOf(e.Old.Openers[statement.From]).From
	}
	hasValue := e.Touches(edit.IsValue)
	return hasValue && !asserts(e.Old, e.Deleted) && asserts(e.Old, statement)
}

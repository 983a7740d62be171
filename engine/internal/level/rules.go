package level

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/fix"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// Rules know the twins at which an edit makes no sense, however alike they are. Those get a hint at most.
var Rules = []rule.Check[subject]{
	rule.New("idiom-hint", func(s subject) bool { return s.match.Evidence.IsInIdiom }, "many places look like this"),
	rule.New("other-callee", ofMatch((*match.Match).HasOtherCallee), "the twin calls another function there"),
	rule.New("lacks-name", lacksName, "the twin lacks a name that the edit uses"),
	rule.New("plumbing", ofMatch((*match.Match).IsPlumbing),
		"it follows from a change to the function's own signature"),
	rule.New("fork", ofMatch(isFork), "the edited function got a new name, and so may be meant to differ"),
	rule.New("own-trait", ofMatch(setsApart), "the edit is about what sets the two copies apart"),
	rule.New("prose", ofMatch(isProse), "it is in prose or data, where copies often differ on purpose"),
	rule.New("settings", ofMatch(isLooseSetting), "it is in settings, which often differ on purpose"),
	rule.New("next-row", ofMatch(isNextRow), "the twin is only a neighbouring line"),
	rule.New("annotation", ofEachEdit(match.Candidate.IsAnnotation), "it only changes an annotation"),
	rule.New("expectation", ofMatch((*match.Match).IsExpectation), "it changes what a test expects or is given"),
	rule.New("row", ofEachEdit(isRow), "it adds or deletes a row of a list, or a declaration"),
}

// A subject is what those rules go by.
type subject struct {
	match *match.Match
	fault fix.FaultKind
}

func ofMatch(test func(*match.Match) bool) func(subject) bool {
	return func(s subject) bool { return test(s.match) }
}

func ofEachEdit(test func(match.Candidate) bool) func(subject) bool {
	return func(s subject) bool { return s.match.All(test) }
}

func lacksName(s subject) bool {
	return s.fault == fix.Missing
}

func isProse(m *match.Match) bool {
	return m.Language().Content() >= token.Prose
}

func isFork(m *match.Match) bool {
	isRenamed := m.Before.Function != nil && m.After.Function != nil && m.Before.Name() != m.After.Name()
	return isRenamed && m.Theirs.Name() == m.Before.Name()
}

// setsApart reports whether the edit takes out a word of the twin's name, or puts in one of its own function's:
// it then mends a leftover of copying, as when removeUser stops saying "add".
func setsApart(m *match.Match) bool {
	before, after := partsIn(m.Old, m.Deleted), partsIn(m.New, m.Inserted)
	own, theirs := syntax.PartsOf([]byte(m.After.Name())), syntax.PartsOf([]byte(m.Theirs.Name()))
	movesWord := func(from, to, name, otherName []string) bool {
		return slices.ContainsFunc(from, func(part string) bool {
			return slices.Contains(name, part) && !slices.Contains(otherName, part) && !slices.Contains(to, part)
		})
	}
	isSwap := m.Deleted.Len() > 0 && m.Deleted.Len() == m.Inserted.Len() && len(own) > 0 && len(theirs) > 0
	return isSwap && (movesWord(before, after, theirs, own) || movesWord(after, before, own, theirs))
}

func partsIn(f *syntax.File, s code.Span) []string {
	var parts []string
	for i := s.From; i < s.To; i++ {
		parts = append(parts, syntax.PartsOf(f.Text(i))...)
	}
	return parts
}

// isLooseSetting makes an exception of a block that another file has nearly word for word.
func isLooseSetting(m *match.Match) bool {
	return !isCode(m) && (m.IsInSameFile() || m.Evidence.Overall < tuned.SameFunctions)
}

func isCode(m *match.Match) bool {
	return m.Language().Content() == token.Code && !m.Language().IsWords()
}

func isNextRow(m *match.Match) bool {
	theirs, own := m.TwinPlace(), m.Changed()
	return theirs.Path == own.Path && max(theirs.Line-place.End(own), own.Line-place.End(theirs)) < tuned.RowLines
}

// isRow reports whether the edit adds or deletes whole items of a list, other than arguments and one type's fields.
func isRow(c match.Candidate) bool {
	f, rows := c.New, c.Inserted
	if rows.Len() == 0 {
		f, rows = c.Old, c.Deleted
	} else if c.Deleted.Len() > 0 {
		return false
	}
	isOutsideFunctions := c.Before.Function == nil && c.After.Function == nil
	if c.AddsLines() && isOutsideFunctions && !c.Language().IsWords() && declaresOnly(f, rows) {
		return true
	}
	beginsLine := f.StartsLine(rows.From) || f.StartsLine(rows.From+1)
	if !beginsLine || f.Opener(rows.From) == 0 || !f.IsLiteral(f.Openers[rows.From]) || f.Commas(rows) == 0 {
		return false
	}
	return f.Callee(rows.From) < 0 || f.Opener(rows.From) == '{' && !f.IsLabel(rows.From)
}

// declaresOnly reports whether lines outside any function only declare something, such as a constant or a field.
func declaresOnly(f *syntax.File, lines code.Span) bool {
	isCall := func(i int32) bool { return f.Tokens[i].IsWord() && f.Is(i+1, "(") }
	for i := lines.From; i < lines.To; i++ {
		if f.Tokens[i].Decides() || f.StartsLine(i) && isCall(i) || f.IsSelected(i) && isCall(i) {
			return false
		}
	}
	return true
}

package drift

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/token"
)

// senseRules know the twins at which an edit makes no sense, however alike they are. Those get a hint at most.
var senseRules = []struct {
	*rule
	applies func(*match) bool
}{
	{&rule{"idiom-hint", "many places look like this"}, func(m *match) bool { return m.isInIdiom }},
	{&rule{"other-callee", "the twin calls another function there"}, func(m *match) bool { return m.hasOtherCallee() }},
	{&rule{"lacks-name", "the twin lacks a name that the edit uses"}, func(m *match) bool { return m.nameFault.kind == missing }},
	{&rule{"plumbing", "it follows from a change to the function's own signature"}, (*match).isPlumbing},
	{&rule{"fork", "the edited function got a new name, and so may be meant to differ"}, (*match).isFork},
	{&rule{"own-trait", "the edit is about what sets the two copies apart"}, (*match).setsApart},
	{&rule{"prose", "it is in prose or data, where copies often differ on purpose"}, func(m *match) bool { return m.language().Content() >= token.Prose }},
	{&rule{"settings", "it is in settings, which often differ on purpose"}, (*match).isLooseSetting},
	{&rule{"next-row", "the twin is only a neighbouring line"}, func(m *match) bool { return m.isNextRow() }},
	{&rule{"annotation", "it only changes an annotation"}, each(candidate.isAnnotation)},
	{&rule{"expectation", "it changes what a test expects or is given"}, (*match).isExpectation},
	{&rule{"row", "it adds or deletes a row of a list, or a declaration"}, each(candidate.isRow)},
}

// each makes a rule that holds if a test does for every carried edit.
func each(test func(candidate) bool) func(*match) bool {
	return func(m *match) bool {
		return !slices.ContainsFunc(m.carried, func(c candidate) bool { return !test(c) })
	}
}

// senseRule returns the first that applies, or nil.
func (m *match) senseRule() *rule {
	for _, r := range senseRules {
		if r.applies(m) {
			return r.rule
		}
	}
	return nil
}

func (m *match) isFork() bool {
	return m.before.function != nil && m.after.function != nil && m.before.name() != m.after.name() && m.theirs.name() == m.before.name()
}

// setsApart reports whether the edit takes out a word of the twin's name, or puts in its place one of its own function's:
// it then mends a leftover of copying, as when removeUser stops saying "add".
func (m *match) setsApart() bool {
	before, after := m.old.partsIn(m.deleted), m.new.partsIn(m.inserted)
	own, theirs := partsOf([]byte(m.after.name())), partsOf([]byte(m.theirs.name()))
	movesWord := func(from, to, name, otherName []string) bool {
		return slices.ContainsFunc(from, func(part string) bool {
			return slices.Contains(name, part) && !slices.Contains(otherName, part) && !slices.Contains(to, part)
		})
	}
	isSwap := m.deleted.Len() > 0 && m.deleted.Len() == m.inserted.Len() && len(own) > 0 && len(theirs) > 0
	return isSwap && (movesWord(before, after, theirs, own) || movesWord(after, before, own, theirs))
}

func (f *file) partsIn(s code.Span) []string {
	var parts []string
	for i := s.From; i < s.To; i++ {
		parts = append(parts, partsOf(f.Text(i))...)
	}
	return parts
}

// isLooseSetting spares a passage that another file has nearly word for word.
func (m *match) isLooseSetting() bool {
	return !m.isCode() && (m.twin.Path == m.new.Path || m.overall < sameFunctions)
}

func (m *match) isCode() bool {
	return m.language().Content() == token.Code && !m.language().IsWords()
}

func (c candidate) isNextRow() bool {
	theirs, own := c.twinPlace(), c.changed()
	return theirs.Path == own.Path && max(theirs.Line-place.End(own), own.Line-place.End(theirs)) < rowLines
}

// isRow reports whether the edit adds or deletes whole items of a list that are no arguments, and no fields of one type.
func (c candidate) isRow() bool {
	f, rows := c.new, c.inserted
	if rows.Len() == 0 {
		f, rows = c.old, c.deleted
	} else if c.deleted.Len() > 0 {
		return false
	}
	if c.addsLines() && c.before.function == nil && c.after.function == nil && !c.language().IsWords() && f.declaresOnly(rows) {
		return true
	}
	if !f.StartsLine(rows.From) && !f.StartsLine(rows.From+1) || f.opener(rows.From) == 0 || !f.isLiteral(f.openers[rows.From]) || f.commas(rows) == 0 {
		return false
	}
	return f.callee(rows.From) < 0 || f.opener(rows.From) == '{' && !f.isLabel(rows.From)
}

// declaresOnly reports whether lines outside any function only declare something, such as a constant or a field.
func (f *file) declaresOnly(lines code.Span) bool {
	isCall := func(i int32) bool { return f.Tokens[i].IsWord() && f.is(i+1, "(") }
	for i := lines.From; i < lines.To; i++ {
		if f.Tokens[i].Decides() || f.StartsLine(i) && isCall(i) || f.isSelected(i) && isCall(i) {
			return false
		}
	}
	return true
}

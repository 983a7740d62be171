package drift

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// editRules know the edits that no twin needs. The first that applies dismisses an edit.
var editRules = []struct {
	*rule
	applies func(*edit) bool
}{
	{&rule{"conflict", "its file has a merge conflict"}, func(e *edit) bool { return e.inConflict }},
	{&rule{"too-large", "it is a rewrite or a new feature"}, (*edit).isTooLarge},
	{&rule{"emptied", "most of its function was deleted"}, (*edit).emptiesFunction},
	{&rule{"unbalanced", "its brackets do not balance yet"}, func(e *edit) bool { return e.imbalance() != 0 }},
	{&rule{"edit-silenced", "it is marked kindred:ignore"}, func(e *edit) bool { return e.new.IsSilenced(e.changed()) }},
	{renaming, (*edit).renamesLocals},
	{&rule{"new-name", "it only renames its function"}, (*edit).renamesFunction},
	{restyling, (*edit).isStyle},
	{&rule{"table", "it is among the rows of a table"}, (*edit).isInTable},
	{&rule{"new-section", "it adds something at the top level"}, (*edit).addsParagraph},
	{&rule{"whole-function", "it adds or deletes a whole function"}, (*edit).holdsFunction},
}

var (
	renaming  = &rule{"renaming", "it only renames variables"}
	restyling = &rule{"style", "it only changes braces, separators or quotes"}
	moved     = &rule{"moved", "its lines only moved to another function"}
)

// firstRule returns the first that applies, or nil.
func (e *edit) firstRule() *rule {
	for _, r := range editRules {
		if r.applies(e) {
			return r.rule
		}
	}
	return nil
}

// keepsMeaning reports whether the code does the same after the edit.
func (e *edit) keepsMeaning() bool {
	return e.dismissedAlone == renaming || e.dismissedAlone == restyling || e.renamesFunction()
}

func (e *edit) isTooLarge() bool {
	return max(e.oldLines.Len(), e.newLines.Len()) > maxLinesTokens || max(e.deleted.Len(), e.inserted.Len()) > maxEditTokens
}

func (e *edit) emptiesFunction() bool {
	kept := e.surroundings.Len() - e.deleted.Len()
	return e.deleted.Len() > max(fixTokens, kept)
}

// renamesLocals reports whether the edit only gives local variables names that their surroundings did not have.
func (e *edit) renamesLocals() bool {
	if e.deleted.Len() != e.inserted.Len() || e.onlyIndents() {
		return false
	}
	oldNearby := e.old.Slice(e.old.widened(e.deleted, renamingReach))
	newNearby := e.new.Slice(e.new.widened(e.inserted, renamingReach))
	for k, before := range e.deletedTokens() {
		after := e.insertedTokens()[k]
		switch {
		case before.Hash == after.Hash:
		case before.Kind != token.Local || after.Kind != token.Local:
			return false
		case !e.importsAlike(e.deleted.From+int32(k), e.inserted.From+int32(k)):
			return false
		case holds(oldNearby, after): // One variable was put for another.
			return false
		case holds(newNearby, before) && holds(e.old.Tokens, after):
			return false
		}
	}
	return true
}

func (e *edit) renamesFunction() bool {
	return e.deleted.Len() == 1 && e.inserted.Len() == 1 && e.old.namesFunction(e.deleted.From)
}

// importsAlike reports whether an old and a new word stand for the same import, or neither for any.
func (e *edit) importsAlike(oldWord, newWord int32) bool {
	before, _ := e.old.Imports.Find(string(e.old.Text(oldWord)))
	after, _ := e.new.Imports.Find(string(e.new.Text(newWord)))
	return before.Source == after.Source
}

func (e *edit) isStyle() bool {
	return !e.onlyIndents() && !e.regroups() && bytes.Equal(withoutStyle(e.old, e.deleted), withoutStyle(e.new, e.inserted))
}

// regroups reports whether braces move, or come or go around several statements.
func (e *edit) regroups() bool {
	count := func(f *file, s code.Span, text string) int {
		return len(f.occurrences(s, nameKey{hash: token.Hash(text)}))
	}
	braces := func(f *file, s code.Span) int { return count(f, s, "{") + count(f, s, "}") }
	before, after := braces(e.old, e.deleted), braces(e.new, e.inserted)
	if before == after {
		return before > 0 && !slices.EqualFunc(withoutSeparators(e.deletedTokens()), withoutSeparators(e.insertedTokens()), sameKind)
	}
	return count(e.new, e.inserted, ";") > max(before, after)/2 && count(e.old, e.deleted, ";") > 0
}

func withoutSeparators(tokens []token.Token) []token.Token {
	return slices.DeleteFunc(slices.Clone(tokens), func(t token.Token) bool { return t.Hash == token.Hash(",") || t.Hash == token.Hash(";") })
}

func sameKind(a, b token.Token) bool {
	return a.Hash == b.Hash || a.Kind == token.String && b.Kind == token.String
}

// withoutStyle returns the text of some tokens without braces, separators and quotes.
func withoutStyle(file *file, s code.Span) []byte {
	var out []byte
	for i := s.From; i < s.To; i++ {
		text := file.Text(i)
		if file.Tokens[i].Kind == token.String {
			text = bytes.Trim(text, "\"'`")
		} else if len(text) == 1 && bytes.ContainsAny(text, `{},;\`) {
			continue
		}
		out = append(out, text...)
		out = append(out, ' ')
	}
	return out
}

// isInTable reports whether the surroundings repeat a few forms, and so look like any other rows of theirs.
func (e *edit) isInTable() bool {
	var grams []uint32
	code.EachGram(e.old.Slice(e.surroundings), func(gram uint32, _ int, _ bool) { grams = append(grams, gram) })
	slices.Sort(grams)
	return tableRepeats*len(slices.Compact(grams)) < len(grams)
}

// addsParagraph reports whether the edit writes something new at the top level, such as a type, a test or a section.
func (e *edit) addsParagraph() bool {
	end := e.inserted.To
	for start := e.inserted.From; start < end && e.addsLines(); start++ {
		if e.new.StartsParagraph(start) && e.new.IsAtMargin(start) {
			lines := e.new.Line(end-1) - e.new.Line(start) + 1
			standsApart := end == e.new.All().To || start > e.inserted.From || e.new.StartsParagraph(end)
			return lines >= leastParagraphLines && standsApart
		}
	}
	return false
}

func (e *edit) holdsFunction() bool {
	return coversFunction(e.old, e.deleted) || coversFunction(e.new, e.inserted)
}

// coversFunction reports whether some tokens take in a function from its first line to its last.
func coversFunction(file *file, s code.Span) bool {
	if s.Len() == 0 || !file.StartsLine(s.From) {
		return false
	}
	first, last := file.Tokens[s.From].Line, file.Tokens[s.To-1].Line
	return slices.ContainsFunc(file.Functions, func(f code.Function) bool { return first <= f.First && f.Last <= last })
}

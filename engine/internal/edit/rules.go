package edit

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// Rules know the edits that no twin needs. The first that applies dismisses an edit.
var Rules = []rule.Check[*Edit]{
	rule.New("conflict", func(e *Edit) bool { return e.Revision.inConflict }, "its file has a merge conflict"),
	rule.New("too-large", (*Edit).isTooLarge, "it is a rewrite or a new feature"),
	rule.New("emptied", (*Edit).emptiesFunction, "most of its function was deleted"),
	rule.New("unbalanced", func(e *Edit) bool { return e.imbalance() != 0 }, "its brackets do not balance yet"),
	rule.New("edit-silenced", (*Edit).isSilenced, "it is marked kindred:ignore"),
	renaming,
	rule.New("new-name", (*Edit).renamesFunction, "it only renames its function"),
	restyling,
	rule.New("table", (*Edit).isInTable, "it is among the rows of a table"),
	rule.New("new-section", (*Edit).addsParagraph, "it adds something at the top level"),
	rule.New("whole-function", (*Edit).HoldsFunction, "it adds or deletes a whole function"),
}

var (
	renaming  = rule.New("renaming", (*Edit).renamesLocals, "it only renames variables")
	restyling = rule.New("style", (*Edit).isStyle, "it only changes braces, separators or quotes")
)

// ChangesMeaning reports whether the code may do something else after the edit.
func (e *Edit) ChangesMeaning() bool {
	return e.Dismissed != renaming.Rule && e.Dismissed != restyling.Rule && !e.renamesFunction()
}

func (e *Edit) isSilenced() bool {
	return e.New.IsSilenced(e.Changed())
}

func (e *Edit) isTooLarge() bool {
	return max(e.OldLines.Len(), e.NewLines.Len()) > tuned.MaxLinesTokens || e.size() > tuned.MaxEditTokens
}

func (e *Edit) emptiesFunction() bool {
	kept := e.Surroundings.Len() - e.Deleted.Len()
	return e.Deleted.Len() > max(tuned.FixTokens, kept)
}

// renamesLocals reports whether the edit only gives local variables names that their surroundings did not have.
func (e *Edit) renamesLocals() bool {
	if e.Deleted.Len() != e.Inserted.Len() || e.OnlyIndents() {
		return false
	}
	oldNearby := e.Old.Slice(e.Old.Widened(e.Deleted, tuned.RenamingReach))
	newNearby := e.New.Slice(e.New.Widened(e.Inserted, tuned.RenamingReach))
	for k, before := range e.DeletedTokens() {
		after := e.InsertedTokens()[k]
		switch {
		case before.Hash == after.Hash:
		case before.Kind != token.Local || after.Kind != token.Local:
			return false
		case !e.importsAlike(e.Deleted.From+int32(k), e.Inserted.From+int32(k)):
			return false
		case syntax.Contains(oldNearby, after): // One variable was put for another.
			return false
		case syntax.Contains(newNearby, before) && syntax.Contains(e.Old.Tokens, after):
			return false
		}
	}
	return true
}

func (e *Edit) renamesFunction() bool {
	return e.Deleted.Len() == 1 && e.Inserted.Len() == 1 && e.Old.NamesFunction(e.Deleted.From)
}

// importsAlike reports whether an old and a new word stand for the same import, or neither for any.
func (e *Edit) importsAlike(oldWord, newWord int32) bool {
	before, _ := e.Old.Imports.Find(string(e.Old.Text(oldWord)))
	after, _ := e.New.Imports.Find(string(e.New.Text(newWord)))
	return before.Source == after.Source
}

func (e *Edit) isStyle() bool {
	keepsBlocks := !e.OnlyIndents() && !e.regroups()
	return keepsBlocks && bytes.Equal(withoutStyle(e.Old, e.Deleted), withoutStyle(e.New, e.Inserted))
}

// regroups reports whether braces move, or come or go around several statements.
func (e *Edit) regroups() bool {
	count := func(f *syntax.File, s code.Span, text string) int {
		return len(f.Occurrences(s, syntax.Free(token.Hash(text))))
	}
	braces := func(f *syntax.File, s code.Span) int { return count(f, s, "{") + count(f, s, "}") }
	before, after := braces(e.Old, e.Deleted), braces(e.New, e.Inserted)
	if before == after {
		deleted, inserted := withoutSeparators(e.DeletedTokens()), withoutSeparators(e.InsertedTokens())
		return before > 0 && !slices.EqualFunc(deleted, inserted, sameKind)
	}
	return count(e.New, e.Inserted, ";") > max(before, after)/2 && count(e.Old, e.Deleted, ";") > 0
}

func withoutSeparators(tokens []token.Token) []token.Token {
	isSeparator := func(t token.Token) bool { return t.Hash == token.Hash(",") || t.Hash == token.Hash(";") }
	return slices.DeleteFunc(slices.Clone(tokens), isSeparator)
}

func sameKind(a, b token.Token) bool {
	return a.Hash == b.Hash || a.Kind == token.String && b.Kind == token.String
}

// withoutStyle returns the text of some tokens without braces, separators and quotes.
func withoutStyle(file *syntax.File, s code.Span) []byte {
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
func (e *Edit) isInTable() bool {
	grams := syntax.GramsOf(e.Old.Slice(e.Surroundings))
	slices.Sort(grams)
	return tuned.TableRepeats*len(slices.Compact(grams)) < len(grams)
}

// addsParagraph reports whether the edit writes something new at the top level, such as a type, a test or a section.
func (e *Edit) addsParagraph() bool {
	end := e.Inserted.To
	for start := e.Inserted.From; start < end && e.AddsLines(); start++ {
		if e.New.StartsParagraph(start) && e.New.IsAtMargin(start) {
			lines := e.New.Line(end-1) - e.New.Line(start) + 1
			standsApart := end == e.New.All().To || start > e.Inserted.From || e.New.StartsParagraph(end)
			return lines >= tuned.LeastParagraphLines && standsApart
		}
	}
	return false
}

// HoldsFunction reports whether the edit adds or deletes a whole one.
func (e *Edit) HoldsFunction() bool {
	return CoversFunction(e.Old, e.Deleted) || CoversFunction(e.New, e.Inserted)
}

// CoversFunction reports whether some tokens take in a function from its first line to its last.
func CoversFunction(file *syntax.File, s code.Span) bool {
	if s.Len() == 0 || !file.StartsLine(s.From) {
		return false
	}
	first, last := file.Tokens[s.From].Line, file.Tokens[s.To-1].Line
	return slices.ContainsFunc(file.Functions, func(f code.Function) bool { return first <= f.First && f.Last <= last })
}

package edit

import (
	"slices"
	"sort"
	"strings"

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
	rule.New("unbalanced", func(e *Edit) bool { return e.imbalance() != 0 }, "its brackets do not balance yet"),
	rule.New("edit-silenced", func(e *Edit) bool { return e.New.IsSilenced(e.Changed()) },
		"it is marked kindred:ignore"),
	renaming,
	restyling,
	rule.New("table", (*Edit).isInTable, "it is among the rows of a table"),
	rule.New("whole-function", (*Edit).HoldsFunction, "it adds or deletes a whole function"),
}

var (
	renaming  = rule.New("renaming", (*Edit).renamesLocals, "it only renames variables, or its function")
	restyling = rule.New("style", (*Edit).isStyle, "it only changes separators or quotes")
)

// ChangesMeaning reports whether the code may do something else after the edit.
func (e *Edit) ChangesMeaning() bool {
	return e.Dismissed != renaming.Rule && e.Dismissed != restyling.Rule
}

func (e *Edit) isTooLarge() bool {
	isLong := max(e.OldLines.Len(), e.NewLines.Len()) > tuned.MaxLinesTokens || e.size() > tuned.MaxEditTokens
	emptiesFunction := e.Deleted.Len() > max(tuned.FixTokens, e.Surroundings.Len()-e.Deleted.Len())
	return isLong || emptiesFunction || len(e.Update.Parts) > tuned.MaxEditsOfUpdate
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
		case before.Hash == after.Hash, e.Old.NamesFunction(e.Deleted.From + int32(k)):
		case before.Kind != token.Local || after.Kind != token.Local:
			return false
		case !e.importsAlike(e.Deleted.From+int32(k), e.Inserted.From+int32(k)):
			return false
		case syntax.Contains(oldNearby, after): // One variable was put for another.
			return false
		case syntax.Contains(newNearby, before) && e.Old.Mentions(after.Hash):
			return false
		}
	}
	return true
}

// importsAlike reports whether an old and a new word stand for the same import, or neither for any.
func (e *Edit) importsAlike(oldWord, newWord int32) bool {
	before, _ := e.Old.Imports.Find(string(e.Old.Text(oldWord)))
	after, _ := e.New.Imports.Find(string(e.New.Text(newWord)))
	return before.Source == after.Source
}

func (e *Edit) isStyle() bool {
	return !e.OnlyIndents() && slices.Equal(withoutStyle(e.Old, e.Deleted), withoutStyle(e.New, e.Inserted))
}

// withoutStyle returns the texts of some tokens without separators and quotes.
func withoutStyle(file *syntax.File, s code.Span) (texts []string) {
	for i := s.From; i < s.To; i++ {
		if !file.Is(i, ",") && !file.Is(i, ";") && !file.Is(i, `\`) {
			texts = append(texts, strings.Trim(string(file.Text(i)), "\"'`"))
		}
	}
	return texts
}

// isInTable reports whether the surroundings repeat a few forms, and so look like any other rows of theirs.
func (e *Edit) isInTable() bool {
	var grams []uint32
	code.EachGram(e.Old.Slice(e.Surroundings), func(gram uint32, _ int, _ bool) { grams = append(grams, gram) })
	slices.Sort(grams)
	return tuned.TableRepeats*len(slices.Compact(grams)) < len(grams)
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
	next := sort.Search(len(file.Functions), func(k int) bool { return file.Functions[k].First >= first })
	return next < len(file.Functions) && file.Functions[next].Last <= last
}

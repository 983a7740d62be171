package drift

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A revision is one file of a change.
type revision struct {
	old, new  code.File
	lines     []diff.Edit // The line diff.
	edits     []*edit     // Those that are worth a search.
	dismissed tally
	// The hashes of the lines of code that were deleted and inserted, to tell moves by.
	deletedHashes, insertedHashes []uint32
}

func newRevision(change Change, languages *token.Mapping) *revision {
	r := &revision{old: parseWhole(change.Path, change.Old, languages), new: parseWhole(change.Path, change.New, languages), dismissed: tally{}}
	options := diff.Options{IgnoreSpaceChange: !r.new.Language.IndentationMatters(), IgnoreTrailingCR: true}
	r.lines = diff.Compare(change.Old, change.New, options).Edits
	if hasConflict(change.New) {
		r.dismissed[&inConflict] = len(r.lines)
		return r
	}
	for _, e := range r.tokenEdits() {
		r.deletedHashes = appendLineHashes(r.deletedHashes, &r.old, e.oldLines)
		r.insertedHashes = appendLineHashes(r.insertedHashes, &r.new, e.newLines)
		e.surroundings = e.findSurroundings()
		if reason := e.dismissedBy(); reason != nil {
			r.dismissed[reason]++
		} else {
			r.edits = append(r.edits, e)
		}
	}
	return r
}

func parseWhole(path string, src []byte, languages *token.Mapping) code.File {
	parser := code.NewParser()
	defer parser.Release()
	language := languages.ForFile(path, src)
	file := parser.Parse(path, language, code.AsStored(language, src), true)
	file.Tokens = slices.Clone(file.Tokens)
	return file
}

func hasConflict(text []byte) bool {
	return bytes.Contains(text, []byte("\n=======")) && bytes.Contains(text, []byte("\n>>>>>>> "))
}

// isOf reports whether the revision was made from the same texts.
func (r *revision) isOf(change Change) bool {
	return r != nil && bytes.Equal(r.new.Src, change.New) && bytes.Equal(r.old.Src, change.Old)
}

// touches reports whether the change wrote, or deleted beside, any line from first to last of the new text.
func (r *revision) touches(first, last int) bool {
	at, _ := slices.BinarySearchFunc(r.lines, first, func(e diff.Edit, line int) int { return e.New.Line + e.New.Count - line })
	for _, lines := range r.lines[at:] {
		if lines.New.Line > last {
			break
		}
		reaches := lines.New.Count == 0 || lines.New.Line+lines.New.Count > first
		if reaches && !r.narrow(lines).isEmpty() {
			return true
		}
	}
	return false
}

// lineNow returns where a line of the old text is in the new, or about there if it was changed.
func (r *revision) lineNow(line int) int {
	at, _ := slices.BinarySearchFunc(r.lines, line+1, func(e diff.Edit, line int) int { return e.Old.Line + e.Old.Count - line })
	if at == 0 {
		return line
	}
	above := r.lines[at-1]
	return line - above.Old.Line - above.Old.Count + above.New.Line + above.New.Count
}

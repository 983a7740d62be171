package drift

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
)

// A revision is one file of a change, or one function that the change has moved.
type revision struct {
	old, new   *file
	lines      []diff.Edit // The line diff.
	edits      []*edit     // All that change more than layout and comments.
	inConflict bool

	// How a function has moved: by lines, by blocks, and from one indentation to another.
	lineShift            int
	depthShift           int16
	oldMargin, newMargin []byte
}

func newRevision(change Change, languages *token.Mapping) *revision {
	r := &revision{old: parse(change.Path, change.Old, languages), new: parse(change.Path, change.New, languages)}
	r.lines = r.compare(change.Old, change.New)
	r.inConflict = bytes.Contains(change.New, []byte("\n=======")) && bytes.Contains(change.New, []byte("\n>>>>>>> "))
	r.readEdits()
	return r
}

func (r *revision) compare(oldText, newText []byte) []diff.Edit {
	return diff.Compare(oldText, newText, diff.Options{IgnoreSpaceChange: r.new.depths == nil, IgnoreTrailingCR: true}).Edits
}

func (r *revision) readEdits() {
	r.edits = r.tokenEdits()
	r.groupEdits()
	for _, e := range r.edits {
		e.surroundings = e.findSurroundings()
		e.dismissedAlone = e.firstRule()
	}
}

// isOf reports whether the revision was made from the same texts.
func (r *revision) isOf(change Change) bool {
	return r != nil && bytes.Equal(r.new.Src, change.New) && bytes.Equal(r.old.Src, change.Old)
}

// editsOn returns the edits that wrote, or deleted beside, any line from first to last of the new text.
func (r *revision) editsOn(first, last int) []*edit {
	if r == nil {
		return nil
	}
	at, _ := slices.BinarySearchFunc(r.edits, first, func(e *edit, line int) int { return e.raw.New.Line + e.raw.New.Count - line })
	var edits []*edit
	for _, e := range r.edits[at:] {
		lines := e.raw.New
		if lines.Line > last {
			break
		}
		if lines.Count == 0 || lines.Line+lines.Count > first {
			edits = append(edits, e)
		}
	}
	return edits
}

// lineNow returns where a line of the old text is in the new, or about there if it was changed.
func (r *revision) lineNow(line int) int {
	at, _ := slices.BinarySearchFunc(r.lines, line+1, func(e diff.Edit, line int) int { return e.Old.Line + e.Old.Count - line })
	if at == 0 {
		return line + r.lineShift
	}
	above := r.lines[at-1]
	return line - above.Old.Line - above.Old.Count + above.New.Line + above.New.Count
}

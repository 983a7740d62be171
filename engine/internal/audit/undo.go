package audit

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
)

var rewrittenSince = &rule.Rule{Name: "rewritten", Reason: "a part of the change to its function was rewritten since"}

// An editedFile is today's text, and the edits that led to it.
type editedFile struct {
	*syntax.File
	edits   map[int][]PastEdit // By change, in order.
	queries []*query
}

// revision makes up what a change did to the file, and dismisses the updates that are not whole any more.
func (f *editedFile) revision(change int) *edit.Revision {
	past := f.edits[change]
	r := &edit.Revision{New: f.File}
	r.Old = syntax.ParseAs(f.Path, undo(r, past), f.Language)
	r.ReadEdits()
	for _, e := range r.Edits {
		if e.Dismissed == nil && f.isRewritten(e.Changed().Line, past) {
			e.Dismissed = rewrittenSince
		}
	}
	return r
}

// isRewritten reports whether one of the edits near a line was.
func (f *editedFile) isRewritten(line int, edits []PastEdit) bool {
	isNear := f.isNear(line)
	return slices.ContainsFunc(edits, func(e PastEdit) bool { return e.Rewritten && isNear(e) })
}

// isNear returns a test for the edits in the function that a line is in, or else close to that line.
func (f *editedFile) isNear(line int) func(PastEdit) bool {
	first, last := line-tuned.LiteralLines, line+tuned.LiteralLines
	if function := f.FunctionOn(line); function != nil {
		first, last = int(function.First), int(function.Last)
	}
	return func(e PastEdit) bool { return e.Line <= last && first < e.Line+max(e.Count, 1) }
}

// undo returns the new text without the edits that still stand, which are in order, and notes them as the line diff.
func undo(r *edit.Revision, edits []PastEdit) []byte {
	src := r.New.Src
	old := make([]byte, 0, len(src))
	line, offset, oldLine := 0, 0, 0
	takeUpTo := func(end int) []byte {
		start := offset
		for ; line < end; line++ {
			offset = r.New.LineEnd(int32(offset))
		}
		return src[start:offset]
	}
	for _, e := range edits {
		if e.Rewritten || e.Line < line { // Lines that were moved since can bring two edits together.
			continue
		}
		oldLine += e.Line - line
		old = append(old, takeUpTo(e.Line)...)
		start := offset
		for _, lines := range r.Compare(e.Old, takeUpTo(e.Line+e.Count)) {
			before, after := edit.Shifted(lines.Old, oldLine, len(old)), edit.Shifted(lines.New, e.Line, start)
			r.Lines = append(r.Lines, diff.Edit{Old: before, New: after})
		}
		old = append(old, e.Old...)
		if len(e.Old) > 0 && !bytes.HasSuffix(e.Old, []byte{'\n'}) && offset < len(src) { // It ended the file then.
			old = append(old, '\n')
		}
		oldLine += bytes.Count(old[len(old)-len(e.Old):], []byte{'\n'})
	}
	return append(old, src[offset:]...)
}

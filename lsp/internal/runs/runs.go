// Package runs relates runs of lines to each other, to edits, and to the ranges of the protocol.
package runs

import (
	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/engine/diff"
)

// Touch reports whether two runs of lines share one. An empty run stands for the line at its gap.
func Touch(line, count, otherLine, otherCount int) bool {
	return line < otherLine+max(otherCount, 1) && otherLine < line+max(count, 1)
}

// Meet reports whether two runs of lines share one, or one is a gap at the other.
func Meet(a, b diff.Range) bool {
	if a.Count == 0 || b.Count == 0 {
		return a.Line <= b.Line+b.Count && b.Line <= a.Line+a.Count
	}
	return a.Line < b.Line+b.Count && b.Line < a.Line+a.Count
}

// Shifted returns where some old lines begin after edits, and whether one of those is among them.
func Shifted(edits []diff.Edit, line, count int) (newLine int, edited bool) {
	newLine = line
	for _, e := range edits {
		if e.Old.Line+e.Old.Count <= line {
			newLine += e.New.Count - e.Old.Count
		} else if e.Old.Line < line+count {
			edited = true
		}
	}
	return newLine, edited
}

// ShiftedBack returns where a new line was before edits.
func ShiftedBack(edits []diff.Edit, line int) int {
	turned := make([]diff.Edit, len(edits))
	for i, e := range edits {
		turned[i] = diff.Edit{Old: e.New, New: e.Old}
	}
	oldLine, _ := Shifted(turned, line, 0)
	return oldLine
}

// EditsAt returns those that touch some new lines, or else a deletion right below them: editors draw its sign on the
// line above it, or on the one below.
func EditsAt(edits []diff.Edit, asked diff.Range) []*diff.Edit {
	var touched, below []*diff.Edit
	for i := range edits {
		switch e := &edits[i]; {
		case Touch(e.New.Line, e.New.Count, asked.Line, asked.Count):
			touched = append(touched, e)
		case e.New.Count == 0 && e.New.Line == asked.Line+asked.Count:
			below = append(below, e)
		}
	}
	if len(touched) > 0 {
		return touched
	}
	return below
}

// In returns the lines that a range touches. One that ends at the start of a line leaves that line out.
func In(r protocol.Range) diff.Range {
	first, last := int(min(r.Start.Line, r.End.Line)), int(max(r.Start.Line, r.End.Line))
	if last > first && r.End.Character == 0 {
		last--
	}
	return diff.Range{Line: first, Count: last - first + 1}
}

// Range returns that of some lines as far as it can be told without their text: it ends at the start of the next.
func Range(line, count int) protocol.Range {
	first, end := uint32(line), uint32(line+max(count, 1))
	return protocol.Range{Start: protocol.Position{Line: first}, End: protocol.Position{Line: end}}
}

package layout

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
)

// Unedited lines with less text than this, such as a brace or two, do not stand out from the rewrite around them.
const leastIntact = 12

// A run is lines of an edit that differ in their indentation alone.
type run struct {
	old, new, count int
}

func (f *File) reindentedRuns(edit *diff.Edit) []run {
	if !slices.ContainsFunc(edit.Deleted, func(l diff.Line) bool { return l.Change == diff.Reindented && l.Move == nil }) {
		return nil
	}
	var runs []run
	var current run
	size := 0        // Of the text in the current run.
	shifted := false // One of its lines has another indentation.
	finish := func() {
		if shifted && (size >= leastIntact || current.count == max(len(edit.Deleted), len(edit.Inserted))) {
			runs = append(runs, current)
		}
		current = run{}
		size = 0
		shifted = false
	}
	for i, j := range edit.Rows(f.index) {
		if i < 0 || j < 0 || !sameButIndent(&edit.Deleted[i], &edit.Inserted[j]) {
			finish()
			continue
		}
		if current.count == 0 {
			current = run{i, j, 0}
		}
		current.count++
		size += len(bytes.TrimSpace(edit.Deleted[i].Text))
		shifted = shifted || edit.Deleted[i].Change == diff.Reindented
	}
	finish()
	return runs
}

func sameButIndent(a, b *diff.Line) bool {
	content := bytes.TrimLeft(a.Text, " \t")
	return a.Move == nil && b.Move == nil && bytes.Equal(content, bytes.TrimLeft(b.Text, " \t")) &&
		(len(content) > 0 || len(a.Text) == len(b.Text))
}

// Sign returns the two characters that tell, without colour, what happened to a line of a block.
func Sign(b *Block, side int, line, partner *Line, tabWidth int) string {
	switch {
	case b.Kind == Moved:
		return "» "
	case b.Kind == Changed && line.Change == diff.Rewrapped:
		return [...]string{"-~", "+~"}[side]
	case b.Kind == Changed && line.Stray:
		return [...]string{"-»", "+»"}[side]
	case b.Kind == Changed:
		return [...]string{"- ", "+ "}[side]
	case b.Kind == Kept || side == Old || bytes.Equal(line.Text, partner.Text):
		return "  "
	case indentOf(line.Text, tabWidth) < indentOf(partner.Text, tabWidth):
		return "← "
	}
	return "→ "
}

func indentOf(line []byte, tabWidth int) (columns int) {
	for _, c := range line {
		switch c {
		case ' ':
			columns++
		case '\t':
			columns += tabWidth - columns%tabWidth
		default:
			return columns
		}
	}
	return columns
}

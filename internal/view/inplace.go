package view

import (
	"bytes"
	"unicode"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
)

// Unedited lines with less text than this, such as a brace or two, do not stand out from the rewrite around them.
const leastIntact = 12

// A run is lines of an edit that stayed in place, and are shown once: as Kept, or as Reindented.
type run struct {
	kind            Kind
	old, new, count int
}

// runsInPlace returns the runs of an edit, in order.
func runsInPlace(edit *diff.Edit) []run {
	var runs []run
	for i := 0; i < len(edit.Deleted); {
		j := edit.Deleted[i].Partner.Line - edit.New.Line
		count, size := 0, 0
		shifted, says := false, false
		for ; staysAs(edit, i+count, j+count); count++ {
			line := &edit.Deleted[i+count]
			size += len(bytes.TrimSpace(line.Text))
			says = says || saysSomething(bytes.TrimSpace(line.Text))
			shifted = shifted || line.Change == diff.Reindented
		}
		if shifted && (says || size >= leastIntact || count == max(len(edit.Deleted), len(edit.Inserted))) {
			runs = append(runs, run{Reindented, i, j, count})
		} else {
			for k := range count {
				if edit.Deleted[i+k].Change == diff.Same {
					runs = append(runs, run{Kept, i + k, j + k, 1})
				}
			}
		}
		i += max(count, 1)
	}
	return runs
}

// saysSomething reports whether a line has a word, and does more than close a block.
func saysSomething(line token.Line) bool {
	return !line.Closes() && bytes.ContainsFunc(line, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
}

// staysAs reports whether the i-th deleted line is the j-th inserted one, in place and but for its indentation.
func staysAs(edit *diff.Edit, i, j int) bool {
	if i >= len(edit.Deleted) || j < 0 || j >= len(edit.Inserted) {
		return false
	}
	line := &edit.Deleted[i]
	return isIntact(line) && line.Move == nil && !line.Displaced && line.Partner.Line == edit.New.Line+j
}

// isIntact reports whether a line differs from its partner in its indentation at most.
func isIntact(line *diff.Line) bool {
	return line.Change == diff.Same || line.Change == diff.Reindented
}

package report

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
)

// align pads the members with empty rows, so that each line stands beside the one of the first member that it is like.
func align(members [][]row) {
	placements := make([]placement, len(members))
	room := make([]int, len(members[0])+1) // Above each line of the first member, and below its last.
	for i, rows := range members {
		placements[i] = placeRows(members[0], rows)
		for line, above := range placements[i].above {
			room[line] = max(room[line], len(above))
		}
	}
	for i, l := range placements {
		members[i] = nil
		for line, above := range l.above {
			members[i] = append(members[i], above...)
			members[i] = append(members[i], slices.Repeat([]row{padding}, room[line]-len(above))...)
			if line < len(l.beside) {
				members[i] = append(members[i], l.beside[line])
			}
		}
	}
}

var padding = row{isPadding: true}

// A placement puts one member's rows beside or above the lines of the first.
type placement struct {
	beside []row
	above  [][]row
}

func placeRows(first, rows []row) placement {
	f := diff.Compare(textOf(first), textOf(rows), diff.Options{IgnoreAllSpace: true})
	diff.Explain([]*diff.File{f})
	l := placement{above: make([][]row, len(first)+1)}
	done := 0
	for _, edit := range f.Edits {
		l.beside = append(l.beside, rows[done:edit.New.Line]...)
		done = edit.New.Line + edit.New.Count
		for deleted, inserted := range edit.Rows(0) {
			switch {
			case deleted < 0:
				l.above[len(l.beside)] = append(l.above[len(l.beside)], rows[edit.New.Line+inserted])
			case inserted < 0:
				l.beside = append(l.beside, padding)
			default:
				l.beside = append(l.beside, rows[edit.New.Line+inserted])
			}
		}
	}
	l.beside = append(l.beside, rows[done:]...)
	return l
}

func textOf(rows []row) []byte {
	var text []byte
	for _, r := range rows {
		text = append(append(text, r.Text...), '\n')
	}
	return text
}

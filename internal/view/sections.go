package view

import (
	"cmp"
	"strconv"

	"github.com/kindred-diff/kindred/internal/change"
)

// gatherSections gives each notebook those of its sections that are shown, and their counts. One that has nothing
// left is left out.
func (v *View) gatherSections() {
	var book *File
	for _, f := range v.all {
		if f.Section == nil {
			book = f
			continue
		}
		isFirst := f.Index == book.Index+1
		if isFirst && len(book.Notes) == 0 && book.OnlyContentCounts() {
			book.isLeftOut, book.hidden.Files = true, 1
		}
		if f.Section.Moved && len(f.Hunks) == 0 {
			f.Tally.Moved = f.GapAbove(0).New.Count
		}
		f.notebook, f.hidden.Files = book, 0
		book.hidesCells = book.hidesCells || !f.hidden.IsEmpty()
		book.Tally.Add(f.Tally)
		if !f.isLeftOut || f.Tally.Repeated > 0 {
			book.hidden.Files = 0
		}
		if !f.isLeftOut {
			book.isLeftOut = false
			book.Sections = append(book.Sections, f)
		}
	}
}

// Stored returns the file as it is stored: the notebook of a section, and else the file itself.
func (f *File) Stored() *File {
	return cmp.Or(f.notebook, f)
}

// placeOf names a line, from 1, as "cart.go:30". In a section it is "sums.ipynb, cell 3, line 2", which nobody takes
// for a line of the file.
func (f *File) placeOf(side, number int) string {
	name := f.Sides()[side].Name
	if f.Section == nil {
		return name + ":" + strconv.Itoa(number)
	}
	return name + ", " + placeInNotebook(f.Section, side, number)
}

func placeInNotebook(s *change.Section, side, number int) string {
	return s.Label(side) + ", line " + strconv.Itoa(number)
}

package view

import (
	"strconv"

	"github.com/kindred-diff/kindred/engine/diff"
)

// A Tally counts changed lines by class. A line and its partner count once, on the new side.
type Tally struct {
	New         int `json:"new"`
	Removed     int `json:"removed"`
	Edited      int `json:"edited"`
	Moved       int `json:"moved"`
	Reformatted int `json:"reformatted"`
	Repeated    int `json:"-"` // Folded into repeats, and in no other count.
	MovedOut    int `json:"-"` // To another file, which counts them too.
}

// count adds an edit of the file-th file.
func (t *Tally) count(edit *diff.Edit, file int) {
	for i := range edit.Deleted {
		if line := &edit.Deleted[i]; ClassOf(line, Old) == Removed {
			t.Removed++
		} else if line.Partner.File != file {
			t.MovedOut++
		}
	}
	for i := range edit.Inserted {
		switch ClassOf(&edit.Inserted[i], New) {
		case Added:
			t.New++
		case Edited:
			t.Edited++
		case Relocated:
			t.Moved++
		case Reformatted:
			t.Reformatted++
		}
	}
}

func (t *Tally) countRepeated(r *row) {
	if r.isChange() && (r.inserted != nil || r.deleted.Change == diff.Whole) {
		t.Repeated++
	}
}

// Total counts the lines of all files, other than those that are hidden.
func (v *View) Total() (sum Tally) {
	for _, f := range v.Changed {
		sum.Add(f.Tally)
	}
	return sum
}

// Add adds the counts of another, but for MovedOut.
func (t *Tally) Add(other Tally) {
	t.New += other.New
	t.Removed += other.Removed
	t.Edited += other.Edited
	t.Repeated += other.Repeated
	t.Moved += other.Moved
	t.Reformatted += other.Reformatted
}

// Lines returns the sum of the counts.
func (t Tally) Lines() int {
	return t.New + t.Removed + t.Edited + t.Moved + t.Reformatted + t.Repeated
}

// A Figure is one count of a tally, such as "12 new".
type Figure struct {
	Text  string
	Class Class
}

// Figures returns the counts that are not zero.
func (t Tally) Figures() (figures []Figure) {
	add := func(count int, class Class, suffix string) {
		if count > 0 {
			figures = append(figures, Figure{strconv.Itoa(count) + " " + string(class) + suffix, class})
		}
	}
	add(t.New, Added, "")
	add(t.Edited, Edited, "")
	add(t.Removed, Removed, "")
	add(t.Moved, Relocated, "")
	add(t.MovedOut, Relocated, " out")
	add(t.Reformatted, Reformatted, "")
	add(t.Repeated, "repeated", "")
	return figures
}

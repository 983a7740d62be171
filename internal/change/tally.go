package change

import "github.com/kindred-diff/kindred/engine/diff"

// A Tally counts changed lines by what a reviewer has to do with them. A line and its partner count once.
type Tally struct {
	New         int `json:"new"`
	Removed     int `json:"removed"`
	Edited      int `json:"edited"`
	Moved       int `json:"moved"`       // As they were, or re-indented; counted where they arrive.
	Reformatted int `json:"reformatted"` // Changed in place, and only in what the language ignores.
	MovedOut    int `json:"-"`           // To another file.
}

// Tally counts the lines of the index-th file, other than those that were hidden.
func (s *Set) Tally(index int) (t Tally) {
	for _, edit := range s.Files[index].shownEdits() {
		for i := range edit.Deleted {
			if line := &edit.Deleted[i]; line.Change == diff.Whole {
				t.Removed++
			} else if line.Partner.File != index {
				t.MovedOut++
			}
		}
		for i := range edit.Inserted {
			switch line := &edit.Inserted[i]; {
			case line.Change == diff.Whole:
				t.New++
			case line.Change == diff.Edited || len(line.Spans) > 0:
				t.Edited++
			case line.Move != nil || line.Displaced:
				t.Moved++
			case line.Change != diff.Same:
				t.Reformatted++
			}
		}
	}
	return t
}

// Total counts the lines of all files.
func (s *Set) Total() (sum Tally) {
	for i := range s.Files {
		t := s.Tally(i)
		sum.New += t.New
		sum.Removed += t.Removed
		sum.Edited += t.Edited
		sum.Moved += t.Moved
		sum.Reformatted += t.Reformatted
	}
	return sum
}

package whole

import (
	"crypto/sha256"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/view"
	"github.com/kindred-diff/kindred/lsp/internal/runs"
)

// A Hunk is an edit without its lines.
type Hunk struct {
	Old, New diff.Range
	IsRead   bool
}

func shownEdits(f *view.File) (edits []*diff.Edit) {
	for _, entry := range f.Entries {
		for i := range entry.Edits {
			if !f.IsFolded(&entry.Edits[i]) {
				edits = append(edits, &entry.Edits[i])
			}
		}
	}
	return edits
}

// HunksOf returns those of a file that no repeat accounts for.
// It adds, as unread, the places where an edit was read and has been undone since.
func (p *Part) HunksOf(f *view.File) (hunks []Hunk) {
	for _, e := range shownEdits(f) {
		hunks = append(hunks, Hunk{e.Old, e.New, p.AreRead(f, e.New)})
	}
	left := p.leftIn(f)
	if left == nil {
		return hunks
	}
	for _, undone := range left.Diff.Edits {
		if !slices.ContainsFunc(f.Diff.Edits, func(e diff.Edit) bool { return runs.Meet(e.New, undone.New) }) {
			gap := diff.Range{Line: runs.ShiftedBack(f.Diff.Edits, undone.New.Line)}
			hunks = append(hunks, Hunk{Old: gap, New: undone.New})
		}
	}
	slices.SortStableFunc(hunks, func(a, b Hunk) int { return a.New.Line - b.New.Line })
	return hunks
}

// RepeatID outlasts other edits, where the number of a repeat does not.
func (p *Part) RepeatID(r view.Repeat) string {
	return fmt.Sprintf("%.6x", sha256.Sum256(fmt.Appendf(nil, "%q%q%q", p.Dir, r.Old, r.New)))
}

// FindRepeat returns the repeat that has an id, and its part.
func (c *Change) FindRepeat(id string) (*Part, view.Repeat, error) {
	for _, p := range c.Parts {
		for _, r := range p.View.Repeats() {
			if p.RepeatID(r) == id {
				return p, r, nil
			}
		}
	}
	return nil, view.Repeat{}, fmt.Errorf("no repeat has the id %q; the code may have changed since", id)
}

// A Place is some new lines of a file.
type Place struct {
	Path string
	diff.Range
}

// NextUnread returns the first edit below a line that is still to read, and goes round at the end. It passes over the
// files that an editor cannot open.
func (c *Change) NextUnread(path string, line int) (next Place, ok bool) {
	hasPassed := false
	for _, p := range c.Parts {
		for _, f := range p.View.Changed {
			isHere := p.Path(f.Name()) == path
			for _, e := range f.Diff.Edits {
				switch {
				case !f.New.Exists() || !f.New.IsFile() || p.AreRead(f, e.New):
				case hasPassed || isHere && e.New.Line > line:
					return Place{p.Path(f.Name()), e.New}, true
				case !ok:
					next, ok = Place{p.Path(f.Name()), e.New}, true
				}
			}
			hasPassed = hasPassed || isHere
		}
	}
	return next, ok
}

// UnreadFiles counts those in which something is left to read.
func (c *Change) UnreadFiles() (count int) {
	for _, f := range c.Files {
		if !f.Part.IsRead(f.File) {
			count++
		}
	}
	return count
}

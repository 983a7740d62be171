package change

import (
	"bytes"
	"errors"
	"io/fs"
	"slices"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/tree"
)

// A DriftScope is the files that a search for missed twins covers.
type DriftScope struct {
	Covers func(name string) bool
	Decode func(data []byte) (text []byte, covered bool)
	Limit  config.Size
}

// TakesFile reports whether the search covers a file, as far as can be told without reading it.
func (s DriftScope) TakesFile(f *tree.File) bool {
	return f.IsFile() && s.Covers(f.Name)
}

// Takes reports whether the edits of a pair count, as far as can be told without reading it.
func (s DriftScope) Takes(p *Pair) bool {
	takesOld := !p.Old.Exists() || s.TakesFile(&p.Old)
	takesNew := !p.New.Exists() || s.TakesFile(&p.New)
	return p.Status != Unmerged && takesOld && takesNew
}

// Problem words why a file could not be read. It is nil for one that is too large or has vanished: the search does
// not cover those.
func (DriftScope) Problem(f *tree.File, err error) error {
	if errors.Is(err, fileio.ErrTooLarge) || errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if errors.Is(err, tree.ErrSparse) { // Said once for all.
		return err
	}
	return fileio.Problem(f.Name, err)
}

// Read returns, for each pair, one with the texts of its sides. An empty text counts as no file. A pair whose edits
// do not count, or that has none, comes back without sides, and with Err if a side was not read.
func (s DriftScope) Read(pairs []Pair) (read []Pair, problems []error) {
	read = make([]Pair, len(pairs))
	for i := range pairs {
		if s.Takes(&pairs[i]) {
			read[i] = Pair{Old: pairs[i].Old, New: pairs[i].New}
		}
	}
	slots := slotsOf(pointersTo(read), (*Side).Exists)
	leftOut := map[*Pair]bool{}
	tree.Read(filesOf(slots), int64(s.Limit), 1, func(i int, data []byte, err error) {
		side := slots[i]
		if err != nil {
			side.pair.Err = err
			if problem := s.Problem(side.Side, err); problem != nil {
				problems = append(problems, problem)
			}
			return
		}
		text, covered := s.Decode(data)
		side.SetData(text)
		if !covered {
			leftOut[side.pair] = true
		} else if len(text) == 0 {
			*side.Side = Side{}
		}
	})
	for i := range read {
		if p := &read[i]; p.Err != nil || leftOut[p] || bytes.Equal(p.Old.Data, p.New.Data) {
			*p = Pair{Err: p.Err}
		}
	}
	return read, problems
}

// DriftInput returns the change that pairs of texts make. An untracked file is part of it only as what another one
// became, so it can hold a twin.
func DriftInput(pairs []Pair) []drift.Change {
	var changes []drift.Change
	for i := range pairs {
		p := &pairs[i]
		if len(p.Old.Data) > 0 || p.New.Exists() && !p.New.Untracked {
			changes = append(changes, drift.Change{Path: p.Name(), Old: p.Old.Data, New: p.New.Data})
		}
	}
	return changes
}

// JoinFixes makes one of hunks that touch, since tools differ on the order in which they apply such edits.
func JoinFixes(hunks []drift.Fix) []drift.Fix {
	var joined []drift.Fix
	for _, h := range hunks {
		last := len(joined) - 1
		if last < 0 || joined[last].Line+joined[last].Count < h.Line {
			joined = append(joined, h)
			continue
		}
		joined[last].Count += h.Count
		joined[last].Text = slices.Concat(joined[last].Text, h.Text)
	}
	return joined
}

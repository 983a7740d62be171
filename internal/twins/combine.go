package twins

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/token"
)

// Patch returns one patch that mends as many of the twins as can be mended together, each of them whole. Of two that
// cannot, the earlier is taken. It calls read for the bytes of each file, and says what it left out, and why.
func Patch(findings []drift.Finding, read func(path string) []byte, languages *token.Mapping) ([]byte, []error) {
	var patch []byte
	var leftOut []error
	byPath := map[string][]drift.Finding{}
	for _, f := range findings {
		byPath[f.Twin.Path] = append(byPath[f.Twin.Path], f)
	}
	for _, path := range slices.Sorted(maps.Keys(byPath)) {
		file := NewFile(path, read(path))
		c := &combination{file: file, language: languages.ForFile(path, file.From(0))}
		c.original = readNames(c.language, file.From(0))
		c.names = c.original
		for _, f := range byPath[path] {
			if err := c.add(f); err != nil {
				leftOut = append(leftOut, fmt.Errorf("the patch leaves out %s:%d: %w", path, f.Twin.Line+1, err))
			}
		}
		patch = append(patch, c.patch...)
	}
	return patch, leftOut
}

// A combination is the fixes of some findings in one file. The engine has checked each against the original alone.
type combination struct {
	file     *File
	language *token.Language
	original names

	hunks []hunk
	names names // Of the file after the hunks.
	patch []byte
}

type hunk struct {
	drift.Fix
	isImport bool
}

// add takes in all of a finding's fixes, or says why it takes none.
func (c *combination) add(f drift.Finding) error {
	if _, err := c.file.Patch(f); err != nil {
		return err
	}
	own := make([]hunk, len(f.Fixes))
	for i, fix := range f.Fixes {
		own[i] = hunk{fix, c.original.isImport(c.namesAfter(fix))}
	}
	hunks, err := merged(c.hunks, own)
	if err != nil {
		return nextTime(err)
	}
	fixes := make([]drift.Fix, len(hunks))
	for i, h := range hunks {
		fixes[i] = h.Fix
	}
	patch, err := c.file.patch(fixes)
	if err != nil {
		return nextTime(err)
	}
	together := c.namesAfter(fixes...)
	if err := clash(c.original, c.names, c.namesAfter(f.Fixes...), together); err != nil {
		return nextTime(err)
	}
	c.hunks = hunks
	c.names, c.patch = together, patch
	return nil
}

func nextTime(err error) error {
	return fmt.Errorf("%w; apply the patch, and look again", err)
}

// namesAfter is for fixes that are known to apply.
func (c *combination) namesAfter(fixes ...drift.Fix) names {
	fixed, _ := c.file.fixed(fixes)
	return readNames(c.language, fixed)
}

// merged puts the hunks of one more finding among the others. An import that two of them bring or drop counts once.
func merged(others, own []hunk) ([]hunk, error) {
	all := slices.Clone(others)
	for _, h := range own {
		if h.isImport && slices.ContainsFunc(others, h.equals) {
			continue
		}
		if slices.ContainsFunc(others, h.collides) {
			return nil, errors.New("another fix changes the same lines")
		}
		all = append(all, h)
	}
	slices.SortStableFunc(all, compareHunks)
	return all, nil
}

func (h hunk) equals(other hunk) bool {
	return h.Line == other.Line && h.Count == other.Count && bytes.Equal(h.Text, other.Text)
}

// collides holds for two insertions of code at one place too, as nothing says which comes first.
func (h hunk) collides(other hunk) bool {
	if h.Count == 0 && other.Count == 0 {
		return h.Line == other.Line && !h.isImport && !other.isImport
	}
	return h.Line < other.Line+other.Count && other.Line < h.Line+h.Count
}

// compareHunks puts the imports that go to one place in alphabetical order, and before any code.
func compareHunks(a, b hunk) int {
	order := cmp.Or(a.Line-b.Line, a.Count-b.Count)
	switch {
	case order != 0 || !a.isImport && !b.isImport:
		return order
	case !b.isImport:
		return -1
	case !a.isImport:
		return 1
	}
	return bytes.Compare(a.Text, b.Text)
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

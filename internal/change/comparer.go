package change

import (
	"bytes"
	"reflect"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
)

// A Comparer compares one state of a change after another, and keeps the line diffs of the files that stay as they
// are. The zero Comparer is ready. Its value may be copied, and each copy go on by itself.
type Comparer struct {
	options Options
	last    map[string]comparison // By name. Replaced, and never changed.
}

// A comparison is a pair as it was given, and its file before any line was explained.
type comparison struct {
	pair Pair
	file *File
}

// Compare is as the function [Compare].
func (c *Comparer) Compare(pairs []Pair, options Options) *Set {
	options.Only = nil // It plays no part here, and functions cannot be compared.
	known := c.last
	if !reflect.DeepEqual(options, c.options) {
		known = nil
	}
	done := make([]comparison, len(pairs))
	set := compareWith(pairs, options, func(i int) *File {
		last, isKnown := known[pairs[i].Name()]
		if !isKnown || !last.pair.Equal(&pairs[i]) {
			last = comparison{pairs[i], compare(pairs[i], &options)}
		}
		done[i] = last
		return last.file.clone()
	})
	c.options, c.last = options, make(map[string]comparison, len(pairs))
	for _, one := range done {
		c.last[one.pair.Name()] = one
	}
	return set
}

// Equal reports whether two pairs of whole files, which have been read without an error, are the same.
func (p *Pair) Equal(other *Pair) bool {
	isSame := func(a, b *Side) bool {
		return asListed(a) == asListed(b) && a.Path == b.Path && bytes.Equal(a.Data, b.Data)
	}
	isPlain := p.Err == nil && other.Err == nil && len(p.Parts)+len(other.Parts) == 0
	hasSameTraits := p.Status == other.Status && p.Note == other.Note && p.IsAside == other.IsAside
	hasSameAttributes := p.Content == other.Content && p.IsConverted == other.IsConverted && p.generated == other.generated
	return isPlain && hasSameTraits && hasSameAttributes && isSame(&p.Old, &other.Old) && isSame(&p.New, &other.New)
}

// clone returns a file whose lines can be explained without a change to f, which may be nil.
func (f *File) clone() *File {
	if f == nil {
		return nil
	}
	clone, lines := *f, *f.Diff
	clone.Diff, lines.Edits = &lines, slices.Clone(lines.Edits)
	clone.Notes, clone.Hunks = slices.Clip(f.Notes), slices.Clone(f.Hunks)
	shareEdits(clone.Hunks, lines.Edits)
	clone.sections = slices.Clone(f.sections)
	for i, section := range clone.sections {
		clone.sections[i] = section.clone()
	}
	return &clone
}

// shareEdits makes the hunks hold the very edits of their file, which Explain fills in.
func shareEdits(hunks []diff.Hunk, edits []diff.Edit) {
	for i := range hunks {
		count := len(hunks[i].Edits)
		hunks[i].Edits, edits = edits[:count], edits[count:]
	}
}

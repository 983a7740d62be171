package similar

import (
	"maps"
	"slices"
	"strings"
)

// An Index holds parsed files. It never changes, so it can be shared freely; With makes the next one.
//
// It is a list of segments, each built once for a batch of files. Replacing a file marks it dead in its segment and
// adds a small new one, so an edit costs what its file does, however large the rest.
type Index struct {
	options Options
	parts   []part
}

// A part is a segment, and those of its files that have since been replaced or removed.
type part struct {
	*segment
	dead     map[*File]bool
	liveSize int
}

// NewIndex returns an empty Index.
func NewIndex(options Options) *Index {
	return &Index{options: options}
}

// With returns the index with files added, in place of any with the same path, and the removed paths taken out.
func (ix *Index) With(files []*File, removed []string) *Index {
	replaced := slices.Clone(removed)
	latest := make(map[string]*File, len(files))
	for _, f := range files {
		replaced = append(replaced, f.path)
		latest[f.path] = f
	}
	next := &Index{options: ix.options}
	fresh := slices.Collect(maps.Values(latest))
	for _, p := range ix.parts {
		p = p.without(replaced)
		if 2*p.liveSize > p.size {
			next.parts = append(next.parts, p)
		} else {
			fresh = append(fresh, p.liveFiles()...)
		}
	}
	if len(next.parts) >= maxSegments {
		slices.SortStableFunc(next.parts, func(a, b part) int { return b.liveSize - a.liveSize })
		for _, p := range next.parts[maxSegments/2:] {
			fresh = append(fresh, p.liveFiles()...)
		}
		next.parts = slices.Clone(next.parts[:maxSegments/2])
	}
	if s := newSegment(fresh, ix.options.Threshold); s.size > 0 {
		next.parts = append(next.parts, part{segment: s, liveSize: s.size})
	}
	return next
}

func (p part) without(paths []string) part {
	copied := false
	for _, path := range paths {
		if f := p.file(path); f != nil {
			if !copied {
				dead := map[*File]bool{}
				maps.Copy(dead, p.dead)
				p.dead, copied = dead, true
			}
			p.dead[f] = true
			p.liveSize -= f.size
		}
	}
	return p
}

// file returns the live file with a path, or nil.
func (p part) file(path string) *File {
	byPath := func(f *File, path string) int { return strings.Compare(f.path, path) }
	i, ok := slices.BinarySearchFunc(p.files, path, byPath)
	if !ok || p.dead[p.files[i]] {
		return nil
	}
	return p.files[i]
}

func (p part) liveFiles() []*File {
	return slices.DeleteFunc(slices.Clone(p.files), func(f *File) bool { return p.dead[f] })
}

// whole returns one segment with just the live files.
func (ix *Index) whole() *segment {
	if len(ix.parts) == 1 && len(ix.parts[0].dead) == 0 {
		return ix.parts[0].segment
	}
	var files []*File
	for _, p := range ix.parts {
		files = append(files, p.liveFiles()...)
	}
	return newSegment(files, ix.options.Threshold)
}

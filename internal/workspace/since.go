package workspace

import (
	"bytes"
	"maps"
	"slices"
)

// WrittenSince returns the files whose texts the search for copies has otherwise than in an earlier snapshot. It
// returns false if more has changed than files on disk: buffers, folders or their options.
func (s *Snapshot) WrittenSince(earlier *Snapshot) (paths []string, ok bool) {
	was, now := earlier.disk, s.disk
	hasSameOptions := slices.EqualFunc(was.folders, now.folders, func(a, b *folder) bool {
		return a.dir == b.dir && was.similarOptions(a.dir) == now.similarOptions(b.dir)
	})
	if !hasSameOptions || !maps.Equal(earlier.buffers, s.buffers) {
		return nil, false
	}
	for path, f := range now.files {
		if old := was.files[path]; old != f && old.indexedSum() != f.indexedSum() {
			paths = append(paths, path)
		}
	}
	for path, old := range was.files {
		if old.parsed != nil && now.files[path] == nil {
			paths = append(paths, path)
		}
	}
	return paths, true
}

// indexedSum is 0 for a file that is not in the index, and for none.
func (f *file) indexedSum() uint64 {
	if f == nil || f.parsed == nil {
		return 0
	}
	return f.sum
}

// HasSameBase reports whether [Snapshot.IndexBefore] all changes holds the texts that it did in an earlier snapshot,
// given the files written since. In doubt, it does not.
func (s *Snapshot) HasSameBase(earlier *Snapshot, written []string) bool {
	was, now := earlier.disk, s.disk
	hasOtherBase := func(path string) bool {
		before, wasChanged := was.changes[path]
		after, isChanged := now.changes[path]
		if wasChanged && isChanged {
			return !bytes.Equal(before.Old.Data, after.Old.Data)
		}
		return was.baseSum(path) != now.baseSum(path)
	}
	paths := slices.Concat(written, slices.Collect(maps.Keys(was.changes)), slices.Collect(maps.Keys(now.changes)))
	return !slices.ContainsFunc(paths, hasOtherBase) && (len(s.buffers) == 0 || was == now)
}

func (d *disk) baseSum(path string) uint64 {
	p, isChanged := d.changes[path]
	switch {
	case !isChanged:
		return d.files[path].indexedSum()
	case !p.Old.Exists():
		return 0
	}
	return checksum(p.Old.Data)
}

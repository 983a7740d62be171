package workspace

import (
	"bytes"
	"cmp"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/tree"
)

// pairs lists, in order and by their paths, the files that may differ from their base: those that git lists, the
// untracked ones, and those outside any repository. The new sides of the last two are as they were loaded.
func (d *disk) pairs(o *base.Originals) ([]change.Pair, []error) {
	byPath := map[string]change.Pair{}
	var problems []error
	for _, r := range d.repos {
		if err := d.tracked[r].err; err != nil {
			problems = append(problems, &base.Error{Path: r.Dir, Cause: err})
		}
		for _, p := range d.tracked[r].pairs {
			p.Rename(func(name string) string { return filepath.Join(r.Root, filepath.FromSlash(name)) })
			if d.repoIn(p.Name()) == r {
				byPath[p.Name()] = p
			}
		}
		for _, path := range r.untracked {
			if file := d.loaded(path); file.Exists() && d.repoIn(path) == r {
				p := byPath[path] // Git calls a file deleted that is only out of the index.
				p.New = file
				p.New.Untracked = true
				byPath[path] = p
			}
		}
	}
	plain, _ := change.ByName(d.differences(o, d.loaded)) // Listing a tree.List cannot fail.
	pairs := slices.AppendSeq(plain, maps.Values(byPath))
	pairs = slices.DeleteFunc(pairs, func(p change.Pair) bool { return p.Name() == "" })
	change.SortByName(pairs)
	return pairs, problems
}

// Change returns the whole change since the base, in order: the files that may differ from their base, untracked ones
// and unsaved buffers among them. They are named from dir, which holds all the folders.
// Outside a repository it covers only what a search does, unless the workspace is Whole.
func (s *Snapshot) Change(dir string, options change.Options) ([]change.Pair, error) {
	var all []change.Pair
	var problems []error
	roots := s.Roots()
	for _, root := range roots {
		if root.Repo == nil && root.Problem != nil { // What has not changed since the start may differ from HEAD.
			return nil, root.Problem
		}
		saved, err := s.Saved(root, options)
		pairs, _, unheeded := s.WithUnsaved(root, saved)
		problems = append(problems, err, unheeded)
		if root.Dir != dir {
			for i := range pairs {
				pairs[i].Rename(func(name string) string { return Relative(dir, root.Path(name)) })
			}
		}
		all = append(all, pairs...)
	}
	if len(roots) > 1 {
		change.SortByName(all)
	}
	return all, errors.Join(problems...)
}

// isUnsaved reports whether a buffer in the folders differs from its file.
func (s *Snapshot) isUnsaved(path string) bool {
	if s.disk.folderOf(path) == nil || s.disk.movedFrom[path] {
		return false
	}
	saved, err := s.Read(path)
	if err != nil { // What an editor makes of a binary file is no edit of it.
		return !exists(path)
	}
	return !bytes.Equal(base.WithLF(saved), s.buffers[path].text)
}

// withBuffer puts a buffer in the place of its file, and its base in the place of the blob, which may be encoded
// or filtered otherwise. The pairs stay in order.
func (s *Snapshot) withBuffer(pairs []change.Pair, path, name string) []change.Pair {
	old := s.changedFrom(path)
	if old.Ignored {
		return pairs
	}
	var onDisk change.Pair
	if i := slices.IndexFunc(pairs, func(p change.Pair) bool { return p.Name() == name }); i >= 0 {
		onDisk = pairs[i]
		pairs = slices.Delete(pairs, i, i+1)
	}
	p := change.Pair{Old: onDisk.Old}
	if onDisk.Status != change.Unreadable && onDisk.Status != change.Deleted { // The buffer is neither.
		p.Status = onDisk.Status
	}
	p.New = tree.File{Name: name, Path: path, Mode: cmp.Or(onDisk.New.Mode, onDisk.Old.Mode)}
	p.New.Data, p.New.Untracked = s.buffers[path].text, s.disk.isUntracked(path)
	switch {
	case old.Err != nil:
		p.Status, p.Err = change.Unreadable, old.Err
	case !old.Absent:
		p.Old = tree.File{Name: cmp.Or(p.Old.Name, name), Mode: p.Old.Mode, Data: old.Text}
	}
	isAsBefore := p.Old.Name == name && p.Old.Mode == p.New.Mode && bytes.Equal(p.Old.Data, p.New.Data)
	if !isAsBefore || p.Err != nil {
		pairs = append(pairs, p)
		change.SortByName(pairs)
	}
	return pairs
}

// fileNow returns a regular file as it is on disk, whatever the loader has heard, and without its mode.
func (s *Snapshot) fileNow(path string) tree.File {
	isUnlisted := s.w.options.Whole && s.disk.files[path] == nil
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() || isUnlisted {
		return tree.File{}
	}
	file := tree.Lazy(path, func(limit int64) ([]byte, error) { return fileio.Read(path, limit) })
	file.Path = path
	return file
}

// differences returns the files outside any repository that are not as they were: their originals, and what current
// gives for them.
func (d *disk) differences(o *base.Originals, current func(path string) tree.File) (before, after tree.List) {
	all := o.Sums()
	for path, f := range d.files {
		sum, existed := all[path]
		if existed && sum == f.sum || d.repoIn(path) != nil {
			continue
		}
		if file := current(path); file.Exists() {
			after = append(after, file)
		}
	}
	for path, sum := range all {
		f := d.files[path]
		if f != nil && f.sum == sum || d.repoIn(path) != nil {
			continue
		}
		if in := d.folderOf(path); in != nil && !d.isLeftOut(in, path) {
			before = append(before, tree.Lazy(path, func(int64) ([]byte, error) { return o.Read(path) }))
		}
	}
	return before, after
}

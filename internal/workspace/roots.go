package workspace

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/text"
)

// A Root is a part of the workspace that has a change of its own: a repository, or a folder outside any.
type Root struct {
	Dir  string    // What the names of its change count from.
	Repo *git.Repo // Nil outside a repository.
	Base string    // The base that counts there: that of the workspace, or Head if the repository lacks it.
	// Problem says why Base is not that of the workspace, or why git cannot read the folder.
	Problem error

	repo *repo
}

// Roots returns those of the folders, and the repositories within them.
func (s *Snapshot) Roots() (roots []Root) {
	for _, r := range s.disk.repos {
		roots = append(roots, Root{Dir: r.Root, Repo: r.Repo.Repo, Base: r.base, Problem: r.badBase, repo: r})
	}
	for _, f := range s.disk.folders {
		if s.disk.repoIn(f.dir) == nil {
			roots = append(roots, Root{Dir: f.dir, Base: Head, Problem: s.disk.refused[f.dir]})
		}
	}
	return roots
}

// Path returns that of a file which the root's change names.
func (r *Root) Path(name string) string {
	return filepath.Join(r.Dir, filepath.FromSlash(name))
}

// Holds reports whether a path is within the folders, and belongs to a root and not to one inside it.
func (s *Snapshot) Holds(root Root, path string) bool {
	return Contains(root.Dir, path) && s.disk.folderOf(path) != nil && s.disk.repoIn(path) == root.repo
}

// HasSameDisk reports whether nothing has been heard of the disk between two snapshots.
func (s *Snapshot) HasSameDisk(other *Snapshot) bool {
	return s.disk == other.disk
}

// A server reads its change again and again, unasked, so it must not take in a folder of data that nobody has ignored.
const (
	maxUntrackedFile  = 1 << 20
	maxUntrackedBytes = 32 << 20
)

// pastLimits returns the untracked files that are too large, or too many, in order.
func (r *repo) pastLimits() (paths []string) {
	var total int64
	for i, path := range r.untracked {
		if i-len(paths) == maxChangedFiles {
			return append(paths, r.untracked[i:]...)
		}
		info, err := os.Lstat(path)
		switch {
		case err != nil:
		case info.Size() > maxUntrackedFile || total+info.Size() > maxUntrackedBytes:
			paths = append(paths, path)
		default:
			total += info.Size()
		}
	}
	return paths
}

// Saved reads a root's change as it is on disk now. In a repository it is what kindred review reads. With an error, it
// may still have most of the files.
func (s *Snapshot) Saved(root Root, options change.Options) ([]change.Pair, error) {
	if root.repo != nil {
		leftOut := root.repo.pastLimits()
		options.Untracked, options.Only = true, func(name string) bool {
			_, isLeftOut := slices.BinarySearch(leftOut, root.Path(name))
			return !isLeftOut && s.Holds(root, root.Path(name))
		}
		pairs, err := change.FromGit(root.Repo, root.repo.diffArguments(), options)
		if err == nil && len(leftOut) > 0 {
			const format = "left out for size or number: %s, such as %s; kindred review has all"
			err = fmt.Errorf(format, text.Plural(len(leftOut), "untracked file"), Relative(root.Dir, leftOut[0]))
		}
		return pairs, err
	}
	if root.Problem != nil {
		return nil, nil
	}
	pairs, _ := change.ByName(s.disk.differences(&s.w.originals, s.fileNow)) // Listing a tree.List cannot fail.
	pairs = slices.DeleteFunc(pairs, func(p change.Pair) bool { return !s.Holds(root, p.Name()) })
	for i := range pairs {
		pairs[i].Rename(func(path string) string { return Relative(root.Dir, path) })
	}
	change.Load(pairs, options.MaxFileSize)
	return change.FindRenames(pairs, options.MaxFileSize), nil
}

// WithUnsaved lays the unsaved buffers of a root over what [Snapshot.Saved] gave, and returns their paths too.
func (s *Snapshot) WithUnsaved(root Root, saved []change.Pair) (pairs []change.Pair, unsaved map[string]bool) {
	pairs, unsaved = slices.Clone(saved), map[string]bool{}
	for path := range s.buffers {
		if s.Holds(root, path) && s.isUnsaved(path) {
			pairs, unsaved[path] = s.withBuffer(pairs, path, Relative(root.Dir, path)), true
		}
	}
	return pairs, unsaved
}

package workspace

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/fileio"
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

	repo      *repo
	tracked   gitListing
	untracked []string
	isFresh   bool // The listings are newer than the snapshot.
}

// Roots returns those of the folders, and the repositories within them.
func (s *Snapshot) Roots() (roots []Root) {
	for _, r := range s.disk.repos {
		roots = append(roots, Root{
			Dir: r.Root, Repo: r.Repo.Repo, Base: r.base, Problem: r.badBase,
			repo: r, tracked: s.disk.tracked[r], untracked: r.untracked,
		})
	}
	for _, f := range s.disk.folders {
		if s.disk.repoIn(f.dir) == nil {
			roots = append(roots, Root{Dir: f.dir, Base: Head, Problem: s.disk.refused[f.dir]})
		}
	}
	return roots
}

// Fresh returns the root as git lists it now, for one who must not act on what has not been heard of yet.
func (r *Root) Fresh() Root {
	fresh := *r
	if r.repo == nil {
		return fresh
	}
	var err error
	var listing sync.WaitGroup
	listing.Go(func() { fresh.untracked, err = r.repo.listUntracked() })
	fresh.tracked, fresh.isFresh = r.repo.list(), true
	listing.Wait()
	fresh.tracked.err = cmp.Or(fresh.tracked.err, err)
	return fresh
}

// Path returns that of a file which the root's change names.
func (r *Root) Path(name string) string {
	return filepath.Join(r.Dir, filepath.FromSlash(name))
}

// Holds reports whether a path is within the folders, and belongs to a root and not to one inside it. A submodule's
// own folder belongs to the root around it, which records its commit.
func (s *Snapshot) Holds(root Root, path string) bool {
	return Contains(root.Dir, path) && s.disk.folderOf(path) != nil && s.disk.repoIn(filepath.Dir(path)) == root.repo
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

// withinLimits parts untracked files, in order, from those that are too large or too many.
func withinLimits(paths []string) (taken, leftOut []string) {
	var total int64
	for i, path := range paths {
		if len(taken) == maxChangedFiles {
			return taken, append(leftOut, paths[i:]...)
		}
		info, err := os.Lstat(path)
		switch {
		case err != nil:
		case info.Size() > maxUntrackedFile || total+info.Size() > maxUntrackedBytes:
			leftOut = append(leftOut, path)
		default:
			taken, total = append(taken, path), total+info.Size()
		}
	}
	return taken, leftOut
}

// Saved reads a root's change as it is on disk. In a repository it is what kindred review reads, and only the files
// that were written since the last call are read again. With an error, it may still have most of the files.
func (s *Snapshot) Saved(root Root, options change.Options) ([]change.Pair, error) {
	if root.repo != nil {
		return s.savedInRepo(root, options)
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

func (s *Snapshot) savedInRepo(root Root, options change.Options) ([]change.Pair, error) {
	if err := root.tracked.err; err != nil {
		return nil, &base.Error{Path: root.repo.Dir, Cause: err}
	}
	var names, leftOut []string
	untracked := root.untracked
	if !s.w.options.Whole {
		untracked, leftOut = withinLimits(untracked)
	}
	for _, path := range untracked {
		isLeftOut := s.w.options.Whole && s.disk.isLeftOut(s.disk.folderOf(path), path)
		if !isLeftOut && !s.disk.isRepo(path) {
			names = append(names, Relative(root.Dir, path))
		}
	}
	listed := change.WithUntracked(root.Repo, root.tracked.pairs, names)
	options.Only = func(name string) bool { return s.Holds(root, root.Path(name)) }
	versionOf := func(path string) any { return s.disk.versionOf(path, root.isFresh) }
	pairs, err := s.memoryOf(root).Read(root.Repo, listed, options, versionOf)
	if err == nil && len(leftOut) > 0 {
		const format = "left out for size or number: %s, such as %s; the limits are %d files, %s each and %s in all, " +
			"and kindred review has none"
		err = fmt.Errorf(format, text.Plural(len(leftOut), "untracked file"), Relative(root.Dir, leftOut[0]),
			maxChangedFiles, fileio.Bytes(maxUntrackedFile), fileio.Bytes(maxUntrackedBytes))
	}
	return pairs, err
}

func (s *Snapshot) memoryOf(root Root) *change.Memory {
	memory, _ := s.w.read.LoadOrStore(root.repo.Dir, new(change.Memory))
	return memory.(*change.Memory)
}

// A version tells apart the states of a file on disk, as git would store it.
type version struct {
	attributes int
	loaded     *file // It is another after each write that was heard of, be the size and the time the same.
	listing    int   // It stands in for that where a file is not loaded.
	size       int64
	modified   int64
}

func (d *disk) versionOf(path string, looksAtDisk bool) version {
	v := version{attributes: d.attributes, loaded: d.files[path]}
	if v.loaded == nil {
		v.listing = d.listing
	} else if !looksAtDisk {
		v.size, v.modified = v.loaded.size, v.loaded.modified
		return v
	}
	if info, err := os.Lstat(path); err == nil {
		v.size, v.modified = info.Size(), info.ModTime().UnixNano()
	}
	return v
}

// WithUnsaved lays the unsaved buffers of a root over what [Snapshot.Saved] gave, and returns their paths too. The
// pairs follow git's attributes, unless there is an error.
func (s *Snapshot) WithUnsaved(root Root, saved []change.Pair) ([]change.Pair, map[string]bool, error) {
	pairs, unsaved := slices.Clone(saved), map[string]bool{}
	for path := range s.buffers {
		if s.Holds(root, path) && s.isUnsaved(path) {
			pairs, unsaved[path] = s.withBuffer(pairs, path, Relative(root.Dir, path)), true
		}
	}
	if root.repo == nil {
		return pairs, unsaved, nil
	}
	// A folder may come with attributes of its own, and all that is heard of those is a listing.
	return pairs, unsaved, s.memoryOf(root).ApplyAttributes(root.Repo, pairs, s.disk.listing)
}

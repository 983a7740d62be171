package workspace

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/change"
)

// A gitListing is the tracked files that may differ from the base, as git names them. None has been read.
type gitListing struct {
	pairs []change.Pair
	err   error
}

// With more files rewritten at once, git is asked about all.
const maxPathspecs = 64

// list asks git about the paths, or else about all of the folder. The files of a submodule have their own change.
func (r *repo) list(paths ...string) gitListing {
	args := []string{"--ignore-submodules=dirty"}
	if r.baseTree != "" {
		args = append(args, r.baseTree)
	}
	args = append(args, "--")
	for _, path := range paths {
		args = append(args, ":(literal)"+Relative(r.Dir, path))
	}
	if len(paths) == 0 {
		args = append(args, ".")
	}
	pairs, err := change.ListGit(r.Repo.Repo, args)
	return gitListing{pairs, err}
}

// relist brings a listing up to date after writes to some files. If those are and were no more than modified, they can
// be part of no rename, and git need not look at the others.
func (r *repo) relist(last gitListing, paths []string) gitListing {
	if len(paths) == 0 {
		return last
	}
	if last.err != nil || len(paths) > maxPathspecs {
		return r.list()
	}
	names := map[string]bool{}
	for _, path := range paths {
		names[Relative(r.Root, path)] = true
	}
	isRewritten := func(p change.Pair) bool { return names[p.Old.Name] || names[p.New.Name] }
	mayBeRenamed := func(p change.Pair) bool { return isRewritten(p) && !p.Is(change.Modified) }
	if slices.ContainsFunc(last.pairs, mayBeRenamed) {
		return r.list()
	}
	now := r.list(paths...)
	if now.err != nil || slices.ContainsFunc(now.pairs, mayBeRenamed) {
		return r.list()
	}
	pairs := slices.DeleteFunc(slices.Clone(last.pairs), isRewritten)
	for _, p := range now.pairs {
		at, _ := slices.BinarySearchFunc(pairs, p, func(a, b change.Pair) int { return strings.Compare(a.Name(), b.Name()) })
		pairs = slices.Insert(pairs, at, p)
	}
	return gitListing{pairs: pairs}
}

// listTracked lists each repository that is new to the state, and in the others the files that were written.
func (d *disk) listTracked(written map[string]bool) map[*repo]gitListing {
	tracked := map[*repo]gitListing{}
	for _, r := range d.repos {
		last, isKnown := d.tracked[r]
		if !isKnown {
			tracked[r] = r.list()
			continue
		}
		var own []string
		for path := range written {
			if d.repoIn(path) == r {
				own = append(own, path)
			}
		}
		tracked[r] = r.relist(last, own)
	}
	return tracked
}

// listUntracked returns the paths below Dir, in order.
func (r *repo) listUntracked() (paths []string, err error) {
	names, err := r.Untracked()
	for _, name := range names {
		paths = append(paths, filepath.Join(r.Dir, filepath.FromSlash(name)))
	}
	slices.Sort(paths)
	return paths, err
}

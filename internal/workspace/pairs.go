package workspace

import (
	"errors"
	"maps"
	"os"
	"slices"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
)

// pairs lists, in order and by their paths, the files that may differ from their base: those that ask gets from git,
// the untracked ones, and those outside any repository. The new sides of the last two come from current.
func (d *disk) pairs(o *originals, ask func(*git.Repo, []string) ([]change.Pair, error), current func(path string) tree.File) ([]change.Pair, []error) {
	byPath := map[string]change.Pair{}
	var problems []error
	for _, r := range d.repos {
		tracked, err := ask(r.Repo, r.diffArguments())
		if err != nil {
			problems = append(problems, &NoBaseError{r.Dir, err})
		}
		for _, p := range tracked {
			p.Rename(r.path)
			if d.repoIn(p.Name()) == r {
				byPath[p.Name()] = p
			}
		}
		for _, path := range r.untracked {
			if d.files[path] != nil && d.repoIn(path) == r {
				p := byPath[path] // Git calls a file deleted that is only out of the index.
				p.New = current(path)
				p.New.Untracked = true
				byPath[path] = p
			}
		}
	}
	plain, _ := change.ByName(d.differences(o, current)) // Listing a tree.List cannot fail.
	pairs := slices.AppendSeq(plain, maps.Values(byPath))
	pairs = slices.DeleteFunc(pairs, func(p change.Pair) bool { return p.Name() == "" })
	change.SortByName(pairs)
	return pairs, problems
}

// Pairs returns, in order, the files on disk that may differ from their base, untracked ones among them. They are
// named from dir, the folder of a workspace that is Whole.
func (s *Snapshot) Pairs(dir string, options change.Options) ([]change.Pair, error) {
	ask := func(repo *git.Repo, args []string) ([]change.Pair, error) { return change.FromGit(repo, args, options) }
	pairs, problems := s.disk.pairs(&s.w.originals, ask, fileNow)
	if refusal := s.disk.refused[dir]; refusal != nil { // What has not changed since the start may still differ from HEAD.
		return nil, refusal
	}
	if len(problems) > 0 {
		return nil, errors.Join(problems...)
	}
	for i := range pairs {
		pairs[i].Rename(func(path string) string { return Relative(dir, path) })
	}
	return change.FindRenames(pairs, options.MaxFileSize), nil
}

// fileNow returns a regular file as it is on disk, whatever the loader has heard, and without its mode.
func fileNow(path string) tree.File {
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return tree.File{}
	}
	file := tree.Lazy(path, func(limit int64) ([]byte, error) { return fileio.Read(path, limit) })
	file.Path = path
	return file
}

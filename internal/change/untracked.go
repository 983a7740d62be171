package change

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
)

// Pathspecs returns the arguments of a git command that follow "--".
func Pathspecs(args []string) []string {
	if end := slices.Index(args, "--"); end >= 0 {
		return args[end+1:]
	}
	return nil
}

// WithUntracked returns the listing of a diff with the work tree, and in it some files that git does not track.
func WithUntracked(repo *git.Repo, pairs []Pair, names []string) []Pair {
	if len(names) == 0 {
		return pairs
	}
	pairs = slices.Clone(pairs)
	deleted := map[string]int{}
	for i := range pairs {
		if pairs[i].Is(Deleted) {
			deleted[pairs[i].Name()] = i
		}
	}
	for _, name := range names {
		name = strings.TrimSuffix(name, "/")
		info, err := os.Lstat(filepath.Join(repo.Root, filepath.FromSlash(name)))
		if err != nil {
			continue // It has just gone.
		}
		side := tree.FromEntry(repo, git.Entry{Path: name, Mode: modeOf(info.Mode())})
		side.Untracked = true
		if i, wasRemoved := deleted[name]; wasRemoved { // By git rm --cached.
			pairs[i].New = side
		} else {
			pairs = append(pairs, Pair{New: side})
		}
	}
	SortByName(pairs)
	return pairs
}

func modeOf(mode fs.FileMode) string {
	switch {
	case mode.IsDir():
		return tree.ModeSubmodule
	case mode&fs.ModeSymlink != 0:
		return tree.ModeLink
	case mode&0o100 != 0:
		return tree.ModeExecutable
	}
	return tree.ModeFile
}

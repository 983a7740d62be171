package source

import (
	"context"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
)

// Ignores tell what git ignores under a folder. In a repository they are git's own answer at the time. Elsewhere they
// come from the .gitignore files, so that an unpacked archive is treated like its clone. Nil ignores nothing.
type Ignores struct {
	outer    *Ignores
	prefix   string          // Of the paths that this one covers.
	listed   map[string]bool // By git; a folder has a slash at its end.
	patterns []pattern
}

const maxIgnoreFile = 1 << 20

// LoadIgnores asks git what it ignores under dir.
func LoadIgnores(ctx context.Context, dir string) *Ignores {
	return &Ignores{listed: askGit(ctx, dir)}
}

// askGit returns nil outside a repository, and in a folder that is itself ignored: the user has asked for that one.
func askGit(ctx context.Context, dir string) map[string]bool {
	paths, err := git.At(ctx, dir).Ignored()
	if err != nil || slices.Contains(paths, "./") {
		return nil
	}
	listed := make(map[string]bool, len(paths))
	for _, name := range paths {
		listed[name] = true
	}
	return listed
}

// within returns the ignores for the entries of a folder, which may have a repository or a .gitignore of its own.
// They hold in spite of an error.
func (ig *Ignores) within(ctx context.Context, dir, relative string, entries []fs.DirEntry) (*Ignores, error) {
	if ig == nil {
		return nil, nil
	}
	entryNamed := func(name string) int {
		return slices.IndexFunc(entries, func(entry fs.DirEntry) bool { return entry.Name() == name })
	}
	prefix := strings.TrimPrefix(relative+"/", "./")
	if prefix != "" && entryNamed(".git") >= 0 {
		ig = &Ignores{prefix: prefix, listed: askGit(ctx, dir)}
	}
	own := entryNamed(".gitignore")
	if ig.listed != nil || own < 0 || !entries[own].Type().IsRegular() { // Git follows no link to one.
		return ig, nil
	}
	file := filepath.Join(dir, ".gitignore")
	data, err := fileio.Read(file, maxIgnoreFile)
	if err != nil {
		return ig, fmt.Errorf("%w, so it ignores nothing", fileio.Problem(file, err))
	}
	return &Ignores{outer: ig, prefix: prefix, patterns: parsePatterns(string(data))}, nil
}

// has does not look at the folders above the entry.
func (ig *Ignores) has(relative string, isFolder bool) bool {
	for ; ig != nil; ig = ig.outer {
		name := relative[len(ig.prefix):]
		if ig.listed[name] || isFolder && ig.listed[name+"/"] {
			return true
		}
		if len(ig.patterns) == 0 {
			continue
		}
		names := strings.Split(name, "/")
		for _, p := range slices.Backward(ig.patterns) {
			if p.matches(names, isFolder) {
				return !p.negated
			}
		}
	}
	return false
}

// Covers reports whether git listed a file, or a folder above it, as ignored.
func (ig *Ignores) Covers(relative string) bool {
	for name := relative; name != "." && name != "/"; name = path.Dir(name) {
		if ig.has(name, name != relative) {
			return true
		}
	}
	return false
}

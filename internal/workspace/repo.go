package workspace

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/watch"
)

// A repo is a repository as seen from a folder of the workspace, or from its own top if it lies within one.
type repo struct {
	base.Repo
	untracked []string // Below Dir, in order.

	base     string // What its changes count from: the workspace's base, or Head if it lacks that.
	baseTree string // Empty for the index.
	badBase  error
}

func (r *repo) countFrom(name string) {
	r.base, r.baseTree = Head, r.Head
	switch name {
	case "", Head:
	case base.Index:
		r.base, r.baseTree = name, ""
	default:
		id, err := base.TreeOf(r.Repo.Repo, name)
		if err != nil {
			r.badBase = fmt.Errorf("%w, so changes count from HEAD", err)
			return
		}
		r.base, r.baseTree = name, id
	}
}

// openRepo returns nil where there is no work tree, and in a folder that is ignored whole. If follow is set, it is
// given git's own folders before they are read.
func openRepo(ctx context.Context, dir string, follow func(string)) (*repo, error) {
	opened, err := git.Open(ctx, dir)
	isPlainFolder := errors.Is(err, git.ErrNoRepository) && !hasRepository(dir)
	needsNoGit := errors.Is(err, git.ErrNoGit) && !isBelowRepository(dir)
	if isPlainFolder || needsNoGit || err == nil && opened.Root == "" {
		return nil, nil
	}
	if err != nil {
		return nil, &base.Error{Path: dir, Cause: err}
	}
	r := &repo{Repo: base.Repo{Repo: opened}}
	if follow != nil {
		follow(r.GitDir)
		follow(r.CommonDir)
		follow(filepath.Join(r.CommonDir, "info"))
		watch.Tree(filepath.Join(r.CommonDir, "refs"), follow)
		for _, dir := range [...]string{r.GitDir, r.CommonDir} {
			if tables := filepath.Join(dir, "reftable"); exists(tables) {
				follow(tables)
			}
		}
	}
	if r.Dir != r.Root && r.Ignores(r.Dir) {
		return nil, nil
	}
	if r.Head, err = r.Tree("HEAD"); err != nil {
		return nil, &base.Error{Path: dir, Cause: err}
	}
	return r, nil
}

// hasRepository reports whether a folder looks like the top of a work tree, whatever git makes of it.
func hasRepository(dir string) bool {
	dotGit := filepath.Join(dir, ".git")
	info, err := os.Stat(dotGit)
	return err == nil && (!info.IsDir() || exists(filepath.Join(dotGit, "index")))
}

func isBelowRepository(dir string) bool {
	return hasRepository(dir) || filepath.Dir(dir) != dir && isBelowRepository(filepath.Dir(dir))
}

// concerns reports whether a path is part of what git keeps about HEAD, the refs, the index or what it ignores.
func (r *repo) concerns(path string) bool {
	if r == nil || strings.HasSuffix(path, ".lock") {
		return false
	}
	for _, dir := range [...]string{r.GitDir, r.CommonDir} {
		if Contains(dir, path) {
			first, _, _ := strings.Cut(Relative(dir, path), "/")
			if slices.Contains([]string{"HEAD", "index", "packed-refs", "refs", "reftable", "info", "config"}, first) {
				return true
			}
		}
	}
	return false
}

func (l *loader) openRepos(nested []string, follow func(string)) {
	l.repos, l.outside = nil, map[string]*repo{}
	l.refused = map[string]error{}
	open := func(dir string) *repo {
		r, err := openRepo(l.w.ctx, dir, follow)
		if err != nil && exists(dir) {
			l.listingProblems = append(l.listingProblems, err)
			l.refused[dir] = err
		}
		if dotGit := filepath.Join(dir, ".git"); r == nil && exists(dotGit) { // A clone or an init may be under way.
			follow(dotGit)
			l.triggers[filepath.Join(dotGit, "HEAD")], l.triggers[filepath.Join(dotGit, "objects")] = true, true
		}
		return r
	}
	for _, dir := range slices.Concat(l.request.folders, nested) {
		r := open(dir)
		if r == nil || l.isRepo(r.Dir) {
			continue
		}
		if r.IsSparse() {
			sparse := fmt.Errorf("%s is a sparse checkout: only its files on disk are searched", r.Root)
			l.listingProblems = append(l.listingProblems, sparse)
		}
		r.countFrom(l.request.base)
		var err error
		if r.untracked, err = r.listUntracked(); err != nil {
			l.listingProblems = append(l.listingProblems, err)
		}
		l.repos = append(l.repos, r)
	}
	for _, dir := range l.request.outside {
		l.outside[dir] = open(dir)
	}
}

func (d *disk) isRepo(dir string) bool {
	return slices.ContainsFunc(d.repos, func(r *repo) bool { return r.Dir == dir })
}

func (d *disk) concernsGit(path string) bool {
	for _, r := range d.outside {
		if r.concerns(path) {
			return true
		}
	}
	return slices.ContainsFunc(d.repos, func(r *repo) bool { return r.concerns(path) })
}

// repoIn returns the innermost repository of the folders that holds a path, or nil.
func (d *disk) repoIn(path string) *repo {
	return innermost(d.repos, path, func(r *repo) string { return r.Dir })
}

func (d *disk) isUntracked(path string) bool {
	r := d.repoIn(path)
	if r == nil {
		return false
	}
	_, found := slices.BinarySearch(r.untracked, path)
	return found
}

// repoOf is repoIn for any path at any time: where the loader has not looked, it asks git. It fails in a repository
// that git cannot read.
func (d *disk) repoOf(ctx context.Context, path string) (*repo, error) {
	dir := filepath.Dir(path)
	r, known := d.outside[dir]
	switch {
	case !filepath.IsAbs(path):
		return nil, nil
	case d.outside != nil && d.folderOf(path) != nil:
		r = d.repoIn(path)
		isTop := func(dir string) bool { return r != nil && dir == r.Dir || dir == filepath.Dir(dir) }
		for ; d.folderOf(dir) != nil && !isTop(dir); dir = filepath.Dir(dir) {
			if d.refused[dir] != nil {
				return nil, d.refused[dir]
			}
		}
		return r, nil
	case !known && exists(dir):
		return openRepo(ctx, dir, nil)
	}
	return r, d.refused[dir]
}

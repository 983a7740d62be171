package workspace

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"

	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/source"
)

// list reads the settings and the repositories, and walks the folders. Each is watched before it is read.
func (l *loader) list(ctx context.Context) (paths []string, grown bool) {
	l.request = l.w.Snapshot().request
	l.listing++
	known := l.listed
	leftOut := map[string]bool{}
	l.listed, l.listingProblems = map[string]bool{}, nil
	l.watcher.Follow(func(follow func(string)) {
		l.readSettings(follow)
		if !l.complete { // Buffers can be served from here on.
			l.repos, l.outside = nil, nil
			l.w.publish(l.disk)
		}
		var nested []string
		for _, f := range l.folders {
			listing := source.ForCopies(f.settings).Walk(ctx, f.dir, func(relative string) bool {
				dir := filepath.Join(f.dir, relative)
				if ctx.Err() != nil || relative != "." && !l.enters(f, dir) {
					return false
				}
				follow(dir)
				l.listed[dir] = true
				grown = grown || !known[dir]
				return true
			})
			for _, name := range listing.LeftOut {
				path := filepath.Join(f.dir, name)
				leftOut[path] = true
				if filepath.Base(path) == ".git" && name != ".git" {
					nested = append(nested, filepath.Dir(path))
				}
			}
			for _, name := range listing.Files {
				if path := filepath.Join(f.dir, name); l.w.options.Whole || f.useByPath(path) != (use{}) {
					paths = append(paths, path)
					grown = grown || l.files[path] == nil
				}
			}
			l.listingProblems = slices.Concat(l.listingProblems, listing.Problems, listing.Remarks)
		}
		l.openRepos(nested, follow)
		l.readDismissed(follow)
	})
	l.leftOut = leftOut
	return paths, grown
}

// enters leaves a folder within another to its own walk.
func (l *loader) enters(f *folder, dir string) bool {
	return l.folderOf(dir) == f && (l.w.options.Whole || !f.passesOver(dir))
}

func (l *loader) readSettings(follow func(string)) {
	l.folders, l.badSettings = nil, nil
	l.triggers = map[string]bool{}
	dirs := l.request.folders
	if len(dirs) == 0 { // A lone file has the settings of the project that it lies in.
		working, _ := filepath.Abs(".")
		dirs = []string{cmp.Or(append(slices.Clone(l.request.outside), working)...)}
	}
	for i, dir := range dirs {
		inForce, nearest := filepath.Join(config.Root(dir), config.FileName), filepath.Join(dir, config.FileName)
		for _, path := range []string{config.UserFile(), inForce, nearest} {
			if path != "" {
				path = Real(path)
				l.triggers[path] = true
				follow(filepath.Dir(path))
			}
		}
		f, err := newFolder(dir, l.request.overrides)
		if err != nil && (l.badSettings == nil || l.badSettings.Error() != err.Error()) {
			l.badSettings = errors.Join(l.badSettings, err)
		}
		if f.settings.Similar.Ignored {
			f.ignores = source.LoadIgnores(l.w.ctx, dir)
		}
		if i == 0 {
			l.settings = f.settings
		}
		if len(l.request.folders) > 0 && !slices.Contains(dirs[:i], dir) {
			l.folders = append(l.folders, f)
		}
	}
}

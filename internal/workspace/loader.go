package workspace

import (
	"cmp"
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/watch"
)

// A loader follows the disk. It builds the next state in disk, replacing any map or slice that it changes.
type loader struct {
	disk
	w       *Workspace
	watcher *watch.Watcher

	triggers        map[string]bool // Files, such as the settings, that call for a new listing when they change.
	listed          map[string]bool // The folders of the last listing.
	listingProblems []error
	readPairs       map[pairKey]change.Pair // What the last search for changes has read.
}

func (l *loader) run(ctx context.Context) {
	l.watcher = watch.New(l.w.options.Poll)
	defer l.watcher.Close()
	var began, ended time.Time
	for again := false; ; {
		relist := again
		select {
		case <-ctx.Done():
			return
		case <-l.w.asked:
			relist = true
			l.w.busy.Store(true)
			if again {
				watch.Settle(began, ended)
			}
		case <-l.watcher.Ready():
			l.w.busy.Store(true)
			watch.Settle(began, ended) // Only the disk waits; buffers never do.
		}
		began = time.Now()
		again = l.sync(ctx, relist)
		if !again {
			l.w.busy.Store(len(l.watcher.Ready()) > 0)
		}
		ended = time.Now()
	}
}

// sync brings the state up to date, and reports whether it has asked for another round.
func (l *loader) sync(ctx context.Context, relist bool) (again bool) {
	batch := l.watcher.Take()
	touched := map[string]bool{}
	for _, path := range batch.Paths {
		switch l.meaningOf(path) {
		case rewritten:
			touched[path] = true
		case reshaped:
			touched[path], relist = true, true
		case nothing:
		}
	}
	paths := slices.Collect(maps.Keys(touched))
	if batch.Rescan || slices.ContainsFunc(paths, mayHoldAttributes) {
		l.attributes++
		l.readPairs = nil
	}
	before := l.disk
	switch {
	case relist || batch.Rescan:
		var grown bool
		paths, grown = l.list(ctx)
		// Git was asked what it ignores before the walk, and so knew nothing of what came in between.
		again = grown && l.complete
		if again {
			signal(l.w.asked)
		}
	case len(touched) == 0:
		return false
	}
	listed := make(chan map[*repo]gitListing, 1)
	go func(d disk) { listed <- d.listTracked(touched) }(l.disk) // Git works while the files are read.
	l.load(ctx, &before, paths, touched)
	l.updateExtraIndexes(ctx)
	l.tracked = <-listed
	if ctx.Err() == nil {
		problems := slices.Concat(l.listingProblems, l.findChanges())
		for _, f := range l.files {
			if f.problem != nil {
				problems = append(problems, f.problem)
			}
		}
		slices.SortFunc(problems, func(a, b error) int { return cmp.Compare(a.Error(), b.Error()) })
		l.problems, l.complete = problems, true
		l.w.publish(l.disk)
	}
	return again
}

func mayHoldAttributes(path string) bool {
	return slices.Contains([]string{".gitattributes", "attributes", "config"}, filepath.Base(path))
}

// A meaning is what an event asks of the loader.
type meaning int

const (
	nothing   meaning = iota
	rewritten         // Reading one file again.
	reshaped          // A new listing.
)

func (l *loader) meaningOf(path string) meaning {
	f, name := l.folderOf(path), filepath.Base(path)
	switch {
	case l.triggers[path] || l.concernsGit(path):
		return reshaped
	case f == nil || !l.listed[filepath.Dir(path)]:
		return nothing
	case name == ".gitignore" || name == ".gitattributes" || name == ".git" && !l.isRepo(filepath.Dir(path)):
		return reshaped
	case l.leftOut[path]:
		return nothing
	}
	info, err := os.Lstat(path)
	switch {
	case err == nil && info.IsDir():
		return reshaped
	case l.files[path] != nil:
		return rewritten
	case err == nil && (l.w.options.Whole || info.Mode().IsRegular() && f.useByPath(path) != use{}):
		return reshaped // Only git can say whether a new file is ignored.
	case l.w.options.Attentive && err == nil && !l.isUntracked(path):
		return reshaped // No search covers it, so it may be new as well.
	case l.w.options.Whole || l.w.options.Attentive: // It may have been a link or such a file, which git's diff shows.
		return rewritten
	}
	if _, isTarget := l.w.targets.Load(path); isTarget {
		return rewritten
	}
	return nothing
}

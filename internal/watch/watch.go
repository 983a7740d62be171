// Package watch reports changes in a set of folders: by the system's events where it can, and else by polling.
package watch

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/fsnotify/fsnotify"
)

// maxPending bounds the memory of a watcher that is not being read. Past it, looking at everything is cheaper anyway.
const maxPending = 1 << 14

// A Batch is what has changed since the last one.
type Batch struct {
	Paths []string // Entries of the watched folders, in order.
	// Rescan says that a watched folder has moved or gone, or that events were or may be lost. Paths may then be wrong
	// or incomplete: call Follow again, and compare all that it walks.
	Rescan bool
}

// A Watcher watches folders, never files, since a save by rename ends the watch of a file.
// Follow, Take and Close must be called from one goroutine.
type Watcher struct {
	system  system
	events  backend // Nil if everything is polled.
	spent   int     // The descriptors that its watches hold, under kqueue.
	poller  *poller
	folders map[string]bool
	watched map[string]fs.FileInfo
	moved   map[string]bool // Folders whose watches, and those below them, now report under wrong names.
	renew   bool            // Any watch may be wrong.
	ready   chan struct{}
	running sync.WaitGroup

	mu      sync.Mutex
	pending map[string]fsnotify.Op
	lost    bool
}

// New returns a watcher of nothing. With a positive interval it polls every folder that often.
func New(poll time.Duration) *Watcher {
	if poll > 0 {
		return newWatcher(system{}, poll)
	}
	return newWatcher(systemOf(runtime.GOOS, fileLimit()), DefaultPoll)
}

func newWatcher(s system, poll time.Duration) *Watcher {
	w := &Watcher{
		system: s, ready: make(chan struct{}, 1),
		pending: map[string]fsnotify.Op{}, moved: map[string]bool{}, watched: map[string]fs.FileInfo{},
	}
	if s.open != nil {
		w.openEvents()
	}
	w.poller = newPoller(w.note)
	w.running.Go(func() { w.poller.run(poll) })
	return w
}

func (w *Watcher) openEvents() {
	opened, events, failures, err := w.system.open()
	if err != nil { // The user has too many watchers.
		return
	}
	w.events = opened
	w.running.Go(func() { w.drain(events, failures) })
}

func (w *Watcher) closeEvents() {
	if w.events != nil {
		_ = w.events.Close() // Nothing is written, so nothing can be lost.
	}
	w.events = nil
	clear(w.watched)
}

// drain never calls back into fsnotify, which may hold its lock while it waits to deliver an error.
func (w *Watcher) drain(events <-chan fsnotify.Event, failures <-chan error) {
	for {
		select {
		case event, open := <-events:
			if !open {
				return
			}
			w.note(filepath.Clean(event.Name), event.Op)
		case _, open := <-failures:
			if !open {
				return
			}
			w.note("", 0)
		}
	}
}

// note records an event. The empty path stands for lost ones.
func (w *Watcher) note(path string, op fsnotify.Op) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if path == "" || len(w.pending) >= maxPending {
		w.lost = true
	} else {
		w.pending[path] |= op
	}
	select {
	case w.ready <- struct{}{}:
	default:
	}
}

// Ready receives when there may be something to take.
func (w *Watcher) Ready() <-chan struct{} {
	return w.ready
}

const (
	settleTime  = 15 * time.Millisecond // A save is several events within this time.
	longestRest = 500 * time.Millisecond
)

// Settle waits for the rest of a burst of events. While they keep coming, as in a build, it has the caller rest for as
// long as its last round of work took.
func Settle(began, ended time.Time) {
	time.Sleep(max(settleTime, time.Until(ended.Add(min(ended.Sub(began), longestRest)))))
}

// Take returns what has changed since it was last called.
func (w *Watcher) Take() Batch {
	w.mu.Lock()
	pending, lost := w.pending, w.lost
	w.pending, w.lost = map[string]fsnotify.Op{}, false
	w.mu.Unlock()

	outgrown := false
	for path, op := range pending {
		if op.Has(fsnotify.Create) && w.outgrows(path) {
			outgrown = true
		}
		switch {
		case !w.folders[path]:
		case op == fsnotify.Write: // Some systems say this of a folder whenever an entry changes.
			delete(pending, path)
		case op.Has(fsnotify.Rename | fsnotify.Remove | fsnotify.Create):
			w.moved[path] = true
		}
	}
	w.renew = w.renew || lost
	return Batch{slices.Sorted(maps.Keys(pending)), w.renew || len(w.moved) > 0 || outgrown}
}

// Follow makes the watched folders those that walk passes to its argument. If walk passes each folder before it reads
// it, no change is missed. A folder that does not exist is polled until it does.
func (w *Watcher) Follow(walk func(watch func(folder string))) {
	live := w.dropStale()
	w.folders = make(map[string]bool, len(w.folders))
	w.spent = 0
	polled := map[string]bool{}
	walk(func(folder string) {
		folder = filepath.Clean(folder)
		if w.folders[folder] {
			return
		}
		w.folders[folder] = true
		isWatched := w.events != nil && w.admit(folder) && (live[folder] || w.subscribe(folder))
		if !isWatched {
			polled[folder] = true
			w.poller.add(folder)
		}
	})
	maps.DeleteFunc(w.watched, func(folder string, _ fs.FileInfo) bool { return !w.folders[folder] || polled[folder] })
	tops := maps.Clone(w.watched)
	maps.DeleteFunc(tops, func(folder string, _ fs.FileInfo) bool { return w.folders[filepath.Dir(folder)] })
	w.poller.keep(polled, tops)
	for folder := range live {
		if _, isWatched := w.watched[folder]; !isWatched && w.events != nil {
			_ = w.events.Remove(folder) // It fails if the folder has just gone, and its watch with it.
		}
	}
}

// dropStale ends the watches that a move has made wrong, and returns the others. That must come before any is added:
// the system knows a folder by its inode, and would hand back the watch with the old name.
func (w *Watcher) dropStale() map[string]bool {
	if w.events != nil && w.system.isKqueue() && (w.renew || len(w.moved) > 0) {
		// It would keep the files of a moved folder open under their old names, and take new files of those names
		// for them.
		w.closeEvents()
		w.openEvents()
	}
	live := map[string]bool{}
	if w.events != nil {
		for _, folder := range w.events.WatchList() {
			if w.renew || within(w.moved, folder) || !leadsTo(folder, w.watched[folder]) {
				_ = w.events.Remove(folder) // As in Follow.
			} else {
				live[folder] = true
			}
		}
	}
	w.renew = false
	clear(w.moved)
	return live
}

// leadsTo reports whether a path still leads to the folder that was watched. The system says that a folder has
// gone only once nothing holds it open, which a shell that stands in it does.
func leadsTo(path string, watched fs.FileInfo) bool {
	now, err := os.Stat(path)
	return err == nil && os.SameFile(now, watched)
}

// subscribe reports whether the system will send a folder's events.
func (w *Watcher) subscribe(folder string) bool {
	if isRemote(folder) {
		return false
	}
	w.watched[folder], _ = os.Stat(folder) // If that fails, so does the watch.
	err := w.events.Add(folder)
	switch {
	// The watches have left no descriptor for reading.
	case errors.Is(err, syscall.EMFILE), errors.Is(err, syscall.ENFILE):
		w.closeEvents()
		w.note("", 0)
	case err != nil: // Under kqueue a part of the watch stays, and would pass for the whole the next time.
		_ = w.events.Remove(folder)
	}
	return err == nil
}

// Close ends all watches.
func (w *Watcher) Close() {
	w.closeEvents()
	close(w.poller.stop)
	w.running.Wait()
}

// within reports whether a path, or a folder above it, is in a set.
func within(set map[string]bool, path string) bool {
	for !set[path] {
		parent := filepath.Dir(path)
		if parent == path {
			return false
		}
		path = parent
	}
	return true
}

// Tree passes a folder, and all below it but those of git, to watch.
func Tree(folder string, watch func(folder string)) {
	watch(folder)
	entries, _ := os.ReadDir(folder) // The event of its becoming readable is reported from above.
	for _, entry := range entries {
		if entry.Type() == fs.ModeDir && entry.Name() != ".git" {
			Tree(filepath.Join(folder, entry.Name()), watch)
		}
	}
}

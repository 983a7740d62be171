// Package workspace is the live model that the language server and kindred watch share: the files of some folders,
// the open buffers over them, their base versions, and the copies and drift among them.
//
// One goroutine follows the disk. Every change, there or in a buffer, makes a new [Snapshot], which costs next to
// nothing: a snapshot works out what it is asked, from what earlier ones left.
//
// Paths are absolute and free of symbolic links. Texts are UTF-8 with "\n" for every line break. Files' texts are
// not kept, unless they differ from their base.
package workspace

import (
	"bytes"
	"context"
	"maps"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/config"
)

// Options are what does not change in the life of a Workspace.
type Options struct {
	Poll time.Duration // If positive, the disk is polled this often and not watched.
	// Whole follows every file that git does not ignore, as Snapshot.Change needs. Outside a repository the base is
	// then the folder at the start; without it, each file as first seen.
	Whole bool
	// Attentive makes a new snapshot at a write to any file that git does not ignore, even if no search covers it.
	Attentive bool
	Base      string                // What changes count from at first; empty for Head.
	Cache     bool                  // Lets the first load use the user's cache, unless the settings turn that off.
	NoSketch  bool                  // Leaves that stage of the cascade out, which changes no answer.
	Progress  func(done, total int) // If set, is told how a large load is going. Its last call has done == total.
}

// Overrides are settings by table and key, which go before those of the files. Later ones win.
type Overrides []map[string]map[string]any

// A request is what the loader is asked to follow.
type request struct {
	folders   []string
	overrides Overrides
	base      string   // What changes count from; empty for Head.
	outside   []string // The folders of buffers that lie outside, whose repositories are watched too.
}

// A Workspace is safe for concurrent use.
type Workspace struct {
	options   Options
	originals base.Originals
	overlay   overlay
	drift     tracker
	read      sync.Map // A *change.Memory for the folder of each repository.
	targets   sync.Map // The paths that markers name and no search covers. They are followed all the same.

	asked   chan struct{}
	busy    atomic.Bool
	ctx     context.Context // Ends at Close, and with it any git that runs.
	stop    context.CancelFunc
	stopped chan struct{}

	mu      sync.Mutex
	current *Snapshot
	stats   similar.Stats // Of the searches for copies, but for those that open buffers count themselves.
}

// New starts to load and follow the folders.
func New(folders []string, overrides Overrides, options Options) *Workspace {
	ctx, stop := context.WithCancel(context.Background())
	w := &Workspace{options: options, asked: make(chan struct{}, 1), ctx: ctx, stop: stop, stopped: make(chan struct{})}
	w.drift.turn = make(chan struct{}, 1)
	w.current = w.snapshot(&disk{settings: config.Default()}, &request{}, map[string]*buffer{})
	w.ask(func(r *request) { r.folders, r.overrides, r.base = folders, overrides, options.Base })
	go func() {
		defer close(w.stopped)
		(&loader{w: w}).run(ctx)
	}()
	return w
}

// Close stops following the disk.
func (w *Workspace) Close() {
	w.stop()
	<-w.stopped
	w.originals.Close()
}

// Snapshot returns the workspace as it is now.
func (w *Workspace) Snapshot() *Snapshot {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.current
}

// Idle reports whether every change on disk that has been heard of is in the snapshot.
func (w *Workspace) Idle() bool {
	return !w.busy.Load() && w.Snapshot().Indexed()
}

// Stats returns what the filters have done so far in the search for copies, and in that for drift.
func (w *Workspace) Stats() (copies, drift similar.Stats) {
	w.mu.Lock()
	defer w.mu.Unlock()
	copies = w.stats
	for _, b := range w.current.buffers {
		copies.Add(b.stats)
	}
	return copies, w.drift.stats
}

// SetFolders changes which folders are followed. The first one's settings also hold for buffers outside them.
func (w *Workspace) SetFolders(folders []string) {
	w.ask(func(r *request) { r.folders = folders })
}

// Configure replaces the overrides.
func (w *Workspace) Configure(overrides Overrides) {
	w.ask(func(r *request) { r.overrides = overrides })
}

// CountFrom sets the base of changes and of drift in the folders' repositories.
func (w *Workspace) CountFrom(base string) {
	if w.Snapshot().request.base != base {
		w.ask(func(r *request) { r.base = base })
	}
}

// SetBuffer lays a text, which it keeps, over a file. A path that is not absolute is a buffer with no file.
func (w *Workspace) SetBuffer(path string, text []byte) {
	text = base.WithLF(bytes.TrimPrefix(text, []byte("\ufeff")))
	w.changeBuffers(func(buffers map[string]*buffer) { buffers[path] = buffers[path].next(text) })
}

// CloseBuffer lets the file on disk count again.
func (w *Workspace) CloseBuffer(path string) {
	w.changeBuffers(func(buffers map[string]*buffer) {
		if b := buffers[path]; b != nil {
			w.stats.Add(b.stats)
		}
		delete(buffers, path)
	})
}

func (w *Workspace) changeBuffers(change func(map[string]*buffer)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	buffers := maps.Clone(w.current.buffers)
	change(buffers)
	w.advance(w.current.disk, *w.current.request, buffers, false)
}

func (w *Workspace) ask(change func(*request)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	r := *w.current.request
	change(&r)
	w.advance(w.current.disk, r, w.current.buffers, true)
}

func (w *Workspace) publish(d disk) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.advance(&d, *w.current.request, w.current.buffers, false)
}

// advance makes the next snapshot, and wakes the loader if the request is a new one.
func (w *Workspace) advance(d *disk, r request, buffers map[string]*buffer, isNew bool) {
	last := w.current
	r.outside = nil
	for path := range buffers {
		holdsIt := func(dir string) bool { return Contains(dir, path) }
		if filepath.IsAbs(path) && !slices.ContainsFunc(r.folders, holdsIt) {
			r.outside = append(r.outside, filepath.Dir(path))
		}
	}
	slices.Sort(r.outside)
	r.outside = slices.Compact(r.outside)
	wanted := last.request
	if isNew || !slices.Equal(r.outside, wanted.outside) {
		wanted = &r
		signal(w.asked)
	}
	w.current = w.snapshot(d, wanted, buffers)
	close(last.superseded)
}

func signal(c chan struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

package workspace

import (
	"bytes"
	"context"
	"maps"
	"runtime"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/workers"
)

// A tracker takes the snapshots' rounds of drift one at a time.
type tracker struct {
	turn    chan struct{} // Holds a token during a round: a lock that can be given up on.
	engine  *similar.Tracker
	options similar.DriftOptions
	stats   similar.Stats // Guarded by the workspace's lock.
}

// Drifts returns the twins that the changes since HEAD have missed, in buffers and on disk. There are none until the
// first load is over, for an edit that seems to have one twin may turn out to be in an idiom.
func (s *Snapshot) Drifts(ctx context.Context) ([]similar.Drift, error) {
	t := &s.w.drift
	select {
	case t.turn <- struct{}{}:
		defer func() { <-t.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if s.tracked || !s.disk.complete {
		return s.drifts, nil
	}
	options := s.disk.settings.Drift.Options()
	options.NoSketch = s.w.options.NoSketch
	engine := t.engine
	if t.engine = nil; engine == nil || options != t.options { // One that panics is not used again.
		engine = similar.NewTracker(options)
	}
	before := engine.Stats()
	engine.Begin(slices.DeleteFunc(s.changes(), s.disk.isUntracked))
	if !engine.Idle() {
		s.visit(ctx, engine)
	}
	if ctx.Err() == nil {
		// A file outside the folders is no twin of one inside.
		s.drifts, s.tracked = slices.DeleteFunc(engine.Drifts(), func(d similar.Drift) bool {
			return (s.disk.folderOf(d.Changed.Path) == nil) != (s.disk.folderOf(d.Twin.Path) == nil)
		}), true
	}
	t.engine, t.options = engine, options
	s.w.count(&t.stats, before, engine.Stats())
	if !s.tracked {
		return nil, ctx.Err()
	}
	return s.drifts, nil
}

// changes returns, in order, the files that drift covers and that differ from their base.
func (s *Snapshot) changes() []similar.Change {
	var changes []similar.Change
	for path, c := range s.disk.changes {
		if s.buffers[path] == nil {
			changes = append(changes, c)
		}
	}
	for path, b := range s.buffers {
		if !b.useIn(s.disk, path).drift {
			continue
		}
		if old, err := s.Base(path, Head); err == nil && !bytes.Equal(old, b.text) {
			changes = append(changes, similar.Change{Path: path, Old: old, New: b.text})
		}
	}
	slices.SortFunc(changes, func(a, b similar.Change) int { return strings.Compare(a.Path, b.Path) })
	return changes
}

// visit leaves one processor to the next keystroke.
func (s *Snapshot) visit(ctx context.Context, engine *similar.Tracker) {
	for path, b := range s.buffers {
		if b.useIn(s.disk, path).drift {
			engine.VisitSummary(b.summary(), func() []byte { return b.text })
		}
	}
	paths, goroutines := slices.Collect(maps.Keys(s.disk.files)), max(runtime.GOMAXPROCS(0)-1, 1)
	workers.Each(goroutines, func(worker int) {
		for i := worker; i < len(paths) && ctx.Err() == nil; i += goroutines {
			if f := s.disk.files[paths[i]]; f.summary != nil && s.buffers[paths[i]] == nil {
				f.visit(paths[i], engine)
			}
		}
	})
}

func (f *file) visit(path string, engine *similar.Tracker) {
	var err error
	engine.VisitSummary(f.summary, func() (content []byte) {
		var data []byte
		if data, err = f.bytes(path); err == nil {
			content, _ = decode(data)
		}
		return content
	})
	if err != nil { // It is changing. This keeps the tracker from taking it for searched, should it change back.
		engine.Visit(path, nil)
	}
}

// isUntracked reports whether a change is only a file that git does not know. As for kindred drift, that is no part of
// the change, and so it can hold a twin.
func (d *disk) isUntracked(c similar.Change) bool {
	r := d.repoIn(c.Path)
	if r == nil || len(c.Old) > 0 {
		return false
	}
	_, found := slices.BinarySearch(r.untracked, c.Path)
	return found
}

package workspace

import (
	"context"
	"maps"
	"runtime"
	"slices"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/change"
)

// A tracker takes the snapshots' rounds of drift one at a time.
type tracker struct {
	turn    chan struct{} // Holds a token during a round: a lock that can be given up on.
	engine  *drift.Tracker
	options drift.Options
	earlier similar.Stats // Of the engines before this one.
	stats   similar.Stats // Of them all; guarded by the workspace's lock.
}

// Drifts returns the twins that the changes since HEAD have missed, in buffers and on disk, but for dismissed ones.
// There are none until the first load is over, for an edit that seems to have one twin may turn out to be in an idiom.
func (s *Snapshot) Drifts(ctx context.Context) ([]drift.Finding, error) {
	found, err := s.track(ctx)
	return found.kept, err
}

// Dismissed returns the twins that Drifts leaves out.
func (s *Snapshot) Dismissed(ctx context.Context) ([]drift.Finding, error) {
	found, err := s.track(ctx)
	return found.dismissed, err
}

func (s *Snapshot) track(ctx context.Context) (sifted, error) {
	t := &s.w.drift
	select {
	case t.turn <- struct{}{}:
		defer func() { <-t.turn }()
	case <-ctx.Done():
		return sifted{}, ctx.Err()
	}
	if s.tracked || !s.disk.complete {
		return s.drifts, nil
	}
	options := s.disk.settings.Drift.Options()
	options.NoSketch, options.Roots = s.w.options.NoSketch, s.disk.roots()
	engine := t.engine
	t.engine = nil // One that panics is not used again.
	if engine == nil || options != t.options {
		engine = drift.NewTracker(options)
		_, t.earlier = s.w.Stats()
	}
	engine.Begin(change.DriftInput(s.Changes()))
	if !engine.Idle() {
		s.visit(ctx, engine)
	}
	if ctx.Err() == nil {
		s.drifts = s.disk.sift(engine.Findings())
		s.tracked = true
	}
	t.engine, t.options = engine, options
	s.w.mu.Lock()
	t.stats = t.earlier
	t.stats.Add(similar.Stats(engine.Stats()))
	s.w.mu.Unlock()
	if !s.tracked {
		return sifted{}, ctx.Err()
	}
	return s.drifts, nil
}

// visit leaves one processor to the next keystroke.
func (s *Snapshot) visit(ctx context.Context, engine *drift.Tracker) {
	for path, b := range s.buffers {
		if b.useIn(s.disk, path).drift {
			engine.VisitSummary(b.summary(s.disk, path), func() []byte { return b.text })
		}
	}
	paths := slices.Collect(maps.Keys(s.disk.files))
	goroutines := max(runtime.GOMAXPROCS(0)-1, 1)
	workers.Each(goroutines, func(worker int) {
		for i := worker; i < len(paths) && ctx.Err() == nil; i += goroutines {
			if f := s.disk.files[paths[i]]; f.summary != nil && s.buffers[paths[i]] == nil {
				f.visit(paths[i], engine)
			}
		}
	})
}

func (f *file) visit(path string, engine *drift.Tracker) {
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

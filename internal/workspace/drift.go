package workspace

import (
	"cmp"
	"context"
	"maps"
	"runtime"
	"slices"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/twins"
)

// A tracker takes the snapshots' rounds of drift one at a time.
type tracker struct {
	turn    chan struct{} // Holds a token during a round: a lock that can be given up on.
	engines map[drift.Options]*drift.Tracker
	earlier similar.Stats // Of the engines that have been dropped.
	stats   similar.Stats // Of them all; guarded by the workspace's lock.
}

// Drifts returns the twins that the changes since the base have missed, in buffers and on disk, but for dismissed ones.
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

// Faults returns the broken markers of declared twins, in and around the files that have changed.
func (s *Snapshot) Faults(ctx context.Context) []drift.Fault {
	found, _ := s.track(ctx) // It fails only if ctx is done.
	return found.faults
}

// Remarks says where the search of Drifts was cut short.
func (s *Snapshot) Remarks(ctx context.Context) []error {
	found, _ := s.track(ctx)
	return found.remarks
}

func (s *Snapshot) track(ctx context.Context) (sifted, error) {
	if found := s.drifts.Load(); found != nil || !s.disk.complete {
		return *cmp.Or(found, &sifted{}), nil
	}
	pairs := s.Changes() // These two come before the turn, as they may run git.
	declared, faults := s.checkDeclared(pairs)
	findings, remarks, err := s.guess(ctx, pairs)
	if err != nil {
		return sifted{}, err
	}
	for _, r := range s.disk.repos {
		nameOf := func(path string) string {
			if !Contains(r.Root, path) {
				return ""
			}
			return Relative(r.Root, path)
		}
		findings, _ = twins.WithoutGenerated(r.Repo.Repo, findings, nameOf) // If git fails, a guess too many is shown.
	}
	found := s.disk.sift(twins.WithDeclared(declared, findings))
	found.faults, found.remarks = faults, remarks
	s.drifts.CompareAndSwap(nil, &found)
	return *s.drifts.Load(), nil
}

// guess waits for its turn at the engines, and returns nothing if another caller has finished by then.
func (s *Snapshot) guess(ctx context.Context, pairs []change.Pair) (_ []drift.Finding, remarks []error, _ error) {
	select {
	case s.w.drift.turn <- struct{}{}:
		defer func() { <-s.w.drift.turn }()
	case <-ctx.Done():
		return nil, nil, ctx.Err()
	}
	if s.drifts.Load() != nil {
		return nil, nil, nil
	}
	findings, remarks := s.runEngines(ctx, twins.Input(pairs))
	return findings, remarks, ctx.Err()
}

// runEngines tells each of all the changes, since one in any folder may have mended a twin.
func (s *Snapshot) runEngines(ctx context.Context, changes []drift.Change) (findings []drift.Finding, remarks []error) {
	t := &s.w.drift
	last := t.engines
	t.engines = map[drift.Options]*drift.Tracker{} // One that panics is not used again.
	for _, options := range distinct(s.disk, s.disk.driftOptions) {
		full := options
		full.NoSketch, full.Roots = s.w.options.NoSketch, s.disk.roots()
		engine := last[full]
		if engine == nil {
			engine = drift.NewTracker(full)
		}
		delete(last, full)
		engine.Begin(changes)
		if !engine.Idle() {
			s.visit(ctx, engine)
		}
		if ctx.Err() == nil {
			isOthers := func(x drift.Finding) bool { return s.disk.driftOptions(x.Changed.Path) != options }
			findings = append(findings, slices.DeleteFunc(engine.Findings(), isOthers)...)
			remarks = append(remarks, twins.CutShort(engine.Dismissals())...)
		}
		t.engines[full] = engine
	}
	for _, dropped := range last {
		t.earlier.Add(similar.Stats(dropped.Stats()))
	}
	s.w.mu.Lock()
	defer s.w.mu.Unlock()
	t.stats = t.earlier
	for _, engine := range t.engines {
		t.stats.Add(similar.Stats(engine.Stats()))
	}
	return findings, remarks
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

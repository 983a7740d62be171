package server

import (
	"context"
	"slices"
	"time"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/workspace"
	"github.com/kindred-diff/kindred/lsp/internal/runs"
)

// quickRound is how long diagnostics wait for a round of drift that runs beside them, so as to go out once. They do not
// wait at all if the last round took longer.
const quickRound = 5 * time.Millisecond

// A round is the drift of one moment.
type round struct {
	of         *workspace.Snapshot
	docs       map[string]*doc
	drifts     []drift.Finding
	faults     []drift.Fault
	isCutShort bool
	took       time.Duration
	next       chan struct{} // Closed when there is a later one.
}

// trackDrift finishes a round even if it is out of date by then: the next one builds on its searches. It begins none
// while someone types, and leaves a function that is half written the findings that it had.
func (s *server) trackDrift(m *moment) {
	if m.typing {
		return
	}
	began := time.Now()
	found, err := m.Drifts(s.ctx)
	if err != nil {
		return
	}
	faults := m.Faults(s.ctx)
	last := s.round // Only this loop writes it.
	remarks := m.Remarks(s.ctx)
	if len(remarks) > 0 && !last.isCutShort {
		s.warn("Kindred may miss twins: ", remarks[0].Error())
	}
	halfWritten := m.halfWritten()
	drifts := slices.DeleteFunc(slices.Clone(found), halfWritten.holds)
	if len(halfWritten) > 0 {
		for _, x := range last.carriedTo(m.docs) {
			if halfWritten.holds(x) {
				drifts = append(drifts, x)
			}
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.round = &round{m.Snapshot, m.docs, drifts, faults, len(remarks) > 0, time.Since(began), make(chan struct{})}
	close(last.next)
	if len(drifts)+len(last.drifts)+len(faults)+len(last.faults) > 0 {
		again(s.driftLoops)
	}
}

// finishedDrifts returns the moment's own findings, for one who asks and cannot wait for a pause.
func (m *moment) finishedDrifts(ctx context.Context) ([]drift.Finding, error) {
	found, err := m.Drifts(ctx)
	if len(found) == 0 {
		return nil, err
	}
	return slices.DeleteFunc(slices.Clone(found), m.halfWritten().holds), nil
}

// roundFor returns the moment's own round if that comes quickly, and else the last one.
func (s *server) roundFor(m *moment) *round {
	ctx, cancel := context.WithTimeout(s.ctx, quickRound)
	defer cancel()
	for {
		s.mu.Lock()
		r := s.round
		s.mu.Unlock()
		if r.of == m.Snapshot || m.typing || r.took > quickRound || ctx.Err() != nil || m.isSuperseded() {
			return r
		}
		select {
		case <-r.next:
		case <-ctx.Done():
		}
	}
}

// carriedTo returns the drifts as they lie in later versions of the documents. They move with their lines, so that
// warnings neither flicker nor stray until the next round. One goes at once if any part of its twin was edited.
func (r *round) carriedTo(docs map[string]*doc) []drift.Finding {
	drifts := slices.Clone(r.drifts)
	for path, d := range docs {
		if was := r.docs[path]; was != nil && was != d {
			drifts = carried(drifts, was, d)
		}
	}
	return drifts
}

func carried(drifts []drift.Finding, was, d *doc) []drift.Finding {
	isHere := func(x drift.Finding) bool { return x.Changed.Path == d.path || x.Twin.Path == d.path }
	if !slices.ContainsFunc(drifts, isHere) {
		return drifts
	}
	edits := diff.Compare(was.Text(), d.Text(), diff.Options{Minimal: true}).Edits
	carry := func(p *drift.Place) (edited bool) {
		if p.Path != d.path {
			return false
		}
		p.Line, edited = runs.Shifted(edits, p.Line, p.Count)
		return edited
	}
	kept := drifts[:0]
	for _, x := range drifts {
		x.Edits = slices.Clone(x.Edits) // The round keeps its own.
		carry(&x.Changed)
		twinEdited := carry(&x.Twin)
		for i := range x.Edits {
			carry(&x.Edits[i].Changed)
			twinEdited = carry(&x.Edits[i].Twin) || twinEdited
		}
		if !twinEdited {
			kept = append(kept, x)
		}
	}
	return kept
}

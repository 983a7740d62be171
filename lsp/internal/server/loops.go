package server

import (
	"context"
	"time"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/workspace"
)

// A loop does some work for the newest moment whenever there is one, and so skips those that it is too slow for.
type loop struct {
	work func(*moment)
	redo chan struct{}

	// These are guarded by the server's lock.
	done   *workspace.Snapshot // What it has finished with, if it is waiting.
	behind bool                // It has yet to heed redo.
}

func newLoop(work func(*moment)) *loop {
	return &loop{work: work, redo: make(chan struct{}, 1)}
}

func (s *server) makeLoops() {
	add := func(work func(*moment), wokenWith ...*[]*loop) *loop {
		l := newLoop(work)
		s.loops = append(s.loops, l)
		for _, group := range wokenWith {
			*group = append(*group, l)
		}
		return l
	}
	s.diagnosticsLoop = add(s.publishDiagnostics, &s.driftLoops, &s.wholeLoops)
	add(s.trackDrift, &s.pauseLoops)
	add(s.trackChange(), &s.pauseLoops)
	add((&reporter{baseFaults: map[string]bool{}}).report)
	if s.client.TakesPushes {
		add(s.publishClosed, &s.pauseLoops, &s.driftLoops, &s.wholeLoops)
	}
	if s.client.WantsDiffs {
		add(s.sendDiffs(), &s.wholeLoops)
	}
}

func (s *server) follow(l *loop) {
	for {
		s.mu.Lock()
		m, over := s.moment(), s.phase == shutDown
		l.done, l.behind = nil, false
		s.mu.Unlock()
		if over {
			return
		}
		_, _ = s.conn.Guard(func() (any, error) { // It has logged the only error that there can be.
			l.work(m)
			return nil, nil
		})
		s.mu.Lock()
		l.done = m.Snapshot
		s.mu.Unlock()
		select {
		case <-m.Superseded():
		case <-l.redo:
		case <-s.ctx.Done():
			return
		}
	}
}

// again asks for the work once more, though the workspace is as it was. It needs the server's lock.
func (l *loop) again() {
	l.behind = true
	select {
	case l.redo <- struct{}{}:
	default:
	}
}

func again(loops []*loop) {
	for _, l := range loops {
		l.again()
	}
}

func (s *server) idle() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	idle, latest := s.workspace.Idle() && !s.state.typing, s.workspace.Snapshot()
	for _, l := range s.loops {
		idle = idle && l.done == latest && !l.behind
	}
	return idle
}

type statsParams struct {
	Wait bool `json:"wait"`
}

type stages struct {
	Pairs       int `json:"pairs"`
	ByLength    int `json:"byLength"`
	ByHistogram int `json:"byHistogram"`
	Projected   int `json:"projected"`
	Sketches    int `json:"sketches"`
	Sketched    int `json:"sketched"`
	ByKernel    int `json:"byKernel"`
	Accepted    int `json:"accepted"`
}

type statsResult struct {
	Idle    bool   `json:"idle"`
	Files   int    `json:"files"`
	Similar stages `json:"similar"`
	Drift   stages `json:"drift"`
}

func stagesOf(s similar.Stats) stages {
	return stages{s.Pairs, s.ByLength, s.ByHistogram, s.Projected, s.Sketches, s.Sketched, s.ByKernel, s.Accepted}
}

func (m *moment) statsRequest(ctx context.Context, params *statsParams) (any, error) {
	idle := m.s.idle()
	for ; params.Wait && !idle && ctx.Err() == nil; idle = m.s.idle() {
		time.Sleep(2 * time.Millisecond)
	}
	copies, drift := m.s.workspace.Stats()
	return statsResult{idle, m.s.workspace.Snapshot().Files(), stagesOf(copies), stagesOf(drift)}, nil
}

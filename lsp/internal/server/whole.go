package server

import (
	"bytes"
	"context"

	"github.com/kindred-diff/kindred/lsp/internal/whole"
	"github.com/kindred-diff/kindred/lsp/internal/wire"
)

// A keptChange is the whole change, with what the client had told when it was worked out.
type keptChange struct {
	*whole.Change
	docs         map[string]*doc
	reviewWrites int
}

// trackChange keeps the whole change up to date, and tells who has to know. It begins nothing while someone types.
func (s *server) trackChange() func(*moment) {
	var told []byte
	return func(m *moment) {
		if m.typing || !m.Indexed() {
			return
		}
		w, err := m.readWhole(s.ctx, false)
		if err != nil {
			return
		}
		var answer []byte
		if s.client.WantsChange {
			answer = encode(m.changeJSON(w))
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		s.whole = w
		again(s.wholeLoops)
		if !bytes.Equal(answer, told) && s.phase == serving {
			s.conn.Notify("kindred/changeChanged", struct{}{})
		}
		told = answer
	}
}

// freshWhole asks git anew, for one who is about to list or to write, and must not act on what has not been heard of
// yet.
func (m *moment) freshWhole(ctx context.Context) (*keptChange, error) {
	m.Snapshot = m.Await(ctx)
	return m.readWhole(ctx, true)
}

func (m *moment) readWhole(ctx context.Context, askGit bool) (*keptChange, error) {
	doubts := whole.Doubts{Review: m.reviewWrites != m.last.reviewWrites, Git: askGit}
	next, err := m.last.Next(ctx, m.Snapshot, doubts)
	return &keptChange{next, m.docs, m.reviewWrites}, err
}

func (m *moment) changeRequest(ctx context.Context, _ *struct{}) (any, error) {
	w, err := m.freshWhole(ctx)
	if err != nil {
		return nil, err
	}
	return m.changeJSON(w), nil
}

func (m *moment) changeJSON(w *keptChange) wire.Change {
	return m.writer().Change(w.Change, m.base)
}

func (m *moment) writer() wire.Writer {
	return wire.Writer{URI: m.uriOf, ShortName: m.shortName, Encoding: m.s.client.Encoding}
}

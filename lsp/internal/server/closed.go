package server

import (
	"maps"
	"reflect"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/engine/drift"
)

// publishClosed tells of the warnings and signs in files that are not open, which no client asks about. Hints wait
// until their file is opened.
func (s *server) publishClosed(m *moment) {
	if m.typing {
		return
	}
	s.mu.Lock()
	drifts, paths := s.round.drifts, slices.Collect(maps.Keys(s.shownClosed))
	s.mu.Unlock()
	warnings := slices.DeleteFunc(slices.Clone(drifts), func(x drift.Finding) bool { return x.Level != drift.Warning })
	for _, x := range warnings {
		paths = append(paths, x.Changed.Path, x.Twin.Path)
	}
	paths = slices.AppendSeq(paths, maps.Keys(m.last.Signs))
	slices.Sort(paths)
	for _, path := range slices.Compact(paths) {
		if m.docs[path] != nil {
			continue
		}
		diagnostics := []protocol.Diagnostic{}
		d, err := m.docAt(path)
		if err == nil {
			diagnostics = m.diagnostics(d, nil, warnings, nil)
		} else {
			d = &doc{uri: m.uriOf(path), path: path}
		}
		s.deliverClosed(shown{&doc{uri: d.uri, path: path}, diagnostics}) // Without its text, which would be kept.
	}
}

func (s *server) deliverClosed(now shown) {
	s.mu.Lock()
	defer s.mu.Unlock()
	path := now.doc.path
	last := s.shownClosed[path].diagnostics
	isSame := len(last)+len(now.diagnostics) == 0 || reflect.DeepEqual(last, now.diagnostics)
	if s.state.docs[path] == nil && s.phase == serving && !isSame {
		s.showClosed(now)
	}
}

// showClosed needs the server's lock.
func (s *server) showClosed(now shown) {
	params := &protocol.PublishDiagnosticsParams{URI: now.doc.uri, Diagnostics: now.diagnostics}
	s.conn.Notify(protocol.MethodTextDocumentPublishDiagnostics, params)
	if s.shownClosed[now.doc.path] = now; len(now.diagnostics) == 0 {
		delete(s.shownClosed, now.doc.path)
	}
}

// forgetClosed takes back what was said of a file that has now been opened, since its own diagnostics follow.
func (s *server) forgetClosed(path string) {
	if last, wasShown := s.shownClosed[path]; wasShown {
		s.showClosed(shown{last.doc, []protocol.Diagnostic{}})
	}
}

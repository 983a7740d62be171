package server

import (
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/lsp/internal/unfinished"
)

// halfWritten has, by path, the first line of a function or block that someone is in the middle of writing. What lies
// below counts as a part of it, since a bracket that is left open reaches there.
type halfWritten map[string]int

// holds reports whether a finding comes of an edit in such code.
func (h halfWritten) holds(x drift.Finding) bool {
	first, ok := h[x.Changed.Path]
	return ok && x.Changed.Line >= first
}

func (m *moment) halfWritten() halfWritten {
	firstLines := halfWritten{}
	for _, d := range m.inOrder() {
		if saved := m.saved[d.path]; saved != d {
			if first, ok := unfinished.From(m.languageOf(d), saved.Text(), d.Text()); ok {
				firstLines[d.path] = first
			}
		}
	}
	return firstLines
}

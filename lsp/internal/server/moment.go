package server

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/workspace"
	"github.com/kindred-diff/kindred/lsp/internal/document"
	"github.com/kindred-diff/kindred/lsp/internal/runs"
)

// A moment is the client's state and the workspace at one time. It serves one goroutine.
type moment struct {
	*workspace.Snapshot
	state
	s    *server
	last *keptChange     // The change as it was at the last pause.
	read map[string]*doc // Files, by path.
}

// moment needs the server's lock.
func (s *server) moment() *moment {
	return &moment{Snapshot: s.workspace.Snapshot(), state: s.state, s: s, last: s.whole}
}

// patience is how long a request that someone is looking at waits for the index, before it makes do with a part.
const patience = 500 * time.Millisecond

func (m *moment) awaitBriefly(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	m.Snapshot = m.Await(ctx)
}

func (m *moment) isSuperseded() bool {
	select {
	case <-m.Superseded():
		return true
	default:
		return false
	}
}

// inOrder returns the open documents that the workspace has, the last to be edited first.
func (m *moment) inOrder() []*doc {
	var docs []*doc
	for _, path := range slices.Sorted(maps.Keys(m.docs)) {
		if d := m.docs[path]; !d.inert && path == m.edited {
			docs = slices.Insert(docs, 0, d)
		} else if !d.inert {
			docs = append(docs, d)
		}
	}
	return docs
}

// doc returns an open document, or reads a file.
func (m *moment) doc(u uri.URI) (*doc, error) {
	if d := m.open(u); d != nil {
		return d, nil
	}
	name := nameOf(u)
	if !filepath.IsAbs(name) {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "%q is neither an open document nor a file", u)
	}
	return m.docAt(workspace.Real(name))
}

// maxRead is how many files a moment keeps: enough for the copies of one document, and not a whole tree.
const maxRead = 128

func (m *moment) docAt(path string) (*doc, error) {
	if d := m.docs[path]; d != nil {
		return d, nil
	}
	if m.read[path] == nil {
		content, err := m.Read(path)
		if err != nil {
			return nil, err
		}
		if m.read == nil || len(m.read) == maxRead {
			m.read = map[string]*doc{}
		}
		m.read[path] = &doc{Document: document.New(content, m.s.client.Encoding), uri: m.uriOf(path), name: path, path: path}
	}
	return m.read[path], nil
}

// uriOf spells a path as the client does, through whatever links lead to its folder.
func (m *moment) uriOf(path string) uri.URI {
	if d := m.docs[path]; d != nil {
		return d.uri
	}
	for _, f := range m.folders {
		if workspace.Contains(f.real, path) {
			return uri.File(filepath.Join(f.given, workspace.Relative(f.real, path)))
		}
	}
	return uri.File(path)
}

// label names a line for people, as path:line.
func (m *moment) label(path string, line int) string {
	return fmt.Sprintf("%s:%d", m.shortName(path), line+1)
}

// shortName names a file for people.
func (m *moment) shortName(path string) string {
	name := filepath.Base(path)
	if d := m.docs[path]; d != nil && !filepath.IsAbs(path) {
		name = d.name
	}
	for _, f := range slices.Backward(m.folders) {
		if workspace.Contains(f.real, path) {
			name = workspace.Relative(f.real, path)
			if len(m.folders) > 1 {
				name = filepath.Base(f.given) + "/" + name
			}
		}
	}
	return text.Visible(name)
}

// describe is label with the name of the place's function, if it has one.
func (m *moment) describe(p similar.Place) string {
	if p.Name == "" {
		return m.label(p.Path, p.Line)
	}
	return text.Visible(p.Name) + " at " + m.label(p.Path, p.Line)
}

// A place is a protocol.Location with more to say.
type place struct {
	URI        uri.URI        `json:"uri"`
	Range      protocol.Range `json:"range"`
	Name       string         `json:"name,omitzero"`
	Similarity float64        `json:"similarity,omitzero"`

	SelectionRange *protocol.Range `json:"selectionRange,omitzero"` // The edit, in the code around one.
}

func (m *moment) place(match similar.Match) place {
	p := place{URI: m.uriOf(match.Path), Name: match.Name, Similarity: match.Similarity}
	p.Range = runs.Range(match.Line, match.Count)
	if d, err := m.docAt(match.Path); err == nil {
		p.Range = d.Range(match.Line, match.Count)
	}
	return p
}

func (m *moment) places(matches []similar.Match) []place {
	places := make([]place, len(matches))
	for i, match := range matches {
		places[i] = m.place(match)
	}
	return places
}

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
)

// A view is the client's state and the workspace at one time. It serves one goroutine.
type view struct {
	*workspace.Snapshot
	state
	s    *server
	read map[string]*doc // Files, by path.
}

// view needs the server's lock.
func (s *server) view() *view {
	return &view{Snapshot: s.workspace.Snapshot(), state: s.state, s: s}
}

// patience is how long a request that someone is looking at waits for the index, before it makes do with a part.
const patience = 500 * time.Millisecond

func (v *view) awaitBriefly(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	v.Snapshot = v.Await(ctx)
}

func (v *view) isSuperseded() bool {
	select {
	case <-v.Superseded():
		return true
	default:
		return false
	}
}

// inOrder returns the open documents that the workspace has, the last to be edited first.
func (v *view) inOrder() []*doc {
	var docs []*doc
	for _, path := range slices.Sorted(maps.Keys(v.docs)) {
		if d := v.docs[path]; !d.inert && path == v.edited {
			docs = slices.Insert(docs, 0, d)
		} else if !d.inert {
			docs = append(docs, d)
		}
	}
	return docs
}

// doc returns an open document, or reads a file.
func (v *view) doc(u uri.URI) (*doc, error) {
	if d := v.open(u); d != nil {
		return d, nil
	}
	name := nameOf(u)
	if !filepath.IsAbs(name) {
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidParams, "%q is neither an open document nor a file", u)
	}
	return v.docAt(workspace.Real(name))
}

// maxRead is how many files a view keeps: enough for the copies of one document, and not a whole tree.
const maxRead = 128

func (v *view) docAt(path string) (*doc, error) {
	if d := v.docs[path]; d != nil {
		return d, nil
	}
	if v.read[path] == nil {
		content, err := v.Read(path)
		if err != nil {
			return nil, err
		}
		if v.read == nil || len(v.read) == maxRead {
			v.read = map[string]*doc{}
		}
		v.read[path] = &doc{Document: document.New(content, v.s.client.encoding), uri: v.uriOf(path), name: path, path: path}
	}
	return v.read[path], nil
}

// uriOf spells a path as the client does, through whatever links lead to its folder.
func (v *view) uriOf(path string) uri.URI {
	if d := v.docs[path]; d != nil {
		return d.uri
	}
	for _, f := range v.folders {
		if workspace.Contains(f.real, path) {
			return uri.File(filepath.Join(f.given, workspace.Relative(f.real, path)))
		}
	}
	return uri.File(path)
}

// label names a line for people, as path:line.
func (v *view) label(path string, line int) string {
	name := filepath.Base(path)
	if d := v.docs[path]; d != nil && !filepath.IsAbs(path) {
		name = d.name
	}
	for _, f := range slices.Backward(v.folders) {
		if workspace.Contains(f.real, path) {
			name = workspace.Relative(f.real, path)
			if len(v.folders) > 1 {
				name = filepath.Base(f.given) + "/" + name
			}
		}
	}
	return fmt.Sprintf("%s:%d", text.Visible(name), line+1)
}

// describe is label with the name of the place's function, if it has one.
func (v *view) describe(p similar.Place) string {
	if p.Name == "" {
		return v.label(p.Path, p.Line)
	}
	return text.Visible(p.Name) + " at " + v.label(p.Path, p.Line)
}

// A place is a protocol.Location with more to say.
type place struct {
	URI        uri.URI        `json:"uri"`
	Range      protocol.Range `json:"range"`
	Name       string         `json:"name,omitzero"`
	Similarity float64        `json:"similarity,omitzero"`

	SelectionRange *protocol.Range `json:"selectionRange,omitzero"` // The edit, in the code around one.
}

func (v *view) place(m similar.Match) place {
	p := place{URI: v.uriOf(m.Path), Range: wholeLines(m.Place), Name: m.Name, Similarity: m.Similarity}
	if d, err := v.docAt(m.Path); err == nil {
		p.Range = d.Range(m.Line, m.Count)
	}
	return p
}

func (v *view) places(matches []similar.Match) []place {
	places := make([]place, len(matches))
	for i, m := range matches {
		places[i] = v.place(m)
	}
	return places
}

// wholeLines is a place's range as far as it can be told without reading its file.
func wholeLines(p similar.Place) protocol.Range {
	return protocol.Range{Start: protocol.Position{Line: uint32(p.Line)}, End: protocol.Position{Line: uint32(p.Line + max(p.Count, 1))}}
}

// touches reports whether two runs of lines share one. An empty run stands for the line at its gap.
func touches(line, count, otherLine, otherCount int) bool {
	return line < otherLine+max(otherCount, 1) && otherLine < line+max(count, 1)
}

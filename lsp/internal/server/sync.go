package server

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/workspace"
	"github.com/kindred-diff/kindred/lsp/internal/document"
)

// The state is what the client has told the server. Its maps and slices are replaced, never changed.
type state struct {
	docs    map[string]*doc // By path.
	saved   map[string]*doc // Each as it was when it was opened or last saved.
	typing  bool            // There has been no pause since the last change to one.
	edited  string          // The path of the last to be opened or changed.
	folders []folder
	homes   []folder // Those that are not indexed, because they are the home folder or hold it.
	base    string

	reviewWrites int // Counts the marks and notes that it has asked for.
}

// A doc is one version of an open document, or a file that has been read for a request.
type doc struct {
	*document.Document
	uri     uri.URI // As the client spells it.
	name    string  // What all spellings of that have in common.
	path    string  // What the workspace knows it by.
	version *int32  // Nil if it is not open.
	// inert is set for such as the old side of an editor's own diff view, all of which would be a copy.
	inert bool
}

// nameOf returns a file's path, or any other URI in its standard spelling.
func nameOf(u uri.URI) string {
	parsed, err := uri.Parse(string(u))
	switch {
	case err != nil || u == "":
		return string(u)
	case parsed.IsFile():
		return filepath.Clean(parsed.FsPath())
	}
	return parsed.String()
}

func (st *state) open(u uri.URI) *doc {
	name := nameOf(u)
	for _, d := range st.docs {
		if d.name == name {
			return d
		}
	}
	return nil
}

// didOpenParams keeps the URI as it came. The library would encode it anew, and some clients match it as a string.
type didOpenParams struct {
	TextDocument struct {
		URI        string `json:"uri"`
		LanguageID string `json:"languageId"`
		Version    int32  `json:"version"`
		Text       string `json:"text"`
	} `json:"textDocument"`
}

func (s *server) didOpen(params *didOpenParams) error {
	item, given := &params.TextDocument, uri.URI(params.TextDocument.URI)
	opened := document.New([]byte(item.Text), s.client.Encoding)
	d := &doc{Document: opened, uri: given, name: nameOf(given), version: new(item.Version)}
	switch last := s.state.open(given); {
	case given == "":
		return errors.New("the document has no URI")
	case last != nil:
		d.path, d.inert = last.path, last.inert
	case filepath.IsAbs(d.name):
		d.path = workspace.Real(d.name)
		d.inert = s.scratch.Has(d.path)
		if s.state.docs[d.path] != nil { // It is open through a link too.
			d.path, d.inert = string(d.uri), true
		}
	default:
		// That gives it the language which the editor says it has.
		d.path = d.name + token.ExtensionFor(item.LanguageID)
		d.inert = !strings.HasPrefix(d.name, "untitled:")
	}
	s.forgetClosed(d.path)
	s.store(d)
	s.noteSaved(d)
	return nil
}

func (s *server) store(d *doc) {
	docs := map[string]*doc{}
	maps.Copy(docs, s.state.docs)
	docs[d.path] = d
	s.state.docs, s.state.edited = docs, d.path
	if !d.inert {
		s.workspace.SetBuffer(d.path, d.Text())
	}
}

type didChangeParams struct {
	TextDocument protocol.VersionedTextDocumentIdentifier `json:"textDocument"`
	Changes      []struct {
		Range *struct {
			Start loosePosition `json:"start"`
			End   loosePosition `json:"end"`
		} `json:"range"`
		Text string `json:"text"`
	} `json:"contentChanges"`
}

// A loosePosition may lie before the text, or far past it: dropping the change would put the texts out of step for
// good.
type loosePosition struct {
	Line      float64 `json:"line"`
	Character float64 `json:"character"`
}

func (p loosePosition) clamped() protocol.Position {
	const most = 1<<31 - 1
	return protocol.Position{Line: uint32(min(max(p.Line, 0), most)), Character: uint32(min(max(p.Character, 0), most))}
}

func (s *server) didChange(params *didChangeParams) error {
	last := s.state.open(params.TextDocument.URI)
	if last == nil {
		return fmt.Errorf("%q is not open", params.TextDocument.URI)
	}
	d := *last
	d.version = &params.TextDocument.Version
	for _, change := range params.Changes {
		if r := change.Range; r != nil {
			d.Document = d.Replace(protocol.Range{Start: r.Start.clamped(), End: r.End.clamped()}, change.Text)
		} else {
			d.Document = document.New([]byte(change.Text), s.client.Encoding)
		}
	}
	s.store(&d)
	if !d.inert { // Such as a log, which may never rest.
		s.noteKeystroke()
	}
	return nil
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) error {
	d := s.state.open(params.TextDocument.URI)
	if d == nil {
		return fmt.Errorf("%q is not open", params.TextDocument.URI)
	}
	s.state.docs = maps.Clone(s.state.docs)
	delete(s.state.docs, d.path)
	s.state.saved = maps.Clone(s.state.saved)
	delete(s.state.saved, d.path)
	s.workspace.CloseBuffer(d.path)
	if len(s.shown[d.path].diagnostics) > 0 && !s.client.Pulls {
		none := &protocol.PublishDiagnosticsParams{URI: d.uri, Diagnostics: []protocol.Diagnostic{}}
		s.conn.Notify(protocol.MethodTextDocumentPublishDiagnostics, none)
	}
	delete(s.shown, d.path)
	return nil
}

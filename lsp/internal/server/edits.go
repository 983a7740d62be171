package server

import (
	"bytes"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/twins"
	"github.com/kindred-diff/kindred/lsp/internal/hunks"
)

// An expectation is the text that an edit was made for. A version protects only the documents that are open in this
// server; with this a plugin can check any buffer.
type expectation struct {
	URI   uri.URI        `json:"uri"`
	Range protocol.Range `json:"range"`
	Text  string         `json:"text"`
}

type actionData struct {
	Expected []expectation `json:"expected"`
}

// A rewrite replaces whole lines of a document, in hunks that are in order.
type rewrite struct {
	*doc
	fixes []drift.Fix
}

func (m *moment) withEdit(action protocol.CodeAction, d *doc, fixes ...drift.Fix) protocol.CodeAction {
	return m.withEdits(action, rewrite{d, fixes})
}

func (m *moment) withEdits(action protocol.CodeAction, rewrites ...rewrite) protocol.CodeAction {
	var data actionData
	action.Edit = &protocol.WorkspaceEdit{}
	changes := map[uri.URI][]protocol.TextEdit{}
	for _, r := range rewrites {
		versioned := &protocol.TextDocumentEdit{TextDocument: r.identifier()}
		for _, h := range twins.JoinFixes(r.fixes) {
			edit := r.Edit(h.Line, h.Count, h.Text)
			changes[r.uri] = append(changes[r.uri], edit)
			versioned.Edits = append(versioned.Edits, &edit)
			data.Expected = append(data.Expected, r.expectation(h))
		}
		action.Edit.DocumentChanges = append(action.Edit.DocumentChanges, versioned)
	}
	if !m.s.client.VersionedEdits {
		action.Edit = &protocol.WorkspaceEdit{Changes: changes}
	}
	action.Data = encode(data)
	return action
}

// expectation takes in a line on either side, without which an insertion would have nothing to check.
func (d *doc) expectation(h drift.Fix) expectation {
	first := max(h.Line-1, 0)
	count := h.Line + h.Count + 1 - first
	return expectation{d.uri, d.Span(first, count), string(base.WithLF(d.Lines(first, count)))}
}

// fixActions returns none if the twin is no longer the text that was searched.
func (m *moment) fixActions(x drift.Finding, diagnostic protocol.Diagnostic) []protocol.CodeAction {
	twin, err := m.docAt(x.Twin.Path)
	if err != nil || len(x.Fixes) == 0 || !m.isAsSearched(twin) {
		return nil
	}
	hasOtherCharacters := slices.ContainsFunc(x.Fixes, func(h drift.Fix) bool { return !text.IsASCII(h.Text) })
	if hasOtherCharacters && (m.isGuessed(twin.path) || m.isGuessed(x.Changed.Path)) {
		return nil
	}
	action := quickFix("Make the same change in "+m.label(twin.path, x.Twin.Line), diagnostic)
	action.IsPreferred = new(x.Level == drift.Warning)
	if m.s.client.ShowsDocuments {
		at := protocol.Position{Line: uint32(hunks.LineAfter(x.Fixes, x.Twin.Line))}
		location := &protocol.Location{URI: twin.uri, Range: protocol.Range{Start: at, End: at}}
		action.Command = newCommand("Show the twin", showCommand, location)
	}
	return []protocol.CodeAction{m.withEdit(action, twin, x.Fixes...)}
}

func (m *moment) isAsSearched(d *doc) bool {
	if d.version != nil {
		return true
	}
	searched, err := m.Searched(d.path)
	return err == nil && bytes.Equal(text.Decode(searched).Text, d.Text())
}

// isGuessed reports whether a file's text comes from bytes on disk that the editor may read as other characters.
func (m *moment) isGuessed(path string) bool {
	searched, _ := m.Searched(path)
	return text.Decode(searched).IsGuess()
}

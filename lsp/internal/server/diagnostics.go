package server

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"reflect"
	"slices"
	"sync"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
	"github.com/kindred-diff/kindred/lsp/internal/runs"
)

const (
	source = "kindred"
	// maxRelated is as many copies as anyone reads in a list under a hint; the references have them all.
	maxRelated = 10
)

// shown is the diagnostics that the client was last given for a document.
type shown struct {
	doc         *doc
	diagnostics []protocol.Diagnostic
}

func (s *server) publishDiagnostics(m *moment) {
	last := sync.OnceValue(func() *round { return s.roundFor(m) })
	drifts := sync.OnceValue(func() []drift.Finding { return last().carriedTo(m.docs) })
	changed := false // Of a document that was not itself edited, which the client cannot know.
	for _, d := range m.inOrder() {
		copies := m.Copies(d.path)
		changed = s.deliver(m, d, m.diagnostics(d, copies, drifts(), last().faults)) || changed
		if m.isSuperseded() {
			break
		}
	}
	if changed && s.client.Pulls && s.client.Refreshes {
		go s.refresh(protocol.MethodWorkspaceDiagnosticRefresh)
	}
	if changed && s.client.RefreshesLenses {
		go s.refresh(protocol.MethodWorkspaceCodeLensRefresh)
	}
}

func (s *server) refresh(method string) {
	if err := s.conn.Call(s.ctx, method, nil, nil); err != nil && s.ctx.Err() == nil {
		s.log.Printf("%s: %v", method, err)
	}
}

// deliver holds the lock while it queues its message, so none can follow the handling of a newer version.
// It reports whether the client has other diagnostics for this same version.
func (s *server) deliver(m *moment, d *doc, diagnostics []protocol.Diagnostic) (changed bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	last := s.shown[d.path]
	same := len(diagnostics)+len(last.diagnostics) == 0 || reflect.DeepEqual(diagnostics, last.diagnostics)
	switch {
	case s.state.docs[d.path] != d, s.phase != serving, last.doc == d && same, s.client.Pulls && last.doc != d:
		return false
	case !m.Indexed() && same && len(diagnostics) == 0: // It is too early to say that there is nothing.
		return false
	case !s.client.Pulls:
		s.conn.Notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{
			URI: d.uri, Version: protocol.NewOptional(*d.version), Diagnostics: diagnostics,
		})
	}
	s.shown[d.path] = shown{d, diagnostics}
	return !same && (last.doc == d || last.doc == nil)
}

type documentParams struct {
	TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
}

func (m *moment) pullDiagnostics(ctx context.Context, params *documentParams) (any, error) {
	s := m.s
	d, err := m.doc(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	var copies []similar.Copies
	var drifts []drift.Finding
	var faults []drift.Fault
	if s.client.Pulls && s.client.Refreshes && d.version != nil {
		copies = m.Copies(d.path)
		last := s.roundFor(m)
		drifts, faults = last.carriedTo(m.docs), last.faults
	} else { // This answer will have to last.
		m.Snapshot = m.Await(ctx)
		copies, faults = m.Copies(d.path), m.Faults(ctx)
		if drifts, err = m.finishedDrifts(ctx); err != nil {
			return nil, err
		}
	}
	diagnostics := m.diagnostics(d, copies, drifts, faults)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.client.Pulls && s.state.docs[d.path] == d {
		s.shown[d.path] = shown{d, diagnostics}
		s.diagnosticsLoop.again() // They may have changed since this moment was taken.
	}
	return &protocol.FullDocumentDiagnosticReport{Kind: "full", Items: diagnostics}, nil
}

func (m *moment) diagnostics(
	d *doc, copies []similar.Copies, drifts []drift.Finding, faults []drift.Fault,
) []protocol.Diagnostic {
	diagnostics := []protocol.Diagnostic{}
	isAdded := m.addedIn(d)
	for _, unit := range m.underlined(copies) {
		diagnostics = append(diagnostics, m.similarDiagnostic(d, unit, isAdded(unit.Place)))
	}
	diagnostics = append(diagnostics, m.driftDiagnostics(d, drifts)...)
	diagnostics = append(diagnostics, m.signDiagnostics(d)...)
	diagnostics = append(diagnostics, faultDiagnostics(d, faults)...)
	byLine := func(a, b protocol.Diagnostic) int { return cmp.Compare(a.Range.Start.Line, b.Range.Start.Line) }
	slices.SortStableFunc(diagnostics, byLine)
	return diagnostics
}

// addedIn returns a test of whether most lines of a place are new: not in the base, here or in a file that they came
// from.
func (m *moment) addedIn(d *doc) func(similar.Place) bool {
	explained := sync.OnceValue(func() *view.File {
		both, err := m.versions(d, "")
		if err != nil || bytes.Equal(both.old, both.new) {
			return nil
		}
		return m.compareInChange(d, both)
	})
	return func(p similar.Place) bool {
		added := 0
		for number := p.Line; number < p.Line+p.Count && explained() != nil; number++ {
			if line := explained().InsertedLine(number); line != nil && view.ClassOf(line, view.New) == view.Added {
				added++
			}
		}
		return 2*added > p.Count
	}
}

// similarDiagnostic keeps a copy that the change did not add out of the editor's list of problems.
func (m *moment) similarDiagnostic(d *doc, unit similar.Copies, isAdded bool) protocol.Diagnostic {
	closest := unit.Matches[0]
	message := fmt.Sprintf("%s like %s", text.Percent(closest.Similarity), m.describe(closest.Place))
	if unit.Total > 1 {
		message += ", and " + text.Count(unit.Total-1, "more copy", "more copies")
	}
	severity := protocol.DiagnosticSeverityHint
	if isAdded {
		severity = protocol.DiagnosticSeverityInformation
	}
	diagnostic := newDiagnostic(d.Marked(unit.Line, 1), severity, "similar", message)
	for _, match := range unit.Matches[:min(len(unit.Matches), maxRelated)] {
		m.relate(&diagnostic, match.Place, text.Percent(match.Similarity)+" alike: "+m.describe(match.Place))
	}
	return diagnostic
}

func newDiagnostic(r protocol.Range, severity protocol.DiagnosticSeverity, code, message string) protocol.Diagnostic {
	return protocol.Diagnostic{
		Range: r, Severity: severity, Code: protocol.String(code),
		Source: protocol.NewOptional(source), Message: protocol.String(message),
	}
}

// relate reads no file, since it runs at every keystroke.
func (m *moment) relate(to *protocol.Diagnostic, p similar.Place, message string) {
	if !m.s.client.TakesRelated {
		return
	}
	location := protocol.Location{URI: m.uriOf(p.Path), Range: runs.Range(p.Line, p.Count)}
	if d := m.docs[p.Path]; d != nil {
		location.Range = d.Range(p.Line, p.Count)
	}
	related := protocol.DiagnosticRelatedInformation{Location: location, Message: message}
	to.RelatedInformation = append(to.RelatedInformation, related)
}

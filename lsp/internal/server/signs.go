package server

import (
	"fmt"
	"maps"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/lsp/internal/document"
	"github.com/kindred-diff/kindred/lsp/internal/hunks"
	"github.com/kindred-diff/kindred/lsp/internal/runs"
	"github.com/kindred-diff/kindred/lsp/internal/whole"
)

// signsIn returns a document's signs where their lines are now. A fact goes as soon as its lines are edited.
func (m *moment) signsIn(d *doc) (signs []whole.Sign) {
	var edits []diff.Edit
	if was := m.last.docs[d.path]; was != nil && was != d && len(m.last.Signs[d.path]) > 0 {
		edits = diff.Compare(was.Text(), d.Text(), diff.Options{Minimal: true}).Edits
	}
	for _, s := range m.last.Signs[d.path] {
		s.Line, _ = runs.Shifted(edits, s.Line, s.Count)
		if s.NoteID != "" || hunks.StandsIn(d.Document, s.Site) {
			signs = append(signs, s)
		}
	}
	return signs
}

func (m *moment) signDiagnostics(d *doc) (diagnostics []protocol.Diagnostic) {
	for _, s := range m.signsIn(d) {
		if s.NoteID == "" || !m.s.client.WantsChange { // Such a client draws notes itself.
			diagnostics = append(diagnostics, m.signDiagnostic(d, s))
		}
	}
	return diagnostics
}

func (m *moment) signDiagnostic(d *doc, s whole.Sign) protocol.Diagnostic {
	if s.NoteID != "" {
		return newDiagnostic(d.Marked(s.Line, s.Count), protocol.DiagnosticSeverityInformation, "note", s.Message)
	}
	own := document.New(s.Text, m.s.client.Encoding)
	at := protocol.Range{Start: own.Position(s.Span.Start), End: own.Position(s.Span.End)}
	at.Start.Line += uint32(s.Line)
	at.End.Line += uint32(s.Line)
	return newDiagnostic(at, protocol.DiagnosticSeverityInformation, "left", s.Message)
}

func (m *moment) signActions(d *doc, line, count int) (actions []protocol.CodeAction) {
	var swept []*behind.Left
	for _, s := range m.signsIn(d) {
		if !runs.Touch(s.Line, s.Count, line, count) {
			continue
		}
		diagnostic := m.signDiagnostic(d, s)
		if s.NoteID != "" {
			resolve := quickFix("Resolve this note", diagnostic)
			resolve.Command = newCommand(resolve.Title, resolveCommand, resolveParams{ID: s.NoteID})
			actions = append(actions, resolve)
		}
		if s.Left == nil {
			continue
		}
		if s.CanFix {
			here := quickFix("Make the same edit here: "+whole.RuleOf(s.Left), diagnostic)
			actions = append(actions, m.sweepActions(here, s.Part, []behind.Site{s.Site})...)
		}
		sites := slices.DeleteFunc(slices.Clone(s.Left.Sites), func(site behind.Site) bool { return !site.CanFix })
		if len(sites) > 1 && !slices.Contains(swept, s.Left) {
			all := quickFix(sweepTitle(len(sites), len(s.Left.Sites)), diagnostic)
			actions, swept = append(actions, m.sweepActions(all, s.Part, sites)...), append(swept, s.Left)
		}
	}
	return actions
}

func sweepTitle(fixable, left int) string {
	if fixable < left {
		return fmt.Sprintf("Make the same edit at %d of the %d places left", fixable, left)
	}
	return fmt.Sprintf("Make the same edit at all %d places left", left)
}

// sweepActions gives an action the edits that apply a rule at its sites. It returns none unless all are as they were
// found.
func (m *moment) sweepActions(action protocol.CodeAction, p *whole.Part, sites []behind.Site) []protocol.CodeAction {
	byPath := map[string][]behind.Site{}
	for _, s := range sites {
		byPath[p.Path(s.Path)] = append(byPath[p.Path(s.Path)], s)
	}
	var rewrites []rewrite
	for _, path := range slices.Sorted(maps.Keys(byPath)) {
		d, err := m.docAt(path)
		if err != nil {
			return nil
		}
		fixes, fit := hunks.OfRule(d.Document, byPath[path])
		isForeign := func(h drift.Fix) bool { return !text.IsASCII(h.Text) }
		if !fit || slices.ContainsFunc(fixes, isForeign) && m.isGuessed(path) {
			return nil
		}
		rewrites = append(rewrites, rewrite{d, fixes})
	}
	return []protocol.CodeAction{m.withEdits(action, rewrites...)}
}

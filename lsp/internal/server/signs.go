package server

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/lsp/internal/document"
)

// A sign is a diagnostic that the whole change gives: a place left by a repeat, a stale name, or a note.
type sign struct {
	behind.Site
	message string
	part    *part
	left    *behind.Left // Set for a place left,
	noteID  string       // and this for a note.
}

func signsOf(parts []*part) map[string][]sign {
	signs := map[string][]sign{}
	for _, p := range parts {
		add := func(s sign) {
			s.part = p
			signs[p.Path(s.Path)] = append(signs[p.Path(s.Path)], s)
		}
		for i := range p.facts.Left {
			left := &p.facts.Left[i]
			message := "Not changed here, but at " + text.Plural(left.Done, "other place") + ": " + ruleOf(left)
			for _, site := range left.Sites {
				add(sign{Site: site, message: message, left: left})
			}
		}
		for _, stale := range p.facts.Stale {
			was := stale.Removed
			gone := fmt.Sprintf("%s is gone: it was defined at %s:%d", stale.Name, was.Path, was.Line+1)
			for _, site := range stale.Left {
				saysMore := func(s sign) bool { return s.left != nil && touches(s.Line, s.Count, site.Line, 1) }
				if !slices.ContainsFunc(signs[p.Path(site.Path)], saysMore) {
					add(sign{Site: site, message: text.Visible(gone)})
				}
			}
		}
		for _, n := range p.notes {
			message := text.VisibleLines(n.Text)
			if n.Outdated {
				message += " (its code is gone)"
			}
			if !n.Resolved {
				site := behind.Site{Path: n.Path, Line: n.Start - 1, Count: n.End - n.Start + 1}
				add(sign{Site: site, message: message, noteID: n.ID})
			}
		}
	}
	return signs
}

func ruleOf(left *behind.Left) string {
	oneLine := func(side string) string { return cmp.Or(strings.Join(strings.Fields(side), " "), "nothing") }
	return text.Visible(oneLine(left.Old) + " → " + oneLine(left.New))
}

// signsIn returns a document's signs where their lines are now. A fact goes as soon as its lines are edited.
func (m *moment) signsIn(d *doc) (signs []sign) {
	var edits []diff.Edit
	if was := m.last.docs[d.path]; was != nil && was != d && len(m.last.signs[d.path]) > 0 {
		edits = diff.Compare(was.Text(), d.Text(), diff.Options{Minimal: true}).Edits
	}
	for _, s := range m.last.signs[d.path] {
		s.Line, _ = shifted(edits, s.Line, s.Count)
		if s.noteID != "" || standsIn(d, s.Site) {
			signs = append(signs, s)
		}
	}
	return signs
}

func standsIn(d *doc, site behind.Site) bool {
	trimmed := func(lines []byte) []byte { return bytes.TrimSuffix(base.WithLF(lines), []byte("\n")) }
	return bytes.Equal(trimmed(d.Lines(site.Line, site.Count)), trimmed(site.Text))
}

func (m *moment) signDiagnostics(d *doc) (diagnostics []protocol.Diagnostic) {
	for _, s := range m.signsIn(d) {
		if s.noteID == "" || !m.s.client.wantsChange { // Such a client draws notes itself.
			diagnostics = append(diagnostics, m.signDiagnostic(d, s))
		}
	}
	return diagnostics
}

func (m *moment) signDiagnostic(d *doc, s sign) protocol.Diagnostic {
	if s.noteID != "" {
		return newDiagnostic(d.Marked(s.Line, s.Count), protocol.DiagnosticSeverityInformation, "note", s.message)
	}
	lines := document.New(s.Text, m.s.client.encoding)
	at := protocol.Range{Start: lines.Position(s.Span.Start), End: lines.Position(s.Span.End)}
	at.Start.Line += uint32(s.Line)
	at.End.Line += uint32(s.Line)
	return newDiagnostic(at, protocol.DiagnosticSeverityInformation, "left", s.message)
}

func (m *moment) signActions(d *doc, line, count int) (actions []protocol.CodeAction) {
	var swept []*behind.Left
	for _, s := range m.signsIn(d) {
		if !touches(s.Line, s.Count, line, count) {
			continue
		}
		diagnostic := m.signDiagnostic(d, s)
		if s.noteID != "" {
			resolve := quickFix("Resolve this note", diagnostic)
			resolve.Command = newCommand(resolve.Title, resolveCommand, resolveParams{ID: s.noteID})
			actions = append(actions, resolve)
		}
		if s.left == nil {
			continue
		}
		here := quickFix("Make the same edit here: "+ruleOf(s.left), diagnostic)
		actions = append(actions, m.sweepActions(here, s.part, []behind.Site{s.Site})...)
		if sites := s.left.Sites; len(sites) > 1 && !slices.Contains(swept, s.left) {
			all := quickFix(fmt.Sprintf("Make the same edit at all %d places left", len(sites)), diagnostic)
			actions, swept = append(actions, m.sweepActions(all, s.part, sites)...), append(swept, s.left)
		}
	}
	return actions
}

// sweepActions gives an action the edits that apply a rule at its sites. It returns none unless all are as they were
// found.
func (m *moment) sweepActions(action protocol.CodeAction, p *part, sites []behind.Site) []protocol.CodeAction {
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
		hunks, fit := applied(d, byPath[path])
		isForeign := func(h drift.Fix) bool { return !text.IsASCII(h.Text) }
		if !fit || slices.ContainsFunc(hunks, isForeign) && m.isGuessed(path) {
			return nil
		}
		rewrites = append(rewrites, rewrite{d, hunks})
	}
	return []protocol.CodeAction{m.withEdits(action, rewrites...)}
}

// applied returns the hunks that apply a rule at the sites of one document, which are in order.
func applied(d *doc, sites []behind.Site) (hunks []drift.Fix, fit bool) {
	for i, s := range slices.Backward(sites) { // So that an edit does not shift the next one of its line.
		if !standsIn(d, s) {
			return nil, false
		}
		sharesLines := i+1 < len(sites) && sites[i+1].Line < s.Line+s.Count
		if !sharesLines {
			hunks = append(hunks, drift.Fix{Line: s.Line, Count: s.Count, Text: s.Text})
		} else if next := sites[i+1]; next.Line != s.Line || next.Count != s.Count || next.Span.Start < s.Span.End {
			return nil, false
		}
		h := &hunks[len(hunks)-1]
		h.Text = slices.Concat(h.Text[:s.Span.Start], []byte(s.New), h.Text[s.Span.End:])
	}
	for i := range hunks {
		h := &hunks[i]
		h.Text = base.WithLF(h.Text)
		if hasBreak := len(d.Lines(h.Line+h.Count-1, 1)) > len(d.Line(h.Line+h.Count-1)); !hasBreak {
			h.Text = bytes.TrimSuffix(h.Text, []byte("\n"))
		} else if len(h.Text) > 0 && !bytes.HasSuffix(h.Text, []byte("\n")) {
			h.Text = append(h.Text, '\n')
		}
	}
	slices.Reverse(hunks)
	return hunks, true
}

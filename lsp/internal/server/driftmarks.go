package server

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/text"
)

// maxHints is how many hints of drift a document shows. A sweeping edit has dozens, which would bury its warnings.
const maxHints = 3

// shownIn returns the warnings that concern a document, and then its likeliest hints.
func shownIn(d *doc, drifts []drift.Finding) []drift.Finding {
	var warnings, hints []drift.Finding
	for _, x := range drifts {
		switch {
		case x.Changed.Path != d.path && x.Twin.Path != d.path:
		case x.Level == drift.Warning:
			warnings = append(warnings, x)
		default:
			hints = append(hints, x)
		}
	}
	slices.SortStableFunc(hints, func(a, b drift.Finding) int { return cmp.Compare(b.Score, a.Score) })
	shown, room := warnings, maxHints
	for _, x := range hints {
		room--
		if x.Changed.Path == x.Twin.Path { // It is marked at both ends.
			room--
		}
		if room >= 0 {
			shown = append(shown, x)
		}
	}
	return shown
}

// driftDiagnostics gives each edit one diagnostic of a level, however many twins it has missed, and each twin one.
func (m *moment) driftDiagnostics(d *doc, drifts []drift.Finding) []protocol.Diagnostic {
	var diagnostics []protocol.Diagnostic
	all := drifts
	drifts = shownIn(d, all)
	for i, x := range drifts {
		if x.Twin.Path == d.path {
			diagnostics = append(diagnostics, m.twinDiagnostic(d, x))
		}
		if x.Changed.Path == d.path && len(sharingMark(x, drifts[:i])) == 0 {
			diagnostics = append(diagnostics, m.editDiagnostic(d, sharingMark(x, drifts)))
		}
	}
	cut := -len(drifts)
	for _, x := range all {
		if x.Changed.Path == d.path || x.Twin.Path == d.path {
			cut++
		}
	}
	if cut > 0 { // Hints come last.
		last := &diagnostics[len(diagnostics)-1]
		more := text.Count(cut, "more hint", "more hints")
		message := fmt.Sprintf("%s. kindred drift --hints lists %s for this file", last.Message, more)
		last.Message = protocol.String(message)
	}
	return diagnostics
}

// sharingMark returns the drifts that have the same diagnostic on the changed lines as one.
func sharingMark(one drift.Finding, drifts []drift.Finding) []drift.Finding {
	var sharing []drift.Finding
	for _, x := range drifts {
		if x.Changed == one.Changed && x.Level == one.Level && x.Declared == one.Declared {
			sharing = append(sharing, x)
		}
	}
	return sharing
}

func (m *moment) editDiagnostic(d *doc, drifts []drift.Finding) protocol.Diagnostic {
	first := drifts[0]
	twins := make([]string, len(drifts))
	for i, x := range drifts {
		twins[i] = m.describe(similar.Place(x.Twin))
		if i == len(drifts)-1 || why(x) != why(drifts[i+1]) {
			twins[i] += " " + why(x)
		}
	}
	noun := "twin"
	if len(drifts) > 1 {
		noun = "twins"
	}
	message := "This edit may have missed its " + noun + ": " + strings.Join(twins, ", ")
	if first.Declared {
		message = "Changed here, but not " + alike(first) + "in its declared " + noun + ": " + strings.Join(twins, ", ")
	}
	diagnostic := driftDiagnostic(d, first.Changed, first.Level, message)
	for _, x := range drifts {
		for _, e := range editsOf(x) {
			m.relate(&diagnostic, similar.Place(e.Twin), "Not changed: "+m.describe(similar.Place(e.Twin)))
		}
	}
	return diagnostic
}

func (m *moment) twinDiagnostic(d *doc, x drift.Finding) protocol.Diagnostic {
	message := "An edit may have missed this twin: " + m.describe(similar.Place(x.Changed)) + " " + why(x)
	marked := x.Twin
	if x.Declared {
		changed := m.describe(similar.Place(x.Changed))
		message = "Not changed " + alike(x) + "here, but in its declared twin: " + changed + " " + why(x)
		marked.Count = 1
	}
	diagnostic := driftDiagnostic(d, marked, x.Level, message)
	for _, e := range editsOf(x) {
		m.relate(&diagnostic, similar.Place(e.Changed), "Changed: "+m.describe(similar.Place(e.Changed)))
	}
	return diagnostic
}

// alike is for a declared hint, whose twin has changed too.
func alike(x drift.Finding) string {
	if x.Level == drift.Hint {
		return "alike "
	}
	return ""
}

func driftDiagnostic(d *doc, at drift.Place, level drift.Level, message string) protocol.Diagnostic {
	severity := protocol.DiagnosticSeverityHint
	if level == drift.Warning {
		severity = protocol.DiagnosticSeverityWarning
	}
	return newDiagnostic(d.Marked(at.Line, at.Count), severity, "drift", message)
}

// editsOf puts the one that is marked first.
func editsOf(x drift.Finding) []drift.Edit {
	edits := []drift.Edit{x.Edit}
	for _, e := range x.Edits {
		if e.Changed != x.Changed || e.Twin != x.Twin {
			edits = append(edits, e)
		}
	}
	return edits
}

// why is a finding's reasons, in brackets, and why no action mends it.
func why(x drift.Finding) string {
	reasons := strings.Join(x.Reasons, "; ")
	if x.WhyNoFix != "" {
		reasons += "; no fix: " + x.WhyNoFix
	}
	return "(" + text.Visible(reasons) + ")"
}

package server

import (
	"context"
	"maps"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/lsp/internal/runs"
)

// maxLinked is the most places that one action ties together. Each of them gets a list of all the others.
const maxLinked = 10

// definition leads from a marker to its targets.
func (m *moment) definition(ctx context.Context, params *referenceParams) (any, error) {
	d, err := m.doc(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	return m.targets(ctx, d, int(params.Position.Line)), nil
}

func (m *moment) targets(ctx context.Context, d *doc, line int) []protocol.Location {
	locations := []protocol.Location{}
	if !drift.MayDeclare(d.Text()) {
		return locations
	}
	m.awaitBriefly(ctx)
	for _, target := range m.Targets(d.path, line) {
		p := m.place(similar.Match{Place: similar.Place(target)})
		locations = append(locations, protocol.Location{URI: p.URI, Range: p.Range})
	}
	return locations
}

func faultDiagnostics(d *doc, faults []drift.Fault) (diagnostics []protocol.Diagnostic) {
	for _, f := range faults {
		if f.Path == d.path {
			at := drift.Place{Line: f.Line, Count: 1}
			diagnostics = append(diagnostics, driftDiagnostic(d, at, drift.Warning, text.Visible(f.Message)))
		}
	}
	return diagnostics
}

// linkActions offer to declare as twins the functions of a guess, and the members of a family.
func (m *moment) linkActions(ctx context.Context, d *doc, line, count int) (actions []protocol.CodeAction) {
	var groups [][]drift.Place
	for _, unit := range m.underlined(m.Copies(d.path)) {
		if runs.Touch(unit.Line, 1, line, count) && unit.Total < maxLinked {
			places := []drift.Place{drift.Place(unit.Place)}
			for _, match := range unit.Matches {
				places = append(places, drift.Place(match.Place))
			}
			groups = append(groups, places)
		}
	}
	drifts, _ := m.finishedDrifts(ctx) // It fails only if the request was cancelled.
	isAsked := func(p drift.Place) bool { return p.Path == d.path && runs.Touch(p.Line, p.Count, line, count) }
	for _, x := range shownIn(d, drifts) {
		switch {
		case x.Declared:
		case slices.ContainsFunc(x.Edits, func(e drift.Edit) bool { return isAsked(e.Changed) }):
			groups = append(groups, m.linkable(x.Changed, x.Twin))
		case slices.ContainsFunc(x.Edits, func(e drift.Edit) bool { return isAsked(e.Twin) }):
			groups = append(groups, m.linkable(x.Twin, x.Changed))
		}
	}
	for _, places := range groups {
		action, ok := m.linkAction(places)
		if ok && !slices.ContainsFunc(actions, func(a protocol.CodeAction) bool { return a.Title == action.Title }) {
			actions = append(actions, action)
		}
	}
	return actions
}

// linkable returns the functions around two places or, unless they are in two, the places alone.
func (m *moment) linkable(own, other drift.Place) []drift.Place {
	places := []drift.Place{own, other}
	if own.Name == "" || other.Name == "" {
		return places
	}
	for i, p := range places {
		first, end := m.functionLines(p)
		places[i].Line, places[i].Count = first, end-first
	}
	if own.Path == other.Path && places[0].Line == places[1].Line {
		return []drift.Place{own, other}
	}
	return places
}

func (m *moment) linkAction(places []drift.Place) (_ protocol.CodeAction, ok bool) {
	fixes, err := m.Link(places)
	whom := m.describe(similar.Place(places[1]))
	if len(places) > 2 {
		whom = text.Count(len(places)-1, "copy", "copies")
	}
	title := "Link with " + whom + " by LINT.IfChange"
	action := protocol.CodeAction{Title: title, Kind: new(protocol.CodeActionKindRefactor)}
	var edits []rewrite
	for _, path := range slices.Sorted(maps.Keys(fixes)) {
		d, err := m.docAt(path)
		if err != nil || !m.isAsSearched(d) {
			return action, false
		}
		edits = append(edits, rewrite{d, fixes[path]})
	}
	return m.withEdits(action, edits...), err == nil
}

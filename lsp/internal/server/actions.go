package server

import (
	"bytes"
	"context"
	"slices"
	"strings"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/lsp/internal/client"
	"github.com/kindred-diff/kindred/lsp/internal/runs"
)

// maxCompared is how many of a unit's copies get an action of their own.
const maxCompared = 3

// codeActionParams leaves out the diagnostics: they may be out of date, or another server's and of any shape.
type codeActionParams struct {
	TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
	Range        protocol.Range                  `json:"range"`
	Context      any                             `json:"context"`
}

func (m *moment) codeActions(ctx context.Context, params *codeActionParams) (any, error) {
	d, err := m.doc(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	m.awaitBriefly(ctx)
	isAutomatic := client.LookUp(params.Context, "triggerKind") == float64(protocol.CodeActionTriggerKindAutomatic)
	isBehind := m.last.Of != m.Snapshot || m.last.reviewWrites != m.reviewWrites
	if isBehind && !isAutomatic && !m.typing && m.Indexed() { // The user will not ask again.
		if m.last, err = m.readWhole(ctx, false); err != nil {
			return nil, err
		}
	}
	line, count := d.Touched(params.Range)
	var actions []protocol.CodeAction
	if wants(params.Context, protocol.CodeActionKindQuickFix) {
		drifts, err := m.finishedDrifts(ctx)
		if err != nil {
			return nil, err
		}
		actions = slices.Concat(
			m.driftActions(d, drifts, line, count), m.signActions(d, line, count), m.copyActions(d, line, count))
	}
	if !isAutomatic {
		if wants(params.Context, protocol.CodeActionKindRefactorRewrite) {
			actions = append(actions, m.revertActions(ctx, d, line, count)...)
		}
		if wants(params.Context, "") {
			actions = append(actions, m.reviewActions(d, params.Range)...)
		}
		if wants(params.Context, protocol.CodeActionKindRefactor) {
			actions = append(actions, m.linkActions(ctx, d, line, count)...)
		}
		if wants(params.Context, "") && isSelection(d, params.Range) {
			command := newCommand("Find similar code", findCommand, &protocol.Location{URI: d.uri, Range: params.Range})
			actions = append(actions, protocol.CodeAction{Title: command.Title, Command: command})
		}
	}
	result := []any{}
	for _, action := range actions {
		if !m.s.client.OnlyCommands {
			result = append(result, &action)
		} else if action.Edit == nil {
			result = append(result, &action.Command)
		}
	}
	return result, nil
}

// isSelection tells a selection from a cursor, which in Helix and Kakoune covers one character.
func isSelection(d *doc, r protocol.Range) bool {
	from, to := d.Offset(r.Start), d.Offset(r.End)
	return utf8.RuneCount(bytes.TrimSpace(d.Text()[min(from, to):max(from, to)])) > 1
}

func wants(context any, kind protocol.CodeActionKind) bool {
	only, _ := client.LookUp(context, "only").([]any)
	return len(only) == 0 || slices.ContainsFunc(only, func(item any) bool {
		wanted, _ := item.(string)
		return wanted == "" || strings.HasPrefix(string(kind)+".", wanted+".")
	})
}

func quickFix(title string, mends protocol.Diagnostic) protocol.CodeAction {
	mended := []protocol.Diagnostic{mends}
	return protocol.CodeAction{Title: title, Kind: new(protocol.CodeActionKindQuickFix), Diagnostics: mended}
}

func (m *moment) driftActions(d *doc, drifts []drift.Finding, line, count int) []protocol.CodeAction {
	var fixes, comparisons, dismissals, ignores []protocol.CodeAction
	var ignorable []drift.Place
	isAsked := func(p drift.Place) bool { return p.Path == d.path && runs.Touch(p.Line, p.Count, line, count) }
	drifts = shownIn(d, drifts)
	for _, x := range drifts {
		edits := editsOf(x)
		i := slices.IndexFunc(edits, func(e drift.Edit) bool { return isAsked(e.Changed) || isAsked(e.Twin) })
		if i < 0 {
			continue
		}
		own, other := edits[i].Changed, edits[i].Twin
		var diagnostic protocol.Diagnostic
		if isAsked(own) {
			diagnostic = m.editDiagnostic(d, sharingMark(x, drifts))
		} else {
			own, other = other, own
			diagnostic = m.twinDiagnostic(d, x)
		}
		fixes = append(fixes, m.fixActions(x, diagnostic)...)
		here, there := m.surroundings(own, other), m.surroundings(other, own)
		there.Similarity = x.Similarity
		comparisons = append(comparisons, compareAction(m.describe(similar.Place(other)), here, there, diagnostic))
		if m.CanDismiss(x) {
			dismiss := quickFix("Dismiss the finding for "+m.label(x.Twin.Path, x.Twin.Line), diagnostic)
			dismiss.Command = newCommand(dismiss.Title, dismissCommand, m.DriftID(x), m.uriOf(x.Changed.Path))
			dismissals = append(dismissals, dismiss)
		}
		if !x.Declared && !slices.Contains(ignorable, own) {
			ignorable = append(ignorable, own)
			ignores = append(ignores, m.ignoreActions("Ignore this drift", d, own.Line, diagnostic)...)
		}
	}
	return slices.Concat(fixes, comparisons, dismissals, ignores)
}

func (m *moment) copyActions(d *doc, line, count int) []protocol.CodeAction {
	var actions []protocol.CodeAction
	for _, unit := range m.underlined(m.Copies(d.path)) {
		if runs.Touch(unit.Line, 1, line, count) {
			diagnostic := m.similarDiagnostic(d, unit, m.addedIn(d)(unit.Place))
			for _, match := range unit.Matches[:min(len(unit.Matches), maxCompared)] {
				own := m.place(similar.Match{Place: unit.Place})
				actions = append(actions, compareAction(m.describe(match.Place), own, m.place(match), diagnostic))
			}
			actions = append(actions, m.ignoreActions("Ignore this copy", d, unit.Line, diagnostic)...)
		}
	}
	return actions
}

func compareAction(otherName string, own, other place, diagnostic protocol.Diagnostic) protocol.CodeAction {
	action := quickFix("Compare with "+otherName, diagnostic)
	action.Command = newCommand(action.Title, compareCommand, own, other)
	return action
}

// ignoreActions returns none where a comment might change what the file means.
func (m *moment) ignoreActions(title string, d *doc, line int, diagnostic protocol.Diagnostic) []protocol.CodeAction {
	content := base.WithLF(d.Text())
	comment := m.languageOf(d).CommentAbove(content, line, "kindred:ignore")
	if comment == "" {
		return nil
	}
	code := d.Line(line)
	indent := code[:len(code)-len(bytes.TrimLeft(code, " \t"))]
	insertion := drift.Fix{Line: line, Text: []byte(string(indent) + comment + "\n")}
	return []protocol.CodeAction{m.withEdit(quickFix(title, diagnostic), d, insertion)}
}

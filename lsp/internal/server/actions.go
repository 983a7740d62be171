package server

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/workspace"
)

// maxCompared is how many of a unit's copies get an action of their own.
const maxCompared = 3

// codeActionParams leaves out the diagnostics: they may be out of date, or another server's and of any shape.
type codeActionParams struct {
	TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
	Range        protocol.Range                  `json:"range"`
	Context      any                             `json:"context"`
}

func (v *view) codeActions(ctx context.Context, params *codeActionParams) (any, error) {
	d, err := v.doc(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	v.awaitBriefly(ctx)
	line, count := d.Touched(params.Range)
	var actions []protocol.CodeAction
	if wants(params.Context, protocol.CodeActionKindQuickFix) {
		drifts, err := v.Drifts(ctx)
		if err != nil {
			return nil, err
		}
		actions = append(v.driftActions(d, drifts, line, count), v.copyActions(d, line, count)...)
	}
	if lookUp(params.Context, "triggerKind") != float64(protocol.CodeActionTriggerKindAutomatic) {
		if wants(params.Context, protocol.CodeActionKindRefactorRewrite) {
			actions = append(actions, v.revertActions(d, line, count)...)
		}
		if wants(params.Context, "") && params.Range.Start != params.Range.End {
			command := newCommand("Find similar code", findCommand, &protocol.Location{URI: d.uri, Range: params.Range})
			actions = append(actions, protocol.CodeAction{Title: command.Title, Command: command})
		}
	}
	result := []any{}
	for _, action := range actions {
		if !v.s.client.onlyCommands {
			result = append(result, &action)
		} else if action.Edit == nil {
			result = append(result, &action.Command)
		}
	}
	return result, nil
}

func wants(context any, kind protocol.CodeActionKind) bool {
	only, _ := lookUp(context, "only").([]any)
	return len(only) == 0 || slices.ContainsFunc(only, func(item any) bool {
		wanted, _ := item.(string)
		return wanted == "" || strings.HasPrefix(string(kind)+".", wanted+".")
	})
}

func quickFix(title string, mends protocol.Diagnostic) protocol.CodeAction {
	return protocol.CodeAction{Title: title, Kind: new(protocol.CodeActionKindQuickFix), Diagnostics: []protocol.Diagnostic{mends}}
}

func (v *view) driftActions(d *doc, drifts []drift.Finding, line, count int) []protocol.CodeAction {
	var fixes, rest []protocol.CodeAction
	var ignorable []drift.Place
	for _, x := range drifts {
		var own, other drift.Place
		var diagnostic protocol.Diagnostic
		switch {
		case x.Changed.Path == d.path && touches(x.Changed.Line, x.Changed.Count, line, count):
			own, other = x.Changed, x.Twin
			diagnostic = v.editDiagnostic(d, x.Changed, drifts)
		case x.Twin.Path == d.path && touches(x.Twin.Line, x.Twin.Count, line, count):
			own, other = x.Twin, x.Changed
			diagnostic = v.twinDiagnostic(d, x)
		default:
			continue
		}
		// An edit of a file that is not open has no version to protect it, so the file must be what was searched.
		if twin, err := v.docAt(x.Twin.Path); err == nil && v.Unchanged(twin.path) && len(x.Fixes) == 1 {
			fix := quickFix("Make the same change in "+v.label(twin.path, x.Twin.Line), diagnostic)
			fix.IsPreferred, fix.Edit = new(true), v.edit(twin, x.Fixes[0].Line, x.Fixes[0].Count, x.Fixes[0].Text)
			fixes = append(fixes, fix)
		}
		rest = append(rest, v.compareAction(similar.Place(own), similar.Match{Place: similar.Place(other), Similarity: x.Similarity}, diagnostic))
		if !slices.Contains(ignorable, own) {
			ignorable = append(ignorable, own)
			rest = append(rest, v.ignoreActions("Ignore this drift", d, own.Line, diagnostic)...)
		}
	}
	return append(fixes, rest...)
}

func (v *view) copyActions(d *doc, line, count int) []protocol.CodeAction {
	var actions []protocol.CodeAction
	for _, unit := range v.underlined(v.Copies(d.path)) {
		if touches(unit.Line, 1, line, count) {
			diagnostic := v.similarDiagnostic(d, unit)
			for _, m := range unit.Matches[:min(len(unit.Matches), maxCompared)] {
				actions = append(actions, v.compareAction(unit.Place, m, diagnostic))
			}
			actions = append(actions, v.ignoreActions("Ignore this copy", d, unit.Line, diagnostic)...)
		}
	}
	return actions
}

func (v *view) compareAction(own similar.Place, other similar.Match, diagnostic protocol.Diagnostic) protocol.CodeAction {
	action := quickFix("Compare with "+v.describe(other.Place), diagnostic)
	action.Command = newCommand(action.Title, compareCommand, v.place(similar.Match{Place: own}), v.place(other))
	return action
}

// ignoreActions returns none where no comment can be written.
func (v *view) ignoreActions(title string, d *doc, line int, diagnostic protocol.Diagnostic) []protocol.CodeAction {
	content := workspace.WithLF(d.Text())
	comment := v.languageOf(d).CommentAbove(content, line, "kindred:ignore")
	if comment == "" {
		return nil
	}
	indent := d.Line(line)[:d.Marked(line, 1).Start.Character]
	action := quickFix(title, diagnostic)
	action.Edit = v.edit(d, line, 0, []byte(string(indent)+comment+"\n"))
	return []protocol.CodeAction{action}
}

// revertActions compares the texts as they are, where the live diff passes over a missing final line break.
func (v *view) revertActions(d *doc, line, count int) []protocol.CodeAction {
	both, err := v.versions(d, "")
	if err != nil || len(both.old) == 0 { // Emptying a new file is not what anyone means.
		return nil
	}
	var actions []protocol.CodeAction
	edits := diff.Compare(both.old, both.new, v.Settings().Diff.Options()).Edits
	for _, onSign := range [...]bool{false, true} {
		for _, e := range edits {
			// Editors draw the sign of a deletion on the line above it, or on the one below.
			if !onSign && touches(e.New.Line, e.New.Count, line, count) || onSign && e.New.Count == 0 && e.New.Line == line+count {
				actions = append(actions, protocol.CodeAction{
					Title: "Revert this hunk", Kind: new(protocol.CodeActionKindRefactorRewrite),
					Edit: v.edit(d, e.New.Line, e.New.Count, both.old[e.Old.Start:e.Old.End]),
				})
				if count > 1 {
					actions[len(actions)-1].Title += " at " + v.label(d.path, e.New.Line)
				}
			}
		}
		if len(actions) > 0 {
			break
		}
	}
	return actions
}

// edit replaces whole lines of a document.
func (v *view) edit(d *doc, line, count int, text []byte) *protocol.WorkspaceEdit {
	edit := d.Edit(line, count, text)
	if !v.s.client.versionedEdits {
		return &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{d.uri: {edit}}}
	}
	return &protocol.WorkspaceEdit{DocumentChanges: []protocol.DocumentChange{
		&protocol.TextDocumentEdit{TextDocument: d.identifier(), Edits: []protocol.TextDocumentEditElement{&edit}},
	}}
}

package server

import (
	"context"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/lsp/internal/hunks"
	"github.com/kindred-diff/kindred/lsp/internal/runs"
)

// revertActions compares the texts as they are, where the live diff passes over a missing final line break.
func (m *moment) revertActions(ctx context.Context, d *doc, line, count int) []protocol.CodeAction {
	both, err := m.versions(d, "")
	if err != nil || len(both.old) == 0 { // Emptying a new file is not what anyone means.
		return nil
	}
	if d.version == nil && !text.IsASCII(both.old) { // Only an open document shows how the editor decodes it.
		return nil
	}
	edits := diff.Compare(both.old, both.new, m.SettingsOf(d.path).Diff.Options()).Edits
	asked := runs.EditsAt(edits, diff.Range{Line: line, Count: count})
	if len(asked) == 0 {
		return nil
	}
	if m.last.Of != m.Snapshot { // Code may have come from another file since the last pause.
		if m.last, err = m.readWhole(ctx, false); err != nil {
			return nil
		}
	}
	reverter := hunks.NewReverter(m.compareInChange(d, both), both.old, both.new, edits, m.last.Besides(d.path))
	var actions []protocol.CodeAction
	for _, e := range asked {
		revert, isWithinFile := reverter.Of(e)
		if !isWithinFile {
			continue
		}
		action := protocol.CodeAction{Title: "Revert this hunk", Kind: new(protocol.CodeActionKindRefactorRewrite)}
		if count > 1 {
			action.Title += " at " + m.label(d.path, e.New.Line)
		}
		if revert.MovesBack {
			action.Title += ", and move its code back"
		} else if len(revert.Edits) > 1 {
			action.Title += ", and the other half of its brackets"
		}
		var reverts []drift.Fix
		for _, e := range revert.Edits {
			was := both.old[e.Old.Start:e.Old.End]
			reverts = append(reverts, drift.Fix{Line: e.New.Line, Count: e.New.Count, Text: was})
		}
		actions = append(actions, m.withEdit(action, d, reverts...))
	}
	return actions
}

package layout

import (
	"strings"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
)

// ChoresOfMove returns the kinds that each would hide a move.
func (f *File) ChoresOfMove(move *diff.Move) change.Chores {
	to := f.set.Files[move.To.File]
	return to.ChoresOf(to.InsertedLine(move.To.Line))
}

// HiddenLabel returns the sentence that counts what was hidden, or "". It is not yet safe to show.
func HiddenLabel(h *change.Hidden) string {
	if h.IsEmpty() {
		return ""
	}
	var parts []string
	add := func(count int, words string) {
		if count > 0 {
			parts = append(parts, words)
		}
	}
	add(h.Layout, Count(h.Layout, "line")+" of layout")
	add(h.Moved, Count(h.Moved, "moved line"))
	add(h.Comments, Count(h.Comments, "line")+" of comments")
	add(h.Files, text.Count(h.Files, "file that has", "files that have")+" no other change")
	const mostNames = 10
	names := strings.Join(h.Generated[:min(len(h.Generated), mostNames)], ", ")
	if len(h.Generated) > mostNames {
		names += ", …"
	}
	add(len(h.Generated), Count(len(h.Generated), "generated file")+" ("+names+")")
	return "hidden: " + strings.Join(parts, ", ")
}

package view

import (
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
)

// A Caption tells of one end of a move: "12 lines moved to ", "cart.go:30", ", with edits".
type Caption struct {
	Before, Place, After string
	Side                 *change.Side // The file at the other end.
	Line                 int          // There, from 1.
}

// Caption returns the words for a block that is MovedAway or MovedHere.
func (f *File) Caption(b *Block) Caption {
	other, side := b.Move.From, Old
	c := Caption{Before: text.Plural(b.Move.To.Count, "line") + " moved from "}
	if b.Kind == MovedAway {
		other, side = b.Move.To, New
		c.Before = text.Plural(len(b.Old), "line") + " moved to "
		for i := range b.Old {
			if b.Old[i].Change != diff.Whole {
				other.Line = b.Old[i].Partner.Line
				break
			}
		}
	}
	end := f.view.FileAt(other)
	c.Side, c.Place = end.Sides()[side], end.placeOf(side, other.Line+1)
	if end.Section == nil { // A cell's lines are not the file's.
		c.Line = other.Line + 1
	}
	if end.Section != nil && end.Name() == f.Name() {
		c.Place = placeInNotebook(end.Section, side, other.Line+1)
	} else if other.File == f.Index {
		c.Place = "line " + strconv.Itoa(other.Line+1)
	}
	if b.Move.Similarity < 1 {
		c.After = ", with edits"
	}
	return c
}

// FoldLabel returns the words that stand for a Folded block.
func (b *Block) FoldLabel() string {
	return text.Plural(len(b.New), "more line") + " moved without edits"
}

// Title returns the name of a file, or both if they differ. It is not yet safe to show.
func (f *File) Title() string {
	switch {
	case f.Section != nil:
		return f.Name() + ", " + f.Section.Label(New)
	case !f.Old.Exists() || !f.New.Exists() || f.Old.Name == f.New.Name:
		return f.Name()
	case f.Status == change.Renamed || f.Status == change.Copied:
		return renaming(f.Old.Name, f.New.Name)
	}
	return f.Old.Name + " → " + f.New.Name
}

// Label returns the sentence that counts what was hidden, or "". It is not yet safe to show.
func (h *Hidden) Label() string {
	if h.IsEmpty() {
		return ""
	}
	var parts []string
	add := func(count int, words string) {
		if count > 0 {
			parts = append(parts, words)
		}
	}
	add(h.Layout, text.Plural(h.Layout, "line")+" of layout")
	add(h.Moved, text.Plural(h.Moved, "moved line"))
	add(h.Comments, text.Plural(h.Comments, "line")+" of comments")
	add(h.Files, text.Count(h.Files, "file that has", "files that have")+" no other change")
	const mostNames = 10
	names := strings.Join(h.Generated[:min(len(h.Generated), mostNames)], ", ")
	if len(h.Generated) > mostNames {
		names += ", …"
	}
	add(len(h.Generated), text.Plural(len(h.Generated), "generated file")+" ("+names+")")
	return "hidden: " + strings.Join(parts, ", ")
}

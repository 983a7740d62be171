package layout

import (
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
)

// Count returns a number with its noun, such as "1 line" or "2 lines".
func Count(n int, noun string) string {
	return text.Count(n, noun, noun+"s")
}

// A Caption tells of one end of a move: "12 lines moved to ", "cart.go:30", ", with edits".
type Caption struct {
	Before, Place, After string
	Side                 *change.Side // The file at the other end.
}

// Caption returns the words for a block that is MovedAway or MovedHere.
func (f *File) Caption(b *Block) Caption {
	other, side := b.Move.From, &f.set.Files[b.Move.From.File].Old
	c := Caption{Before: Count(b.Move.To.Count, "line") + " moved from "}
	if b.Kind == MovedAway {
		other, side = b.Move.To, &f.set.Files[b.Move.To.File].New
		c.Before = Count(len(b.Old), "line") + " moved to "
		for i := range b.Old {
			if b.Old[i].Change != diff.Whole {
				other.Line = b.Old[i].Partner.Line
				break
			}
		}
	}
	c.Side, c.Place = side, side.Name+":"+strconv.Itoa(other.Line+1)
	if other.File == f.index {
		c.Place = "line " + strconv.Itoa(other.Line+1)
	}
	if b.Move.Similarity < 1 {
		c.After = ", with edits"
	}
	return c
}

// FoldLabel returns the words that stand for a Folded block.
func FoldLabel(b *Block) string {
	return Count(len(b.New), "more line") + " moved without edits"
}

// Title returns the name of a file, or both if they differ. It is not yet safe to show.
func Title(f *change.File) string {
	if f.Old.Exists() && f.New.Exists() && f.Old.Name != f.New.Name {
		return f.Old.Name + " → " + f.New.Name
	}
	return f.Name()
}

// A Figure is one count of a tally, such as "12 new".
type Figure struct {
	Text string
	Sort string // new, removed, edited, moved or reformatted.
}

// Figures returns the counts that are not zero.
func Figures(t change.Tally) []Figure {
	var figures []Figure
	for _, part := range [...]struct {
		count int
		word  string
	}{{t.New, "new"}, {t.Edited, "edited"}, {t.Removed, "removed"}, {t.Moved, "moved"}, {t.MovedOut, "moved out"}, {t.Reformatted, "reformatted"}} {
		if part.count > 0 {
			figures = append(figures, Figure{strconv.Itoa(part.count) + " " + part.word, strings.TrimSuffix(part.word, " out")})
		}
	}
	return figures
}

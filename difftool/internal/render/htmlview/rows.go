package htmlview

import (
	"fmt"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/highlight"
	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/internal/view"
)

// A writer writes one part of a page.
type writer struct {
	*document
	out         []byte
	file        *view.File
	highlighter *highlight.Highlighter
	cells       cells.Line
	// hunks numbers the markup of a file's hunks. A writer that borrows leaves those, and the text of folds, to the
	// script, which takes them from the file as it was first written.
	hunks   map[string]int
	borrows bool
	defers  bool
	sides   map[*view.File]string
}

func (w *writer) printf(format string, args ...any) {
	w.out = fmt.Appendf(w.out, format, args...)
}

// beginPart opens an element that is laid out only near the window. If the writer defers, its markup waits in a
// comment, which no text can end, since all text is escaped.
func (w *writer) beginPart(class string, rows int) {
	if w.defers {
		w.printf(`<div class="%s deferred" style="--rows:%d"><!--`+"\n", class, rows)
	} else {
		w.printf(`<div class="%s" style="--rows:%d">`+"\n", class, rows)
	}
}

func (w *writer) endPart() {
	if w.defers {
		w.printf("-->")
	}
	w.printf("</div>\n")
}

func (w *writer) block(b *view.Block) {
	switch b.Kind {
	case view.MovedHere:
		w.caption(b)
	case view.MovedAway:
		w.caption(b)
		w.printf(`<div class="lines before" hidden>`) // For a copy of the old side.
		w.text(highlight.New(w.file, false, 0), &view.Block{Kind: view.Kept}, view.Old, b.Old)
		w.printf("</div>\n")
	case view.Folded:
		w.printf("<details class=\"fold\"><summary>%s</summary>\n", b.FoldLabel())
		w.rows(b.Unfolded())
		w.printf("</details>\n")
	case view.Changed:
		w.printf("<div class=\"edit\">\n")
		w.rows(b)
		w.printf("</div>\n")
	default:
		w.rows(b)
	}
}

// text writes lines without rows.
func (w *writer) text(highlighter *highlight.Highlighter, b *view.Block, side int, lines []view.Line) {
	for i := range lines {
		highlighter.Set(&w.cells, b, side, &lines[i])
		w.out = append(page.AppendCode(w.out, &w.cells, lines[i].Text, changedTags[side]), '\n')
	}
}

func (w *writer) rows(b *view.Block) {
	hasTwoSides := w.file.HasTwoSides()
	for before, after := range b.Rows(hasTwoSides) {
		class := "row"
		if b.Kind != view.Changed && before != nil && after != nil {
			class = "row same" // Inline, its new line stands for both.
		}
		w.printf(`<div class=%q>`, class)
		if hasTwoSides || after == nil {
			w.cell(b, view.Old, before, after)
		}
		if hasTwoSides || after != nil {
			w.cell(b, view.New, after, before)
		}
		w.printf("</div>\n")
		if after != nil {
			w.remarks(after.Number)
		}
	}
}

var (
	sideClasses = [...]string{"before", "after"}
	changedTags = [...]string{"del", "ins"}
	tintClasses = [...]string{
		view.DeletedTint: " del", view.InsertedTint: " ins", view.MovedTint: " mov", view.QuietTint: " fmt",
	}
)

func (w *writer) cell(b *view.Block, side int, line, partner *view.Line) {
	if line == nil {
		w.printf("<div></div>")
		return
	}
	if line.Number == 0 { // Of a rule.
		w.printf(`<div data-n=""`)
	} else {
		w.printf(`<div data-n="%d"`, line.Number)
	}
	w.printf(` class="%s%s"`, sideClasses[side], tintClasses[b.TintOf(side, line)])
	if b.Kind != view.Kept {
		w.printf(` data-s="%s"`, b.SignOf(side, line, partner, w.TabWidth))
	}
	home := w.file
	if b.Move != nil && side == view.Old {
		home = w.view.FileAt(b.Move.From)
		w.printf(` data-old-path="%s"`, page.Path(home.Old.Name))
	}
	if home.Section != nil {
		w.printf(` data-line="%d"`, home.StoredLine(side, line.Number))
	}
	w.highlighter.Set(&w.cells, b, side, line)
	w.out = append(w.out, "><code>"...)
	w.out = page.AppendCode(w.out, &w.cells, line.Text, changedTags[side])
	w.out = append(w.out, "</code></div>"...)
}

// caption links the two ends of a move, which are named after where it starts.
func (w *writer) caption(b *view.Block) {
	c := w.file.Caption(b)
	move := fmt.Sprintf("move-%d-%d", b.Move.From.File, b.Move.From.Line+1)
	id, target := ` id="`+move+`-to"`, move+"-from"
	if b.Kind == view.MovedAway {
		id, target = "", move+"-to"
		if b.Old[0].Number == b.Move.From.Line+1 {
			id = ` id="` + move + `-from"`
		}
	}
	const caption = `<div class="caption"%s>%s<a href="#%s">%s</a>%s</div>` + "\n"
	w.printf(caption, id, c.Before, target, page.Text(c.Place), c.After)
}

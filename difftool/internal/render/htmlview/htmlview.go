// Package htmlview writes a change as one HTML page, side by side.
package htmlview

import (
	"github.com/kindred-diff/kindred/difftool/internal/render/highlight"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"

	_ "embed"
	"fmt"
	"io"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/parallel"
)

// For the style sheet and the script.

var (
	//go:embed diff.css
	styleSheet string
	//go:embed diff.js
	script string
)

// The page holds about this many unchanged lines in its folds. Past that, each fold keeps those next to its hunks.
const (
	foldedLines = 60_000
	leastFold   = 40
	// Folding so few lines saves no room.
	shortestFold = 2
)

// Write writes the page. Each appendix is asked for its HTML once the files have been written.
func Write(out io.Writer, v *view.View, tabWidth int, colors map[string]string, appendices ...func() []byte) error {
	title := text.Plural(len(v.Changed), "file") + " changed"
	switches := v.Switches()
	folds := 1
	for _, f := range v.Files {
		folds += len(f.Entries) + 1
	}
	styles := styleSheet + page.PaletteStyle(colors) + fmt.Sprintf("code { tab-size: %d; }\n", tabWidth)
	head := page.Open(title, styles) + navigation(v, switches, title) + "<main>\n"
	if !v.Differs() {
		head += "<p>Nothing differs.</p>\n"
	} else if len(v.Changed) == 0 {
		head += "<p>All changes are hidden.</p>\n"
	}
	opening := writer{out: []byte(head), switches: switches, tabWidth: tabWidth}
	for _, r := range v.Folded() {
		opening.repeat(r)
	}
	if _, err := out.Write(opening.out); err != nil {
		return err
	}
	foldLimit := max(foldedLines/folds, leastFold)
	err := parallel.Write(out, len(v.Files), func(dst []byte, i int) []byte {
		w := writer{out: dst, file: v.Files[i], switches: switches, tabWidth: tabWidth, foldLimit: foldLimit}
		w.write()
		return w.out
	})
	for _, appendix := range appendices {
		if err == nil {
			_, err = out.Write(appendix())
		}
	}
	if err == nil {
		_, err = io.WriteString(out, "</main>\n"+page.Close(script))
	}
	return err
}

func figures(status change.Status, tally view.Tally) string {
	var parts []string
	if status != "" && status != change.Modified {
		parts = append(parts, `<span class="status">`+string(status)+"</span>")
	}
	for _, figure := range tally.Figures() {
		parts = append(parts, `<span class="`+string(figure.Class)+`">`+figure.Text+"</span>")
	}
	return "<small>" + strings.Join(parts, ", ") + "</small>"
}

// A writer writes one file.
type writer struct {
	out                 []byte
	file                *view.File
	switches            *view.Switches
	highlighter         *highlight.Highlighter
	cells               cells.Line
	tabWidth, foldLimit int
}

func (w *writer) printf(format string, args ...any) {
	w.out = fmt.Appendf(w.out, format, args...)
}

func (w *writer) write() {
	f, class := w.file, "file"
	w.highlighter = highlight.New(f, true, 0)
	if !f.HasTwoSides() {
		class = "file whole"
	}
	w.printf(`<details class=%q id="file-%d"%s open>`, class, f.Index, hiddenBy(w.switches.HidingFile(f)))
	w.printf("<summary>%s %s</summary>\n", page.Text(f.Title()), figures(f.Status, f.Tally))
	for _, note := range f.Notes {
		w.printf("<p class=\"note\">%s</p>\n", page.Text(note))
	}
	arranger := f.Arranger()
	for k := range f.Entries {
		w.gap(f.GapAbove(k), f.Heading(w.highlighter.Language, k))
		w.printf("<div class=\"hunk\" tabindex=\"-1\">\n")
		w.highlighter.Begin(&f.Entries[k].Hunk)
		arranger.Blocks(k, w.block)
		w.printf("</div>\n")
	}
	if len(f.Entries) > 0 {
		w.gap(f.GapAbove(len(f.Entries)), nil)
	}
	w.printf("</details>\n")
}

func (w *writer) gap(g view.Gap, heading []byte) {
	count := g.New.Count
	if count == 0 {
		return
	}
	label := text.Plural(count, "unchanged line")
	if g.Differs {
		label = text.Plural(count, "line") + " not shown"
	}
	if len(heading) > 0 {
		label += "<b>" + page.Text(strings.ReplaceAll(string(heading), "\t", " ")) + "</b>"
	}
	if g.Differs {
		w.printf("<div class=\"gap\">%s</div>\n", label)
		return
	}
	if count <= shortestFold {
		w.rows(w.file.Open(g), false)
		return
	}
	w.printf("<details class=\"fold\"><summary>%s</summary>\n", label)
	if half := w.foldLimit / 2; count > w.foldLimit+half {
		head, _ := w.file.Split(g, half)
		w.rows(w.file.Open(head), false)
		w.printf("<div class=\"gap\">%s are not in this page</div>\n", text.Plural(count-2*half, "line"))
		_, g = w.file.Split(g, count-half)
	}
	w.rows(w.file.Open(g), false)
	w.printf("</details>\n")
}

// hiddenBy tells the page's script which choices of switches hide an element.
func hiddenBy(choices view.Choices) string {
	if choices == 0 {
		return ""
	}
	return fmt.Sprintf(` data-hidden-by="%d"`, choices)
}

func (w *writer) block(b *view.Block) {
	switch b.Kind {
	case view.MovedAway, view.MovedHere:
		w.caption(b)
	case view.Folded:
		hiding := hiddenBy(w.switches.HidingRow(w.file, b, nil, nil))
		w.printf("<details class=\"fold\"%s><summary>%s</summary>\n", hiding, b.FoldLabel())
		w.rows(b.Unfolded(), true)
		w.printf("</details>\n")
	default:
		w.rows(b, true)
	}
}

func (w *writer) rows(b *view.Block, inEntry bool) {
	hasTwoSides := w.file.HasTwoSides()
	for before, after := range b.Rows(hasTwoSides) {
		var choices view.Choices
		if inEntry {
			choices = w.switches.HidingRow(w.file, b, before, after)
		}
		w.printf(`<div class="row"%s>`, hiddenBy(choices))
		if hasTwoSides || after == nil {
			w.cell(b, view.Old, before, after)
		}
		if hasTwoSides || after != nil {
			w.cell(b, view.New, after, before)
		}
		w.printf("</div>\n")
	}
}

var tintClasses = [...]string{
	view.DeletedTint: "del", view.InsertedTint: "ins", view.MovedTint: "mov", view.QuietTint: "fmt",
}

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
	if b.Kind != view.Kept {
		w.printf(` class="%s" data-s="%s"`, tintClasses[b.TintOf(side, line)], b.SignOf(side, line, partner, w.tabWidth))
	}
	w.highlighter.Set(&w.cells, b, side, line)
	w.out = append(w.out, "><code>"...)
	w.out = page.AppendCode(w.out, &w.cells, [...]string{"del", "ins"}[side])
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
	w.printf(`<div class="caption"%s%s>`, id, hiddenBy(w.switches.HidingRow(w.file, b, nil, nil)))
	w.printf("%s<a href=\"#%s\">%s</a>%s</div>\n", c.Before, target, page.Text(c.Place), c.After)
}

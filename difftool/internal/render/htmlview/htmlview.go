// Package htmlview writes a change as one HTML page, side by side.
package htmlview

import (
	"bytes"
	_ "embed" // For the style sheet and the script.
	"fmt"
	"io"
	"sort"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/layout"
	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/parallel"
)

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

// Write writes the page.
func Write(w io.Writer, set *change.Set, tabWidth int, colors map[string]string) error {
	title := layout.Count(len(set.Files), "file") + " changed"
	set.FindChores()
	folds := 1
	for _, f := range set.Files {
		folds += len(f.Hunks) + 1
	}
	head := page.Open(title, styleSheet+page.PaletteStyle(colors)+fmt.Sprintf("code { tab-size: %d; }\n", tabWidth)) + navigation(set, title) + "<main>\n"
	if !set.Differs() {
		head += "<p>Nothing differs.</p>\n"
	} else if len(set.Files) == 0 {
		head += "<p>All changes are hidden.</p>\n"
	}
	if _, err := io.WriteString(w, head); err != nil {
		return err
	}
	err := parallel.Write(w, len(set.Files), func(dst []byte, i int) []byte {
		v := view{out: dst, file: layout.Of(set, i), tabWidth: tabWidth, foldLimit: max(foldedLines/folds, leastFold)}
		v.write(i, set.Tally(i))
		return v.out
	})
	if err == nil {
		_, err = io.WriteString(w, "</main>\n"+page.Close(script))
	}
	return err
}

func figures(status change.Status, tally change.Tally) string {
	var parts []string
	if status != "" && status != change.Modified {
		parts = append(parts, `<span class="status">`+string(status)+"</span>")
	}
	for _, figure := range layout.Figures(tally) {
		parts = append(parts, `<span class="`+figure.Sort+`">`+figure.Text+"</span>")
	}
	return "<small>" + strings.Join(parts, ", ") + "</small>"
}

// A view writes one file.
type view struct {
	out                 []byte
	file                *layout.File
	highlighter         *layout.Highlighter
	cells               cells.Line
	tabWidth, foldLimit int
	whole               bool // It has one side only.
}

func (v *view) printf(format string, args ...any) {
	v.out = fmt.Appendf(v.out, format, args...)
}

func (v *view) write(index int, tally change.Tally) {
	f, class := v.file, "file"
	v.highlighter = f.Highlighter(true, 0)
	v.whole = len(f.Diff.Old) == 0 || len(f.Diff.New) == 0
	if v.whole {
		class = "file whole"
	}
	var chores change.Chores
	if f.IsGenerated() {
		chores = change.Generated
	}
	v.printf("<details class=%q id=\"file-%d\"%s open><summary>%s %s</summary>\n", class, index, choresAttribute(chores), page.Text(layout.Title(f.File)), figures(f.Status, tally))
	for _, note := range f.Notes {
		v.printf("<p class=\"note\">%s</p>\n", page.Text(note))
	}
	var above diff.Hunk
	for k := range f.Hunks {
		hunk := &f.Hunks[k]
		v.fold(&above, hunk.Old.Start, hunk.New.Start, f.Heading(v.highlighter.Language, k))
		v.printf("<div class=\"hunk\" tabindex=\"-1\">\n")
		v.highlighter.Begin(hunk)
		f.Hunk(hunk, v.block)
		v.printf("</div>\n")
		above = *hunk
	}
	if len(f.Hunks) > 0 {
		v.fold(&above, len(f.Diff.Old), len(f.Diff.New), nil)
	}
	v.printf("</details>\n")
}

// fold writes the lines from the end of a hunk up to an offset on each side.
func (v *view) fold(above *diff.Hunk, oldEnd, newEnd int, heading []byte) {
	d, newline := v.file.Diff, []byte{'\n'}
	count := bytes.Count(d.New[above.New.End:newEnd], newline)
	if count == 0 {
		return
	}
	label := layout.Count(count, "unchanged line")
	hasEdits := v.hasEdits(above.New.End, newEnd) || count != bytes.Count(d.Old[above.Old.End:oldEnd], newline)
	if hasEdits {
		label = layout.Count(count, "line") + " not shown"
	}
	if len(heading) > 0 {
		label += "<b>" + page.Text(strings.ReplaceAll(string(heading), "\t", " ")) + "</b>"
	}
	if hasEdits { // They are hidden, or ignored.
		v.printf("<div class=\"gap\">%s</div>\n", label)
		return
	}
	if count <= shortestFold {
		v.file.Between(above.Old, above.New, count, v.block)
		return
	}
	v.printf("<details class=\"fold\"><summary>%s</summary>\n", label)
	if half := v.foldLimit / 2; count > v.foldLimit+half {
		v.file.Between(above.Old, above.New, half, v.block)
		v.printf("<div class=\"gap\">%s are not in this page</div>\n", layout.Count(count-2*half, "line"))
		v.file.Between(extend(above.Old, d.Old, count-half), extend(above.New, d.New, count-half), half, v.block)
	} else {
		v.file.Between(above.Old, above.New, count, v.block)
	}
	v.printf("</details>\n")
}

// hasEdits reports whether a stretch of the new text has changed lines.
func (v *view) hasEdits(from, to int) bool {
	edits := v.file.Diff.Edits
	first := sort.Search(len(edits), func(i int) bool { return edits[i].New.End > from })
	return first < len(edits) && edits[first].New.Start < to
}

// choresAttribute tells the page's script which switches hide an element.
func choresAttribute(chores change.Chores) string {
	if chores == 0 {
		return ""
	}
	return fmt.Sprintf(` data-chores="%d"`, chores)
}

// choresOf returns the attribute for the lines of a row, of which one may be nil.
func (v *view) choresOf(b *layout.Block, before, after *layout.Line) string {
	if b.Kind == layout.Kept {
		return ""
	}
	if b.Move != nil {
		return choresAttribute(v.file.ChoresOfMove(b.Move))
	}
	chores := ^change.Chores(0)
	if before != nil {
		chores &= v.file.ChoresOf(v.file.DeletedLine(before.Number - 1))
	}
	if after != nil {
		chores &= v.file.ChoresOf(v.file.InsertedLine(after.Number - 1))
	}
	return choresAttribute(chores)
}

func extend(r diff.Range, text []byte, lines int) diff.Range {
	for range lines {
		r.Count++
		r.End += bytes.IndexByte(text[r.End:], '\n') + 1
	}
	return r
}

func (v *view) block(b *layout.Block) {
	if b.Kind == layout.MovedAway || b.Kind == layout.MovedHere {
		v.caption(b)
		return
	}
	if b.Kind == layout.Folded {
		v.printf("<details class=\"fold\"%s><summary>%s</summary>\n", v.choresOf(b, nil, nil), layout.FoldLabel(b))
		v.block(&layout.Block{Kind: layout.Moved, Old: b.Old, New: b.New, Move: b.Move})
		v.printf("</details>\n")
		return
	}
	if v.whole && b.Kind == layout.Changed {
		for side, lines := range [...][]layout.Line{b.Old, b.New} {
			for i := range lines {
				var pair [2]*layout.Line
				pair[side] = &lines[i]
				v.printf(`<div class="row"%s>`, v.choresOf(b, pair[layout.Old], pair[layout.New]))
				v.cell(b, side, &lines[i], nil)
				v.printf("</div>\n")
			}
		}
		return
	}
	for before, after := range v.file.Rows(b) {
		v.printf(`<div class="row"%s>`, v.choresOf(b, before, after))
		if !v.whole {
			v.cell(b, layout.Old, before, after)
		}
		v.cell(b, layout.New, after, before)
		v.printf("</div>\n")
	}
}

func (v *view) cell(b *layout.Block, side int, line, partner *layout.Line) {
	if line == nil {
		v.printf("<div></div>")
		return
	}
	element := [...]string{"del", "ins"}[side]
	v.printf(`<div data-n="%d"`, line.Number)
	if b.Kind != layout.Kept {
		class := element
		if b.Kind == layout.Moved || b.Kind == layout.Changed && line.Stray {
			class = "mov"
		} else if b.Kind == layout.Reindented || line.Change == diff.Rewrapped {
			class = "fmt"
		}
		v.printf(` class="%s" data-s="%s"`, class, layout.Sign(b, side, line, partner, v.tabWidth))
	}
	v.highlighter.Set(&v.cells, side, line)
	layout.ShowTrailingSpace(&v.cells, b, side, line)
	v.out = append(v.out, "><code>"...)
	v.out = page.AppendCode(v.out, &v.cells, element)
	v.out = append(v.out, "</code></div>"...)
}

// caption links the two ends of a move, which are named after where it starts.
func (v *view) caption(b *layout.Block) {
	c := v.file.Caption(b)
	move := fmt.Sprintf("move-%d-%d", b.Move.From.File, b.Move.From.Line+1)
	id, target := ` id="`+move+`-to"`, move+"-from"
	if b.Kind == layout.MovedAway {
		id, target = "", move+"-to"
		if b.Old[0].Number == b.Move.From.Line+1 {
			id = ` id="` + move + `-from"`
		}
	}
	v.printf("<div class=\"caption\"%s>%s<a href=\"#%s\">%s</a>%s</div>\n", id+v.choresOf(b, nil, nil), c.Before, target, page.Text(c.Place), c.After)
}

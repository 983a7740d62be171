package htmlview

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/highlight"
	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

const (
	// Folding so few lines saves no room.
	shortestFold = 2
	// A browser lays out files and folds in runs of about this many lines, as they come into sight.
	linesOfRun = 60
)

// appendFile appends a file, and a template for each other way in which the switches can leave it.
func (d *document) appendFile(dst []byte, i int) []byte {
	f := d.view.Files[i]
	w := writer{document: d, out: dst, hunks: map[string]int{}, defers: i >= d.firstDeferred}
	class, tick := "box file", ""
	if !f.HasTwoSides() {
		class += " whole"
	}
	if f.Section == nil {
		const box = `<label class="tick"><input type="checkbox" autocomplete="off" value="%s">Done</label>`
		tick = fmt.Sprintf(box, tickOf(f))
	} else {
		class += " section"
	}
	hiding := hiddenBy(d.switches.HidingFile(f))
	w.printf(`<details class=%q style="--rows:%d"%s%s%s open>`, class, rowsOfFile(f), idOf(f), sidesOf(f), hiding)
	w.printf("<summary>%s %s%s</summary>\n", page.Text(f.Title()), figures(f.Status, f.Tally), tick)
	w.body(f)
	w.borrows = true
	for _, variant := range d.switches.Variants(f) {
		w.printf(`<template data-choices="%d">%s`, variant.Choices, figures(f.Status, variant.Tally))
		w.body(variant.File)
		w.printf("</template>\n")
	}
	w.printf("</details>\n")
	return w.out
}

func anchorOf(f *view.File) string {
	return "file:" + page.Path(f.Name())
}

func idOf(f *view.File) string {
	if f.Section != nil {
		return ""
	}
	return ` id="` + anchorOf(f) + `"`
}

// sidesOf returns the attributes by which a file's lines are addressed and copied.
func sidesOf(f *view.File) string {
	attributes := fmt.Sprintf(` data-path="%s" data-old-path="%s"`, page.Path(f.Name()), page.Path(f.Old.Name))
	var sides []string
	crlf := []byte("\r\n")
	for side, compared := range [...][]byte{f.Diff.Old, f.Diff.New} {
		stored := f.Sides()[side].Data
		isMostlyCRLF := 2*bytes.Count(stored, crlf) > bytes.Count(stored, crlf[1:])
		if f.Section == nil && isMostlyCRLF && !bytes.Contains(compared, crlf) {
			sides = append(sides, sideClasses[side])
		}
	}
	if sides != nil {
		attributes += ` data-crlf="` + strings.Join(sides, " ") + `"`
	}
	return attributes
}

// tickOf returns a name for the very change of a file, as far as the page shows it.
func tickOf(f *view.File) string {
	hash := sha256.New()
	_, _ = fmt.Fprintf(hash, "%q %q %v", f.Title(), f.Notes, f.Tally)
	for _, data := range [...][]byte{f.Old.Data, f.New.Data, f.Diff.Old, f.Diff.New} {
		_, _ = fmt.Fprintf(hash, " %d ", len(data))
		hash.Write(data)
	}
	return fmt.Sprintf("%.12x", hash.Sum(nil))
}

func (w *writer) body(f *view.File) {
	w.file, w.highlighter = f, highlight.New(f, true, 0)
	w.beginPart("body", rowsOfFile(f))
	for _, note := range f.Notes {
		w.printf("<p class=\"note\">%s</p>\n", page.Text(note))
	}
	arranger := f.Arranger()
	for k := 0; k < len(f.Entries); {
		end, rows := k, 0
		for ; end < len(f.Entries) && rows < linesOfRun; end++ {
			rows += rowsOfEntry(&f.Entries[end])
		}
		w.printf("<div class=\"run\" style=\"--rows:%d\">\n", rows)
		for ; k < end; k++ {
			w.gap(f.GapAbove(k), f.Heading(w.highlighter.Language, k))
			w.hunk(arranger, k)
		}
		w.printf("</div>\n")
	}
	if len(f.Entries) > 0 {
		w.gap(f.GapAbove(len(f.Entries)), nil)
	}
	w.endPart()
}

// rowsOfFile and rowsOfEntry estimate heights, for what is not laid out.
func rowsOfFile(f *view.File) int {
	rows := len(f.Notes)
	for k := range f.Entries {
		rows += rowsOfEntry(&f.Entries[k])
	}
	return rows
}

func rowsOfEntry(e *view.Entry) int {
	return max(e.Old.Count, e.New.Count) + 1
}

func (w *writer) hunk(arranger *view.Arranger, k int) {
	start := len(w.out)
	w.printf("<div class=\"hunk\" tabindex=\"-1\">\n")
	w.highlighter.Begin(&w.file.Entries[k].Hunk)
	arranger.Blocks(k, w.block)
	w.printf("</div>\n")
	if !w.borrows {
		w.hunks[string(w.out[start:])] = k
	} else if same, ok := w.hunks[string(w.out[start:])]; ok {
		w.out = fmt.Appendf(w.out[:start], "<div data-hunk=\"%d\"></div>\n", same)
	}
}

// gap writes a fold. Where it cuts changes out, it says so, and opens to the new side alone.
func (w *writer) gap(g view.Gap, heading []byte) {
	class, label := "", text.Plural(g.New.Count, "unchanged line")
	if g.Differs {
		class, label = " cut", text.Plural(max(g.Old.Count, g.New.Count), "line")+" not shown, with changes"
	}
	if count := len(w.notesAt(g.New.Line+1, g.New.Line+g.New.Count)); count > 0 {
		label += ", " + text.Plural(count, "note")
	}
	if len(heading) > 0 {
		label += "<b>" + page.Text(strings.ReplaceAll(string(heading), "\t", " ")) + "</b>"
	}
	switch {
	case g.New.Count == 0 && !g.Differs:
	case g.New.Count == 0 || w.file.IsExcerpt():
		w.printf("<div class=\"gap%s\">%s</div>\n", class, label)
	case g.New.Count <= shortestFold && !g.Differs:
		w.printf("<div class=\"between\">\n")
		w.rows(w.file.Open(g))
		w.printf("</div>\n")
	default:
		w.printf("<details class=\"fold%s\"><summary>%s</summary>", class, label)
		w.folded(g)
		w.printf("</details>\n")
	}
}

func (w *writer) folded(g view.Gap) {
	b := w.file.Open(g)
	if w.file.Section != nil { // Its lines have two numbers, and are few.
		w.rows(b)
		return
	}
	highlighter := w.highlighter
	if !w.colorsFolds {
		highlighter = highlight.New(w.file, false, 0)
	}
	for rest := b.New; len(rest) > 0; {
		run := rest[:min(len(rest), linesOfRun)]
		if noted := slices.IndexFunc(run, w.hasNote); noted >= 0 {
			run = run[:noted+1]
		}
		rest = rest[len(run):]
		if g.Differs {
			w.printf(`<div class="lines after"`)
		} else {
			w.printf(`<div class="lines" data-old="%d"`, run[0].Number-g.New.Line+g.Old.Line)
		}
		w.printf(` data-new="%d" style="--rows:%d">`, run[0].Number, len(run))
		if !w.borrows {
			w.text(highlighter, b, view.New, run)
		}
		w.printf("</div>")
		w.remarks(run[len(run)-1].Number)
	}
}

package htmlview

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

func (d *document) notesTitle() string {
	return text.Plural(len(d.Notes), "note")
}

func (d *document) readTitle() string {
	return text.Plural(len(d.Read), "file") + " read"
}

// notes lists the notes of a review, each with its code, since its file may have been read and so not be in the page.
func (w *writer) notes() {
	if len(w.Notes) == 0 {
		return
	}
	w.printf("<details class=\"box\" id=\"notes\" data-kind=\"note\" open><summary>%s</summary>\n", w.notesTitle())
	for _, n := range w.Notes {
		place, path := "<b>"+page.Text(n.Place())+"</b>", ` data-path="`+page.Path(n.Path)+`"`
		if n.Outdated {
			place, path = place+" outdated: its code is gone", ""
		} else if slices.ContainsFunc(w.view.Files, func(f *view.File) bool { return f.Name() == n.Path }) {
			place = fmt.Sprintf(`<a href="#%s:%d">%s</a>`, page.Path(n.Path), n.Start, page.Text(n.Place()))
		}
		if n.Resolved {
			place += " resolved"
		}
		w.printf("<section class=\"panel\"%s><h2>%s <small>%s</small></h2>\n", path, place, page.Text(n.ID))
		number := n.Start
		for line := range strings.Lines(n.Code) {
			source := []byte(strings.TrimSuffix(line, "\n"))
			w.cells.Set(&cells.Source{Text: source})
			code := page.AppendCode(nil, &w.cells, source, "mark")
			w.printf("<div data-n=\"%d\"><code>%s</code></div>\n", number, code)
			number++
		}
		w.remark(n)
		w.printf("</section>\n")
	}
	w.printf("</details>\n")
}

// notesAt returns the open notes that end within some lines of the file's new side.
func (w *writer) notesAt(first, last int) (notes []review.Note) {
	for _, n := range w.Notes {
		if first > last || n.Path != w.file.Name() || n.Outdated || n.Resolved {
			continue
		}
		if w.file.StoredLine(view.New, first) <= n.End && n.End <= w.file.StoredLine(view.New, last) {
			notes = append(notes, n)
		}
	}
	return notes
}

func (w *writer) hasNote(line view.Line) bool {
	return len(w.notesAt(line.Number, line.Number)) > 0
}

func (w *writer) remarks(number int) {
	for _, n := range w.notesAt(number, number) {
		w.remark(n)
	}
}

func (w *writer) remark(n review.Note) {
	lines := strings.Split(strings.TrimSpace(n.Text), "\n")
	for i := range lines {
		lines[i] = page.Text(lines[i])
	}
	w.printf("<p class=\"remark\">%s</p>\n", strings.Join(lines, "<br>"))
}

func (w *writer) read() {
	if len(w.Read) == 0 {
		return
	}
	w.printf("<details class=\"box\" id=\"read\" open><summary>%s</summary><ul>\n", w.readTitle())
	for _, path := range w.Read {
		w.printf("<li>%s</li>\n", page.Text(path))
	}
	w.printf("</ul></details>\n")
}

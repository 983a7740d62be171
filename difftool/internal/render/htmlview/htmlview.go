// Package htmlview writes a change as one HTML page, side by side or inline as its reader likes.
package htmlview

import (
	"cmp"
	_ "embed" // For the style sheet and the scripts.
	"fmt"
	"io"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/parallel"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

var (
	//go:embed diff.css
	styleSheet string
	//go:embed folds.js
	foldsScript string
	//go:embed diff.js
	script string
)

const (
	// Colour costs elements, so folds have none if the files that are shown have more bytes than this.
	mostColored = 1 << 20
	// This many rows open quickly as they are, and can be read where no script runs. The rest is deferred.
	mostDrawn = 5000
)

// Options say what a page has besides its view.
type Options struct {
	Title    string // What is compared.
	Preface  string
	TabWidth int
	Colors   map[string]string
	// Findings is HTML that follows the files, and FindingsIndex has its items for the index.
	Findings, FindingsIndex []byte

	// Of a review.
	Read  []string
	Notes []review.Note
}

// A document is what the writers of one page share.
type document struct {
	Options
	view        *view.View
	switches    *view.Switches
	colorsFolds bool
	// A large page defers the places of its repeats, and its files from this one on.
	firstDeferred int
	isLarge       bool
}

func newDocument(v *view.View, options Options) *document {
	d := &document{Options: options, view: v, switches: v.Switches()}
	size, rows := 0, 0
	for _, f := range v.Files {
		size += len(f.Diff.New)
		if rows += rowsOfFile(f); rows <= mostDrawn {
			d.firstDeferred++
		}
	}
	for _, r := range v.Folded() {
		rows += rowsOfSample * len(r.Places)
	}
	d.colorsFolds, d.isLarge = size <= mostColored, rows > mostDrawn
	return d
}

// Write writes the page.
func Write(out io.Writer, v *view.View, options Options) error {
	d := newDocument(v, options)
	opening := writer{document: d, out: []byte(d.shell().Open())}
	opening.summary()
	opening.notes()
	for _, r := range v.Folded() {
		opening.repeat(r)
	}
	if _, err := out.Write(opening.out); err != nil {
		return err
	}
	err := parallel.Write(out, len(v.Files), d.appendFile)
	if err != nil {
		return err
	}
	closing := writer{document: d}
	closing.printf("%s", d.Findings)
	closing.read()
	closing.printf("%s", page.Close(foldsScript+script))
	_, err = out.Write(closing.out)
	return err
}

const keys = `<kbd>j</kbd> <kbd>k</kbd> next and previous change<br>
<kbd>n</kbd> <kbd>p</kbd> next and previous file<br><kbd>r</kbd> tick the file off<br>
<kbd>e</kbd> all folds<br><kbd>v</kbd> inline or side by side<br>`

func (d *document) shell() page.Shell {
	const box = `<label><input type="checkbox" autocomplete="off" %s>%s</label>` + "\n"
	controls := `<output id="ticked"></output>`
	if d.switches.Offered != 0 {
		controls += "<b>Hide</b>"
	}
	for reason, name := range d.switches.Offered.Names() {
		attributes := fmt.Sprintf(`id="hide-%s" aria-label="Hide %[1]s" data-reason="%d"`, name, reason)
		controls += fmt.Sprintf(box, attributes, name)
	}
	return page.Shell{
		Title:    cmp.Or(d.Title, text.Plural(len(d.view.Changed), "file")+" changed"),
		Style:    styleSheet + page.PaletteStyle(d.Colors) + fmt.Sprintf("main { tab-size: %d; }\n", d.TabWidth),
		Index:    d.index(),
		Keys:     keys,
		Controls: controls + fmt.Sprintf(box, `id="inline"`, "<b>Inline</b>"),
	}
}

// summary writes the counts of the change, once for each choice of switches.
func (w *writer) summary() {
	if preface := strings.TrimSpace(strings.TrimPrefix(w.Preface, w.Title)); preface != "" {
		w.printf("<p>%s</p>\n", page.Text(preface))
	}
	if w.isLarge {
		w.printf("<noscript><p>This change is large: without scripts, some of its code is missing.</p></noscript>\n")
	}
	for choice, v := range w.switches.Views {
		if v == nil {
			continue
		}
		w.printf(`<p class="counts"%s>`, hiddenBy(^view.Choices(1<<choice)))
		switch {
		case !v.Differs() && len(w.Read) > 0:
			w.printf("Nothing is left to read.")
		case !v.Differs() && v.Hidden.IsEmpty():
			w.printf("Nothing differs.")
		case len(v.Changed) == 0:
			w.printf("All changes are hidden.")
		default:
			w.printf("<b>%s changed</b> %s", text.Plural(len(v.Changed), "file"), figures("", v.Total()))
		}
		if label := v.Hidden.Label(); label != "" {
			w.printf("<br><small>%s</small>", page.Text(label))
		}
		w.printf("</p>\n")
	}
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

// hiddenBy tells the page's script which choices of switches hide an element. A page opens with the choice of none.
func hiddenBy(choices view.Choices) string {
	switch {
	case choices == 0:
		return ""
	case choices&1 != 0:
		return fmt.Sprintf(` data-hidden-by="%d" hidden`, choices)
	}
	return fmt.Sprintf(` data-hidden-by="%d"`, choices)
}

package htmlview

import (
	"github.com/kindred-diff/kindred/difftool/internal/render/highlight"
	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// repeat writes a rule with its example and its departures, and all its places in a fold.
func (w *writer) repeat(r view.Repeat) {
	w.printf(`<details class="file whole repeat" id="repeat-%d"%s open>`, r.Number, hiddenBy(w.switches.HidingRepeat(r)))
	w.printf("<summary>%s</summary>\n<div class=\"hunk\" tabindex=\"-1\">\n", r.Title())
	for _, s := range r.Samples(false) {
		w.sample(s)
	}
	w.printf("</div>\n<details class=\"fold\"><summary>all %s</summary>\n", text.Plural(len(r.Places), "place"))
	for _, s := range r.Samples(true) {
		if s.Place != "" {
			w.sample(s)
		}
	}
	w.printf("</details>\n</details>\n")
}

func (w *writer) sample(s view.Sample) {
	if s.Label != "" {
		w.printf("<div class=\"gap\">%s<b>%s</b></div>\n", s.Label, page.Text(s.Place))
	}
	if s.Block == nil {
		return
	}
	w.highlighter = highlight.New(s.File, true, 0)
	for side, lines := range [...][]view.Line{s.Block.Old, s.Block.New} {
		for i := range lines {
			w.printf(`<div class="row">`)
			w.cell(s.Block, side, &lines[i], nil)
			w.printf("</div>\n")
		}
	}
}

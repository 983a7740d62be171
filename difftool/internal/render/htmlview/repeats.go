package htmlview

import (
	"slices"

	"github.com/kindred-diff/kindred/difftool/internal/render/highlight"
	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// Most places have a label, an old line and a new one.
const rowsOfSample = 3

// repeat writes a rule with its example and its departures, and all its places in a fold.
func (w *writer) repeat(r view.Repeat) {
	hiding := hiddenBy(w.switches.HidingRepeat(r))
	shown := r.Samples(false)
	const opening = `<details class="box whole repeat" style="--rows:%d" id="repeat-%d"%s open>`
	w.printf(opening, rowsOfSample*len(shown), r.Number, hiding)
	w.printf("<summary>%s</summary>\n<div class=\"hunk\" tabindex=\"-1\">\n", r.Title())
	w.defers = false
	w.samples(shown)
	w.printf("</div>\n<details class=\"fold places\"><summary>all %s</summary>\n", text.Plural(len(r.Places), "place"))
	w.defers = w.isLarge
	w.samples(slices.DeleteFunc(r.Samples(true), func(s view.Sample) bool { return s.Place == "" }))
	w.printf("</details>\n</details>\n")
}

func (w *writer) samples(samples []view.Sample) {
	for run := range slices.Chunk(samples, linesOfRun/rowsOfSample) {
		w.beginPart("run", rowsOfSample*len(run))
		for _, s := range run {
			w.sample(s)
		}
		w.endPart()
	}
}

func (w *writer) sample(s view.Sample) {
	sides := ""
	if s.Place != "" {
		sides = w.sidesOfSample(s.File)
	}
	w.printf(`<div class="sample"%s>`, sides)
	if s.Label != "" {
		w.printf("<div class=\"gap\">%s<b>%s</b></div>\n", s.Label, page.Text(s.Place))
	}
	if s.Block != nil {
		w.file, w.highlighter = s.File, highlight.New(s.File, true, 0)
		for side, lines := range [...][]view.Line{s.Block.Old, s.Block.New} {
			for i := range lines {
				w.cell(s.Block, side, &lines[i], nil)
			}
		}
	}
	w.printf("</div>\n")
}

// sidesOfSample remembers sidesOf, which reads the whole file.
func (w *writer) sidesOfSample(f *view.File) string {
	if w.sides == nil {
		w.sides = map[*view.File]string{}
	}
	if w.sides[f] == "" {
		w.sides[f] = sidesOf(f)
	}
	return w.sides[f]
}

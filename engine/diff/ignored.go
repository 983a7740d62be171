package diff

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/lcs"
)

// unmarkIgnored takes the marks off what differs between two partners only in ways that the options ignore.
func (p *pairer) unmarkIgnored(a, b *row, options *Options) {
	if len(a.Spans)+len(b.Spans) == 0 || a.isLong() || b.isLong() {
		return
	}
	p.split(a)
	p.split(b)
	// With what follows them, two stretches are equal just where the options would call two lines so.
	unmarkEqual := func(x, y Span, next string) {
		oldText, newText := a.Text[x.Start:x.End], b.Text[y.Start:y.End]
		if bytes.Equal(oldText, newText) {
			return
		}
		if options.equal(append(slices.Clip(oldText), next...), append(slices.Clip(newText), next...)) {
			a.unmarkWithin(x)
			b.unmarkWithin(y)
		}
	}
	unmarkEqual(a.gapBefore(0), b.gapBefore(0), ".")
	unmarkEqual(a.gapBefore(len(a.words)), b.gapBefore(len(b.words)), "\n")
	var i, j int
	for _, run := range append(p.alignWords(a.words, b.words), lcs.Run{X: len(a.words), Y: len(b.words)}) {
		for k := 0; run.X-i == run.Y-j && i+k < run.X; k++ {
			unmarkEqual(a.words[i+k].span(), b.words[j+k].span(), ".")
		}
		for k := 1; k < run.Len; k++ {
			unmarkEqual(a.gapBefore(run.X+k), b.gapBefore(run.Y+k), ".")
		}
		i, j = run.X+run.Len, run.Y+run.Len
	}
}

// unmarkWithin drops the marks that lie wholly within a stretch.
func (r *row) unmarkWithin(outer Span) {
	r.Spans = slices.DeleteFunc(r.Spans, func(s Span) bool { return s.Start >= outer.Start && s.End <= outer.End })
}

// unmarkIgnoredInGroup takes the marks off the white space of a re-wrap, if all of that is ignored.
func unmarkIgnoredInGroup(g *group, options *Options) {
	if !options.IgnoreAllSpace {
		return
	}
	for _, r := range slices.Concat(g.deleted, g.inserted) {
		r.Spans = slices.DeleteFunc(r.Spans, func(s Span) bool { return sizeOf(r.Text[s.Start:s.End]) == 0 })
	}
}

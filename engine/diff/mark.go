package diff

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/lcs"
)

// mark records how two partners differ.
func (p *pairer) mark(a, b *row) {
	a.Partner, b.Partner = b.place(), a.place()
	a.Change = Edited
	a.respaced = false
	switch {
	case bytes.Equal(a.Text, b.Text):
		a.Change = Same
	case a.size > 0 && bytes.Equal(unindented(a.Text), unindented(b.Text)):
		a.Change = Reindented
	default:
		p.split(a)
		p.split(b)
		p.markWords(a, b)
		a.reworded = len(a.Spans)+len(b.Spans) > 0
		b.reworded = a.reworded
		markSpace(a, b)
	}
	b.Change = a.Change
}

// markWords marks the words between the kept runs. A run that is likely chance is marked along with them.
func (p *pairer) markWords(a, b *row) {
	runs := p.alignWords(a.words, b.words)
	var i, j int
	for k := range len(runs) + 1 {
		run := lcs.Run{X: len(a.words), Y: len(b.words)}
		if k < len(runs) {
			run = runs[k]
			atStart := run.X+run.Y == 0
			atEnd := run.X+run.Len == len(a.words) && run.Y+run.Len == len(b.words)
			kept := a.words[run.X : run.X+run.Len]
			byChance := a.likeness < markedLikeness || isLoneMark(kept, run.X-i, run.Y-j) || isPartOfWord(a.Text, kept)
			if byChance && !atStart && !atEnd {
				continue
			}
			a.respaced = a.respaced || !bytes.Equal(a.textOf(run.X, run.Len), b.textOf(run.Y, run.Len))
		}
		p.markReplaced(a, b, a.words[i:run.X], b.words[j:run.Y])
		i, j = run.X+run.Len, run.Y+run.Len
	}
}

// textOf returns count words from the first-th, with the white space between them.
func (r *row) textOf(first, count int) []byte {
	return r.Text[r.words[first].start:r.words[first+count-1].end]
}

// markReplaced marks words of a that gave way to words of b.
func (p *pairer) markReplaced(a, b *row, deleted, inserted []word) {
	if len(deleted) == 1 && len(inserted) == 1 {
		if r, ok := respell(deleted[0].of(a.Text), inserted[0].of(b.Text)); ok {
			r.mark(a, b, deleted[0], inserted[0])
			return
		}
	}
	for len(deleted) > 0 && len(inserted) > 0 && markTypo(a, b, deleted[0], inserted[0]) {
		deleted, inserted = deleted[1:], inserted[1:]
	}
	for len(deleted) > 0 && len(inserted) > 0 && markTypo(a, b, deleted[len(deleted)-1], inserted[len(inserted)-1]) {
		deleted, inserted = deleted[:len(deleted)-1], inserted[:len(inserted)-1]
	}
	p.addSpan(a, deleted)
	p.addSpan(b, inserted)
}

// isLoneMark reports whether kept words are one mark of punctuation after a change that is more than one word for
// another.
func isLoneMark(kept []word, deleted, inserted int) bool {
	return weightOf(kept) == 1 && min(deleted, inserted) > 0 && max(deleted, inserted) > 1
}

func (p *pairer) addSpan(r *row, words []word) {
	if len(words) == 0 {
		return
	}
	if r.Spans == nil { // Most lines have one or two.
		if len(p.spans) < 2 {
			p.spans = make([]Span, 64)
		}
		r.Spans = p.spans[:0:2]
		p.spans = p.spans[2:]
	}
	r.Spans = withSpan(r.Spans, Span{int(words[0].start), int(words[len(words)-1].end)})
}

// withSpan adds a span, in order, that overlaps none of the others.
func withSpan(spans []Span, span Span) []Span {
	at := len(spans)
	for at > 0 && spans[at-1].Start > span.Start {
		at--
	}
	return slices.Insert(spans, at, span)
}

// markedWords returns the words of a row that are marked whole.
func (p *pairer) markedWords(r *row) (marked []word) {
	spans := r.Spans
	if len(spans) == 0 {
		return nil
	}
	p.split(r)
	for _, w := range r.words {
		for len(spans) > 0 && spans[0].End < int(w.end) {
			spans = spans[1:]
		}
		if len(spans) > 0 && spans[0].Start <= int(w.start) {
			marked = append(marked, w)
		}
	}
	return marked
}

// unmark takes a stretch out of the marks, with the white space that would be left beside it.
func (r *row) unmark(gone Span) {
	var spans []Span
	for _, span := range r.Spans {
		if span.End <= gone.Start || span.Start >= gone.End {
			spans = append(spans, span)
			continue
		}
		before, after := Span{span.Start, gone.Start}, Span{gone.End, span.End}
		for before.End > before.Start && isSpace(r.Text[before.End-1]) {
			before.End--
		}
		for after.Start < after.End && isSpace(r.Text[after.Start]) {
			after.Start++
		}
		for _, rest := range [...]Span{before, after} {
			if rest.Start < rest.End {
				spans = append(spans, rest)
			}
		}
	}
	r.Spans = spans
}

// refineMarks takes back the marks of a file's deleted lines, and of what they became, that point at no change. It
// runs when all is judged, and makes no line less of an edit.
func (p *pairer) refineMarks(f *File, all rows) {
	for i := range all.deleted {
		switch a := &all.deleted[i]; {
		case a.group != nil && a == a.group.deleted[0]:
			p.narrowTypos(a.group)
			unmarkIgnoredInGroup(a.group, &f.options)
		case a.group == nil && a.partner != nil && f.options.rewritesLines():
			p.unmarkIgnored(a, a.partner, &f.options)
		}
	}
}

// markSpace marks white space that differs at the end of the lines, and between their words if nothing else differs.
func markSpace(a, b *row) {
	i, j := len(a.words), len(b.words) // The gaps are those before these words, and all later ones.
	if len(a.Spans)+len(b.Spans) == 0 && i == j {
		i, j = min(i, 1), min(j, 1)
	}
	for ; i <= len(a.words); i, j = i+1, j+1 {
		gapA, gapB := a.gapBefore(i), b.gapBefore(j)
		if bytes.Equal(a.Text[gapA.Start:gapA.End], b.Text[gapB.Start:gapB.End]) {
			continue
		}
		if gapA.Start < gapA.End {
			a.Spans = append(a.Spans, gapA)
		}
		if gapB.Start < gapB.End {
			b.Spans = append(b.Spans, gapB)
		}
	}
}

// gapBefore returns the white space before the k-th word, or after the last one.
func (r *row) gapBefore(k int) Span {
	gap := Span{0, len(r.Text)}
	if k > 0 {
		gap.Start = int(r.words[k-1].end)
	}
	if k < len(r.words) {
		gap.End = int(r.words[k].start)
	}
	return gap
}

package cells

import (
	"bytes"
	"slices"
)

// trailingSpace returns where the white space at the end of the line begins and ends. Only a CR may follow it.
func (l *Line) trailingSpace() (from, to int) {
	text := bytes.TrimSuffix(l.Text, []byte("␍"))
	from = len(text)
	for from > 0 {
		switch {
		case text[from-1] == ' ' || text[from-1] == '\t':
			from--
		case bytes.HasSuffix(text[:from], []byte(TabMark)) && l.Highlights[from-1] == Changed:
			from -= len(TabMark)
		default:
			return from, len(text)
		}
	}
	return from, len(text)
}

// FlagTrailingSpace highlights the white space at the end of the line as an error.
func (l *Line) FlagTrailingSpace() {
	from, to := l.trailingSpace()
	for i := from; i < to; i++ {
		l.Highlights[i] = Trailing
	}
}

// SpellTrailingSpace draws the white space at the end of the line as dots.
func (l *Line) SpellTrailingSpace() {
	from, to := l.trailingSpace()
	if from == to {
		return
	}
	dots := bytes.Repeat([]byte("·"), to-from)
	l.Text = slices.Replace(l.Text, from, to, dots...)
	l.Highlights = slices.Replace(l.Highlights, from, to, slices.Repeat([]Highlight{Spelled}, len(dots))...)
	l.ascii = false
}

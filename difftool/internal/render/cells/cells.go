// Package cells turns a line of source into text that is safe to show, with a highlight for each byte, and measures
// it in the columns of a terminal.
package cells

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/text"
)

// A Highlight says how a byte is coloured.
type Highlight uint8

// The highlights.
const (
	Plain Highlight = iota
	Comment
	Keyword
	String
	Number
	Name
	Type
	Spelled // It stands for something else: a control character, or a stretch that was left out.
	Echo    // Changed, but as a repeat says.
	Changed
	Trailing // White space at the end of a new line.
)

// TabMark begins a tab that is itself a change, and would else look like the spaces that took its place.
const TabMark = "⇥"

var highlightOf = [...]Highlight{
	token.Comment: Comment, token.Keyword: Keyword, token.String: String, token.Number: Number,
	token.Name: Name, token.Type: Type, token.Word: Plain,
}

// A Source is a line and what is known of it.
type Source struct {
	Text     []byte        // Without its "\n".
	Tokens   []token.Token // For syntax colour. They may reach past the line.
	Offset   int           // Of the line, in the text that the tokens count in.
	Spans    []diff.Span
	Echoes   []diff.Span
	TabWidth int // With 0, tabs stay.
	// SpellMarks spells out the accents and odd spaces within spans, for a change that would else not be seen.
	SpellMarks bool
}

// A Line is ready to show. It reuses its memory from one Set to the next.
type Line struct {
	Text       []byte
	Highlights []Highlight

	ascii            bool
	sourceHighlights []Highlight
	// Text[:measured] is this many columns wide; tabs need to know.
	measured, columns int
}

// Set makes the line from a source. One that is longer than LongLine is cut down to the parts around its spans.
func (l *Line) Set(s *Source) {
	l.Text, l.Highlights = l.Text[:0], l.Highlights[:0]
	l.ascii = true
	l.measured, l.columns = 0, 0
	if len(s.Text) > LongLine {
		l.setLong(s)
		return
	}
	l.add(s, 0, len(s.Text), s.Spans)
}

// add appends s.Text[from:to].
func (l *Line) add(s *Source, from, to int, spans []diff.Span) {
	source := s.Text[from:to]
	l.sourceHighlights = append(l.sourceHighlights[:0], make([]Highlight, len(source))...)
	highlights := l.sourceHighlights
	paint := func(start, end int, highlight Highlight) {
		if start, end = max(start-from, 0), min(end-from, len(highlights)); start < end {
			fill(highlights[start:end], highlight)
		}
	}
	for i := range s.Tokens {
		if t := &s.Tokens[i]; highlightOf[t.Kind] != Plain {
			paint(int(t.Start)-s.Offset, int(t.End)-s.Offset, highlightOf[t.Kind])
		}
	}
	for _, span := range s.Echoes {
		paint(span.Start, span.End, Echo)
	}
	for _, span := range spans {
		paint(span.Start, span.End, Changed)
	}
	for len(source) > 0 {
		n := printablePrefix(source)
		if n > 0 {
			l.Text = append(l.Text, source[:n]...)
			l.Highlights = append(l.Highlights, highlights[:n]...)
		} else {
			n = l.addOdd(source, highlights[0], s)
		}
		source, highlights = source[n:], highlights[n:]
	}
}

// Stride is how many highlights are set, or compared, at once.
const Stride = 8

// Run returns a stride of one highlight.
func (h Highlight) Run() [Stride]Highlight {
	return runs[h]
}

var runs = func() (table [Trailing + 1][Stride]Highlight) {
	for h := range table {
		table[h] = [Stride]Highlight(slices.Repeat([]Highlight{Highlight(h)}, Stride))
	}
	return table
}()

func fill(highlights []Highlight, h Highlight) {
	for run := h.Run(); len(highlights) >= Stride; highlights = highlights[Stride:] {
		*(*[Stride]Highlight)(highlights) = run
	}
	for i := range highlights {
		highlights[i] = h
	}
}

// printablePrefix returns how many bytes at the start are printable ASCII.
func printablePrefix(b []byte) int {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	n := 0
	for ; n+8 <= len(b); n += 8 {
		if word := binary.LittleEndian.Uint64(b[n:]); (word|(word-' '*ones)|(word+ones))&tops != 0 {
			break
		}
	}
	for n < len(b) && b[n] >= ' ' && b[n] < 0x7F {
		n++
	}
	return n
}

// addOdd appends the first character of source, and returns its size.
func (l *Line) addOdd(source []byte, highlight Highlight, s *Source) int {
	if source[0] == '\t' {
		l.addTab(highlight, s.TabWidth)
		return 1
	}
	l.ascii = false
	r, size := utf8.DecodeRune(source)
	spelled := text.Spell(r, size, source[0])
	if spelled == "" && s.SpellMarks && highlight == Changed && (unicode.In(r, unicode.M, unicode.Zs, unicode.Cf) || isJamo(r)) {
		spelled = fmt.Sprintf("<U+%04X>", r)
	}
	if spelled != "" {
		l.addText(spelled, max(highlight, Spelled))
	} else {
		l.addText(string(source[:size]), highlight)
	}
	return size
}

func (l *Line) addTab(highlight Highlight, width int) {
	tab := "\t"
	if width > 0 {
		l.columns += l.Width(l.measured, len(l.Text))
		tab = "                "[:width-l.columns%width]
		l.columns += len(tab)
	}
	if highlight == Changed {
		l.ascii = false
		tab = TabMark + strings.TrimPrefix(tab, " ")
	}
	l.addText(tab, highlight)
	l.measured = len(l.Text)
}

// isJamo reports whether r is part of a Korean syllable in decomposed form.
func isJamo(r rune) bool {
	return r >= 0x1100 && r <= 0x11FF
}

func (l *Line) addText(s string, highlight Highlight) {
	l.Text = append(l.Text, s...)
	start := len(l.Highlights)
	l.Highlights = slices.Grow(l.Highlights, len(s))[:start+len(s)]
	fill(l.Highlights[start:], highlight)
}

// HasChanges reports whether any of Text[from:to] is in a span, or flagged.
func (l *Line) HasChanges(from, to int) bool {
	return slices.ContainsFunc(l.Highlights[from:to], func(h Highlight) bool { return h >= Changed })
}

// AppendCarets appends what goes under Text[from:to] to point at its changes, without spaces at the end.
func (l *Line) AppendCarets(dst []byte, from, to int) []byte {
	start := len(dst)
	for from < to {
		size, width := l.cluster(from, to)
		mark := byte(' ')
		if l.HasChanges(from, from+size) {
			mark = '^'
		}
		for range width {
			dst = append(dst, mark)
		}
		from += size
	}
	return dst[:start+len(bytes.TrimRight(dst[start:], " "))]
}

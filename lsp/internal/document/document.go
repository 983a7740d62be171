// Package document holds a text as an editor has it, and owns every conversion between its positions and bytes.
package document

import (
	"bytes"
	"slices"
	"sort"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"
)

// An Encoding is what the columns of positions count.
type Encoding uint8

// The encodings.
const (
	UTF16 Encoding = iota
	UTF8
)

// Width returns how many columns a text takes. A stray byte takes one.
func (e Encoding) Width(text []byte) int {
	if e == UTF8 {
		return len(text)
	}
	width := 0
	for _, r := range string(text) {
		width += utf16.RuneLen(r)
	}
	return width
}

// offset returns where a column of a line begins. One within a character stands for that character.
func (e Encoding) offset(line []byte, column uint32) int {
	at, left := 0, int64(column)
	for at < len(line) {
		r, size := utf8.DecodeRune(line[at:])
		if e == UTF8 {
			left -= int64(size)
		} else {
			left -= int64(utf16.RuneLen(r))
		}
		if left < 0 {
			break
		}
		at += size
	}
	return at
}

// A Document is an immutable text. As in the protocol, its lines end in "\n", "\r\n" or "\r".
type Document struct {
	text     []byte
	starts   []int // Of each line. After a final line break comes an empty line.
	encoding Encoding
}

// New returns a document that keeps text.
func New(text []byte, encoding Encoding) *Document {
	starts := make([]int, 1, bytes.Count(text, []byte{'\n'})+1)
	for i, c := range text {
		if c == '\n' || c == '\r' && (i+1 == len(text) || text[i+1] != '\n') {
			starts = append(starts, i+1)
		}
	}
	return &Document{text, starts, encoding}
}

// Text returns the whole text.
func (d *Document) Text() []byte {
	return d.text
}

// Lines returns count lines from line number first, with their breaks, as far as they exist.
func (d *Document) Lines(first, count int) []byte {
	return d.text[d.start(first):d.start(first+count)]
}

// Line returns a line without its break.
func (d *Document) Line(number int) []byte {
	return bytes.TrimRight(d.Lines(number, 1), "\r\n")
}

func (d *Document) start(line int) int {
	if line >= len(d.starts) {
		return len(d.text)
	}
	return d.starts[max(line, 0)]
}

// Offset returns the byte at a position. One past the end of its line, or of the text, stands for that end.
func (d *Document) Offset(p protocol.Position) int {
	line := int(min(p.Line, uint32(len(d.starts))))
	return d.start(line) + d.encoding.offset(d.Line(line), p.Character)
}

// Position returns the position of a byte.
func (d *Document) Position(offset int) protocol.Position {
	line := sort.SearchInts(d.starts, offset+1) - 1
	text := d.Line(line)
	column := d.encoding.Width(text[:min(offset-d.starts[line], len(text))])
	return protocol.Position{Line: uint32(line), Character: uint32(column)}
}

// Replace returns the document with the text of a range replaced.
func (d *Document) Replace(r protocol.Range, text string) *Document {
	from, to := d.Offset(r.Start), d.Offset(r.End)
	return New(slices.Concat(d.text[:min(from, to)], []byte(text), d.text[max(from, to):]), d.encoding)
}

// Range returns the range of count lines, up to the last one's break. With no lines, it is the line at the gap.
func (d *Document) Range(first, count int) protocol.Range {
	end := len(d.starts) - 1
	if end > 0 && d.starts[end] == len(d.text) { // Some editors do not show the empty line after a final break.
		end--
	}
	first, last := min(first, end), min(first+max(count, 1)-1, end)
	return protocol.Range{Start: protocol.Position{Line: uint32(first)}, End: d.Position(d.starts[last] + len(d.Line(last)))}
}

// Marked is Range without the indentation at its start.
func (d *Document) Marked(first, count int) protocol.Range {
	r := d.Range(first, count)
	line := d.Line(int(r.Start.Line))
	if code := bytes.TrimLeft(line, " \t"); len(code) > 0 {
		r.Start.Character = uint32(len(line) - len(code))
	}
	return r
}

// Edit returns the edit that replaces count whole lines with text, whose "\n" become the document's own line break.
func (d *Document) Edit(first, count int, text []byte) protocol.TextEdit {
	if lineBreak := d.Lines(0, 1)[len(d.Line(0)):]; len(lineBreak) > 0 {
		text = bytes.ReplaceAll(text, []byte{'\n'}, lineBreak)
	}
	return protocol.TextEdit{Range: d.Span(first, count), NewText: string(text)}
}

// Span returns the range of count whole lines with their breaks, as far as they exist.
func (d *Document) Span(first, count int) protocol.Range {
	return protocol.Range{Start: d.Position(d.start(first)), End: d.Position(d.start(first + count))}
}

// Touched returns the lines that a range touches. One that ends at the start of a line leaves that line out.
func (d *Document) Touched(r protocol.Range) (first, count int) {
	from, to := d.Offset(r.Start), d.Offset(r.End)
	start, end := d.Position(min(from, to)), d.Position(max(from, to))
	if end.Character == 0 && end.Line > start.Line {
		end.Line--
	}
	return int(start.Line), int(end.Line-start.Line) + 1
}

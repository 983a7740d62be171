package text

import (
	"bytes"
	"sort"
)

// Lines is a text whose lines can be looked up by number, from 0.
type Lines struct {
	text   []byte
	starts []int // Where each line starts, and where the last one ends.
}

// IndexLines finds the lines of a text.
func IndexLines(text []byte) Lines {
	starts := make([]int, 1, bytes.Count(text, []byte("\n"))+2)
	for line := range bytes.Lines(text) {
		starts = append(starts, starts[len(starts)-1]+len(line))
	}
	return Lines{text, starts}
}

// Slice returns the lines in [from, to). Those past the end, as in a file that has changed since, are empty.
func (l Lines) Slice(from, to int) []byte {
	return l.text[l.Start(from):l.Start(to)]
}

// From returns a line and all that follow it.
func (l Lines) From(line int) []byte {
	return l.text[l.Start(line):]
}

// Count returns how many lines there are.
func (l Lines) Count() int {
	return len(l.starts) - 1
}

// Line returns one line, with its line break.
func (l Lines) Line(line int) []byte {
	return l.Slice(line, line+1)
}

// At returns the line that holds an offset.
func (l Lines) At(offset int) int {
	return sort.SearchInts(l.starts, offset+1) - 1
}

// Start returns the offset of a line.
func (l Lines) Start(line int) int {
	return l.starts[min(max(line, 0), len(l.starts)-1)]
}

// IsBlank reports whether a text has nothing but ASCII white space.
func IsBlank(data []byte) bool {
	return len(bytes.Trim(data, " \t\r\n\v\f")) == 0
}

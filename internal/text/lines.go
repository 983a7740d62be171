package text

import "bytes"

// Lines is a text whose lines can be looked up by number, from 0.
type Lines struct {
	text   []byte
	starts []int // Where each line starts, and where the last one ends.
}

// IndexLines finds the lines of a text.
func IndexLines(text []byte) Lines {
	starts := []int{0}
	for line := range bytes.Lines(text) {
		starts = append(starts, starts[len(starts)-1]+len(line))
	}
	return Lines{text, starts}
}

// Slice returns the lines in [from, to). Those past the end, as in a file that has changed since, are empty.
func (l Lines) Slice(from, to int) []byte {
	return l.text[l.start(from):l.start(to)]
}

// From returns a line and all that follow it.
func (l Lines) From(line int) []byte {
	return l.text[l.start(line):]
}

func (l Lines) start(line int) int {
	return l.starts[min(max(line, 0), len(l.starts)-1)]
}

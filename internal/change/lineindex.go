package change

import (
	"bytes"
	"sort"

	"github.com/kindred-diff/kindred/engine/diff"
)

// A lineIndex finds the lines of a text by their numbers, from 0.
type lineIndex struct {
	text   []byte
	starts []int // Of each line, and then the end of the text.
}

func indexLines(text []byte) lineIndex {
	starts := []int{0}
	for line := range bytes.Lines(text) {
		starts = append(starts, starts[len(starts)-1]+len(line))
	}
	return lineIndex{text, starts}
}

func (x lineIndex) count() int {
	return len(x.starts) - 1
}

func (x lineIndex) line(number int) []byte {
	return x.text[x.starts[number]:x.starts[number+1]]
}

func (x lineIndex) numberAt(offset int) int {
	return sort.SearchInts(x.starts, offset+1) - 1
}

func (x lineIndex) rangeOf(s lineSpan) diff.Range {
	return diff.Range{Line: s.first, Count: s.end - s.first, Start: x.starts[s.first], End: x.starts[s.end]}
}

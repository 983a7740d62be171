package audit

import (
	"bytes"
	"hash/maphash"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
)

// A lineMap gives, for each line of a past version of a file, its number at HEAD, or gone.
type lineMap []int32

const gone = -1

func countLines(text []byte) int {
	count := bytes.Count(text, []byte{'\n'})
	if len(text) > 0 && text[len(text)-1] != '\n' {
		count++
	}
	return count
}

func identity(lines int) lineMap {
	m := make(lineMap, lines)
	for i := range m {
		m[i] = int32(i)
	}
	return m
}

func compare(oldText, newText []byte) *diff.File {
	return diff.Compare(oldText, newText, diff.Options{IgnoreTrailingCR: hasCR(oldText) != hasCR(newText)})
}

func hasCR(text []byte) bool {
	return bytes.IndexByte(text, '\r') >= 0
}

// before returns the map of the old side of a difference, given that of its new side.
func (m lineMap) before(d *diff.File) lineMap {
	old := make(lineMap, 0, len(m))
	done := 0
	for _, e := range d.Edits {
		old = append(old, m[done:e.New.Line]...)
		for range e.Old.Count {
			old = append(old, gone)
		}
		done = e.New.Line + e.New.Count
	}
	old = append(old, m[done:]...)
	for _, run := range movedRuns(d) {
		copy(old[run.old:], m[run.new:run.new+run.count])
	}
	return old
}

// A run is lines that a difference deletes and inserts, but that are the same besides their indentation.
type run struct {
	old, new, count int
}

// A changedLine is a deleted or an inserted one.
type changedLine struct {
	number, edit int
	hash         uint64 // Of its text, trimmed.
}

var seed = maphash.MakeSeed()

func changedLines(d *diff.File, text []byte, side func(*diff.Edit) diff.Range) []changedLine {
	count := 0
	for i := range d.Edits {
		count += side(&d.Edits[i]).Count
	}
	lines := make([]changedLine, 0, count)
	for i := range d.Edits {
		r := side(&d.Edits[i])
		for line := range bytes.Lines(text[r.Start:r.End]) {
			lines = append(lines, changedLine{r.Line, i, maphash.Bytes(seed, bytes.TrimSpace(line))})
			r.Line++
		}
	}
	return lines
}

// movedRuns returns the lines that were only indented otherwise, or moved as a block. No two runs share a line.
func movedRuns(d *diff.File) []run {
	deleted := changedLines(d, d.Old, func(e *diff.Edit) diff.Range { return e.Old })
	if len(deleted) == 0 {
		return nil
	}
	inserted := changedLines(d, d.New, func(e *diff.Edit) diff.Range { return e.New })
	// The inserted lines with one text form a chain. An index is stored plus 1, so that 0 ends it.
	first, next := make(map[uint64]int, len(inserted)), make([]int, len(inserted))
	for k, line := range slices.Backward(inserted) {
		next[k] = first[line.hash]
		first[line.hash] = k + 1
	}
	var runs []run
	isTaken := make([]bool, len(inserted))
	for i := 0; i < len(deleted); {
		start, longest := 0, 0
		k := first[deleted[i].hash] - 1
		for tried := 0; k >= 0 && tried < maxPlacesTried; tried++ {
			count := runLength(deleted[i:], inserted[k:], isTaken[k:])
			if count > longest && (count >= leastMovedLines || deleted[i].edit == inserted[k].edit) {
				start, longest = k, count
			}
			k = next[k] - 1
		}
		if longest > 0 {
			runs = append(runs, run{deleted[i].number, inserted[start].number, longest})
		}
		for k := range longest {
			isTaken[start+k] = true
		}
		i += max(longest, 1)
	}
	return runs
}

func runLength(deleted, inserted []changedLine, isTaken []bool) int {
	n := 0
	for n < min(len(deleted), len(inserted)) && !isTaken[n] && deleted[n].hash == inserted[n].hash &&
		deleted[n].edit == deleted[0].edit && inserted[n].edit == inserted[0].edit {
		n++
	}
	return n
}

// at is m[line], with the lines before the first and after the last of a file of so many lines at HEAD.
func (m lineMap) at(line, headLines int) (number int, isKept bool) {
	switch {
	case line < 0:
		return -1, true
	case line >= len(m):
		return headLines, true
	}
	return int(m[line]), m[line] != gone
}

// locate returns where some lines are at HEAD, if they still stand together and next to a neighbour of theirs. For no
// lines at all, both neighbours must still meet.
func (m lineMap) locate(r diff.Range, headLines int) (line int, stands bool) {
	above, hasAbove := m.at(r.Line-1, headLines)
	below, hasBelow := m.at(r.Line+r.Count, headLines)
	if r.Count == 0 {
		return below, hasAbove && hasBelow && above+1 == below
	}
	first := int(m[r.Line])
	for i, number := range m[r.Line : r.Line+r.Count] {
		if number == gone || int(number) != first+i {
			return 0, false
		}
	}
	return first, hasAbove && above+1 == first || hasBelow && below == first+r.Count
}

// near returns a line at HEAD that is about where some lines were.
func (m lineMap) near(r diff.Range) int {
	for _, number := range m[r.Line : r.Line+r.Count] {
		if number != gone {
			return int(number)
		}
	}
	for _, number := range slices.Backward(m[:r.Line]) {
		if number != gone {
			return int(number) + 1
		}
	}
	return 0
}

// reindented returns old lines with the indentation that the lines which replaced them have been given since.
func reindented(old, then, now []byte) []byte {
	from, to := indentOf(then), indentOf(now)
	if bytes.Equal(from, to) {
		return bytes.Clone(old)
	}
	var out []byte
	for line := range bytes.Lines(old) {
		if rest, ok := bytes.CutPrefix(line, from); ok && len(bytes.TrimSpace(rest)) > 0 {
			out = append(out, to...)
			line = rest
		}
		out = append(out, line...)
	}
	return out
}

// indentOf returns that of the first line that is not blank.
func indentOf(text []byte) []byte {
	space := text[:len(text)-len(bytes.TrimLeft(text, " \t\r\n"))]
	return space[bytes.LastIndexByte(space, '\n')+1:]
}

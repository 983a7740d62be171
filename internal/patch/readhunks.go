package patch

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/internal/change"
)

// A File is the diff of one file. Its lines have neither colour nor "\n".
type File struct {
	Header [][]byte
	Hunks  []Hunk
	// Parents is how many columns of signs its lines have: 1, or more for a merge.
	Parents int
	// Graph is what git log --graph drew before each line, with its colours.
	Graph []byte

	pair change.Pair // Without contents.
}

// A Hunk is a line that starts with "@@", and those that belong to it.
type Hunk struct {
	change.Part // Of a merge, the old side is the first parent.
	Header      []byte
	Lines       [][]byte // With their signs. One that starts with a backslash says that the last has no newline.
}

// file reads from a line that may start a diff, and returns nil if it is none.
func (r *Reader) file() *File {
	f := &File{Parents: 1, Graph: r.graph}
	if !r.header(f) {
		return nil
	}
	for {
		line, ok := r.peek()
		if !ok || !has(line, "@@") {
			break
		}
		r.take()
		if !r.hunk(f, line) {
			return nil
		}
	}
	hasNames := has(f.Header[len(f.Header)-1], "+++ ")
	if hasNames != (len(f.Hunks) > 0) || len(r.held) > r.limit {
		return nil
	}
	return f
}

// parseRange reads "12,3" or "12", and returns the first line from 0.
func parseRange(field []byte) (line, count int, ok bool) {
	start, length, hasLength := strings.Cut(string(field), ",")
	if !hasLength {
		length = "1"
	}
	first, startErr := strconv.ParseUint(start, 10, 30)
	lines, lengthErr := strconv.ParseUint(length, 10, 30)
	line = int(first) - min(int(lines), 1)
	return line, int(lines), startErr == nil && lengthErr == nil && line >= 0
}

func (r *Reader) hunk(f *File, header []byte) bool {
	marks := header[:len(header)-len(bytes.TrimLeft(header, "@"))]
	ranges, heading, closed := bytes.Cut(header[len(marks):], marks)
	fields := bytes.Fields(ranges)
	if !closed || len(fields) != len(marks) || len(f.Hunks) > 0 && f.Parents != len(marks)-1 {
		return false
	}
	f.Parents = len(marks) - 1
	h := Hunk{Header: header, Part: change.Part{Heading: bytes.TrimSpace(heading)}}
	var oldOK, newOK bool
	h.OldLine, h.OldCount, oldOK = parseRange(fields[0][1:])
	h.NewLine, h.NewCount, newOK = parseRange(fields[f.Parents][1:])
	if !oldOK || !newOK {
		return false
	}
	if f.Parents > 1 {
		r.mergeLines(&h, f.Parents)
	} else if !r.lines(&h) || len(f.Hunks) > 0 && !f.Hunks[len(f.Hunks)-1].precedes(&h) {
		return false
	}
	if r.isSkimming() {
		f.Hunks = f.Hunks[:0] // The next is only held against this one.
	}
	f.Hunks = append(f.Hunks, h)
	return true
}

func (h *Hunk) precedes(next *Hunk) bool {
	return h.OldLine+h.OldCount <= next.OldLine && h.NewLine+h.NewCount <= next.NewLine
}

// lines reports whether they are as many as the header says, and change something. Those of --word-diff do not.
func (r *Reader) lines(h *Hunk) bool {
	oldLeft, newLeft := h.OldCount, h.NewCount
	changes := false
	for {
		line, ok := r.peek()
		complete := oldLeft == 0 && newLeft == 0
		if !ok || complete && !has(line, `\`) {
			return complete && changes
		}
		if len(line) == 0 { // As diff.suppressBlankEmpty has it.
			line = []byte{' '}
		}
		switch sign := line[0]; {
		case sign == ' ' && oldLeft > 0 && newLeft > 0:
			oldLeft, newLeft = oldLeft-1, newLeft-1
		case sign == '-' && oldLeft > 0:
			oldLeft, changes = oldLeft-1, true
		case sign == '+' && newLeft > 0:
			newLeft, changes = newLeft-1, true
		case sign != '\\' || len(h.Lines) == 0:
			return false
		}
		r.takeInto(&h.Lines, line)
	}
}

// takeInto keeps only the latest line of a diff that is being skimmed.
func (r *Reader) takeInto(lines *[][]byte, line []byte) {
	r.take()
	if r.isSkimming() {
		*lines = (*lines)[:0]
	}
	*lines = append(*lines, line)
}

// mergeLines goes by the signs, as git leaves lines out of a merge's hunk that its header counts.
func (r *Reader) mergeLines(h *Hunk, parents int) {
	for {
		line, ok := r.peek()
		if !ok || len(line) < parents || len(bytes.Trim(line[:parents], " +-")) > 0 {
			return
		}
		r.takeInto(&h.Lines, line)
	}
}

// DropHunks leaves out the hunks whose two texts are as good as the same. A file that is added or deleted stays whole.
func (f *File) DropHunks(same func(oldText, newText []byte) bool) {
	if f.pair.Old.Exists() && f.pair.New.Exists() {
		f.Hunks = slices.DeleteFunc(f.Hunks, func(h Hunk) bool {
			alone := File{Hunks: []Hunk{h}}
			return same(alone.textWithout('+'), alone.textWithout('-'))
		})
	}
}

// Pair returns the two sides, as far as the hunks show them. Those of a merge are left empty.
func (f *File) Pair() change.Pair {
	pair := f.pair
	if f.Parents > 1 {
		return pair
	}
	pair.Old.Data = f.textWithout('+')
	pair.New.Data = f.textWithout('-')
	for _, hunk := range f.Hunks {
		pair.Parts = append(pair.Parts, hunk.Part)
	}
	return pair
}

// textWithout joins the lines of one side: all but those with the other side's sign.
func (f *File) textWithout(sign byte) []byte {
	var data []byte
	noNewline := false
	for _, hunk := range f.Hunks {
		for k, line := range hunk.Lines {
			if line[0] != sign && line[0] != '\\' {
				data = append(data, line[1:]...)
				data = append(data, '\n')
				noNewline = len(line) > 1 && k+1 < len(hunk.Lines) && hunk.Lines[k+1][0] == '\\'
			}
		}
	}
	if noNewline {
		return data[:len(data)-1]
	}
	return data
}

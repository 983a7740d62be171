// Package patch writes and reads unified diffs.
//
// [Write] prints pairs of files byte for byte, for git apply and patch(1). A [Reader] finds the diffs in what git
// hands to a pager: coloured or not, among commit messages and any other text.
package patch

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/kindred-diff/kindred/internal/fileio"
)

// An Item is the diff of one file, or else text that is no diff, or one that does not add up.
type Item struct {
	Raw  []byte // The input as it came. It is valid until the next item is read.
	File *File
}

// A Reader cuts its input into items, and loses none of it.
type Reader struct {
	// Colored says whether a diff so far came in colour.
	Colored bool

	in      *bufio.Reader
	limit   int
	err     error
	held    []byte // The item being read, and then a line that is not yet part of one.
	taken   int    // Where that line starts.
	skimsAt int    // Past so many bytes of an item, its lines are checked but not kept.
	midLine bool   // The last item ended within a line that was too long to be a header.
	started bool
	colored bool // Of the file being read.
	foreign bool // Its colours are not git's, so they cannot be told from any that the file holds.

	graph      []byte // What each line of the file being read begins with.
	graphWidth int    // Before the last commit.
}

// The lines of a diff take several times its bytes. Those of a larger one are kept only once it is known to end within
// the limit.
const mostUnchecked = 4 << 20

// NewReader returns a Reader that takes a file's diff for mere text once it is larger than limit.
func NewReader(r io.Reader, limit int) *Reader {
	return &Reader{in: bufio.NewReaderSize(r, 64<<10), limit: limit, skimsAt: min(limit, mostUnchecked)}
}

// Next returns the next item, or io.EOF. Text comes line by line, as soon as it can be told from a diff.
func (r *Reader) Next() (Item, error) {
	if !r.started {
		r.started = true
		r.followByteOrderMark()
	}
	r.held, r.taken = append(r.held[:0], r.line()...), 0
	r.fill(0)
	if len(r.line()) == 0 {
		return Item{}, r.err
	}
	startsLine := !r.midLine
	r.graph = nil
	if startsLine {
		r.graph = r.graphBefore(r.line())
	}
	start := r.line()[len(r.graph):]
	r.colored = start[0] == escape
	r.foreign = r.colored && !bytes.Contains(start, []byte(reset))
	for colorLength(start) > 0 {
		start = start[colorLength(start):]
	}
	var file *File
	if startsLine && (has(start, "diff --") || has(start, "--- ") || isMercurialStart(start)) {
		file = r.file()
	}
	if file != nil && r.isSkimming() {
		file = r.readAgain()
	}
	if r.taken == 0 {
		r.take()
	}
	r.midLine = r.held[r.taken-1] != '\n'
	r.Colored = r.Colored || file != nil && r.colored
	return Item{r.held[:r.taken], file}, nil
}

func (r *Reader) isSkimming() bool {
	return r.taken > r.skimsAt
}

// readAgain returns the file that has been skimmed.
func (r *Reader) readAgain() *File {
	again := *r
	again.in, again.err = bufio.NewReader(bytes.NewReader(r.held[:r.taken])), nil
	again.held, again.taken, again.skimsAt = r.held[:0], 0, r.limit // Each byte is read back into its own place.
	return again.file()
}

// followByteOrderMark decodes a patch that Windows saved.
func (r *Reader) followByteOrderMark() {
	first, err := r.in.Peek(1)
	r.err = err
	if err == nil && first[0] >= 0xEF {
		r.in = bufio.NewReaderSize(transform.NewReader(r.in, unicode.BOMOverride(transform.Nop)), r.in.Size())
	}
}

// fill reads until the line is a whole line or longer than most bytes.
func (r *Reader) fill(most int) {
	for r.err == nil && len(r.line()) <= most && !bytes.HasSuffix(r.line(), []byte{'\n'}) {
		chunk, err := r.in.ReadSlice('\n')
		r.held = append(fileio.Grow(r.held, len(chunk), r.limit+2*r.in.Size()), chunk...)
		if !errors.Is(err, bufio.ErrBufferFull) {
			r.err = err
		}
	}
}

// peek returns a copy of the next line, without graph, git's colours and its "\n". It fails at the end, past the
// limit, and where the graph changes.
func (r *Reader) peek() (line []byte, ok bool) {
	r.fill(r.limit - r.taken)
	if len(r.line()) == 0 || len(r.held) > r.limit {
		return nil, false
	}
	line, ok = bytes.CutPrefix(bytes.TrimSuffix(r.line(), []byte{'\n'}), r.graph)
	if !ok {
		return nil, false
	}
	if r.foreign {
		return WithoutColors(line), true
	}
	if r.colored {
		return withoutColor(line), true
	}
	if r.isSkimming() {
		return line, true
	}
	return bytes.Clone(line), true
}

func (r *Reader) take() {
	r.taken = len(r.held)
}

func (r *Reader) line() []byte {
	return r.held[r.taken:]
}

func has(line []byte, prefix string) bool {
	return len(line) >= len(prefix) && string(line[:len(prefix)]) == prefix
}

const escape = 0x1b

// colorLength returns the length of the colour sequence that text starts with, or 0.
func colorLength(text []byte) int {
	if !has(text, "\x1b[") {
		return 0
	}
	for n := 2; n < len(text); n++ {
		if c := text[n]; c == 'm' {
			return n + 1
		} else if c != ';' && (c < '0' || c > '9') {
			break
		}
	}
	return 0
}

// withoutColor takes out git's colours, and leaves those that are part of a file. Git ends each colour before it
// starts another, and puts only white space between the two.
func withoutColor(line []byte) []byte {
	out, inText := make([]byte, 0, len(line)), false
	for len(line) > 0 {
		n := colorLength(line)
		switch {
		case has(line, reset):
			inText = false
		case n > 0 && !inText:
			inText = true
		default:
			n = 1 + bytes.IndexByte(line[1:], escape)
			if n == 0 {
				n = len(line)
			}
			inText = inText || len(out) == 0 || len(bytes.TrimSpace(line[:n])) > 0
			out = append(out, line[:n]...)
		}
		line = line[n:]
	}
	return out
}

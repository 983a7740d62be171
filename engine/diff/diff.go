// Package diff says what changed between texts, for a reader.
//
// [Compare] finds the heaviest common subsequence of lines, where a line weighs what it says, so that a diff never
// lines up on a stray brace. It then puts blocks that can slide where a person would, and folds light kept lines into
// the rewrite that they interrupt. [Explain] goes on to find what each changed line became, which of its words
// changed, and which blocks moved, also between files.
package diff

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"sync"
)

// Options are the choices of a comparison. The zero value is the weighted diff of the exact bytes.
type Options struct {
	// Minimal asks for the fewest changed lines: all weigh the same, and none are folded.
	Minimal bool
	// Weight, if set, is given a line without its line break and its standard weight, 1 plus its bytes that are not
	// white space, and returns the weight to use. Less than 1 counts as 1.
	Weight func(line []byte, standard int) int

	IgnoreAllSpace    bool
	IgnoreSpaceChange bool // Runs of white space are alike, and at the end of a line like none.
	IgnoreCase        bool
	IgnoreTrailingCR  bool
	IgnoreBlankLines  bool // Hunks that change only blank lines are left out.
}

// A Range is Count whole lines of a text from line number Line, counted from 0. They are the bytes from Start to End.
type Range struct {
	Line, Count int
	Start, End  int
}

// An Edit replaces lines of the old text with lines of the new. One of the two may be empty.
type Edit struct {
	Old, New Range
	// Deleted and Inserted describe the lines of Old and New, once Explain has run.
	Deleted, Inserted []Line
}

// A File is the difference between two texts.
type File struct {
	Old, New []byte
	Edits    []Edit // In order, with at least one kept line between any two.
	// Exact is false if a search was cut short. The edits are then still right, but perhaps more than needed, and
	// Explain may have missed moves.
	Exact bool

	ignoreBlankLines bool
}

// maxSteps caps the search for the best alignment of one file at about a second.
const maxSteps = 60_000_000

// Compare returns the difference between two texts, each under 2 GiB. It keeps them, and does not change them.
func Compare(oldText, newText []byte, options Options) *File {
	f := &File{Old: oldText, New: newText, Exact: true, ignoreBlankLines: options.IgnoreBlankLines}
	head, tail := commonEnds(oldText, newText)
	if head == len(oldText) && head == len(newText) {
		return f
	}
	line := bytes.Count(oldText[:head], newline)
	a := aligners.Get().(*aligner)
	f.Edits, f.Exact = a.align(f, Range{line, 0, head, len(oldText) - tail}, Range{line, 0, head, len(newText) - tail}, &options)
	aligners.Put(a)
	f.slide(&options)
	if !options.Minimal {
		f.fold(&options)
	}
	return f
}

var (
	aligners = sync.Pool{New: func() any { return new(aligner) }}
	newline  = []byte{'\n'}
)

// commonEnds returns how many bytes of whole lines the texts share at the start, and then at the end.
// Most lines of most pairs are there, and are never split or hashed.
func commonEnds(a, b []byte) (head, tail int) {
	shorter := min(len(a), len(b))
	head = commonPrefix(a, b)
	if head == len(a) && head == len(b) {
		return head, 0
	}
	head = bytes.LastIndexByte(a[:head], '\n') + 1
	for _, step := range [...]int{2048, 64, 1} {
		for head+tail+step <= shorter && bytes.Equal(a[len(a)-tail-step:len(a)-tail], b[len(b)-tail-step:len(b)-tail]) {
			tail += step
		}
	}
	startsLine := func(text []byte) bool { return tail == len(text) || text[len(text)-tail-1] == '\n' }
	if !startsLine(a) || !startsLine(b) {
		tail = len(a) - lineAfter(a, len(a)-tail)
	}
	return head, tail
}

// commonPrefix is quick both where the texts differ at once and where they agree for long.
func commonPrefix(a, b []byte) int {
	const stride = 256
	n, shorter := 0, min(len(a), len(b))
	for ; n+8 <= shorter; n += 8 {
		if difference := binary.LittleEndian.Uint64(a[n:]) ^ binary.LittleEndian.Uint64(b[n:]); difference != 0 {
			return n + bits.TrailingZeros64(difference)/8
		}
		for n%stride == 32 && n+8+stride <= shorter && bytes.Equal(a[n+8:n+8+stride], b[n+8:n+8+stride]) {
			n += stride
		}
	}
	for n < shorter && a[n] == b[n] {
		n++
	}
	return n
}

// lineAfter returns where the line that holds text[at] ends, its line break included.
func lineAfter(text []byte, at int) int {
	if n := bytes.IndexByte(text[at:], '\n'); n >= 0 {
		return at + n + 1
	}
	return len(text)
}

// lineBefore returns the start of the line that ends at text[at], where at is above 0.
func lineBefore(text []byte, at int) int {
	return bytes.LastIndexByte(text[:at-1], '\n') + 1
}

// through returns the range from the start of r to the end of last.
func (r Range) through(last Range) Range {
	return Range{r.Line, last.Line + last.Count - r.Line, r.Start, last.End}
}

func joined(first, last Edit) Edit {
	return Edit{Old: first.Old.through(last.Old), New: first.New.through(last.New)}
}

// keptBetween returns how many lines lie between two edits.
func keptBetween(first, next *Edit) int {
	return next.Old.Line - first.Old.Line - first.Old.Count
}

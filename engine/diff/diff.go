package diff

import (
	"bytes"
	"sync"

	"github.com/kindred-diff/kindred/engine/token"
)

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
	// Screening is set by CompareForReader.
	Screening Screening

	// Language, if set before Explain, decides which white space has meaning. Without it, none has.
	Language *token.Language
	// Excerpts, if any, say that the texts are not whole files but these stretches of them, one after the other.
	Excerpts []Hunk

	options Options
}

// Compare returns the difference between two texts, each under 2 GiB. It keeps them, and does not change them.
func Compare(oldText, newText []byte, options Options) *File {
	f := &File{Old: oldText, New: newText, Exact: true, options: options}
	head, tail := commonEnds(oldText, newText)
	if head == len(oldText) && head == len(newText) {
		return f
	}
	line := bytes.Count(oldText[:head], newline)
	oldPart := Range{Line: line, Start: head, End: len(oldText) - tail}
	newPart := Range{Line: line, Start: head, End: len(newText) - tail}
	a := aligners.Get().(*aligner)
	f.Edits, f.Exact = a.align(f, oldPart, newPart, &options)
	aligners.Put(a)
	f.slide(&options)
	if !options.Minimal {
		f.fold(&options)
	}
	return f
}

var aligners = sync.Pool{New: func() any { return new(aligner) }}

// of returns the range's bytes in its text.
func (r Range) of(text []byte) []byte {
	return text[r.Start:r.End]
}

// through returns the range from the start of r to the end of last.
func (r Range) through(last Range) Range {
	return Range{r.Line, last.Line + last.Count - r.Line, r.Start, last.End}
}

// lines returns how many lines the edit deletes and inserts.
func (e *Edit) lines() int {
	return e.Old.Count + e.New.Count
}

// replaces reports whether the edit both deletes and inserts.
func (e *Edit) replaces() bool {
	return e.Old.Count > 0 && e.New.Count > 0
}

// joined returns one edit in place of two and the kept lines between them.
func joined(first, last Edit) Edit {
	return Edit{Old: first.Old.through(last.Old), New: first.New.through(last.New)}
}

// keptBetween returns how many lines lie between two edits.
func keptBetween(first, next *Edit) int {
	return next.Old.Line - first.Old.Line - first.Old.Count
}

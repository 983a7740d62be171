package diff

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
)

// A Screening tells how [CompareForReader] decided whether two texts are worth aligning.
type Screening struct {
	// Rewritten says that they are not. The file then has one edit, whose lines have no partners but in other files.
	Rewritten bool
	// Stage is the one that decided. "size": they are too small, or too large, to judge. "samples": they plainly share
	// text. "histogram" and "kernel": the cascade's bound on their shared lines, and its LCS. "words" and "order": they
	// share few lines in order, but many words, or lines in another order.
	Stage string
	// Lines is how many the cascade got. Projected and Sketched are how many of them those stages dropped.
	Lines, Projected, Sketched int
}

// CompareForReader is [Compare] for a view rather than a patch. Texts that have next to nothing in common are not
// aligned at all, and a block that was re-indented is not cut up by the lines that match by chance.
func CompareForReader(oldText, newText []byte, options Options) *File {
	if options.Minimal {
		return Compare(oldText, newText, options)
	}
	screening := screen(oldText, newText, options.IgnoreCase)
	var f *File
	if screening.Rewritten {
		f = rewritten(oldText, newText)
	} else {
		f = Compare(oldText, newText, options)
		f.realignShifts(&options)
		f.takeClosers()
	}
	f.Screening = screening
	return f
}

// rewritten keeps only a head and a tail that are too large to be the same by chance, such as a licence.
func rewritten(oldText, newText []byte) *File {
	head, tail := commonEnds(oldText, newText)
	if sizeOf(oldText[:head]) < moveSize {
		head = 0
	}
	if sizeOf(oldText[len(oldText)-tail:]) < moveSize {
		tail = 0
	}
	between := func(text []byte) Range {
		r := Range{Line: bytes.Count(text[:head], newline), Start: head, End: len(text) - tail}
		for range bytes.Lines(r.of(text)) {
			r.Count++
		}
		return r
	}
	return &File{Old: oldText, New: newText, Exact: true, Edits: []Edit{{Old: between(oldText), New: between(newText)}}}
}

func screen(oldText, newText []byte, ignoreCase bool) Screening {
	if len(oldText) > 0 && len(newText) > 0 && sharesSamples(oldText, newText) {
		return Screening{Stage: "samples"}
	}
	isShort := func(text []byte) bool { return bytes.Count(text, newline)+1 < leastScreenedLines }
	if isShort(oldText) || isShort(newText) { // As are most hunks of a patch.
		return Screening{Stage: "size"}
	}
	if ignoreCase {
		oldText, newText = bytes.ToLower(oldText), bytes.ToLower(newText)
	}
	x, y := screenedLines(oldText), screenedLines(newText)
	if min(len(x), len(y)) < leastScreenedLines || !thin(&x, &y) {
		return Screening{Stage: "size"}
	}
	var filter cascade.Filter
	filter.Load(x)
	lighter := min(cascade.Total(x), cascade.Total(y))
	_, isAlike := filter.Shared(y, cascade.Total(y), cascade.Need(2*lighter, rewrittenShare))
	s := Screening{Stage: "kernel", Lines: len(x) + len(y), Projected: filter.Projected, Sketched: filter.Sketched}
	switch {
	case isAlike:
	case filter.ByKernel > 0 && float64(sharedInAnyOrder(x, y)) >= reorderedShare*float64(lighter):
		s.Stage = "order"
	case sharesWords(oldText, newText):
		s.Stage = "words"
	case filter.ByKernel == 0:
		s.Stage = "histogram"
		s.Rewritten = true
	default:
		s.Rewritten = true
	}
	return s
}

// sharesSamples reports whether the longer text has several pieces, from all over, of the shorter. Nearly every pair
// does.
func sharesSamples(a, b []byte) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	if len(a) < sampleCount*sampleBytes {
		return false
	}
	found, from := 0, 0
	for k := 0; k < sampleCount && found < leastSamples; k++ {
		sample := a[k*(len(a)/sampleCount):][:sampleBytes]
		if at := index(b[from:], sample); at >= 0 {
			found++
			from += at + len(sample)
		}
	}
	return found == leastSamples
}

// screenedLines returns a symbol for each line that has a word in it, whatever its white space.
func screenedLines(text []byte) []uint32 {
	var symbols []uint32
	var squeezed []byte
	for line := range bytes.Lines(text) {
		squeezed = squeezed[:0]
		for _, c := range line {
			if !isSpace(c) {
				squeezed = append(squeezed, c)
			}
		}
		if slices.ContainsFunc(squeezed, func(c byte) bool { return wordByte[c] }) {
			symbols = append(symbols, symbolOfLine(squeezed, screenWeightStep))
		}
	}
	return symbols
}

// thin drops half of the kinds of symbol from both sequences, again and again, until the kernel is quick on them. It
// reports whether that worked.
func thin(x, y *[]uint32) bool {
	for bit := uint32(1) << 31; int64(len(*x))*int64(len(*y)) > maxScreenedCells; bit >>= 1 {
		if bit < 1<<16 {
			return false
		}
		isDropped := func(symbol uint32) bool { return symbol*hashFactor&bit != 0 }
		*x = slices.DeleteFunc(*x, isDropped)
		*y = slices.DeleteFunc(*y, isDropped)
	}
	return min(len(*x), len(*y)) >= leastScreenedLines
}

func sharedInAnyOrder(x, y []uint32) (weight int) {
	counts := make(map[uint32]int, len(x))
	for _, symbol := range x {
		counts[symbol]++
	}
	for _, symbol := range y {
		if counts[symbol] > 0 {
			counts[symbol]--
			weight += cascade.Weight(symbol)
		}
	}
	return weight
}

// sharesWords reports whether the texts are alike word by word, as after an edit of every line. In doubt they are.
func sharesWords(oldText, newText []byte) bool {
	x, y := screenedWords(oldText), screenedWords(newText)
	if !thin(&x, &y) {
		return true
	}
	var filter cascade.Filter
	filter.Load(x)
	_, ok := filter.Similarity(y, len(y), rewordedSimilarity)
	return ok
}

// screenedWords leaves out marks and values, which are the same by chance and differ in every row of a table.
func screenedWords(text []byte) []uint32 {
	var symbols []uint32
	for at := 0; at < len(text); at++ {
		if !wordByte[text[at]] {
			continue
		}
		end, hash := wordEnd(text, at)
		if !isDigit(text[at]) && (end-at < shortestHash || !isHex(text[at:end])) {
			symbols = append(symbols, cascade.Symbol(hash, 1))
		}
		at = end - 1
	}
	return symbols
}

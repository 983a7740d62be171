package diff

import (
	"bytes"
	"hash/maphash"
	"math/bits"
	"slices"

	"github.com/kindred-diff/kindred/engine/lcs"
)

// An aligner turns lines into symbols and aligns those. Its buffers serve one comparison after another.
type aligner struct {
	pinner
	matcher              lcs.Matcher
	oldStarts, newStarts []int32 // Where each line starts, and where the last one ends.
	x, y                 []uint32
	table                []slot
	weights              []int32 // By symbol; 0 until asked for.
	key                  []byte
}

// A slot holds an old line that is the first with its text. That line's index, plus one, is the symbol of them all.
// Symbol 0 stands for every line that only the new text has.
type slot struct {
	hash, symbol uint32
}

// seed makes hashes differ between runs. Nothing that is returned depends on them.
var seed = maphash.MakeSeed()

// align returns the edits between two stretches, whose Count it does not need.
func (a *aligner) align(f *File, oldPart, newPart Range, options *Options) (edits []Edit, exact bool) {
	a.oldStarts = appendStarts(a.oldStarts[:0], f.Old, oldPart)
	if options.rewritesLines() {
		a.newStarts = appendStarts(a.newStarts[:0], f.New, newPart)
		a.internKeys(f, options)
	} else {
		a.internOld(f.Old)
		a.internNew(f, newPart)
	}
	a.weights = append(a.weights[:0], make([]int32, len(a.x)+1)...)
	runs, exact := a.match(func(symbol uint32) int {
		if options.Minimal {
			return 1
		}
		if a.weights[symbol] == 0 {
			a.weights[symbol] = int32(options.weigh(a.oldLine(f.Old, int(symbol)-1)))
		}
		return int(a.weights[symbol])
	})

	edits = make([]Edit, 0, len(runs)+1)
	var i, j int
	for k := range len(runs) + 1 {
		run := lcs.Run{X: len(a.x), Y: len(a.y)}
		if k < len(runs) {
			run = runs[k]
		}
		if run.X > i || run.Y > j {
			edits = append(edits, Edit{
				Old: Range{oldPart.Line + i, run.X - i, int(a.oldStarts[i]), int(a.oldStarts[run.X])},
				New: Range{newPart.Line + j, run.Y - j, int(a.newStarts[j]), int(a.newStarts[run.Y])},
			})
		}
		i, j = run.X+run.Len, run.Y+run.Len
	}
	return edits, exact
}

func appendStarts(starts []int32, text []byte, part Range) []int32 {
	for at := part.Start; at < part.End; at = lineAfter(text, at) {
		starts = append(starts, int32(at))
	}
	return append(starts, int32(part.End))
}

func (a *aligner) oldLine(text []byte, i int) []byte {
	return text[a.oldStarts[i]:a.oldStarts[i+1]]
}

func (a *aligner) internOld(text []byte) {
	count := len(a.oldStarts) - 1
	a.table = append(a.table[:0], make([]slot, 2<<bits.Len(uint(count)))...)
	// Hashing all lines first lets the processor overlap the table's cache misses.
	x, starts := slices.Grow(a.x[:0], count)[:count], a.oldStarts
	for i := range x {
		x[i] = hashLine(text[starts[i]:starts[i+1]])
	}
	for i, hash := range x {
		found := a.find(text, text[starts[i]:starts[i+1]], hash)
		if found.symbol == 0 {
			*found = slot{hash, uint32(i + 1)}
		}
		x[i] = found.symbol
	}
	a.x = x
}

// internNew follows the old text from each line that it finds there, which spares most lines both splitting and hashing.
func (a *aligner) internNew(f *File, part Range) {
	a.y, a.newStarts = a.y[:0], a.newStarts[:0]
	text, oldText, next := f.New[:part.End], f.Old[:a.oldStarts[len(a.x)]], 0
	whole := len(a.x) // The old lines that end in a line break, and so match by their bytes alone.
	if !bytes.HasSuffix(oldText, newline) {
		whole--
	}
	for at := part.Start; at < len(text); {
		if next < whole {
			from, end := a.oldStarts[next], next
			reach := from + int32(commonPrefix(oldText[from:], text[at:]))
			for ; end < whole && a.oldStarts[end+1] <= reach; end++ {
				a.newStarts = append(a.newStarts, a.oldStarts[end]-from+int32(at))
			}
			a.y, at, next = append(a.y, a.x[next:end]...), at+int(a.oldStarts[end]-from), end
			if at == len(text) {
				break
			}
		}
		end := lineAfter(text, at)
		found := a.find(f.Old, text[at:end], hashLine(text[at:end]))
		if found.symbol != 0 {
			next = int(found.symbol)
		}
		a.y, a.newStarts, at = append(a.y, found.symbol), append(a.newStarts, int32(at)), end
	}
	a.newStarts = append(a.newStarts, int32(part.End))
}

func hashLine(line []byte) uint32 {
	return uint32(maphash.Bytes(seed, line))
}

// find returns the slot of a line, or the free slot where it belongs.
func (a *aligner) find(oldText, line []byte, hash uint32) *slot {
	for at := hash; ; at++ {
		found := &a.table[at&uint32(len(a.table)-1)]
		if found.symbol == 0 || found.hash == hash && bytes.Equal(a.oldLine(oldText, int(found.symbol)-1), line) {
			return found
		}
	}
}

// internKeys serves the options under which different lines are equal.
func (a *aligner) internKeys(f *File, options *Options) {
	symbols := make(map[string]uint32, len(a.oldStarts))
	a.x, a.y = a.x[:0], a.y[:0]
	for i := range len(a.oldStarts) - 1 {
		a.key = options.appendKey(a.key[:0], a.oldLine(f.Old, i))
		symbol := symbols[string(a.key)]
		if symbol == 0 {
			symbol = uint32(i + 1)
			symbols[string(a.key)] = symbol
		}
		a.x = append(a.x, symbol)
	}
	for j := range len(a.newStarts) - 1 {
		a.key = options.appendKey(a.key[:0], f.New[a.newStarts[j]:a.newStarts[j+1]])
		a.y = append(a.y, symbols[string(a.key)])
	}
}

package diff

import (
	"bytes"
	"hash/maphash"
	"math/bits"
	"slices"
)

// A slot holds an old line that is the first with its text. That line's index, plus one, is the symbol of them all.
// Symbol 0 stands for every line that only the new text has.
type slot struct {
	hash, symbol uint32
}

// hashSeed makes hashes differ between runs. Nothing that is returned depends on them.
var hashSeed = maphash.MakeSeed()

// appendStarts appends where each line of a part starts, and where the last ends.
func appendStarts(starts []int32, text []byte, part Range) []int32 {
	for at := part.Start; at < part.End; at = lineAfter(text, at) {
		starts = append(starts, int32(at))
	}
	return append(starts, int32(part.End))
}

func (a *aligner) oldLine(text []byte, i int) []byte {
	return text[a.oldStarts[i]:a.oldStarts[i+1]]
}

// internOld gives the old lines their symbols, and fills the table in which the new ones are looked up.
func (a *aligner) internOld(text []byte) {
	count := len(a.oldStarts) - 1
	a.table = append(a.table[:0], make([]slot, 2<<bits.Len(uint(count)))...)
	// Hashing all lines first lets the processor overlap the table's cache misses.
	x := slices.Grow(a.x[:0], count)[:count]
	starts := a.oldStarts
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

// internNew follows the old text from each line that it finds there, which spares most lines both splitting and
// hashing.
func (a *aligner) internNew(f *File, part Range) {
	a.y, a.newStarts = a.y[:0], a.newStarts[:0]
	text := f.New[:part.End]
	oldText := f.Old[:a.oldStarts[len(a.x)]]
	next := 0         // The old line that the new text is expected to go on with.
	whole := len(a.x) // The old lines that end in a line break, and so match by their bytes alone.
	if !bytes.HasSuffix(oldText, newline) {
		whole--
	}
	for at := part.Start; at < len(text); {
		if next < whole {
			from, end := a.oldStarts[next], next
			// The old lines from next up to end are repeated here.
			reach := from + int32(commonPrefix(oldText[from:], text[at:]))
			for ; end < whole && a.oldStarts[end+1] <= reach; end++ {
				a.newStarts = append(a.newStarts, a.oldStarts[end]-from+int32(at))
			}
			a.y = append(a.y, a.x[next:end]...)
			at += int(a.oldStarts[end] - from)
			next = end
			if at == len(text) {
				break
			}
		}
		end := lineAfter(text, at)
		found := a.find(f.Old, text[at:end], hashLine(text[at:end]))
		if found.symbol != 0 {
			next = int(found.symbol)
		}
		a.y = append(a.y, found.symbol)
		a.newStarts = append(a.newStarts, int32(at))
		at = end
	}
	a.newStarts = append(a.newStarts, int32(part.End))
}

func hashLine(line []byte) uint32 {
	return uint32(maphash.Bytes(hashSeed, line))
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

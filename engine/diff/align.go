package diff

import (
	"bytes"
	"hash/maphash"
	"math/bits"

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
	tag, symbol uint32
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
	a.x = a.x[:0]
	for i := range count {
		found, tag := a.find(text, a.oldLine(text, i))
		if found.symbol == 0 {
			*found = slot{tag, uint32(i + 1)}
		}
		a.x = append(a.x, found.symbol)
	}
}

// internNew first tries the old line after the last match, which mostly saves both splitting and hashing.
func (a *aligner) internNew(f *File, part Range) {
	a.y, a.newStarts = a.y[:0], a.newStarts[:0]
	text, guess := f.New[:part.End], 0
	for at := part.Start; at < len(text); {
		a.newStarts = append(a.newStarts, int32(at))
		if guess < len(a.x) {
			if line := a.oldLine(f.Old, guess); line[len(line)-1] == '\n' && bytes.HasPrefix(text[at:], line) {
				a.y = append(a.y, a.x[guess])
				at += len(line)
				guess++
				continue
			}
		}
		end := lineAfter(text, at)
		found, _ := a.find(f.Old, text[at:end])
		if found.symbol != 0 {
			guess = int(found.symbol)
		}
		a.y = append(a.y, found.symbol)
		at = end
	}
	a.newStarts = append(a.newStarts, int32(part.End))
}

// find returns the slot of a line, or the free slot where it belongs.
func (a *aligner) find(oldText, line []byte) (found *slot, tag uint32) {
	hash := maphash.Bytes(seed, line)
	tag = uint32(hash >> 32)
	for at := hash; ; at++ {
		found = &a.table[at&uint64(len(a.table)-1)]
		if found.symbol == 0 || found.tag == tag && bytes.Equal(a.oldLine(oldText, int(found.symbol)-1), line) {
			return found, tag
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

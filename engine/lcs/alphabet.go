package lcs

import (
	"math/bits"
	"slices"
)

// An alphabet renumbers symbols so that they can index tables no larger than the input.
type alphabet struct {
	table []entry
	x, y  []uint32
}

type entry struct {
	symbol uint32
	number uint32 // From 1; 0 marks a free entry.
}

// number returns x and y, neither empty, over symbols below size. Input that is dense already is returned as it is.
func (a *alphabet) number(x, y []uint32) (denseX, denseY []uint32, size int) {
	if largest := max(slices.Max(x), slices.Max(y)); uint64(largest) < uint64(2*(len(x)+len(y))) {
		return x, y, int(largest) + 1
	}
	width := bits.Len(uint(len(x))) + 1
	a.table = zeroed(a.table, 1<<width)
	a.x, a.y = resized(a.x, len(x)), resized(a.y, len(y))
	size = 1
	for i, symbol := range x {
		e := a.find(symbol, width)
		if e.number == 0 {
			*e = entry{symbol, uint32(size)}
			size++
		}
		a.x[i] = e.number
	}
	for j, symbol := range y {
		a.y[j] = a.find(symbol, width).number // All that x lacks becomes 0, which x lacks too.
	}
	return a.x, a.y, size
}

func (a *alphabet) find(symbol uint32, width int) *entry {
	const golden = 0x9E3779B97F4A7C15
	for at := uint64(symbol) * golden >> (64 - width); ; at = (at + 1) & (1<<width - 1) {
		if e := &a.table[at]; e.number == 0 || e.symbol == symbol {
			return e
		}
	}
}

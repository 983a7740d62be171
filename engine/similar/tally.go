package similar

import (
	"math/bits"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
)

// A share is the weight that one symbol has in a sequence, all its occurrences together.
type share struct {
	symbol, frequency uint32
	weight            int32
}

// A tally sums the weight of each symbol, in a hash table of indexes into shares, from 1.
type tally struct {
	table  []int32
	shares []share
}

// of returns the shares of a sequence, valid until the next call.
func (t *tally) of(symbols []uint32) []share {
	width := bits.Len(uint(len(symbols))) + 1
	t.table = append(t.table[:0], make([]int32, 1<<width)...)
	t.shares = t.shares[:0]
	for _, symbol := range symbols {
		at := symbol >> (32 - width)
		for t.table[at] != 0 && t.shares[t.table[at]-1].symbol != symbol {
			at = (at + 1) & (1<<width - 1)
		}
		if t.table[at] == 0 {
			t.shares = append(t.shares, share{symbol: symbol})
			t.table[at] = int32(len(t.shares))
		}
		t.shares[t.table[at]-1].weight += int32(cascade.Weight(symbol))
	}
	return t.shares
}

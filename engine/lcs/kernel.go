package lcs

import "math/bits"

const (
	// A block of x is as long as lets its match masks, a row for each of its symbols, stay in the processor's cache.
	// Both lengths fill whole AVX2 vectors of 4 × 63 bits.
	longBlock     = 16 * 252
	shortBlock    = 4 * 252
	smallAlphabet = 256

	// padding is how far the vector kernel reads past its last row, and writes before its first.
	padding = 3
)

// A kernel is the bit-parallel LCS of Allison and Dix. It takes x a block at a time and sweeps the block over y.
// The only thing that one block hands to the next is a borrow for each row, and that borrow is also the answer:
// borrows[j] = LCS(x so far, y[:j+1]) - LCS(x so far, y[:j]).
type kernel struct {
	portable bool     // Set by tests and benchmarks to keep off the vector code.
	slots    []uint32 // By symbol: where its row of masks starts. All zero between blocks.
	masks    []uint64
	state    []uint64
	rows     []uint32 // y, then padding.
	borrows  []uint8  // Padding, one for each row, padding.
}

// A band holds the matches (i, j) with -slackX <= j - i <= slackY, in weight rather than position when symbols have
// weights. An alignment that leaves no more of x and of y unmatched than that stays inside it.
type band struct {
	slackX, slackY int
}

// length is exact if it returns from least to enough-1. Symbols are below size.
func (k *kernel) length(x, y []uint32, size, least, enough int) int {
	block := k.start(y, size)
	within := band{len(x) - least, len(y) - least}
	found := 0
	for from := 0; from < len(x); from += block {
		to := min(from+block, len(x))
		lo, hi := within.rows(from, to, len(y))
		gains := k.gains()[lo:hi]
		found -= sum(gains)
		k.sweep(x[from:to], lo, hi)
		found += sum(gains)
		if found >= enough || found+len(x)-to < least {
			break
		}
	}
	return found
}

// profile returns for each j what y[j] adds to the LCS with x, counting at least the matches within the band.
func (k *kernel) profile(x, y []uint32, size int, within band) []uint8 {
	block := k.start(y, size)
	for from := 0; from < len(x); from += block {
		to := min(from+block, len(x))
		lo, hi := within.rows(from, to, len(y))
		k.sweep(x[from:to], lo, hi)
	}
	return k.gains()
}

// rows returns the range of y, whose length is m, that x[from:to] can match.
func (b band) rows(from, to, m int) (lo, hi int) {
	hi = min(to+b.slackY, m)
	return min(max(from-b.slackX, 0), hi), hi
}

func (k *kernel) start(y []uint32, size int) (block int) {
	k.rows = resized(k.rows, len(y)+padding)[:0]
	k.rows = append(k.rows, y...)
	k.rows = append(k.rows, 0, 0, 0)
	k.borrows = zeroed(k.borrows, len(y)+2*padding)
	if len(k.slots) < size {
		k.slots = make([]uint32, size)
	}
	if size <= smallAlphabet {
		return longBlock
	}
	return shortBlock
}

func (k *kernel) gains() []uint8 {
	return k.borrows[padding : len(k.borrows)-padding]
}

// sweep runs one block over rows lo to hi-1.
func (k *kernel) sweep(block []uint32, lo, hi int) {
	if lo == hi {
		return
	}
	if k.portable || !k.sweepVector(block, lo, hi) {
		k.sweepPortable(block, lo, hi)
	}
	for _, symbol := range block {
		k.slots[symbol] = 0
	}
}

// layOut gives each symbol of the block an empty row of masks. The row at 0 is for all other symbols.
func (k *kernel) layOut(block []uint32, words int) {
	slots, next := k.slots, uint32(words)
	for _, symbol := range block {
		if slots[symbol] == 0 {
			slots[symbol] = next
			next += uint32(words)
		}
	}
	k.masks = zeroed(k.masks, int(next))
}

func (k *kernel) sweepPortable(block []uint32, lo, hi int) {
	k.state = zeroed(k.state, (len(block)+63)/64)
	k.layOut(block, len(k.state))
	slots, masks := k.slots, k.masks
	state := k.state
	gains := k.gains()[lo:hi]
	for i, symbol := range block {
		masks[int(slots[symbol])+i>>6] |= 1 << (i & 63)
	}
	for j, symbol := range k.rows[lo:hi] {
		row := masks[slots[symbol]:][:len(state)]
		borrow := uint64(gains[j])
		for w, word := range state {
			var difference uint64
			difference, borrow = bits.Sub64(word, row[w]&^word, borrow)
			state[w] = difference & (word | row[w])
		}
		gains[j] = uint8(borrow)
	}
}

func sum(gains []uint8) int {
	total := 0
	for _, gain := range gains {
		total += int(gain)
	}
	return total
}

//go:build !purego

package lcs

import "golang.org/x/sys/cpu"

const (
	lanes    = 4
	laneBits = 63 // The 64th bit takes the borrow, which AVX2 has no flag for.

	// Up to two words the scalar loop is the faster.
	leastVectorBlock = 129
)

// sweepVector is sweepPortable in AVX2, and reports whether it could be used.
//
// The borrow runs through a whole row, so the words of one row cannot be done at once. Instead the block is cut into
// four stripes, one a lane, and each lane runs a row behind the one before it, whose borrow is ready by then.
func (k *kernel) sweepVector(block []uint32, lo, hi int) bool {
	if !cpu.X86.HasAVX2 || len(block) < leastVectorBlock {
		return false
	}
	depth := (len(block) + lanes*laneBits - 1) / (lanes * laneBits)
	k.layOut(block, lanes*depth)
	k.state = zeroed(k.state, 3*lanes*depth) // Two rows of blended masks follow the state.
	slots, masks := k.slots, k.masks
	for word := 0; word*laneBits < len(block); word++ {
		at := word%depth*lanes + word/depth
		bit := uint64(1)
		for _, symbol := range block[word*laneBits : min((word+1)*laneBits, len(block))] {
			masks[int(slots[symbol])+at] |= bit
			bit <<= 1
		}
	}
	before := [padding]uint8(k.borrows[lo:])
	sweepStripes(&k.state[0], depth, &masks[0], &slots[0], &k.rows[lo], &k.borrows[padding+lo], hi-lo+padding)
	copy(k.borrows[lo:], before[:])
	return true
}

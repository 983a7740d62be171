package similar

import (
	"math/bits"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
)

// grow follows two sequences from a[i] and b[j] in one direction for as long as that pays.
// It returns how many symbols of each it took, and the weight that they share.
func grow(a, b []uint32, i, j, direction int) (takenA, takenB int32, shared int) {
	roomA, roomB := len(a)-i, len(b)-j
	if direction < 0 {
		roomA, roomB = i+1, j+1
	}
	var x, y, matched, score, best int
	equal := func(x, y int) bool { return x < roomA && y < roomB && a[i+x*direction] == b[j+y*direction] }
	for score > best-3*maxGap {
		for ; equal(x, y); x, y = x+1, y+1 {
			weight := cascade.Weight(a[i+x*direction])
			matched += weight
			score += 2 * weight
		}
		if score > best {
			best, shared = score, matched
			takenA, takenB = int32(x), int32(y)
		}
		skipA, skipB, ok := resume(a, b, i+x*direction, j+y*direction, roomA-x, roomB-y, direction)
		if !ok {
			break
		}
		score -= 2 * (skipA + skipB)
		x, y = x+skipA, y+skipB
	}
	return takenA, takenB, shared
}

// resume returns the fewest symbols to skip before the sequences agree again.
func resume(a, b []uint32, i, j, roomA, roomB, direction int) (skipA, skipB int, ok bool) {
	if min(roomA, roomB) < resumeLength {
		return 0, 0, false
	}
	// By the top six bits of a symbol, the places in b that may hold it. Four such masks, shifted, test all places at
	// once.
	var places [64]uint32
	for y := range min(maxGap+resumeLength, roomB) {
		places[b[j+y*direction]>>26] |= 1 << y
	}
	fewest := maxGap + maxGap/2
	for x := 0; x <= min(maxGap, roomA-resumeLength, fewest-1); x++ {
		p := i + x*direction
		first, second, third, fourth := a[p], a[p+direction], a[p+2*direction], a[p+3*direction]
		maybe := places[first>>26] & (places[second>>26] >> 1) & (places[third>>26] >> 2) & (places[fourth>>26] >> 3)
		for ; maybe != 0; maybe &= maybe - 1 {
			y := bits.TrailingZeros32(maybe)
			q := j + y*direction
			agrees := first == b[q] && second == b[q+direction] && third == b[q+2*direction]
			if x+y < fewest && agrees && fourth == b[q+3*direction] {
				skipA, skipB = x, y
				fewest, ok = x+y, true
			}
		}
	}
	return skipA, skipB, ok
}

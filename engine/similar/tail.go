package similar

import "math/bits"

// A tail is what is left of a unit from one of its symbols on, in the order of rarity.
//
// Two units share nothing before their first shared symbol, so their tails from there can differ only by what both
// have to spare. The long lists are those of common symbols, which come late, where little is left to spare. So a tiny
// signature that lies in the list dismisses five of six classes, without a look at anything of theirs.
type tail struct {
	signature tailSignature
	weight    int32
	spare     int32 // Its weight over the unit's part of what a copy shares. It may be negative.
}

type tailSignature [2]uint64

// wholeTail returns the tail from the first of a unit's shares on.
func wholeTail(shares []share, weight int32, threshold float64) tail {
	t := tail{weight: weight, spare: weight - int32(threshold*float64(weight))}
	for _, share := range shares {
		signature(t.signature[:]).flip(share)
	}
	return t
}

// drop takes away the first share.
func (t *tail) drop(first share) {
	signature(t.signature[:]).flip(first)
	t.weight -= first.weight
	t.spare -= first.weight
}

// distance is at most the weight that only one of two tails has.
func (s *tailSignature) distance(other *tailSignature) int32 {
	return int32(bits.OnesCount64(s[0]^other[0]) + bits.OnesCount64(s[1]^other[1]))
}

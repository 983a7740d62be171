package similar

import "math/bits"

// A signature takes a sequence as a set with an element for each unit of weight, and flips a bit for each element.
// What two sequences share cancels out, so the bits that differ are at most the weight that only one of them has.
// Its length is a power of two, and it tells little of sequences that weigh more than half its bits.
type signature []uint64

func (s signature) set(shares []share) {
	clear(s)
	for _, share := range shares {
		s.flip(share)
	}
}

func (s signature) flip(share share) {
	at, stride := share.symbol>>18, share.symbol>>4|1
	for range min(int(share.weight), 64*len(s)) {
		s[int(at>>6)&(len(s)-1)] ^= 1 << (at & 63)
		at += stride
	}
}

// within reports whether two signatures of one length differ in at most that many bits.
func (s signature) within(other signature, most int) bool {
	for ; len(s) >= 8 && most >= 0; s, other = s[8:], other[8:] {
		a, b := (*[8]uint64)(s), (*[8]uint64)(other)
		most -= bits.OnesCount64(a[0]^b[0]) + bits.OnesCount64(a[1]^b[1]) + bits.OnesCount64(a[2]^b[2]) +
			bits.OnesCount64(a[3]^b[3]) + bits.OnesCount64(a[4]^b[4]) + bits.OnesCount64(a[5]^b[5]) +
			bits.OnesCount64(a[6]^b[6]) + bits.OnesCount64(a[7]^b[7])
	}
	return most >= 0
}

func (s *segment) narrow(class int32) signature {
	return s.narrows[int(class)*narrowWords:][:narrowWords]
}

// wide returns nil for a light class.
func (s *segment) wide(class int32) signature {
	if class < s.firstWide {
		return nil
	}
	return s.wides[int(class-s.firstWide)*wideWords:][:wideWords]
}

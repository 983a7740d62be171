package diff

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// commonEnds returns how many bytes of whole lines the texts share at the start, and then at the end.
// Most lines of most pairs are there, and are never split or hashed.
func commonEnds(a, b []byte) (head, tail int) {
	shorter := min(len(a), len(b))
	head = commonPrefix(a, b)
	if head == len(a) && head == len(b) {
		return head, 0
	}
	head = bytes.LastIndexByte(a[:head], '\n') + 1
	for _, step := range [...]int{2048, 64, 1} {
		for head+tail+step <= shorter {
			endA, endB := len(a)-tail, len(b)-tail
			if !bytes.Equal(a[endA-step:endA], b[endB-step:endB]) {
				break
			}
			tail += step
		}
	}
	startsLine := func(text []byte) bool { return tail == len(text) || text[len(text)-tail-1] == '\n' }
	if !startsLine(a) || !startsLine(b) {
		tail = len(a) - lineAfter(a, len(a)-tail)
	}
	return head, tail
}

// commonPrefix is quick both where the texts differ at once and where they agree for long.
func commonPrefix(a, b []byte) int {
	const stride = 256
	n, shorter := 0, min(len(a), len(b))
	for ; n+8 <= shorter; n += 8 {
		difference := binary.LittleEndian.Uint64(a[n:]) ^ binary.LittleEndian.Uint64(b[n:])
		if difference != 0 {
			return n + bits.TrailingZeros64(difference)/8
		}
		// Once five words have agreed, and again after each stride, a whole stride is worth a try.
		for n%stride == 32 && n+8+stride <= shorter && bytes.Equal(a[n+8:n+8+stride], b[n+8:n+8+stride]) {
			n += stride
		}
	}
	for n < shorter && a[n] == b[n] {
		n++
	}
	return n
}

package cascade

import (
	"math/rand/v2"
	"testing"

	"github.com/kindred-diff/kindred/engine/lcs"
)

func TestNoStageLosesAPair(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	draw := func(size int) []uint32 {
		x := make([]uint32, r.IntN([]int{8, 40, 1500}[r.IntN(3)]))
		offset := r.IntN(2)
		for i := range x {
			hash := offset + r.IntN(size)
			x[i] = Symbol(uint32(hash), (hash+1)%4)
		}
		return x
	}
	var f Filter
	for range 1500 {
		size := 1 + r.IntN(12)
		x, y := draw(size), draw(size)
		want := lcs.Weight(x, y, Weight)
		f.Load(x)
		for _, need := range []int{1, want / 2, want, want + 1, want + 9} {
			if got, ok := f.Shared(y, Total(y), need); ok != (want >= need) || ok && got != want {
				t.Fatalf("Shared(%v, %v, %d) = %d, %t; they share %d", x, y, need, got, ok, want)
			}
		}
		if want > 0 {
			exact := float64(2*want) / float64(Total(x)+Total(y))
			if got, ok := f.Similarity(y, Total(y), exact); !ok || got != exact {
				t.Fatalf("a pair at exactly the threshold %v gave %v, %t", exact, got, ok)
			}
		}
	}
	if c := f.Stats; min(c.ByLength, c.ByHistogram, c.Projected, c.Sketched, c.ByKernel) == 0 ||
		c.Pairs != c.ByLength+c.ByHistogram+c.ByKernel+c.Accepted {
		t.Errorf("a stage never ran, or the counts do not add up: %+v", c)
	}
}

package sketch

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

// bySubsets keeps a counter for every set of symbols, as the paper does.
func bySubsets(x []uint32, size, limit int) []uint32 {
	rounds, seen := make([]int, 1<<size), make([]int, 1<<size)
	var kept []uint32
next:
	for _, symbol := range x {
		for set := range rounds {
			if set>>symbol&1 == 1 && rounds[set] >= limit {
				continue next
			}
		}
		kept = append(kept, symbol)
		for set := range rounds {
			if set>>symbol&1 == 0 {
				rounds[set], seen[set] = 0, 0
			} else if seen[set] |= 1 << symbol; seen[set] == set {
				rounds[set], seen[set] = rounds[set]+1, 0
			}
		}
	}
	return kept
}

func isSubsequence(short, long []uint32) bool {
	for _, symbol := range long {
		if len(short) > 0 && short[0] == symbol {
			short = short[1:]
		}
	}
	return len(short) == 0
}

// bursts draws stretches over changing sets of symbols, so that every level gets its turn.
func bursts(r *rand.Rand, size int) []uint32 {
	var x []uint32
	for range r.IntN(8) {
		symbols := r.Perm(size)[:1+r.IntN(size)]
		for range r.IntN(25) {
			x = append(x, uint32(symbols[r.IntN(len(symbols))]))
		}
	}
	return x
}

func TestEqualsACounterForEverySet(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 4000 {
		size, limit := 1+r.IntN(5), r.IntN(6)
		x := bursts(r, size)
		if got, want := Of(x, limit), bySubsets(x, size, limit); !slices.Equal(got, want) {
			t.Fatalf("Of(%v, %d) = %v, want %v", x, limit, got, want)
		}
	}
}

func TestKeepsEveryShortSubsequence(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	const size, limit = 4, 4
	for range 500 {
		x := bursts(r, size)
		kept := Of(x, limit)
		for code := 1; code < 1<<(2*limit+1); code++ { // Two bits a symbol, under a leading 1.
			var y []uint32
			for rest := code; bits.Len(uint(rest)) > 2; rest >>= 2 {
				y = append(y, uint32(rest&3))
			}
			if isSubsequence(y, x) != isSubsequence(y, kept) {
				t.Fatalf("%v tells %v from its sketch %v", y, x, kept)
			}
		}
	}
}

// The strings of the paper's Theorem 4 have no shorter equivalent.
func TestIncompressibleStringsStayWhole(t *testing.T) {
	const m = 3
	x := make([]uint32, m)
	for k := uint32(1); k < 4; k++ {
		x = append(slices.Repeat(append(slices.Clone(x), k), m), x...)
		if got := Of(x, m*int(k+1)); !slices.Equal(got, x) {
			t.Errorf("over %d symbols, %d were cut to %d", k+1, len(x), len(got))
		}
	}
}

func Example() {
	fmt.Println(Of([]uint32{1, 2, 1, 2, 1, 2, 1, 2, 3, 3, 3, 3}, 2))
	// Output: [1 2 1 2 3 3]
}

func BenchmarkOf(b *testing.B) {
	for _, n := range []int{3_000, 30_000, 300_000} {
		r := rand.New(rand.NewPCG(3, 3))
		x := make([]uint32, n)
		for i := range x {
			x[i] = r.Uint32N(4)
		}
		for _, version := range []struct {
			name string
			run  func() []uint32
		}{{"levels", func() []uint32 { return Of(x, 100) }}, {"subsets", func() []uint32 { return bySubsets(x, 4, 100) }}} {
			b.Run(fmt.Sprintf("n=%d/%s", n, version.name), func(b *testing.B) {
				for b.Loop() {
					b.ReportMetric(float64(len(version.run())), "kept")
				}
			})
		}
	}
}

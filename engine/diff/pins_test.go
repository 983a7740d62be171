package diff

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// Texts of mostly unique lines, with blocks moved, copied and dropped, are where a wrong pin would cost weight.
func TestPinsLoseNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for range 1500 {
		var before [][]byte
		kinds, common := 1+r.IntN(6), r.Float64()
		for i := range leastPinned + r.IntN(60) {
			if r.Float64() < common {
				i = -1 - r.IntN(kinds)
			}
			before = append(before, fmt.Appendf(nil, "%d%s\n", i, strings.Repeat("x", (i*i*7)%(1+kinds*8))))
		}
		after := slices.Clone(before)
		for range 1 + r.IntN(8) {
			from := r.IntN(len(after) + 1)
			block := slices.Clone(after[from:min(from+r.IntN(25), len(after))])
			if r.IntN(4) > 0 {
				after = slices.Delete(after, from, from+len(block))
			}
			if r.IntN(5) > 0 {
				after = slices.Insert(after, r.IntN(len(after)+1), block...)
			}
		}
		options := Options{Minimal: r.IntN(3) == 0, Weight: func(_ []byte, standard int) int { return foldWeight * standard }}
		if options.Minimal {
			options.Weight = func([]byte, int) int { return 1 }
		}
		f := Compare(slices.Concat(before...), slices.Concat(after...), options)
		if got, want := check(t, f, options), heaviest(before, after, options); got != want || !f.Exact {
			t.Fatalf("%q to %q: kept %d of %d", f.Old, f.New, got, want)
		}
	}
}

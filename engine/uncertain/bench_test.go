package uncertain

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/kindred-diff/kindred/engine/internal/seqtest"
)

// read returns n DNA letters, each wrong with a probability between 1 in 3 and 1 in 4,000, as a sequencer gives them.
func read(r *rand.Rand, n int, threshold string) Sequence {
	seq := Sequence{Threshold: rat(threshold)}
	for _, called := range seqtest.Random(r, n, 4) {
		odds := int64(3+r.IntN(5)) << r.IntN(10)
		choices := make([]Choice, 4)
		for c := range choices {
			if choices[c] = (Choice{'a' + uint32(c), big.NewRat(1, 3*odds)}); choices[c].Symbol == called {
				choices[c].Probability = big.NewRat(odds-1, odds)
			}
		}
		seq.Positions = append(seq.Positions, choices)
	}
	return seq
}

func BenchmarkReads(b *testing.B) {
	for _, n := range []int{6, 9, 12, 100, 200, 400} {
		r := seqtest.Rand(4)
		x, y := read(r, n, "1e-4"), read(r, n, "1e-4")
		for _, epsilon := range []float64{0, 0.1} {
			b.Run(fmt.Sprintf("n=%d/epsilon=%g", n, epsilon), func(b *testing.B) {
				for b.Loop() {
					if _, err := solve(b.Context(), x, y, epsilon, 0); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		if n <= 12 {
			b.Run(fmt.Sprintf("n=%d/plain", n), func(b *testing.B) {
				for b.Loop() {
					bruteLength(x, y)
				}
			})
		}
	}
}

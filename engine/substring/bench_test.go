package substring

import (
	"fmt"
	"testing"

	"github.com/kindred-diff/kindred/engine/internal/seqtest"
)

// tokenScores gives equal symbols the highest score, and half of it to a quarter of the other pairs.
func tokenScores(highest int) Scores {
	return Scores{Max: highest, Pair: func(a, b uint32) int {
		switch {
		case a == b:
			return highest
		case a%2 == 0 && b%2 == 0:
			return highest / 2
		}
		return 0
	}}
}

// BenchmarkAllRanges doubles the length of y: twice the time for the table, four times for the plain version.
func BenchmarkAllRanges(b *testing.B) {
	r := seqtest.Rand(5)
	for _, m := range []int{500, 1000, 2000} {
		x, y := seqtest.Random(r, 200, 40), seqtest.Random(r, m, 40)
		b.Run(fmt.Sprintf("m=%d/table", m), func(b *testing.B) {
			for b.Loop() {
				mustTable(b, x, y, tokenScores(6))
			}
		})
		b.Run(fmt.Sprintf("m=%d/plain", m), func(b *testing.B) {
			for b.Loop() {
				plainScores(x, y, tokenScores(6))
			}
		})
	}
}

func BenchmarkHighestScore(b *testing.B) {
	r := seqtest.Rand(6)
	x, y := seqtest.Random(r, 200, 40), seqtest.Random(r, 1000, 40)
	for _, sigma := range []int{4, 16, 64} {
		b.Run(fmt.Sprintf("sigma=%d", sigma), func(b *testing.B) {
			for b.Loop() {
				mustTable(b, x, y, tokenScores(sigma))
			}
		})
	}
}

// BenchmarkApproximate lengthens x, which the cost of joining does not depend on.
func BenchmarkApproximate(b *testing.B) {
	r := seqtest.Rand(7)
	for _, n := range []int{500, 2000, 8000} {
		x, y := seqtest.Random(r, n, letters), seqtest.Random(r, 2000, letters)
		b.Run(fmt.Sprintf("n=%d/estimate", n), func(b *testing.B) {
			for b.Loop() {
				if _, err := Approximate(b.Context(), x, y, tokenScores(4), 0.1, 2, 0); err != nil {
					b.Fatal(err)
				}
			}
		})
		b.Run(fmt.Sprintf("n=%d/table", n), func(b *testing.B) {
			for b.Loop() {
				mustTable(b, x, y, tokenScores(4))
			}
		})
	}
}

package lcs

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func BenchmarkKernel(b *testing.B) {
	for _, n := range []int{1_000, 10_000, 100_000, 300_000} {
		r := rand.New(rand.NewPCG(1, 1))
		x, y := drawSymbols(r, n, 20), drawSymbols(r, n, 20)
		for _, name := range []string{"fastest", "portable"} {
			b.Run(fmt.Sprintf("n=%d/%s", n, name), func(b *testing.B) {
				var m Matcher
				m.solver.kernel.portable = name == "portable"
				for b.Loop() {
					m.Length(x, y, 0)
				}
				b.ReportMetric(float64(n)*float64(n)*float64(b.N)/float64(b.Elapsed()), "Gcells/s")
			})
		}
	}
}

// BenchmarkWeighted is shaped like a source file: a third of the lines are of five kinds, and one in 200 moves.
func BenchmarkWeighted(b *testing.B) {
	weight := func(symbol uint32) int { return 1 + int(symbol%40) }
	for _, n := range []int{1_000, 4_000, 16_000} {
		r := rand.New(rand.NewPCG(2, 2))
		x := drawSymbols(r, n, n)
		for i := 0; i < n; i += 3 {
			x[i] %= 5
		}
		y := slices.Clone(x)
		for range n / 200 {
			i, j := r.IntN(n), r.IntN(n)
			y[i], y[j] = y[j], y[i]
		}
		for k, run := range []func([]uint32, []uint32, func(uint32) int) int{Weight, byTable} {
			b.Run(fmt.Sprintf("n=%d/%s", n, []string{"banded", "table"}[k]), func(b *testing.B) {
				for b.Loop() {
					run(x, y, weight)
				}
			})
		}
	}
}

package mcs

import (
	"fmt"
	"slices"
	"testing"

	"github.com/kindred-diff/kindred/engine/internal/seqtest"
)

const benchLetters = 128

// withDeletions returns k copies of n symbols, each of which lacks a few others.
func withDeletions(n, k, deletions int) [][]uint32 {
	r := seqtest.Rand(5)
	original := seqtest.Random(r, n, 20)
	seqs := make([][]uint32, k)
	for s := range seqs {
		seqs[s] = slices.Clone(original)
		for range deletions {
			at := r.IntN(len(seqs[s]))
			seqs[s] = slices.Delete(seqs[s], at, at+1)
		}
	}
	return seqs
}

// BenchmarkMaximal doubles the length at four deletions: twice the time for the search, eight times for the table.
func BenchmarkMaximal(b *testing.B) {
	for _, n := range []int{75, 150, 300} {
		seqs := withDeletions(n, 3, 2)
		b.Run(fmt.Sprintf("n=%d/search", n), func(b *testing.B) {
			for b.Loop() {
				if all, err := Maximal(b.Context(), seqs, 4, 0); err != nil || len(all) == 0 {
					b.Fatal("no answer: ", err)
				}
			}
		})
		b.Run(fmt.Sprintf("n=%d/plain", n), func(b *testing.B) {
			for b.Loop() {
				byTable(seqs)
			}
		})
	}
}

// BenchmarkDeletions shows the other axis: the answers, and so the time, grow exponentially with the deletions.
func BenchmarkDeletions(b *testing.B) {
	for _, deletions := range []int{4, 8, 12} {
		seqs := manyAnswers(1, deletions)
		b.Run(fmt.Sprintf("deletions=%d", deletions), func(b *testing.B) {
			for b.Loop() {
				if _, err := Maximal(b.Context(), seqs, deletions, 0); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkCore(b *testing.B) {
	for _, size := range [][3]int{{3, 40, 3}, {6, 400, 10}, {12, 4000, 30}} {
		r := seqtest.Rand(6)
		families := make([][][]uint32, 8)
		for f := range families {
			families[f] = nearCopies(r, size[0], size[1], size[2])
		}
		b.Run(fmt.Sprintf("%dx%d/exact", size[0], size[1]), func(b *testing.B) {
			for f := 0; b.Loop(); f++ {
				if _, exact := Core(b.Context(), families[f%len(families)], 50_000_000); !exact {
					b.Fatal("not exact")
				}
			}
		})
		b.Run(fmt.Sprintf("%dx%d/pairwise", size[0], size[1]), func(b *testing.B) {
			for f := 0; b.Loop(); f++ {
				fold(families[f%len(families)])
			}
		})
	}
}

package lcs

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kindred-diff/kindred/engine/internal/seqtest"
)

// drawRepeats returns the given number of stretches, each up to longest symbols long.
func drawRepeats(r *rand.Rand, stretches, longest, letters int) (x []uint32) {
	for range stretches {
		x = append(x, slices.Repeat(seqtest.Random(r, 1, letters), 1+r.IntN(longest))...)
	}
	return x
}

func TestRepeatsAgreeWithTheTable(t *testing.T) {
	r := seqtest.Rand(1)
	for range 3000 {
		letters := 1 + r.IntN(4)
		x, y := drawRepeats(r, r.IntN(40), 1+r.IntN(6), letters), drawRepeats(r, r.IntN(10), 3, letters)
		weights := [4]int{r.IntN(9), r.IntN(9), r.IntN(9), r.IntN(90)}
		weight := func(c uint32) int { return weights[c-'a'] }
		want := byTable(x, y, weight)
		for _, align := range []func(context.Context, []uint32, []uint32, func(uint32) int, int) ([]Run, error){AlignRepeats, AlignSketched} {
			runs, err := align(t.Context(), x, y, weight, 0)
			if got := weigh(t, runs, x, y, weight); err != nil || got != want {
				t.Fatalf("%s, %s, weights %v: got %d, %v; want %d", seqtest.Text(x), seqtest.Text(y), weights, got, err, want)
			}
		}
	}
}

// The paper's case against a local recurrence: one more b in y overturns all earlier matches.
func TestHeavySymbolOverturnsTheAlignment(t *testing.T) {
	weight := func(c uint32) int { return map[bool]int{true: 5, false: 1}[c == 'b'] }
	runs, err := AlignRepeats(t.Context(), seqtest.Symbols("bwxyzb"), seqtest.Symbols("wxyzbb"), weight, 0)
	if want := []Run{{0, 4, 1}, {5, 5, 1}}; err != nil || !slices.Equal(runs, want) {
		t.Errorf("got %v, %v; want %v", runs, err, want)
	}
}

func TestSketchingSavesSteps(t *testing.T) {
	r := seqtest.Rand(2)
	x, y := seqtest.Random(r, 100_000, 2), seqtest.Random(r, 50, 2)
	const steps = 300_000
	if _, err := AlignRepeats(t.Context(), x, y, weighsOne, steps); !errors.Is(err, ErrBudget) {
		t.Errorf("without the sketch: %v", err)
	}
	if _, err := AlignSketched(t.Context(), x, y, weighsOne, steps); err != nil {
		t.Errorf("with the sketch: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := AlignRepeats(ctx, x, y, weighsOne, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func ExampleAlignRepeats() {
	x := slices.Concat(slices.Repeat([]uint32{1}, 1000), slices.Repeat([]uint32{2}, 1000))
	runs, err := AlignRepeats(context.Background(), x, []uint32{2, 1, 1, 2, 2}, func(c uint32) int { return int(c) }, 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(runs)
	// Output: [{1000 0 1} {1001 3 2}]
}

func benchmarkAligner(b *testing.B, x, y []uint32, align func(context.Context, []uint32, []uint32, func(uint32) int, int) ([]Run, error)) {
	weight := func(c uint32) int { return 7 + 5*int(c-'a') }
	b.Run(fmt.Sprintf("n=%d/paper", len(x)), func(b *testing.B) {
		for b.Loop() {
			if _, err := align(b.Context(), x, y, weight, 0); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run(fmt.Sprintf("n=%d/general", len(x)), func(b *testing.B) {
		for b.Loop() {
			AlignWeighted(x, y, weight, 0)
		}
	})
	b.Run(fmt.Sprintf("n=%d/plain", len(x)), func(b *testing.B) {
		for b.Loop() {
			byTable(x, y, weight)
		}
	})
}

// BenchmarkRepeats lengthens each of 200 stretches, which costs the run-length method next to nothing.
func BenchmarkRepeats(b *testing.B) {
	for _, length := range []int{10, 100, 1000} {
		var x []uint32
		for i := range uint32(200) {
			x = append(x, slices.Repeat([]uint32{'a' + i%4}, length)...)
		}
		benchmarkAligner(b, x, seqtest.Random(seqtest.Rand(3), 2000, 4), AlignRepeats)
	}
}

// BenchmarkSketched lengthens x against 500 symbols: the time is one pass over x and a fixed rest.
func BenchmarkSketched(b *testing.B) {
	r := seqtest.Rand(4)
	for _, n := range []int{10_000, 100_000, 1_000_000} {
		benchmarkAligner(b, seqtest.Random(r, n, 4), seqtest.Random(r, 500, 4), AlignSketched)
	}
}

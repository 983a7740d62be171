package lcis

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kindred-diff/kindred/engine/internal/seqtest"
)

var methods = []struct {
	name   string
	method Method
}{{"quadratic", Quadratic}, {"tabulated", Tabulated}, {"staircase", Staircase}, {"combined", Combined}}

func rises(a, b uint32, weakly bool) bool { return a < b || weakly && a == b }

func bruteLength(x, y []uint32, weakly bool) (longest int) {
	for _, sub := range seqtest.Subsequences(x) {
		if slices.IsSorted(sub) && (weakly || len(slices.Compact(slices.Clone(sub))) == len(sub)) && seqtest.Within(sub, y) {
			longest = max(longest, len(sub))
		}
	}
	return longest
}

// checkedLength runs Longest and checks that its answer is common and increasing.
func checkedLength(t *testing.T, x, y []uint32, options Options) int {
	t.Helper()
	matches, err := Longest(t.Context(), x, y, options)
	if err != nil {
		t.Fatal(err)
	}
	for i, m := range matches {
		if x[m.X] != y[m.Y] || i > 0 &&
			(matches[i-1].X >= m.X || matches[i-1].Y >= m.Y || !rises(x[matches[i-1].X], x[m.X], options.Weakly)) {
			t.Fatalf("%v, %v, %+v: %v is no answer", x, y, options, matches)
		}
	}
	return len(matches)
}

// mixed returns n values: half from three frequent ones, which lie among the rare ones that make up the rest.
func mixed(r *rand.Rand, n, rare int) []uint32 {
	series := make([]uint32, n)
	for i := range series {
		if series[i] = uint32(r.IntN(rare)); r.IntN(2) == 0 {
			series[i] = uint32(rare * (1 + r.IntN(3)) / 4)
		}
	}
	return series
}

func TestAgainstBruteForce(t *testing.T) {
	r := seqtest.Rand(1)
	for trial := range 3000 {
		letters, weakly := 1+r.IntN(7), trial%2 == 0
		x, y := seqtest.Random(r, r.IntN(11), letters), seqtest.Random(r, r.IntN(15), letters)
		want := bruteLength(x, y, weakly)
		for method := range Combined + 1 {
			if got := checkedLength(t, x, y, Options{Weakly: weakly, Method: method}); got != want {
				t.Fatalf("%v, %v, weakly %v, method %d: got %d, want %d", x, y, weakly, method, got, want)
			}
		}
	}
}

func TestMethodsAgreeAcrossWords(t *testing.T) {
	r := seqtest.Rand(2)
	for trial := range 600 {
		rare, weakly := 1+r.IntN(150), trial%2 == 0
		x, y := mixed(r, r.IntN(300), rare), mixed(r, r.IntN(300), rare)
		if trial%3 == 0 { // Sorted stretches make long answers.
			slices.Sort(x[r.IntN(len(x)+1):])
			slices.Sort(y[:r.IntN(len(y)+1)])
		}
		want := checkedLength(t, x, y, Options{Weakly: weakly, Method: Quadratic})
		for _, m := range methods[1:] {
			if got := checkedLength(t, x, y, Options{Weakly: weakly, Method: m.method}); got != want {
				t.Fatalf("trial %d, %s: got %d, want %d", trial, m.name, got, want)
			}
		}
	}
}

func TestExtremeValues(t *testing.T) {
	x := []uint32{0, 0, math.MaxUint32, math.MaxUint32}
	for _, m := range methods {
		strict, weak := checkedLength(t, x, x, Options{Method: m.method}), checkedLength(t, x, x, Options{Method: m.method, Weakly: true})
		if strict != 2 || weak != 4 {
			t.Errorf("%s: got %d and %d, want 2 and 4", m.name, strict, weak)
		}
	}
}

func TestLongSeriesOfRareValuesNeedsNoTable(t *testing.T) {
	x := make([]uint32, 100_000)
	for i := range x {
		x[i] = uint32(i)
	}
	if got := checkedLength(t, x, x, Options{MaxSteps: 100 * len(x)}); got != len(x) {
		t.Errorf("got %d", got)
	}
}

func TestLimits(t *testing.T) {
	x := mixed(seqtest.Rand(3), 500, 40)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, m := range methods {
		for _, steps := range []int{1, 1000, 70_000} {
			if _, err := Longest(t.Context(), x, x, Options{Weakly: true, Method: m.method, MaxSteps: steps}); !errors.Is(err, ErrBudget) {
				t.Errorf("%s in %d steps: %v", m.name, steps, err)
			}
		}
		if _, err := Longest(cancelled, x, x, Options{Method: m.method}); !errors.Is(err, context.Canceled) {
			t.Errorf("%s, cancelled: %v", m.name, err)
		}
	}
}

// BenchmarkMethods doubles the length of series with 4 values, with as many values as positions, and with both kinds.
func BenchmarkMethods(b *testing.B) {
	for _, kind := range []struct {
		name string
		draw func(r *rand.Rand, n int) []uint32
	}{
		{"few", func(r *rand.Rand, n int) []uint32 { return seqtest.Random(r, n, 4) }},
		{"many", func(r *rand.Rand, n int) []uint32 { return seqtest.Random(r, n, n) }},
		{"mixed", func(r *rand.Rand, n int) []uint32 { return mixed(r, n, n) }},
	} {
		for _, weakly := range []bool{false, true} {
			for _, n := range []int{2000, 4000, 8000} {
				r := seqtest.Rand(4)
				x, y := kind.draw(r, n), kind.draw(r, n)
				for _, m := range methods {
					if kind.name != "few" && m.method == Tabulated {
						continue // A pass for each of thousands of values takes minutes.
					}
					b.Run(fmt.Sprintf("%s/weakly=%v/n=%d/%s", kind.name, weakly, n, m.name), func(b *testing.B) {
						benchmark(b, x, y, Options{Weakly: weakly, Method: m.method})
					})
				}
			}
		}
	}
}

func benchmark(b *testing.B, x, y []uint32, options Options) {
	for b.Loop() {
		if _, err := Longest(b.Context(), x, y, options); err != nil {
			b.Fatal(err)
		}
	}
}

package uncertain

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kindred-diff/kindred/engine/internal/budget"
	"github.com/kindred-diff/kindred/engine/internal/seqtest"
)

func rat(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

func times(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }

// twoLetters returns a sequence over a and b, from the probabilities of a.
func twoLetters(threshold *big.Rat, ofA ...*big.Rat) Sequence {
	seq := Sequence{Threshold: threshold}
	for _, p := range ofA {
		seq.Positions = append(seq.Positions, []Choice{{'a', p}, {'b', new(big.Rat).Sub(rat("1"), p)}})
	}
	return seq
}

// randomSequence has small fractions for probabilities, and often a threshold that some string meets exactly.
func randomSequence(r *rand.Rand, n, letters int) Sequence {
	seq := Sequence{Threshold: rat("1")}
	for range n {
		counts, total := make([]int64, letters), int64(1+r.IntN(9))
		for range total {
			counts[r.IntN(letters)]++
		}
		var choices []Choice
		for c, count := range counts {
			choices = append(choices, Choice{'a' + uint32(c), big.NewRat(count, total)})
		}
		if p := choices[r.IntN(letters)].Probability; p.Sign() > 0 && r.IntN(3) > 0 {
			seq.Threshold = times(seq.Threshold, p)
		}
		seq.Positions = append(seq.Positions, choices)
	}
	if r.IntN(4) == 0 { // Floats cannot tell this from the product itself.
		seq.Threshold = times(seq.Threshold, rat("0.9999999999999999999999"))
	} else if r.IntN(3) == 0 && !seq.Threshold.IsInt() {
		seq.Threshold = times(seq.Threshold, rat("1.0000000000000000000001"))
	}
	return seq
}

// likelyStrings returns every string that reaches the threshold, with its highest probability.
func likelyStrings(seq Sequence) map[string]*big.Rat {
	all := map[string]*big.Rat{"": rat("1")}
	for _, choices := range seq.Positions {
		longer := map[string]*big.Rat{}
		for text, p := range all {
			for _, c := range choices {
				longer[text+string(rune(c.Symbol))] = times(p, c.Probability)
			}
		}
		for text, p := range longer {
			if p.Cmp(seq.Threshold) >= 0 && (all[text] == nil || p.Cmp(all[text]) > 0) {
				all[text] = p
			}
		}
	}
	return all
}

func bruteLength(x, y Sequence) (longest int) {
	inY := likelyStrings(y)
	for text := range likelyStrings(x) {
		if inY[text] != nil {
			longest = max(longest, len(text))
		}
	}
	return longest
}

// checkAnswer multiplies the probabilities at the answer's positions.
func checkAnswer(t *testing.T, x, y Sequence, answer Answer, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	for side, placed := range []Placement{answer.X, answer.Y} {
		seq, p := []Sequence{x, y}[side], rat("1")
		for k, symbol := range answer.Symbols {
			choices := seq.Positions[placed.Positions[k]]
			p = times(p, choices[slices.IndexFunc(choices, func(c Choice) bool { return c.Symbol == symbol })].Probability)
			if k > 0 && placed.Positions[k] <= placed.Positions[k-1] {
				t.Fatalf("positions %v do not rise", placed.Positions)
			}
		}
		if p.Cmp(placed.Probability) != 0 || p.Cmp(seq.Threshold) < 0 {
			t.Fatalf("%+v has probability %v, with threshold %v", answer, p, seq.Threshold)
		}
	}
}

func mustLongest(t *testing.T, x, y Sequence) string {
	t.Helper()
	answer, err := Longest(t.Context(), x, y, 0)
	checkAnswer(t, x, y, answer, err)
	if answer.AtMost != len(answer.Symbols) {
		t.Fatalf("%+v is not marked as a longest", answer)
	}
	return seqtest.Text(answer.Symbols)
}

func TestAgainstBruteForce(t *testing.T) {
	r := seqtest.Rand(1)
	for trial := range 3000 {
		letters := 2 + r.IntN(2)
		x, y := randomSequence(r, r.IntN(8), letters), randomSequence(r, r.IntN(8), letters)
		want := bruteLength(x, y)
		if got := mustLongest(t, x, y); len(got) != want {
			t.Fatalf("trial %d: got %q, want length %d", trial, got, want)
		}
		epsilon := []float64{0.1, 0.2, 0.34, 0.5, 1}[r.IntN(5)]
		answer, err := Approximate(t.Context(), x, y, epsilon, 0)
		checkAnswer(t, x, y, answer, err)
		if float64(want-len(answer.Symbols)) > epsilon*float64(want) || answer.AtMost < want {
			t.Fatalf("trial %d, epsilon %g: got %+v, want length %d", trial, epsilon, answer, want)
		}
	}
}

// The relaxation settles most inputs, so each later stage is also tested from a standing start.
func TestEachStageAlone(t *testing.T) {
	r := seqtest.Rand(2)
	for trial := range 2000 {
		x, y := randomSequence(r, 1+r.IntN(8), 2), randomSequence(r, 1+r.IntN(8), 2)
		want := bruteLength(x, y)
		start := func() *solver {
			s, err := newSolver(budget.New(t.Context(), 0), x, y)
			if err != nil {
				t.Fatal(err)
			}
			s.profit = slices.Repeat([]float64{float64(s.best.AtMost)}, (len(x.Positions)+1)*(len(y.Positions)+1))
			return s
		}

		s := start()
		s.comeWithinOne()
		checkAnswer(t, x, y, s.best, nil)
		tooNearForFloats := y.Threshold.Denom().BitLen() > 64
		if s.best.AtMost < want || s.best.AtMost > want+1 && !tooNearForFloats || len(s.best.Symbols) < want-1 && !tooNearForFloats {
			t.Fatalf("trial %d: rounding up gives %+v, want length %d or one less", trial, s.best, want)
		}

		for s = start(); len(s.best.Symbols) < s.best.AtMost; {
			s.lengthenOrProve()
		}
		if len(s.best.Symbols) != want {
			t.Fatalf("trial %d: rounding down gives %+v, want length %d", trial, s.best, want)
		}

		if s = start(); want > 0 && !s.tryEveryString(want) || want < s.best.AtMost && s.tryEveryString(want+1) {
			t.Fatalf("trial %d: trying every string gives %+v, want length %d", trial, s.best, want)
		}
	}
}

func TestLemma20(t *testing.T) {
	x := twoLetters(rat("1/8"), rat("1"), rat("1"), rat("1"), rat("1/8"))
	for first, want := range map[string]int{"1": 4, "0.999999999999999999999999999999": 3, "1/2": 3} {
		got := mustLongest(t, x, twoLetters(rat("1/4"), rat(first), rat("1/2"), rat("1/2"), rat("1")))
		if len(got) != want || want == 4 && got != "aaaa" {
			t.Errorf("x = %s: got %q, want length %d", first, got, want)
		}
	}
}

// Lemma 7: all positions can be used exactly if some of the numbers multiply to the target.
func TestSubsetProduct(t *testing.T) {
	numbers := []int64{2, 3, 5, 6, 7, 10}
	products := map[int64]bool{}
	for _, subset := range seqtest.Subsequences(numbers) {
		product := int64(1)
		for _, n := range subset {
			product *= n
		}
		products[product] = true
	}
	for target := int64(2); target <= 130; target++ {
		var inX, inY []*big.Rat
		threshold, inverse := big.NewRat(1, target), rat("1")
		for _, n := range numbers {
			inX, inY = append(inX, big.NewRat(n, n+1)), append(inY, big.NewRat(1, n+1))
			threshold, inverse = times(threshold, big.NewRat(1, n+1)), times(inverse, big.NewRat(1, n))
		}
		x := twoLetters(threshold, append(inX, rat("1"), big.NewRat(1, target*target))...)
		y := twoLetters(threshold, append(inY, inverse, rat("1"))...)
		if got := mustLongest(t, x, y); (len(got) == len(numbers)+2) != products[target] {
			t.Errorf("target %d: got %q", target, got)
		}
	}
}

// Lemma 19: two thresholds come to one, with one more position and one more symbol in the answer.
func TestOneThresholdIsEnough(t *testing.T) {
	r := seqtest.Rand(3)
	for trial := range 100 {
		x, y := randomSequence(r, 5, 2), randomSequence(r, 5, 2)
		if x.Threshold.Cmp(y.Threshold) > 0 {
			x, y = y, x
		}
		longest, scale := len(mustLongest(t, x, y)), times(x.Threshold, rat("1/2"))
		threshold := x.Threshold
		for k := 1; k <= longest+1; k++ {
			threshold = times(threshold, scale)
			reduce := func(seq Sequence, last *big.Rat) Sequence {
				reduced := Sequence{Threshold: threshold}
				for _, c := range seq.Positions {
					reduced.Positions = append(reduced.Positions, []Choice{{'a', times(c[0].Probability, scale)}, {'b', times(c[1].Probability, scale)}})
				}
				reduced.Positions = append(reduced.Positions, []Choice{{'%', last}})
				return reduced
			}
			got := mustLongest(t, reduce(x, rat("1")), reduce(y, new(big.Rat).Quo(x.Threshold, y.Threshold)))
			if (len(got) > k) != (k <= longest) {
				t.Fatalf("trial %d, k = %d: got %q, where two thresholds give length %d", trial, k, got, longest)
			}
		}
	}
}

func TestThresholdsBeyondFloats(t *testing.T) {
	tiny, nearOne := rat("1e-400"), new(big.Rat).Sub(rat("1"), rat("1e-400"))
	sure := twoLetters(rat("1"), rat("1"), rat("1"), rat("1"))
	if got := mustLongest(t, sure, twoLetters(times(tiny, tiny), tiny, tiny, tiny)); got != "aa" {
		t.Errorf("near 0: got %q", got)
	}
	if got := mustLongest(t, sure, twoLetters(times(nearOne, nearOne), nearOne, nearOne, nearOne)); got != "aa" {
		t.Errorf("near 1: got %q", got)
	}
}

func TestRefusals(t *testing.T) {
	good := twoLetters(rat("1/2"), rat("1"), rat("1/2"))
	for name, bad := range map[string]Sequence{
		"no threshold":      {},
		"threshold 0":       twoLetters(rat("0")),
		"probability 2":     twoLetters(rat("1"), rat("2")),
		"a symbol repeated": {[][]Choice{{{1, rat("1/2")}, {1, rat("1/2")}}}, rat("1")},
	} {
		if _, err := Longest(t.Context(), good, bad, 0); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
	if _, err := Longest(t.Context(), good, good, 10); !errors.Is(err, ErrBudget) {
		t.Errorf("small budget: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Approximate(ctx, good, good, 0.1, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

package substring

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kindred-diff/kindred/engine/internal/seqtest"
)

const letters = 4

func randomScores(r *rand.Rand, highest int) Scores {
	var matrix [letters][letters]int
	for a := range matrix {
		for b := range matrix {
			if a == b || r.IntN(3) == 0 {
				matrix[a][b] = r.IntN(highest + 1)
			}
		}
	}
	return Scores{Pair: func(a, b uint32) int { return matrix[a-'a'][b-'a'] }, Max: highest}
}

// plainScores runs the textbook recurrence from every start: all[i][j-i] is the score against y[i:j].
func plainScores(x, y []uint32, scores Scores) (all [][]int) {
	for i := range len(y) + 1 {
		row := make([]int, len(y)-i+1)
		for _, a := range x {
			diagonal := 0
			for j, b := range y[i:] {
				diagonal, row[j+1] = row[j+1], max(row[j], row[j+1], diagonal+scores.Pair(a, b))
			}
		}
		all = append(all, row)
	}
	return all
}

func plainBest(score func(i, j int) int, y []uint32, start, end int, penalty Penalty) Window {
	best, bestValue := Window{Start: start, End: start}, 0
	for width := 1; width <= end-start; width++ {
		for i := start; i+width <= end; i++ {
			value := max(penalty.Per, 1) * score(i, i+width)
			for _, c := range y[i : i+width] {
				value -= penalty.cost(c)
			}
			if value > bestValue {
				best, bestValue = Window{i, i + width, score(i, i+width)}, value
			}
		}
	}
	return best
}

func randomPenalty(r *rand.Rand) Penalty {
	if r.IntN(4) == 0 {
		return Penalty{}
	}
	costs := [letters]int{r.IntN(5), r.IntN(5), r.IntN(5), r.IntN(5)}
	return Penalty{Cost: func(c uint32) int { return costs[c-'a'] }, Per: r.IntN(4)}
}

func mustTable(tb testing.TB, x, y []uint32, scores Scores) *Table {
	tb.Helper()
	table, err := New(tb.Context(), x, y, scores, 0)
	if err != nil {
		tb.Fatal(err)
	}
	return table
}

func TestEveryRangeAgainstPlain(t *testing.T) {
	r := seqtest.Rand(1)
	for trial := range 3000 {
		x, y, scores := seqtest.Random(r, r.IntN(12), letters), seqtest.Random(r, r.IntN(16), letters), randomScores(r, r.IntN(8))
		table, want := mustTable(t, x, y, scores), plainScores(x, y, scores)
		for i, row := range want {
			for width, score := range row {
				from := r.IntN(i + 1)
				got := []int{table.Score(i, i+width), table.EndingAt(from, i+width)[i-from], table.OfWidth(width)[i]}
				if !slices.Equal(got, []int{score, score, score}) {
					t.Fatalf("trial %d, y[%d:%d]: Score, EndingAt and OfWidth give %v, want %d", trial, i, i+width, got, score)
				}
			}
		}
	}
}

func TestWindowsAgainstPlain(t *testing.T) {
	r := seqtest.Rand(2)
	for trial := range 3000 {
		y := seqtest.Random(r, r.IntN(24), letters)
		table, penalty := mustTable(t, seqtest.Random(r, r.IntN(8), letters), y, randomScores(r, 1+r.IntN(6))), randomPenalty(r)
		end := r.IntN(len(y) + 1)
		start := r.IntN(end + 1)
		if got, want := table.Best(start, end, penalty), plainBest(table.Score, y, start, end, penalty); got != want {
			t.Fatalf("trial %d: Best = %v, want %v", trial, got, want)
		}
		var split func(start, end int) []Window
		split = func(start, end int) []Window {
			best := plainBest(table.Score, y, start, end, penalty)
			if best.Start == best.End {
				return nil
			}
			return slices.Concat(split(start, best.Start), []Window{best}, split(best.End, end))
		}
		got := table.Windows(penalty, len(y))
		if len(got) > 0 && got[0] != table.Best(0, len(y), penalty) {
			t.Fatalf("trial %d: Windows = %v does not start with the best", trial, got)
		}
		slices.SortFunc(got, func(a, b Window) int { return a.Start - b.Start })
		if want := split(0, len(y)); !slices.Equal(got, want) {
			t.Fatalf("trial %d: Windows = %v, want %v", trial, got, want)
		}
	}
}

func TestEstimateKeepsItsBound(t *testing.T) {
	r := seqtest.Rand(3)
	rounded := 0
	for trial := range 2000 {
		x, y, scores := seqtest.Random(r, r.IntN(40), letters), seqtest.Random(r, r.IntN(30), letters), randomScores(r, r.IntN(9))
		epsilon := []float64{0.001, 0.1, 0.3, 0.6, 0.95}[r.IntN(5)]
		estimate, err := Approximate(t.Context(), x, y, scores, epsilon, 1+r.IntN(9), 0)
		if err != nil {
			t.Fatal(err)
		}
		table := mustTable(t, x, y, scores)
		for width := range len(y) + 1 {
			exact := table.OfWidth(width)
			for i, got := range estimate.OfWidth(width) {
				if got > exact[i] || float64(got) < (1-epsilon)*float64(exact[i]) {
					t.Fatalf("trial %d, y[%d:%d]: %d is not within %g of %d", trial, i, i+width, got, epsilon, exact[i])
				}
				rounded += min(exact[i]-got, 1)
			}
		}
		penalty := randomPenalty(r)
		if got, want := estimate.Best(0, len(y), penalty), plainBest(estimate.Score, y, 0, len(y), penalty); got != want {
			t.Fatalf("trial %d: Best = %v, want %v", trial, got, want)
		}
	}
	if rounded == 0 {
		t.Error("no score was rounded, so the bound went untested")
	}
}

func TestRefusals(t *testing.T) {
	x := seqtest.Random(seqtest.Rand(4), 100, letters)
	two := func(_, _ uint32) int { return 2 }
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := New(t.Context(), x, x, Scores{two, 2}, 19_999); !errors.Is(err, ErrBudget) {
		t.Errorf("small budget: %v", err)
	}
	if _, err := Approximate(t.Context(), x, x, Scores{two, 2}, 0.1, 2, 30_000); !errors.Is(err, ErrBudget) {
		t.Errorf("small budget for an estimate: %v", err)
	}
	if _, err := New(cancelled, x, x, Scores{two, 2}, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
	if _, err := Approximate(t.Context(), x, x, Scores{two, 1}, 0.1, 4, 0); err == nil {
		t.Error("a score above Max was accepted")
	}
	if _, err := Approximate(t.Context(), x, x, Scores{two, 2}, 1, 4, 0); err == nil {
		t.Error("an epsilon of 1 was accepted")
	}
}

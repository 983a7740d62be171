// Package substring scores one sequence against every range of another at once.
//
// The score of x against y[i:j] is their weighted longest common subsequence: the greatest sum of pair scores over
// pairs that rise in both. With σ the highest pair score, n = len(x) and m = len(y), [New] takes O(σnm) time and
// O(σm) memory for all m²/2 ranges. [Approximate] splits x into parts that it works on in parallel, and comes within
// a chosen factor of every score.
//
// Both methods are from Buhler, Lavastida, Lu and Moseley, "A Scalable Approximation Algorithm for Weighted Longest
// Common Subsequence", Euro-Par 2021.
//
// The recurrences are used with half-open ranges, and reduce to an exchange between two sorted lists. The printed
// Algorithm 2 assumes that the h indices rise along the sequence. They do not, so they are sorted into buckets here.
//
// It pays for many ranges and small scores: one plain table gives a single range more cheaply. Approximate needs
// several cores and thousands of symbols in x, or joining costs more than it saves.
package substring

import (
	"context"
	"fmt"
	"math"

	"github.com/kindred-diff/kindred/engine/internal/budget"
)

// ErrBudget is returned, before any work is done, when the work would take more than maxSteps steps.
var ErrBudget = budget.ErrSpent

// Scores says what pairs of symbols are worth.
type Scores struct {
	// Pair returns the score, from 0 to Max, of matching a symbol of x with a symbol of y.
	Pair func(inX, inY uint32) int
	// Max is σ. Time and memory grow with it.
	Max int
}

// A Table holds the score of x against every range of y. It is safe for concurrent use.
type Table struct {
	y     []uint32
	sigma int

	// The later a range starts, the more it gains from one more symbol at its end. gainsFrom(k) holds the σ starts,
	// in rising order, from which the gain of y[k] is one higher: the paper's h indices.
	starts []int32
}

// New scores x against all ranges of y, in len(x) × len(y) × scores.Max steps. A maxSteps of 0 allows any number.
// The table keeps y.
func New(ctx context.Context, x, y []uint32, scores Scores, maxSteps int) (*Table, error) {
	if err := scores.check(y); err != nil {
		return nil, err
	}
	if meter := budget.New(ctx, maxSteps); !meter.Spend(tableSteps(x, y, scores)) {
		return nil, meter.Err()
	}
	t := &Table{y: y, sigma: scores.Max, starts: make([]int32, scores.Max*len(y))}
	for i := range t.starts {
		t.starts[i] = int32(i/t.sigma + 1) // no range that holds y[k] starts at k+1
	}
	symbols, kinds := distinct(y)
	worth := make([]int32, len(symbols))
	scratch := make([]int32, 3*t.sigma)
	for _, a := range x {
		highest := 0
		for kind, b := range symbols {
			score := scores.Pair(a, b)
			if score < 0 || score > t.sigma {
				return nil, fmt.Errorf("symbols %d and %d score %d, outside 0 to %d", a, b, score, t.sigma)
			}
			worth[kind], highest = int32(score), max(highest, score)
		}
		if highest > 0 {
			t.addRow(kinds, worth, scratch)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// cellSteps is the least charge for a stored number, so that a budget of steps bounds memory too.
const cellSteps = 32

func tableSteps(x, y []uint32, scores Scores) int {
	return budget.Product(max(len(x), cellSteps), len(y), max(scores.Max, 1))
}

func (s Scores) check(y []uint32) error {
	if s.Max < 0 || budget.Product(max(s.Max, 1), len(y)+1) >= math.MaxInt32 {
		return fmt.Errorf("cannot score %d symbols with a highest score of %d", len(y), s.Max)
	}
	return nil
}

// distinct returns the different symbols of y, and for each position the index of its symbol among them.
func distinct(y []uint32) (symbols []uint32, kinds []int32) {
	kinds = make([]int32, len(y))
	known := map[uint32]int32{}
	for k, c := range y {
		kind, ok := known[c]
		if !ok {
			kind = int32(len(symbols))
			known[c] = kind
			symbols = append(symbols, c)
		}
		kinds[k] = kind
	}
	return symbols, kinds
}

// addRow extends x by a symbol that scores worth[kinds[k]] with y[k].
//
// v holds the σ starts, rising, from which that symbol's own gain is one lower: the paper's v indices. Its recurrences
// (3) and (4) come to an exchange between two sorted lists. The lowest of h trade places with the highest of v: as
// many as the pair scores, and more for as long as those of v are the higher.
func (t *Table) addRow(kinds, worth, scratch []int32) {
	sigma := t.sigma
	if sigma == 1 {
		addPlainRow(t.starts, kinds, worth)
		return
	}
	v, nextV := scratch[:sigma], scratch[sigma:2*sigma]
	oldH := scratch[2*sigma:]
	clear(v)
	for k, kind := range kinds {
		h := t.starts[k*sigma:][:sigma]
		traded := int(worth[kind])
		for traded < sigma && h[traded] < v[sigma-1-traded] {
			traded++
		}
		if traded == 0 {
			continue
		}
		low := oldH[:traded]
		for s := range low {
			low[s] = h[s]
		}
		merge(h, v[sigma-traded:], h[traded:])
		merge(nextV, low, v[:sigma-traded])
		v, nextV = nextV, v
	}
}

// addPlainRow is addRow for lists of one, without a branch to mispredict.
func addPlainRow(starts, kinds, worth []int32) {
	var v int32
	for k, kind := range kinds {
		h := starts[k]
		trade := (h-v)>>31 | -worth[kind] // all ones or all zeros
		change := (h ^ v) & trade
		starts[k], v = h^change, v^change
	}
}

// merge fills out from the sorted lists a and b. b may be the end of out.
func merge(out, a, b []int32) {
	i, j := 0, 0
	for o := range out {
		if i < len(a) && (j >= len(b) || a[i] <= b[j]) {
			out[o] = a[i]
			i++
		} else {
			out[o] = b[j]
			j++
		}
	}
}

func (t *Table) gainsFrom(k int) []int32 { return t.starts[k*t.sigma : (k+1)*t.sigma] }

// Score returns the score of x against y[start:end], in O(σ(end-start)) time.
func (t *Table) Score(start, end int) int {
	score := 0
	for _, from := range t.starts[start*t.sigma : end*t.sigma] {
		if int(from) <= start {
			score++
		}
	}
	return score
}

// EndingAt returns the score of x against y[i:end] for each i from start to end, in O(σ(end-start)) time.
func (t *Table) EndingAt(start, end int) []int {
	changes := make([]int, end-start+1)
	for k := start; k < end; k++ {
		for _, from := range t.gainsFrom(k) {
			changes[max(int(from)-start, 0)]++
			changes[k+1-start]--
		}
	}
	return accumulate(changes)
}

// OfWidth returns the score of x against y[i:i+width] for each i that fits, in O(σm) time. On y written twice, with
// the width of one copy, these are the scores of all its rotations.
func (t *Table) OfWidth(width int) []int {
	if width > len(t.y) {
		return nil
	}
	changes := make([]int, len(t.y)+1)
	for k := range t.y {
		for _, from := range t.gainsFrom(k) {
			changes[max(int(from), k+1-width)]++
			changes[k+1]--
		}
	}
	return accumulate(changes[:len(t.y)-width+1])
}

func accumulate(changes []int) []int {
	for i := 1; i < len(changes); i++ {
		changes[i] += changes[i-1]
	}
	return changes
}

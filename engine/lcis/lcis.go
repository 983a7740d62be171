// Package lcis finds a longest common increasing subsequence of two series.
//
// It follows Agrawal and Gawrychowski, "A Faster Subquadratic Algorithm for the Longest Common Increasing Subsequence
// Problem", ISAAC 2020. The values are taken in rising order. A frequent value updates a table of the answers for all
// pairs of prefixes, which holds a bit for each cell and is worked on in blocks. A rare value looks only at its own
// matches, and ranks each against staircases of the earlier ones.
//
// Only the order of the values matters, so other kinds of number can be replaced by their ranks.
//
// Matches extend a row 64 cells at a time by addition, and staircases are sorted slices. The paper's batched trees and
// growing blocks would save logarithmic factors, so its bound of O(n² log log n / √log n) is not claimed. It gives only
// the length; the sequence comes from going back through the values with a logarithmic number of saved tables.
//
// The table pays for a value with over 1/12 of all pairs as its matches, or 1/48 for a weakly increasing answer. Series
// under 64 values get the plain loop, and above about 32,000 the table would pass 128 MiB.
package lcis

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/budget"
)

// ErrBudget is returned when an answer needs more than MaxSteps steps.
var ErrBudget = budget.ErrSpent

// A Method is a way to the answer. All find the same length.
type Method int

// The costs are for n and m values, of which σ are different and which match in p pairs.
const (
	Auto      Method = iota // Combined, but Quadratic or Staircase on very short and very long series
	Quadratic               // the classic loop: O(nm) time, O(n+m) memory
	Tabulated               // the table for every value: O(σnm/64) time, O(nm/64) words for each of log σ tables
	Staircase               // staircases for every value: O(p log² n) time at most
	Combined                // the table for frequent values, staircases for the rest
)

// Options adjust [Longest]. The zero value asks for a strictly increasing answer, with no limit on the work.
type Options struct {
	Weakly   bool // equal values may follow each other
	Method   Method
	MaxSteps int
}

// A Match says that x[X] and y[Y] hold the same value of the answer.
type Match struct {
	X, Y int
}

const (
	// A value is frequent if at least one cell in so many is a match of it: the point where a pass over the table
	// takes as long as ranking the matches. Ranking is dearer for a weakly increasing answer, where most matches count.
	frequentStrictly = 12
	frequentWeakly   = 48

	// Auto uses tables between these numbers of cells. Below, the loop is done before a table is set up.
	// Above, one table takes more than 128 MiB.
	minAutoCells, maxAutoCells = 1 << 12, 1 << 30
)

// Longest returns a longest common increasing subsequence of x and y.
func Longest(ctx context.Context, x, y []uint32, options Options) ([]Match, error) {
	if options.Method < Auto || options.Method > Combined {
		return nil, fmt.Errorf("unknown method %d", options.Method)
	}
	p := problem{meter: budget.New(ctx, options.MaxSteps), weakly: options.Weakly}
	x, fromX := alsoIn(x, y)
	y, fromY := alsoIn(y, x)
	values, cells := valuesOf(x, y), budget.Product(len(x), len(y))

	method := options.Method
	if method == Auto {
		method = p.choose(values, cells)
	}
	var matches []Match
	if method == Quadratic {
		matches = p.byLoop(x, y)
	} else {
		matches = p.byFragments(p.fragments(values, cells, method), Match{len(x), len(y)})
	}
	if p.meter.Err() != nil {
		return nil, p.meter.Err()
	}
	for i, m := range matches {
		matches[i] = Match{fromX[m.X], fromY[m.Y]}
	}
	return matches, nil
}

type problem struct {
	meter  *budget.Meter
	weakly bool
}

// A value is known by its positions, rising, in x and y.
type value struct {
	inX, inY []int
}

func (v value) matches() int { return budget.Product(len(v.inX), len(v.inY)) }

// before returns the positions of v in x[:end.X] and y[:end.Y].
func (v value) before(end Match) value {
	i, _ := slices.BinarySearch(v.inX, end.X)
	j, _ := slices.BinarySearch(v.inY, end.Y)
	return value{v.inX[:i], v.inY[:j]}
}

// alsoIn returns the values of x that y holds too, and where they stand in x.
func alsoIn(x, y []uint32) (kept []uint32, positions []int) {
	inY := map[uint32]bool{}
	for _, v := range y {
		inY[v] = true
	}
	for i, v := range x {
		if inY[v] {
			kept = append(kept, v)
			positions = append(positions, i)
		}
	}
	return kept, positions
}

// valuesOf lists the values of x and y, which hold the same ones, in rising order.
func valuesOf(x, y []uint32) []value {
	ranks := map[uint32]int{}
	for _, v := range x {
		ranks[v] = 0
	}
	for rank, v := range slices.Sorted(maps.Keys(ranks)) {
		ranks[v] = rank
	}
	values := make([]value, len(ranks))
	for i, v := range x {
		values[ranks[v]].inX = append(values[ranks[v]].inX, i)
	}
	for j, v := range y {
		values[ranks[v]].inY = append(values[ranks[v]].inY, j)
	}
	return values
}

func (p problem) isFrequent(v value, cells int) bool {
	if p.weakly {
		return v.matches() > cells/frequentWeakly
	}
	return v.matches() > cells/frequentStrictly
}

func (p problem) choose(values []value, cells int) Method {
	if cells < minAutoCells {
		return Quadratic
	}
	if cells <= maxAutoCells {
		return Combined
	}
	matches := 0
	for _, v := range values {
		matches += v.matches()
	}
	if p.weakly && matches > cells/pointSteps {
		return Quadratic
	}
	return Staircase
}

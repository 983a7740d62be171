// Package uncertain finds the longest string that is likely enough in each of two probabilistic sequences.
//
// Such a sequence, also called a position weight matrix, gives each symbol a probability at each position. A string
// is placed in it at rising positions, and its probability is the product of those of its symbols there.
//
// The problem is NP-hard, and has an approximation scheme: Kipouridis and Tsichlas, "Longest Common Subsequence on
// Weighted Sequences", CPM 2020. Their scheme finds an answer that is at most one short, and searches for the last
// symbol only if the answer is so short that one symbol is more than ε of it. Here a relaxation runs first, which
// settles most inputs by itself and confines the later stages to the few alignments that could still do better.
//
// Floating point only guides the search. Each answer is checked against the thresholds in exact arithmetic.
//
// The paper only cites its step that comes within one symbol; here that rounds the logarithms up to a grid. The last
// symbol is sought by rounding down on ever finer grids, and by the paper's search through all strings only where
// floating point cannot decide. Two thresholds are handled directly, and the paper's reduction to one serves as a test.
package uncertain

import (
	"context"
	"errors"
	"math/big"

	"github.com/kindred-diff/kindred/engine/internal/budget"
)

// ErrBudget is returned when the wanted guarantee needs more than maxSteps steps.
var ErrBudget = budget.ErrSpent

// A Choice is a symbol that may stand at a position.
type Choice struct {
	Symbol      uint32
	Probability *big.Rat
}

// A Sequence is a probabilistic sequence, with the probability that an answer must reach in it.
type Sequence struct {
	Positions [][]Choice // a symbol that a position does not list has probability 0 there
	Threshold *big.Rat   // above 0 and at most 1
}

// A Placement says where an answer stands in a sequence, and how probable it is there.
type Placement struct {
	Positions   []int
	Probability *big.Rat
}

// An Answer is a string that reaches the thresholds of both sequences.
type Answer struct {
	Symbols []uint32
	X, Y    Placement
	AtMost  int // no such string is longer than this; if that is len(Symbols), the answer is a longest
}

// Longest returns a longest string that reaches both thresholds. A maxSteps of 0 allows any work.
func Longest(ctx context.Context, x, y Sequence, maxSteps int) (Answer, error) {
	return solve(ctx, x, y, 0, maxSteps)
}

// Approximate returns a string that reaches both thresholds and is at least 1-epsilon times as long as a longest.
// For a fixed alphabet and epsilon it takes polynomial time.
func Approximate(ctx context.Context, x, y Sequence, epsilon float64, maxSteps int) (Answer, error) {
	if !(epsilon > 0 && epsilon <= 1) {
		return Answer{}, errors.New("epsilon must be above 0 and at most 1")
	}
	return solve(ctx, x, y, epsilon, maxSteps)
}

func solve(ctx context.Context, x, y Sequence, epsilon float64, maxSteps int) (Answer, error) {
	meter := budget.New(ctx, maxSteps)
	isTrivial := epsilon == 1 || len(x.Positions) == 0 || len(y.Positions) == 0
	if !isTrivial && !meter.Affords(budget.Product(len(x.Positions), len(y.Positions), cellSteps)) {
		return Answer{}, meter.Err()
	}
	s, err := newSolver(meter, x, y)
	if err != nil {
		return Answer{}, err
	}
	goodEnough := func() bool { return float64(s.best.AtMost-len(s.best.Symbols)) <= epsilon*float64(s.best.AtMost) }
	s.relax()
	if epsilon > 0 && !goodEnough() && s.meter.Err() == nil {
		s.comeWithinOne()
	}
	for !goodEnough() && s.meter.Err() == nil {
		s.lengthenOrProve()
	}
	if !goodEnough() {
		return Answer{}, s.meter.Err()
	}
	return s.best, nil
}

// A solver closes the gap between the best answer so far and the bound in it.
type solver struct {
	meter  *budget.Meter
	x, y   side
	best   Answer
	prices prices
	profit []float64 // by suffix of x and of y: the most that an alignment of them earns at prices
}

func newSolver(meter *budget.Meter, x, y Sequence) (*solver, error) {
	sideX, err := newSide(meter, x)
	if err != nil {
		return nil, err
	}
	sideY, err := newSide(meter, y)
	if err != nil {
		return nil, err
	}
	s := &solver{meter: meter, x: sideX, y: sideY}
	s.best = Answer{
		X: Placement{Probability: big.NewRat(1, 1)}, Y: Placement{Probability: big.NewRat(1, 1)},
		AtMost: min(len(x.Positions), len(y.Positions)),
	}
	return s, nil
}

// A pick is a symbol of an answer at a position in each sequence.
type pick struct {
	x, y *letter
}

// offer makes picks the best answer if it is longer and reaches both thresholds exactly, and reports whether it did.
func (s *solver) offer(picks []pick) bool {
	if len(picks) <= len(s.best.Symbols) {
		return false
	}
	answer := Answer{AtMost: s.best.AtMost}
	var inX, inY []*letter
	for _, p := range picks {
		answer.Symbols = append(answer.Symbols, p.x.Symbol)
		inX = append(inX, p.x)
		inY = append(inY, p.y)
	}
	answer.X, answer.Y = place(inX), place(inY)
	s.meter.Spend(exactSteps(answer.X.Probability) + exactSteps(answer.Y.Probability))
	if answer.X.Probability.Cmp(s.x.threshold) < 0 || answer.Y.Probability.Cmp(s.y.threshold) < 0 {
		return false
	}
	s.best = answer
	return true
}

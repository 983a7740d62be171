// Package mcs finds what any number of sequences have in common.
//
// A common subsequence is maximal if no symbol can be inserted into it and leave it common. [Maximal] and [Longest]
// list them by the method of Bulteau, Jones, Niedermeier and Tantau ("An FPT-Algorithm for Longest Common Subsequence
// Parameterized by the Maximum Number of Deletions", CPM 2022): take the maximal subsequences of the first two
// sequences, then those of each of these with the third, and so on, dropping whatever gets too short. The cost is
// linear in the length of the sequences and exponential in the number of deletions.
//
// [Core] returns one longest common subsequence. It first breaks the problem into pieces with few deletions each,
// which makes it practical on whole files.
//
// The printed subsequence table lets a mismatch skip a symbol of either string, which would make "a" a subsequence of
// "b". Here a table says how much must already be matched, which also cuts off every branch that cannot succeed. Core
// adds trimming, and cuts at unique symbols that a counting bound proves to be in a longest answer. For unrelated
// inputs it uses the full table, up to 2²⁵ cells. Past its cap it folds pairwise, and is not exact.
package mcs

import (
	"cmp"
	"context"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/budget"
)

// ErrBudget is returned when an answer needs more than maxSteps steps.
var ErrBudget = budget.ErrSpent

// Maximal returns every maximal common subsequence that takes at most the given number of deletions from each
// sequence, longest first and then in order of their symbols. A negative number allows any deletions, and a maxSteps
// of 0 any work.
func Maximal(ctx context.Context, seqs [][]uint32, deletions, maxSteps int) ([][]uint32, error) {
	if len(seqs) == 0 {
		return nil, nil
	}
	shared, symbols := renumber(seqs)
	return listMaximal(budget.New(ctx, maxSteps), shared, symbols, leastLength(seqs, deletions))
}

// Longest is like [Maximal], but returns only the answers of the greatest length.
func Longest(ctx context.Context, seqs [][]uint32, deletions, maxSteps int) ([][]uint32, error) {
	if len(seqs) == 0 {
		return nil, nil
	}
	shared, symbols := renumber(seqs)
	meter := budget.New(ctx, maxSteps)
	length := len(newSolver(meter, len(symbols)).solve(shared))
	if meter.Err() != nil || length < leastLength(seqs, deletions) {
		return nil, meter.Err()
	}
	return listMaximal(meter, shared, symbols, length)
}

// Core returns a longest common subsequence as its positions: positions[s][t] is where its symbol t stands in seqs[s].
//
// Past maxSteps steps (0 allows any number), or once ctx is done, the parts that are still open are filled by aligning
// the sequences two at a time. The answer is then common to all but may not be the longest, and exact is false.
// The first such pairwise pass is always made, whatever maxSteps is.
func Core(ctx context.Context, seqs [][]uint32, maxSteps int) (positions [][]int, exact bool) {
	if len(seqs) == 0 {
		return nil, true
	}
	shared, symbols := renumber(seqs)
	meter := budget.New(ctx, maxSteps)
	core := restore(newSolver(meter, len(symbols)).solve(shared), symbols)
	positions = make([][]int, len(seqs))
	for s, seq := range seqs {
		positions[s] = place(core, seq)
	}
	return positions, meter.Err() == nil
}

func listMaximal(meter *budget.Meter, shared [][]uint32, symbols []uint32, least int) ([][]uint32, error) {
	var all [][]uint32
	eachMaximal(meter, essential(shared), len(symbols), least, func(answer []uint32) bool {
		all = append(all, restore(answer, symbols))
		return true
	})
	if meter.Err() != nil {
		return nil, meter.Err()
	}
	slices.SortFunc(all, func(a, b []uint32) int { return cmp.Or(len(b)-len(a), slices.Compare(a, b)) })
	return all, nil
}

// leastLength returns the length that is left of the longest sequence after the deletions.
func leastLength(seqs [][]uint32, deletions int) int {
	if deletions < 0 {
		return 0
	}
	return max(0, len(slices.MaxFunc(seqs, byLength))-deletions)
}

func byLength(a, b []uint32) int { return len(a) - len(b) }

// renumber copies seqs with only the symbols that all of them hold, numbered from 0 so that slices can index them.
// symbols maps the numbers back.
func renumber(seqs [][]uint32) (shared [][]uint32, symbols []uint32) {
	shortest := slices.MinFunc(seqs, byLength)
	numbers := make(map[uint32]uint32, min(len(shortest), 1<<10))
	for _, c := range shortest {
		if _, known := numbers[c]; !known {
			numbers[c] = uint32(len(symbols))
			symbols = append(symbols, c)
		}
	}
	shared = make([][]uint32, len(seqs))
	for s, seq := range seqs {
		shared[s] = make([]uint32, 0, len(seq))
		for _, c := range seq {
			if number, known := numbers[c]; known {
				shared[s] = append(shared[s], number)
			}
		}
	}
	return newTally(len(symbols)).project(shared), symbols
}

func restore(numbers, symbols []uint32) []uint32 {
	restored := make([]uint32, len(numbers))
	for t, number := range numbers {
		restored[t] = symbols[number]
	}
	return restored
}

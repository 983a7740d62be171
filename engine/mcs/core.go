package mcs

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/budget"
	"github.com/kindred-diff/kindred/engine/internal/ends"
	"github.com/kindred-diff/kindred/engine/lcs"
)

// searchShare gives the search one step in this many of what the table would cost, before the table takes over.
const searchShare = 4

// A solver finds one longest common subsequence. Its answer is exact unless the meter has refused.
type solver struct {
	meter    *budget.Meter
	tally    tally
	alphabet int
}

func newSolver(meter *budget.Meter, alphabet int) solver {
	return solver{meter, newTally(alphabet), alphabet}
}

func (s solver) solve(seqs [][]uint32) []uint32 {
	seqs = essential(s.tally.project(seqs))
	first := seqs[0]
	if len(seqs) == 1 {
		return first
	}
	// Some longest subsequence matches first or last symbols that are equal everywhere.
	head, tail := len(first), len(first)
	for _, seq := range seqs[1:] {
		head, tail = ends.Prefix(first[:head], seq, ends.Same), ends.Suffix(first[len(first)-tail:], seq, ends.Same)
	}
	tail = min(tail, len(first)-head)
	for i, seq := range seqs {
		seqs[i] = seq[head : len(seq)-tail]
	}
	return slices.Concat(first[:head], s.solveTrimmed(essential(s.tally.project(seqs))), first[len(first)-tail:])
}

func (s solver) solveTrimmed(seqs [][]uint32) []uint32 {
	draft := fold(seqs)
	if len(seqs) <= 2 || len(draft) == s.tally.bound(seqs) || !s.meter.Spend(totalLength(seqs)*len(seqs)) {
		return draft
	}
	chain := newChain(s, seqs, draft)
	cuts := chain.safeCuts()
	if len(cuts) == 2 {
		return s.improve(seqs, draft)
	}
	var common []uint32
	for c := 1; c < len(cuts); c++ {
		pieces, part := chain.between(cuts[c-1], cuts[c])
		if s.meter.Err() == nil && s.tally.bound(pieces) > len(part) {
			if solved := s.solve(pieces); len(solved) > len(part) {
				part = solved
			}
		}
		common = append(common, part...)
		if c+1 < len(cuts) {
			common = append(common, draft[chain.inDraft[cuts[c]]])
		}
	}
	return common
}

// fold aligns the first sequence with the second, what they share with the third, and so on.
func fold(seqs [][]uint32) []uint32 {
	common := seqs[0]
	for _, seq := range seqs[1:] {
		shared := make([]uint32, 0, len(common))
		for _, run := range lcs.Align(common, seq) {
			shared = append(shared, common[run.X:run.X+run.Len]...)
		}
		common = shared
	}
	return common
}

// improve returns a longest common subsequence of a piece that cannot be cut, or the best found within the budget.
func (s solver) improve(seqs [][]uint32, best []uint32) []uint32 {
	lengthen := func(meter *budget.Meter) {
		for found := true; found && mayReach(meter, seqs, len(best)+1); {
			found = false
			eachMaximal(meter, seqs, s.alphabet, len(best)+1, func(longer []uint32) bool {
				best, found = slices.Clone(longer), true
				return false
			})
		}
	}
	cells := tableCells(seqs)
	tableSteps := budget.Product(cells, len(seqs))
	if cells > maxTableCells || tableSteps > s.meter.Left() {
		lengthen(s.meter)
		return best
	}
	if s.meter.Try(min(tableSteps/searchShare, s.meter.Left()-tableSteps), lengthen) || !s.meter.Spend(tableSteps) {
		return best
	}
	return byTable(seqs)
}

// mayReach reports whether each sequence shares the given length with the one before it and with the shortest.
func mayReach(meter *budget.Meter, seqs [][]uint32, length int) bool {
	const cellsPerStep = 64 // the pairwise test works on a word of cells at a time
	for i := 1; i < len(seqs); i++ {
		n := len(seqs[i])
		if !meter.Spend(budget.Product(n, n/cellsPerStep+1)) ||
			!lcs.AtLeast(seqs[0], seqs[i], length) || i > 1 && !lcs.AtLeast(seqs[i-1], seqs[i], length) {
			return false
		}
	}
	return true
}

package mcs

import (
	"encoding/binary"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/budget"
)

// storeSteps is the charge for each symbol or table cell kept, so that a budget of steps bounds memory too.
const storeSteps = 16

// search is the paper's Algorithm 2, depth first, so that a caller who wants one answer can stop at it.
type search struct {
	meter *budget.Meter
	seqs  [][]uint32
	least int
	yield func([]uint32) bool
	tally tally
	seen  map[string]struct{} // a depth and a subsequence

	// Scratch space for isMaximal.
	ends [][]int
	gaps [][]uint32
}

// eachMaximal calls yield, until it returns false, with each maximal common subsequence of at least the given length.
// The shortest sequence must come first. The slice passed to yield is only valid during the call.
func eachMaximal(meter *budget.Meter, seqs [][]uint32, alphabet, least int, yield func([]uint32) bool) {
	if len(seqs[0]) < least {
		return
	}
	s := search{
		meter: meter, seqs: seqs, least: least, yield: yield, tally: newTally(alphabet),
		seen: map[string]struct{}{}, ends: make([][]int, len(seqs)), gaps: make([][]uint32, len(seqs)),
	}
	s.narrow(seqs[0], 1)
}

// narrow goes on from common, which is maximal for seqs[:depth]. It returns false to end the search.
func (s *search) narrow(common []uint32, depth int) bool {
	for depth < len(s.seqs) && isSubsequence(common, s.seqs[depth]) {
		if !s.meter.Spend(len(s.seqs[depth])) {
			return false
		}
		depth++
	}
	if depth == len(s.seqs) {
		return s.yield(common)
	}
	return eachOfPair(s.meter, common, s.seqs[depth], s.least, func(shorter []uint32) bool {
		if s.isMaximal(shorter, s.seqs[:depth+1]) && s.isNew(shorter, depth) {
			return s.narrow(shorter, depth+1)
		}
		return s.meter.Err() == nil
	})
}

func (s *search) isNew(common []uint32, depth int) bool {
	key := binary.AppendUvarint(make([]byte, 0, 2*len(common)+1), uint64(depth))
	for _, c := range common {
		key = binary.AppendUvarint(key, uint64(c))
	}
	if _, seen := s.seen[string(key)]; seen {
		return false
	}
	s.seen[string(key)] = struct{}{}
	return s.meter.Spend(storeSteps * (len(common) + storeSteps))
}

// isMaximal reports whether no symbol fits into common. One fits before common[t] if every sequence holds it between
// the earliest end of common[:t] and the latest start of common[t:].
func (s *search) isMaximal(common []uint32, seqs [][]uint32) bool {
	gaps, starts := s.gaps[:len(seqs)], make([]int, len(seqs))
	for i, seq := range seqs {
		s.ends[i] = latest(common, seq, s.ends[i])
	}
	steps := 2 * totalLength(seqs)
	for t := 0; t <= len(common); t++ {
		open := true
		for i, seq := range seqs {
			gaps[i] = seq[starts[i]:s.ends[i][t]]
			open = open && len(gaps[i]) > 0
			if t < len(common) {
				starts[i] += slices.Index(seq[starts[i]:], common[t]) + 1
			}
		}
		if open && (!s.meter.Spend(totalLength(gaps)) || s.tally.bound(gaps) > 0) {
			s.meter.Spend(steps)
			return false
		}
	}
	return s.meter.Spend(steps)
}

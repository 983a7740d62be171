package mcs

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/ends"
)

// placesTried bounds the starts that place compares for one run, which keeps it linear on repetitive input.
const placesTried = 32

func isSubsequence(sub, seq []uint32) bool {
	t := 0
	for i := 0; t < len(sub) && len(sub)-t <= len(seq)-i; i++ {
		if seq[i] == sub[t] {
			t++
		}
	}
	return t == len(sub)
}

// essential returns seqs, shortest first, without those that contain another one and so rule nothing out.
func essential(seqs [][]uint32) [][]uint32 {
	var kept [][]uint32
	for _, seq := range slices.SortedStableFunc(slices.Values(seqs), byLength) {
		if !slices.ContainsFunc(kept, func(shorter []uint32) bool { return isSubsequence(shorter, seq) }) {
			kept = append(kept, seq)
		}
	}
	return kept
}

// latest returns the last position that each symbol of sub can take in seq, followed by len(seq). It reuses buffer.
func latest(sub, seq []uint32, buffer []int) []int {
	positions := slices.Grow(buffer[:0], len(sub)+1)[:len(sub)+1]
	at := len(seq)
	positions[len(sub)] = at
	for t, c := range slices.Backward(sub) {
		at--
		for seq[at] != c {
			at--
		}
		positions[t] = at
	}
	return positions
}

// place returns positions of sub in seq. Where it has a choice it takes the longest unbroken run, so that a stray
// brace in an inserted block does not stand in for the one that belongs to the lines after it.
func place(sub, seq []uint32) []int {
	positions := latest(sub, seq, nil)[:len(sub):len(sub)]
	for t, from := 0, 0; t < len(sub); {
		start, length := 0, 0
		for at, tried := from, 0; at <= positions[t] && tried < placesTried; at++ {
			if run := ends.Prefix(sub[t:], seq[at:], ends.Same); run > 0 {
				tried++
				if run > length {
					start, length = at, run
				}
			}
		}
		for i := range length {
			positions[t+i] = start + i
		}
		t, from = t+length, start+length
	}
	return positions
}

func totalLength(seqs [][]uint32) int {
	total := 0
	for _, seq := range seqs {
		total += len(seq)
	}
	return total
}

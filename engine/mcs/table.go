package mcs

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/budget"
)

// maxTableCells keeps the table within 64 MiB. It also keeps the lengths in it far below the limit of a uint16.
const maxTableCells = 1 << 25

func tableCells(seqs [][]uint32) int {
	cells := 1
	for _, seq := range seqs {
		cells = budget.Product(cells, len(seq)+1)
	}
	return cells
}

// byTable returns a longest common subsequence from a table with a cell for each choice of one prefix per sequence.
// Its cost does not depend on the deletions, so it beats the search on a few short sequences that differ much.
func byTable(seqs [][]uint32) []uint32 {
	strides := make([]int, len(seqs))
	diagonal := 0 // One step in every sequence.
	cells := 1
	for s, seq := range seqs {
		strides[s] = cells
		diagonal += cells
		cells *= len(seq) + 1
	}
	lengths := make([]uint16, cells)
	ends := make([]int, len(seqs))
	for cell := 1; cell < cells; cell++ {
		s := 0
		for ; ends[s] == len(seqs[s]); s++ {
			ends[s] = 0
		}
		ends[s]++
		switch {
		case slices.Contains(ends, 0):
		case endAlike(seqs, ends):
			lengths[cell] = lengths[cell-diagonal] + 1
		default:
			for _, stride := range strides {
				lengths[cell] = max(lengths[cell], lengths[cell-stride])
			}
		}
	}

	cell := cells - 1
	common := make([]uint32, lengths[cell])
	for lengths[cell] > 0 {
		keepsLength := func(stride int) bool { return lengths[cell-stride] == lengths[cell] }
		if s := slices.IndexFunc(strides, keepsLength); s >= 0 {
			cell -= strides[s]
			continue
		}
		cell -= diagonal
		common[lengths[cell]] = seqs[0][cell%(len(seqs[0])+1)]
	}
	return common
}

func endAlike(seqs [][]uint32, ends []int) bool {
	last := seqs[0][ends[0]-1]
	for s := 1; s < len(seqs); s++ {
		if seqs[s][ends[s]-1] != last {
			return false
		}
	}
	return true
}

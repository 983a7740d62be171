package mcs

// A tally compares the symbol counts of sequences. Its counters are zero between calls, so a call costs only the
// length of its input, however large the alphabet.
type tally struct {
	least   []int32 // by symbol: the fewest occurrences in any sequence so far
	current []int32
}

func newTally(alphabet int) tally {
	counters := make([]int32, 2*alphabet)
	return tally{counters[:alphabet], counters[alphabet:]}
}

// count fills least. The caller clears it with reset(seqs[0]).
func (t tally) count(seqs [][]uint32) {
	for _, c := range seqs[0] {
		t.least[c]++
	}
	for _, seq := range seqs[1:] {
		for _, c := range seq {
			if t.current[c] < t.least[c] {
				t.current[c]++
			}
		}
		for _, c := range seqs[0] {
			t.least[c] = t.current[c]
		}
		for _, c := range seq {
			t.current[c] = 0
		}
	}
}

func (t tally) reset(seq []uint32) {
	for _, c := range seq {
		t.least[c] = 0
	}
}

// bound returns how many symbols seqs share in any order, which no common subsequence can exceed.
func (t tally) bound(seqs [][]uint32) int {
	t.count(seqs)
	shared := 0
	for _, c := range seqs[0] {
		shared += int(t.least[c])
		t.least[c] = 0
	}
	return shared
}

// project returns copies of seqs without the symbols that one of them lacks.
func (t tally) project(seqs [][]uint32) [][]uint32 {
	t.count(seqs)
	defer t.reset(seqs[0])
	kept := make([]uint32, 0, totalLength(seqs))
	projected := make([][]uint32, len(seqs))
	for s, seq := range seqs {
		start := len(kept)
		for _, c := range seq {
			if t.least[c] > 0 {
				kept = append(kept, c)
			}
		}
		projected[s] = kept[start:len(kept):len(kept)]
	}
	return projected
}

// unique returns the positions in sub of the symbols that no sequence holds twice.
func (t tally) unique(sub []uint32, seqs [][]uint32) []int {
	repeated := t.least
	for _, seq := range seqs {
		for _, c := range seq {
			repeated[c] |= t.current[c]
			t.current[c] = 1
		}
		for _, c := range seq {
			t.current[c] = 0
		}
	}
	var positions []int
	for at, c := range sub {
		if repeated[c] == 0 {
			positions = append(positions, at)
		}
	}
	for _, seq := range seqs {
		t.reset(seq)
	}
	return positions
}

// Package sketch shortens a sequence in one pass without changing which sequences up to a given length are
// subsequences of it. The sketch can so stand in for the sequence in any LCS, plain or weighted, that is known to be
// no longer than that, and in the question "is the LCS at least that long?".
//
// The method is from Bringmann and Chaudhury, "Sketching, Streaming, and Fine-Grained Complexity of (Weighted) LCS"
// (FSTTCS 2018): a symbol is dropped if what comes right before it already holds limit rounds of some set of symbols
// that includes it. Of their 2^σ sets only those of the k most recent symbols can matter, so there are σ counters.
//
// A sketch has O(limit^σ) symbols. It pays on long, repetitive input over few symbols.
package sketch

// A Sketch decides for each symbol of a stream whether it has to be kept, in O(σ) time and memory.
type Sketch struct {
	limit  int
	clock  int      // How many symbols were kept.
	recent []recent // The most recent first.
	levels []level  // levels[k] is about the symbols in recent[:k+1].
}

type recent struct {
	symbol uint32
	keptAt int
}

// A level follows the longest tail of the sketch that has only its symbols. A round ends when each has been seen.
type level struct {
	rounds  int
	began   int // The clock when the round in progress began.
	missing int // How many symbols that round still lacks.
}

// New returns the Sketch of an empty stream that preserves subsequences of up to limit symbols.
func New(limit int) *Sketch {
	return &Sketch{limit: limit}
}

// Of returns the sketch of x.
func Of(x []uint32, limit int) []uint32 {
	s := New(limit)
	var kept []uint32
	for _, symbol := range x {
		if s.Keep(symbol) {
			kept = append(kept, symbol)
		}
	}
	return kept
}

// Keep reads the next symbol and reports whether it belongs in the sketch.
func (s *Sketch) Keep(symbol uint32) bool {
	if s.limit <= 0 {
		return false
	}
	rank := 0
	for rank < len(s.recent) && s.recent[rank].symbol != symbol {
		rank++
	}
	for _, l := range s.levels[rank:] {
		if l.rounds >= s.limit {
			return false
		}
	}

	s.clock++
	changed := rank // The levels below this one did not hold the symbol, and get a new set.
	if rank == len(s.recent) {
		s.recent = append(s.recent, recent{})
		s.levels = append(s.levels, level{})
		changed++
	}
	for k := range s.levels {
		l := &s.levels[k]
		if k < changed {
			*l = level{1, s.clock, k + 1}
		} else if s.recent[rank].keptAt <= l.began {
			l.missing--
			if l.missing == 0 {
				*l = level{l.rounds + 1, s.clock, k + 1}
			}
		}
	}
	copy(s.recent[1:rank+1], s.recent[:rank])
	s.recent[0] = recent{symbol, s.clock}
	return true
}

package similar

import "github.com/kindred-diff/kindred/engine/internal/code"

// A seeder picks the seeds of one sequence after another.
type seeder struct {
	hashes []uint32
	counts []uint8
}

func (s *seeder) appendSeeds(seeds []posting, symbols []uint32, class int32) []posting {
	const base, dropped = 31, 31 * 31 * 31 * 31 * 31 * 31 * 31 * 31 * 31 % (1 << 32) // base to the power seedLength
	s.hashes = s.hashes[:0]
	hash := uint32(0)
	for i, symbol := range symbols {
		hash = hash*base + symbol
		if i >= seedLength {
			hash -= symbols[i-seedLength] * dropped
		}
		if i >= seedLength-1 {
			s.hashes = append(s.hashes, code.Mix(hash))
		}
	}
	s.counts = append(s.counts[:0], make([]uint8, 8*len(symbols))...)
	least := -1
	for from := 0; from+seedWindow <= len(s.hashes); from++ {
		newest := from + seedWindow - 1
		if least >= from && s.hashes[newest] >= s.hashes[least] {
			continue
		}
		least = newest
		for i := newest - 1; i >= from; i-- {
			if s.hashes[i] < s.hashes[least] {
				least = i
			}
		}
		key := code.Mix(s.hashes[least]) // The least of several hashes is no longer spread evenly.
		if count := &s.counts[uint64(key)*uint64(len(s.counts))>>32]; *count < seedRepeats {
			*count++
			seeds = append(seeds, posting{key, class, int32(least)})
		}
	}
	return seeds
}

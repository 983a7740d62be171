package similar

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
)

const (
	// A seed is seedLength symbols. One in every seedWindow is indexed, chosen by its hash (winnowing), so equal
	// stretches of seedLength+seedWindow-1 symbols always share one.
	seedLength = 9
	seedWindow = 5
	// A unit is indexed under this many places of the same seed, and two units must share this many seeds.
	seedRepeats = 2
	leastHits   = 2

	// A block has no frame that vouches for it, as a function has, so more is asked of it.
	blockThreshold = 0.8
	blockSize      = 1.6 // Its least weight, in MinTokens.
	// More still is asked of two blocks in one function.
	innerBlockThreshold = 0.9
	innerBlockFactor    = 1.25
	// A block that covers this share of its unit is the unit.
	wholeShare = 0.88

	// A block grows across up to this many symbols that differ, if resumeLength equal ones follow.
	maxGap       = 24
	resumeLength = 4
)

func (o *Options) leastBlock() int {
	return int(blockSize * float64(o.MinTokens))
}

type seeder struct {
	hashes []uint32
	counts []uint8
}

func (s *seeder) appendSeeds(seeds []posting, symbols []uint32, class int32) []posting {
	const base, dropped = 31, 31 * 31 * 31 * 31 * 31 * 31 * 31 * 31 * 31 % (1 << 32) // base to the power seedLength
	s.hashes = s.hashes[:0]
	hash := uint32(0)
	for i, symbol := range symbols {
		if hash = hash*base + symbol; i >= seedLength {
			hash -= symbols[i-seedLength] * dropped
		}
		if i >= seedLength-1 {
			s.hashes = append(s.hashes, mix(hash))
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
		key := mix(s.hashes[least]) // The least of several hashes is no longer spread evenly.
		if count := &s.counts[uint64(key)*uint64(len(s.counts))>>32]; *count < seedRepeats {
			*count++
			seeds = append(seeds, posting{key, class, int32(least)})
		}
	}
	return seeds
}

// A hit is a seed that a unit shares with a class.
type hit struct {
	class, own, other int32
}

// appendBlocks finds blocks that the unit shares with classes other than those in links[first:], its whole copies.
func (s *searcher) appendBlocks(links []link, first int, u *unit, in *segment, within reach) []link {
	if int(u.weight) < s.options.leastBlock() {
		return links
	}
	s.seeds, s.hits = s.seeder.appendSeeds(s.seeds[:0], u.symbols, 0), s.hits[:0]
	for _, seed := range s.seeds {
		found := in.bySeed.find(seed.key, within.firstClass, math.MaxInt32)
		for _, p := range found[:min(len(found), within.perSeed)] {
			s.hits = append(s.hits, hit{p.class, seed.at, p.at})
		}
	}
	slices.SortFunc(s.hits, func(a, b hit) int { return int(cmp.Or(a.class-b.class, a.own-b.own, a.other-b.other)) })
	copies := links[first:]
	for hits := s.hits; len(hits) > 0; {
		n := 1
		for n < len(hits) && hits[n].class == hits[0].class {
			n++
		}
		_, isCopy := slices.BinarySearchFunc(copies, hits[0].class, func(l link, class int32) int { return int(l.class - class) })
		if other := in.sample(hits[0].class); n >= leastHits && !isCopy && int(other.weight) >= s.options.leastBlock() && other.fingerprint != u.fingerprint {
			links = s.appendBlocksOfPair(links, u, other, hits[:n])
		}
		hits = hits[n:]
	}
	return links
}

func (s *searcher) appendBlocksOfPair(links []link, a, b *unit, hits []hit) []link {
	least := s.options.leastBlock()
	var grown [2]span
	floor := int32(0)
	for _, h := range hits {
		if h.own < floor || h.own < grown[0].to && h.other >= grown[1].from && h.other < grown[1].to {
			continue
		}
		upA, upB, above := grow(a.symbols[floor:], b.symbols, int(h.own-floor)-1, int(h.other)-1, -1)
		downA, downB, below := grow(a.symbols, b.symbols, int(h.own), int(h.other), 1)
		grown = [2]span{{h.own - upA, h.own + downA}, {h.other - upB, h.other + downB}}
		if float64(above+below) < blockThreshold*float64(least) {
			continue
		}
		own, other := a.wholeLines(grown[0]), b.wholeLines(grown[1])
		if !s.isBlock(a, own, least) || !s.isBlock(b, other, least) {
			continue
		}
		s.filter.Load(a.symbols[own.from:own.to])
		theirs := b.symbols[other.from:other.to]
		if similarity, ok := s.filter.Similarity(theirs, cascade.Total(theirs), max(blockThreshold, s.options.Threshold)); ok {
			links, floor = append(links, link{h.class, own, other, similarity, s.filter.SharedKinds(2)}), grown[0].to
		}
	}
	return links
}

// grow follows two sequences from a[i] and b[j] in one direction for as long as that pays.
// It returns how many symbols of each it took, and the weight that they share.
func grow(a, b []uint32, i, j, direction int) (takenA, takenB int32, shared int) {
	roomA, roomB := len(a)-i, len(b)-j
	if direction < 0 {
		roomA, roomB = i+1, j+1
	}
	var x, y, matched, score, best int
	equal := func(x, y int) bool { return x < roomA && y < roomB && a[i+x*direction] == b[j+y*direction] }
	for score > best-3*maxGap {
		for ; equal(x, y); x, y = x+1, y+1 {
			weight := cascade.Weight(a[i+x*direction])
			matched, score = matched+weight, score+2*weight
		}
		if score > best {
			best, takenA, takenB, shared = score, int32(x), int32(y), matched
		}
		skipA, skipB, ok := resume(a, b, i+x*direction, j+y*direction, roomA-x, roomB-y, direction)
		if !ok {
			break
		}
		score -= 2 * (skipA + skipB)
		x, y = x+skipA, y+skipB
	}
	return takenA, takenB, shared
}

// resume returns the fewest symbols to skip before the sequences agree again.
func resume(a, b []uint32, i, j, roomA, roomB, direction int) (skipA, skipB int, ok bool) {
	if min(roomA, roomB) < resumeLength {
		return 0, 0, false
	}
	// By a few bits of a symbol, the places in b that may hold it. Four such masks, shifted, test all places at once.
	var places [64]uint32
	for y := range min(maxGap+resumeLength, roomB) {
		places[b[j+y*direction]>>26] |= 1 << y
	}
	fewest := maxGap + maxGap/2
	for x := 0; x <= min(maxGap, roomA-resumeLength, fewest-1); x++ {
		p := i + x*direction
		maybe := places[a[p]>>26] & (places[a[p+direction]>>26] >> 1) & (places[a[p+2*direction]>>26] >> 2) & (places[a[p+3*direction]>>26] >> 3)
		for ; maybe != 0; maybe &= maybe - 1 {
			y := bits.TrailingZeros32(maybe)
			q := j + y*direction
			if x+y < fewest && a[p] == b[q] && a[p+direction] == b[q+direction] && a[p+2*direction] == b[q+2*direction] && a[p+3*direction] == b[q+3*direction] {
				skipA, skipB, ok, fewest = x, y, true, x+y
			}
		}
	}
	return skipA, skipB, ok
}

// wholeLines drops the parts of lines at a span's ends, and last lines that open a block which it does not hold.
func (u *unit) wholeLines(s span) span {
	if float64(s.length()) >= wholeShare*float64(len(u.symbols)) {
		return u.all()
	}
	for s.from < s.to && !u.startsLine(int(s.from)) {
		s.from++
	}
	for s.from < s.to && (!u.startsLine(int(s.to)) || u.breaks[s.to-1]&opensBlock != 0) {
		s.to--
	}
	return s
}

func (s *searcher) isBlock(u *unit, block span, least int) bool {
	lines := 0
	for i := block.from; i < block.to; i++ {
		if u.startsLine(int(i)) {
			lines++
		}
	}
	symbols := u.symbols[block.from:block.to]
	return lines >= s.options.MinLines && cascade.Total(symbols) >= least && isWorthTelling(symbols, u.file.salt, s.options)
}

// appendInnerBlocks finds the blocks that a unit holds twice. They must be large and nearly equal, and lie apart:
// the cases of a switch, or an unrolled loop, only repeat themselves.
func (s *searcher) appendInnerBlocks(links []link, u *unit, class int32) []link {
	least := int(innerBlockFactor * float64(s.options.leastBlock()))
	if int(u.weight) < 2*least {
		return links
	}
	s.seeds, s.hits = s.seeder.appendSeeds(s.seeds[:0], u.symbols, class), s.hits[:0]
	slices.SortStableFunc(s.seeds, func(a, b posting) int { return cmp.Compare(a.key, b.key) })
	for i := 1; i < len(s.seeds); i++ {
		if s.seeds[i].key == s.seeds[i-1].key {
			s.hits = append(s.hits, hit{class, s.seeds[i-1].at, s.seeds[i].at})
		}
	}
	slices.SortFunc(s.hits, func(a, b hit) int { return int(a.own - b.own) })
	return append(links, slices.DeleteFunc(s.appendBlocksOfPair(nil, u, u, s.hits), func(l link) bool {
		return l.own.to > l.other.from || l.similarity < innerBlockThreshold || cascade.Total(u.symbols[l.own.from:l.own.to]) < least
	})...)
}

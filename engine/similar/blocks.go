package similar

import (
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
)

func (o *Options) leastBlock() int {
	return int(blockSize * float64(o.MinTokens))
}

// A hit is a seed that a unit shares with a class.
type hit struct {
	class, own, other int32
}

// appendBlocks finds blocks that the unit shares with classes other than those in links[first:], its whole copies.
func (s *searcher) appendBlocks(links []link, first int, u *unit, in *segment, within limits) []link {
	if int(u.weight) < s.options.leastBlock() {
		return links
	}
	s.seeds = s.seeder.appendSeeds(s.seeds[:0], u.symbols, 0)
	s.hits = s.hits[:0]
	for _, seed := range s.seeds {
		s.fetched += in.bySeed.peek(seed.key)
	}
	for _, seed := range s.seeds {
		bucket := in.bySeed.bucket(seed.key)
		found := in.bySeed.all[bucket.From:bucket.To]
		found = found[countBefore(found, seed.key, within.firstClass):]
		for _, p := range found[:min(len(found), within.perSeed)] {
			if p.key != seed.key {
				break
			}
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
		class := hits[0].class
		if n >= leastHits && int(in.weights[class]) >= s.options.leastBlock() {
			byClass := func(l link, class int32) int { return int(l.class - class) }
			_, isCopy := slices.BinarySearchFunc(copies, class, byClass)
			if other := in.sample(class); !isCopy && other.fingerprint != u.fingerprint {
				links = s.appendBlocksOfPair(links, u, other, hits[:n])
			}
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
		if h.own < floor || h.own < grown[0].To && h.other >= grown[1].From && h.other < grown[1].To {
			continue
		}
		upA, upB, above := grow(a.symbols[floor:], b.symbols, int(h.own-floor)-1, int(h.other)-1, -1)
		downA, downB, below := grow(a.symbols, b.symbols, int(h.own), int(h.other), 1)
		grown = [2]span{{From: h.own - upA, To: h.own + downA}, {From: h.other - upB, To: h.other + downB}}
		if float64(above+below) < blockThreshold*float64(least) {
			continue
		}
		own, other := a.wholeLines(grown[0]), b.wholeLines(grown[1])
		if !s.isBlock(a, own, least) || !s.isBlock(b, other, least) {
			continue
		}
		s.filter.Load(a.symbols[own.From:own.To])
		theirs := b.symbols[other.From:other.To]
		threshold := max(blockThreshold, s.options.Threshold)
		if similarity, ok := s.filter.Similarity(theirs, cascade.Total(theirs), threshold); ok {
			links = append(links, link{h.class, own, other, similarity, s.sharedNames()})
			floor = grown[0].To
		}
	}
	return links
}

// wholeLines drops the parts of lines at a span's ends, and last lines that open a block which it does not hold.
func (u *unit) wholeLines(s span) span {
	if float64(s.Len()) >= wholeShare*float64(len(u.symbols)) {
		return u.all()
	}
	for s.From < s.To && !u.startsLine(int(s.From)) {
		s.From++
	}
	for s.From < s.To && (!u.startsLine(int(s.To)) || u.breaks[s.To-1]&opensBlock != 0) {
		s.To--
	}
	return s
}

func (s *searcher) isBlock(u *unit, block span, least int) bool {
	lines := 0
	for i := block.From; i < block.To; i++ {
		if u.startsLine(int(i)) {
			lines++
		}
	}
	symbols := u.symbols[block.From:block.To]
	isLarge := lines >= s.options.MinLines && cascade.Total(symbols) >= least
	return isLarge && isWorthTelling(symbols, u.dialect.salt, s.options)
}

// appendInnerBlocks finds the blocks that a unit holds twice. They must be large and nearly equal, and lie apart:
// the cases of a switch, or an unrolled loop, only repeat themselves.
func (s *searcher) appendInnerBlocks(links []link, u *unit, class int32) []link {
	least := int(innerBlockFactor * float64(s.options.leastBlock()))
	if int(u.weight) < 2*least {
		return links
	}
	s.seeds = s.seeder.appendSeeds(s.seeds[:0], u.symbols, class)
	s.hits = s.hits[:0]
	s.order = s.order[:0]
	for _, seed := range s.seeds {
		s.order = append(s.order, uint64(seed.key)<<32|uint64(seed.at))
	}
	slices.Sort(s.order)
	for i := 1; i < len(s.order); i++ {
		if s.order[i]>>32 == s.order[i-1]>>32 {
			s.hits = append(s.hits, hit{class, int32(s.order[i-1]), int32(s.order[i])})
		}
	}
	slices.SortFunc(s.hits, func(a, b hit) int { return int(a.own - b.own) })
	return append(links, slices.DeleteFunc(s.appendBlocksOfPair(nil, u, u, s.hits), func(l link) bool {
		if l.own.To > l.other.From || l.similarity < innerBlockThreshold {
			return true
		}
		return cascade.Total(u.symbols[l.own.From:l.own.To]) < least
	})...)
}

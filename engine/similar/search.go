package similar

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
)

// A link says that part or all of a unit is like part or all of a class.
type link struct {
	class      int32
	own, other span
	similarity float64
	names      int // How many different called names, fields and types they share.
}

// A span is symbols[from:to] of a unit.
type span struct {
	from, to int32
}

func (u *unit) all() span {
	return span{0, int32(len(u.symbols))}
}

func (s span) length() int32 {
	return s.to - s.from
}

func (s span) overlap(other span) int32 {
	return max(min(s.to, other.to)-max(s.from, other.from), 0)
}

// A reach limits a search. Within a family, it is enough to link each member to a few others.
type reach struct {
	firstClass int32
	copies     int // Whole copies to find.
	postings   int // To read for one unit's whole copies. This keeps a scan linear however large the code base.
	failures   int // Pairs that get as far as the kernel, and fail there.
	perSeed    int // Postings to follow for each seed.
}

var (
	everything = reach{0, math.MaxInt, math.MaxInt, math.MaxInt, math.MaxInt}
	nearby     = reach{0, 12, 40_000, 200, 6}
)

// A searcher finds the links of one unit after another. It serves one goroutine.
type searcher struct {
	options *Options
	filter  cascade.Filter
	tally   tally
	seeder  seeder
	lists   []symbolList
	overlap []int32  // By class; all zero between searches.
	touched []uint64 // A bit for each class; likewise.
	narrow  [narrowWords]uint64
	wide    [wideWords]uint64
	seeds   []posting
	hits    []hit
}

// A symbolList is the classes that hold one symbol of the unit, and the symbol's share of the unit.
type symbolList struct {
	classes []posting
	weight  int32
}

// appendLinks appends the links of a unit with the classes of a segment.
func (s *searcher) appendLinks(links []link, u *unit, in *segment, within reach) []link {
	first := len(links)
	links = s.appendCopies(links, u, in, within)
	if len(links)-first == within.copies {
		return links // Its blocks would only lead to more of that large family.
	}
	return s.appendBlocks(links, first, u, in, within)
}

// appendCopies finds the classes that are like the whole unit, in their order.
//
// A copy must share a certain weight with the unit. So once the unit's rarest symbols weigh more than it can spare,
// every copy holds one of them, and only their short lists are read.
func (s *searcher) appendCopies(links []link, u *unit, in *segment, within reach) []link {
	threshold, weight := s.options.Threshold, int(u.weight)
	lightest, _ := slices.BinarySearch(in.weights, int32(float64(weight)*threshold/(2-threshold)))
	end, _ := slices.BinarySearch(in.weights, int32(min(float64(weight)*(2-threshold)/threshold+2, math.MaxInt32)))
	lo, hi := max(int32(lightest), within.firstClass), int32(end)
	if lo >= hi {
		return links
	}
	shares := s.tally.of(u.symbols)
	least := cascade.Need(weight+int(in.weights[lo]), threshold)
	postings, unread := s.listRarest(shares, in, lo, hi, least)
	if postings > within.postings {
		s.filter.Capped++
		_, unread = s.listRarest(shares, in, lo, lo+int32(int64(hi-lo)*int64(within.postings)/int64(postings)), least)
	}
	s.readLists(len(in.weights))

	narrow, wide := signature(s.narrow[:]), signature(s.wide[:])
	if narrow.set(shares); weight >= wideWeight {
		wide.set(shares)
	}
	loaded, found, failed := false, 0, s.filter.ByKernel
	for class := range s.touchedClasses(lo, hi) {
		total := weight + int(in.weights[class])
		need := int(threshold * float64(total) / 2)
		if int(s.overlap[class])+unread < need || !narrow.within(in.narrow(class), total-2*need) ||
			weight >= wideWeight && class >= in.firstWide && !wide.within(in.wide(class), total-2*need) {
			continue
		}
		if !loaded {
			s.filter.Load(u.symbols)
			loaded = true
		}
		other := in.sample(class)
		if similarity, ok := s.filter.Similarity(other.symbols, int(other.weight), threshold); ok {
			links, found = append(links, link{class, u.all(), other.all(), similarity, s.filter.SharedKinds(2)}), found+1
		}
		if found == within.copies {
			break
		}
		if s.filter.ByKernel-failed == within.failures {
			s.filter.Capped++
			break
		}
	}
	return links
}

// extraWeight is how much more of a unit's weight may be read than soundness asks.
const extraWeight = 4

// listRarest puts into s.lists the unit's rarest symbols among the classes from lo to hi-1. It returns how long those
// lists are, and the weight of the other symbols, which is under need.
func (s *searcher) listRarest(shares []share, in *segment, lo, hi int32, need int) (postings, unread int) {
	s.lists = s.lists[:0]
	unnamed := 0
	for _, share := range shares {
		if unread += int(share.weight); cascade.Weight(share.symbol) == 1 {
			unnamed += int(share.weight)
		}
	}
	for _, share := range shares {
		// Keywords and placeholders are everywhere, and not worth looking up if the names alone weigh enough.
		if cascade.Weight(share.symbol) > 1 || unnamed >= need {
			s.lists = append(s.lists, symbolList{in.bySymbol.find(share.symbol, lo, hi), share.weight})
		}
	}
	slices.SortFunc(s.lists, func(a, b symbolList) int {
		return len(a.classes)*int(b.weight) - len(b.classes)*int(a.weight)
	})
	n := 0
	// A further list that costs no more than those so far pays: a class must then be on two to be a candidate.
	for ; n < len(s.lists) && (unread >= need || unread >= need-extraWeight && len(s.lists[n].classes) <= postings); n++ {
		postings, unread = postings+len(s.lists[n].classes), unread-int(s.lists[n].weight)
	}
	s.lists = s.lists[:n]
	return postings, unread
}

// readLists bounds, in s.overlap, what each class shares with the listed symbols.
func (s *searcher) readLists(classes int) {
	if len(s.overlap) < classes {
		s.overlap, s.touched = make([]int32, classes), make([]uint64, classes/64+1)
	}
	overlap, touched := s.overlap, s.touched
	for _, list := range s.lists {
		for _, p := range list.classes {
			touched[p.class>>6] |= 1 << (p.class & 63)
			overlap[p.class] += list.weight
		}
	}
}

// touchedClasses yields, in order, the classes that readLists has met, and clears all that it has left.
func (s *searcher) touchedClasses(lo, hi int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		wanted := true
		for word := lo >> 6; word <= (hi-1)>>6; word++ {
			for rest := s.touched[word]; rest != 0; rest &= rest - 1 {
				class := word<<6 + int32(bits.TrailingZeros64(rest))
				wanted = wanted && yield(class)
				s.overlap[class] = 0
			}
			s.touched[word] = 0
		}
	}
}

package similar

import (
	"math"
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
	perSeed    int // Postings to follow for each seed.
}

var (
	everything = reach{0, math.MaxInt, math.MaxInt, math.MaxInt}
	nearby     = reach{0, 12, 40_000, 6}
)

// A searcher finds the links of one unit after another. It serves one goroutine.
type searcher struct {
	options *Options
	filter  cascade.Filter
	tally   tally
	seeder  seeder
	lists   []symbolList
	overlap []int32 // By class; all zero between searches.
	touched []int32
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

	own, candidates := signatureOf(shares), s.touched[:0]
	for _, class := range s.touched {
		total := weight + int(in.weights[class])
		need := int(threshold * float64(total) / 2)
		if int(s.overlap[class])+unread >= need && own.within(&in.signatures[class], total-2*need) {
			candidates = append(candidates, class)
		}
		s.overlap[class] = 0
	}
	if len(candidates) == 0 {
		return links
	}
	slices.Sort(candidates)
	s.filter.Load(u.symbols)
	found := 0
	for _, class := range candidates {
		other := in.sample(class)
		if similarity, ok := s.filter.Similarity(other.symbols, int(other.weight), threshold); ok {
			links = append(links, link{class, u.all(), other.all(), similarity, s.filter.SharedKinds(2)})
			if found++; found == within.copies {
				break
			}
		}
	}
	return links
}

// listRarest puts into s.lists the unit's rarest symbols among the classes from lo to hi-1. It returns how long those
// lists are, and the weight of the other symbols, which is under need.
func (s *searcher) listRarest(shares []share, in *segment, lo, hi int32, need int) (postings, unread int) {
	s.lists = s.lists[:0]
	for _, share := range shares {
		unread += int(share.weight)
		s.lists = append(s.lists, symbolList{in.bySymbol.find(share.symbol, lo, hi), share.weight})
	}
	slices.SortFunc(s.lists, func(a, b symbolList) int {
		return len(a.classes)*int(b.weight) - len(b.classes)*int(a.weight)
	})
	n := 0
	for ; n < len(s.lists) && unread >= need; n++ {
		postings, unread = postings+len(s.lists[n].classes), unread-int(s.lists[n].weight)
	}
	s.lists = s.lists[:n]
	return postings, unread
}

// readLists bounds, in s.overlap, what each class in s.touched shares with the listed symbols.
func (s *searcher) readLists(classes int) {
	if len(s.overlap) < classes {
		s.overlap = make([]int32, classes)
	}
	overlap, touched := s.overlap, s.touched[:0]
	for _, list := range s.lists {
		for _, p := range list.classes {
			if overlap[p.class] == 0 {
				touched = append(touched, p.class)
			}
			overlap[p.class] += list.weight
		}
	}
	s.touched = touched
}

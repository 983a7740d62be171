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

// limits bound a search.
type limits struct {
	firstClass int32
	copies     int // Whole copies to find.
	postings   int // To read for one unit's whole copies.
	failures   int // Pairs that get as far as the kernel, and fail there.
	perSeed    int // Postings to follow for each seed.
}

var unlimited = limits{0, math.MaxInt, math.MaxInt, math.MaxInt, math.MaxInt}

// A searcher finds the links of one unit after another. It serves one goroutine.
type searcher struct {
	options *Options
	filter  cascade.Filter
	tally   tally
	seeder  seeder
	lists   []symbolList
	touched []uint64 // A bit for each class; all zero between searches.
	next    []int32  // Some of those.
	narrow  [narrowWords]uint64
	wide    [wideWords]uint64
	seeds   []posting
	hits    []hit
	order   []uint64 // Seeds as their keys and places, which sorts quickly.
	// A search mostly waits for memory. So short loops without branches first read what the next step needs, which
	// the processor does for many places at once. Their sum goes here, and is never used.
	fetched uint32
}

// A symbolList is the classes listed under one symbol of the unit, and the unit's tail from that symbol on.
type symbolList struct {
	symbol   uint32
	postings span
	tail
}

// appendLinks appends the links of a unit with the classes of a segment.
func (s *searcher) appendLinks(links []link, u *unit, in *segment, within limits) []link {
	first := len(links)
	links = s.appendCopies(links, u, in, within)
	if len(links)-first == within.copies {
		return links // Its blocks would only lead to more of that large family.
	}
	return s.appendBlocks(links, first, u, in, within)
}

// appendCopies finds the classes that are like the whole unit, in their order.
//
// Take the symbols of both in the order of rarity. All that they share comes at or after the first symbol that they
// share, so from there on each must have the weight that a copy needs. Only the rarest symbols of each can be that
// first one, and only their short lists are read.
func (s *searcher) appendCopies(links []link, u *unit, in *segment, within limits) []link {
	threshold, weight := s.options.Threshold, int(u.weight)
	lightest, _ := slices.BinarySearch(in.weights, int32(float64(weight)*threshold/(2-threshold)))
	end, _ := slices.BinarySearch(in.weights, int32(min(float64(weight)*(2-threshold)/threshold+2, math.MaxInt32)))
	lo, hi := max(int32(lightest), within.firstClass), int32(end)
	if lo >= hi {
		return links
	}
	shares := s.tally.of(u.symbols)
	if postings := s.listRarest(in.rarestFirst(shares), u, in, lo, hi); postings > within.postings {
		s.filter.Capped++
		s.listRarest(shares, u, in, lo, lo+int32(int64(hi-lo)*int64(within.postings)/int64(postings)))
	}
	s.readLists(u, in)

	signature(s.narrow[:]).set(shares)
	if weight >= wideWeight {
		signature(s.wide[:]).set(shares)
	}
	loaded, found := false, 0
	failedBefore := s.filter.ByKernel
	for class := range s.candidates(u.weight, in, lo, hi) {
		if !loaded {
			s.filter.Load(u.symbols)
			loaded = true
		}
		other := in.symbols[class]
		if similarity, ok := s.filter.Similarity(other, int(in.weights[class]), threshold); ok {
			links = append(links, link{class, u.all(), span{To: int32(len(other))}, similarity, s.sharedNames()})
			found++
		}
		if found == within.copies {
			break
		}
		if s.filter.ByKernel-failedBefore == within.failures {
			s.filter.Capped++
			break
		}
	}
	return links
}

// sharedNames counts the different names in the pair that the filter has just accepted.
func (s *searcher) sharedNames() int {
	const leastNameWeight = 2
	return s.filter.SharedKinds(leastNameWeight)
}

// listRarest puts into s.lists the classes from lo to hi-1 under the unit's rarest symbols, and returns how many.
func (s *searcher) listRarest(shares []share, u *unit, in *segment, lo, hi int32) (postings int) {
	least := int32(cascade.Need(int(u.weight+in.weights[lo]), s.options.Threshold))
	s.lists = s.lists[:0]
	for t := wholeTail(shares, u.weight, s.options.Threshold); t.weight >= least; shares = shares[1:] {
		s.lists = append(s.lists, symbolList{shares[0].symbol, span{}, t})
		t.drop(shares[0])
	}
	for i := range s.lists {
		s.fetched += in.bySymbol.peek(s.lists[i].symbol)
	}
	for i := range s.lists {
		s.lists[i].postings = in.bySymbol.find(s.lists[i].symbol, lo, hi)
		postings += int(s.lists[i].postings.Len())
	}
	return postings
}

// readLists marks in s.touched the listed classes whose tail may be enough like the unit's.
func (s *searcher) readLists(u *unit, in *segment) {
	if len(s.touched) <= len(in.weights)/64 {
		s.touched = make([]uint64, len(in.weights)/64+1)
	}
	for _, list := range s.lists {
		// A heavier class would have to share more than this tail has.
		heaviest := min(float64(list.weight+1)*2/s.options.Threshold-float64(u.weight), math.MaxInt32-1)
		end, _ := slices.BinarySearch(in.weights, int32(heaviest)+1)
		postings, tails := in.bySymbol.all[list.postings.From:list.postings.To], in.tails[list.postings.From:]
		for i := range postings {
			p := &postings[i]
			if int(p.class) >= end {
				break
			}
			if list.signature.distance(&tails[i]) <= list.spare+p.at {
				s.touched[p.class>>6] |= 1 << (p.class & 63)
			}
		}
	}
}

// candidates yields, in order, the classes that readLists has marked and no signature dismisses. It clears all marks.
func (s *searcher) candidates(weight int32, in *segment, lo, hi int32) iter.Seq[int32] {
	const atOnce = 32
	return func(yield func(int32) bool) {
		words := s.touched[lo>>6 : (hi-1)>>6+1]
		defer clear(words)
		for i := 0; i < len(words); {
			for s.next = s.next[:0]; i < len(words) && len(s.next) < atOnce; i++ {
				for word := words[i]; word != 0; word &= word - 1 {
					s.next = append(s.next, (lo>>6+int32(i))<<6+int32(bits.TrailingZeros64(word)))
				}
			}
			for _, class := range s.sift(s.next, weight, in) {
				if !yield(class) {
					return
				}
			}
		}
	}
}

// sift keeps the classes whose signatures are near those of the unit.
func (s *searcher) sift(classes []int32, weight int32, in *segment) []int32 {
	for _, class := range classes {
		narrow := in.narrow(class)
		s.fetched += uint32(narrow[0]+narrow[narrowWords/2]) + uint32(in.weights[class]) + uint32(len(in.symbols[class]))
	}
	classes = slices.DeleteFunc(classes, func(class int32) bool {
		total := int(weight) + int(in.weights[class])
		most := total - 2*int(s.options.Threshold*float64(total)/2)
		areWide := weight >= wideWeight && class >= in.firstWide
		return !signature(s.narrow[:]).within(in.narrow(class), most) ||
			areWide && !signature(s.wide[:]).within(in.wide(class), most)
	})
	for _, class := range classes {
		symbols := in.symbols[class]
		s.fetched += symbols[0] + symbols[len(symbols)/3] + symbols[2*len(symbols)/3]
	}
	return classes
}

package similar

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/engine/workers"
)

// A segment indexes a fixed set of files. Units with the same symbols form one class, and are compared only once.
type segment struct {
	files   []*File // By path.
	size    int
	units   []*unit // By class, then place.
	classes []int32 // Where each starts in units, and where the last ends. The lightest come first.

	weights        []int32    // By class.
	symbols        [][]uint32 // Likewise.
	narrows, wides []uint64   // Signatures. They lie apart from the units, as they alone dismiss most candidates.
	firstWide      int32
	frequency      []uint32        // By the top bits of a symbol: about how many classes hold it.
	bySymbol       postings        // The classes that have a symbol among their rarest.
	tails          []tailSignature // For each of those postings.
	bySeed         postings        // Where a seed stands.
}

func newSegment(files []*File, threshold float64) *segment {
	s := &segment{files: slices.DeleteFunc(files, func(f *File) bool { return f.size == 0 })}
	slices.SortFunc(s.files, func(a, b *File) int { return strings.Compare(a.path, b.path) })
	for _, f := range s.files {
		s.size += f.size
		for i := range f.units {
			s.units = append(s.units, &f.units[i])
		}
	}
	slices.SortFunc(s.units, func(a, b *unit) int {
		if a.fingerprint != b.fingerprint {
			return cmp.Or(cmp.Compare(a.weight, b.weight), cmp.Compare(a.fingerprint, b.fingerprint))
		}
		return cmp.Or(strings.Compare(a.file.path, b.file.path), cmp.Compare(a.line, b.line))
	})
	for i, u := range s.units {
		if i == 0 || u.fingerprint != s.units[i-1].fingerprint {
			s.classes = append(s.classes, int32(i))
			s.weights, s.symbols = append(s.weights, u.weight), append(s.symbols, u.symbols)
		}
	}
	s.classes = append(s.classes, int32(len(s.units)))

	var seeding sync.WaitGroup
	seeding.Go(s.indexSeeds)
	s.indexSymbols(threshold)
	seeding.Wait()
	return s
}

func (s *segment) members(class int32) []*unit {
	return s.units[s.classes[class]:s.classes[class+1]]
}

// sample returns the unit that stands for a class.
func (s *segment) sample(class int32) *unit {
	return s.units[s.classes[class]]
}

func (s *segment) indexSymbols(threshold float64) {
	s.frequency = make([]uint32, 1<<bits.Len(uint(s.size/8)))
	light, _ := slices.BinarySearch(s.weights, wideWeight)
	s.firstWide = int32(light)
	s.narrows = make([]uint64, len(s.weights)*narrowWords)
	s.wides = make([]uint64, (len(s.weights)-light)*wideWords)
	var tally tally
	for class := range int32(len(s.weights)) {
		shares := tally.of(s.sample(class).symbols)
		s.narrow(class).set(shares)
		if wide := s.wide(class); wide != nil {
			wide.set(shares)
		}
		for _, share := range shares {
			*s.frequencyOf(share.symbol)++
		}
	}

	s.listRarest(threshold)
}

// A lister holds the buffers of one goroutine.
type lister struct {
	tally    tally
	postings []posting
	tails    []tail
}

// listRarest lists each class under its rarest symbols, with its tail from each.
func (s *segment) listRarest(threshold float64) {
	const classesAtOnce = 256
	postings := make([][]posting, (len(s.weights)+classesAtOnce-1)/classesAtOnce)
	tails := make([][]tail, len(postings))
	workers.EachWith(len(postings), func(l *lister, batch int) {
		l.postings, l.tails = l.postings[:0], l.tails[:0]
		for class := batch * classesAtOnce; class < min((batch+1)*classesAtOnce, len(s.weights)); class++ {
			l.add(s, int32(class), threshold)
		}
		postings[batch], tails[batch] = slices.Clone(l.postings), slices.Clone(l.tails)
	})
	s.bySymbol = newPostings(slices.Concat(postings...))
	s.tails = make([]tailSignature, len(s.bySymbol.all))
	for i := range s.bySymbol.all {
		p := &s.bySymbol.all[i]
		t := &tails[p.class/classesAtOnce][p.at]
		p.at, s.tails[i] = t.spare, t.signature
	}
}

// add appends the postings of a class. Until they are sorted, each has the index of its tail.
func (l *lister) add(s *segment, class int32, threshold float64) {
	// No copy is so light that it needs to share less than this.
	least := int32(float64(s.weights[class]) * threshold / (2 - threshold))
	shares := s.rarestFirst(l.tally.of(s.sample(class).symbols))
	t := wholeTail(shares, s.weights[class], threshold)
	for _, share := range shares {
		if t.weight < least {
			break
		}
		l.postings, l.tails = append(l.postings, posting{share.symbol, class, int32(len(l.tails))}), append(l.tails, t)
		t.drop(share)
	}
}

func (s *segment) frequencyOf(symbol uint32) *uint32 {
	return &s.frequency[uint64(symbol)*uint64(len(s.frequency))>>32]
}

// rarestFirst sorts shares into the one order of this segment. Any fixed order would be right; this one keeps the
// lists short.
func (s *segment) rarestFirst(shares []share) []share {
	for i := range shares {
		shares[i].frequency = *s.frequencyOf(shares[i].symbol)
	}
	slices.SortFunc(shares, func(a, b share) int {
		return cmp.Compare(uint64(a.frequency)<<32|uint64(a.symbol), uint64(b.frequency)<<32|uint64(b.symbol))
	})
	return shares
}

func (s *segment) indexSeeds() {
	all := make([]posting, 0, s.size*2/(seedWindow+1))
	var seeder seeder
	for class := range int32(len(s.weights)) {
		all = seeder.appendSeeds(all, s.sample(class).symbols, class)
	}
	s.bySeed = newPostings(all)
}

package similar

import (
	"math/bits"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/token"
)

const (
	// A region is worth a closer look if it has this share of a site's grams, and no fewer than leastGrams,
	gramShare  = 0.3
	leastGrams = 4
	// if they lie within this many tokens more than the site has,
	maxSkew = 24
	// and if it holds, in order, this share of what the threshold asks. The cascade does not know renamed names.
	regionLeniency = 0.85
	// Grams of only keywords, operators and placeholders are everywhere. A site with this many others does without them.
	enoughNamedGrams = 16
	// A region is kept with this many tokens around it, in which the twin's names are looked up.
	regionMargin = 120
	// A file that has more regions than this for one site is itself repetitive.
	maxRegions = 24
)

// A site is the old text around an edit, and the regions that resemble it.
type site struct {
	kin      string
	length   int32
	symbols  []uint32
	grams    []uint32 // Distinct.
	need     int
	regions  map[string][]region // By path.
	searched bool                // A round has been completed with it.
}

type siteKey struct {
	kin         string
	fingerprint uint64
	length      int32
}

// A region is tokens[within] of a piece of code.
type region struct {
	code
	within span
}

func weightedSymbols(dst []uint32, tokens []token.Token) []uint32 {
	for _, t := range tokens {
		if t.Weight() > 0 {
			dst = append(dst, symbolOf(t, 0))
		}
	}
	return dst
}

func (e *edit) siteKey() siteKey {
	var symbols []uint32
	for _, t := range e.old.slice(e.window) {
		symbols = append(symbols, symbolOf(t, 0))
	}
	return siteKey{kinOf(e.old.path), fingerprint(symbols), e.window.length()}
}

func newSite(e *edit) *site {
	return siteOf(e.old.path, e.old.slice(e.window), gramShare)
}

func siteOf(path string, tokens []token.Token, share float64) *site {
	s := &site{kin: kinOf(path), length: int32(len(tokens)), symbols: weightedSymbols(nil, tokens), regions: map[string][]region{}}
	var named []uint32
	eachGram(tokens, func(gram uint32, _ int, hasName bool) {
		if s.grams = append(s.grams, gram); hasName {
			named = append(named, gram)
		}
	})
	slices.Sort(s.grams)
	slices.Sort(named)
	if s.grams, named = slices.Compact(s.grams), slices.Compact(named); len(named) >= enoughNamedGrams {
		s.grams = named
	}
	s.need = max(int(share*float64(len(s.grams))), min(leastGrams, max(len(s.grams), 1)))
	return s
}

// A probe looks for many sites in one pass over a file.
type probe struct {
	sites  []*site
	kins   map[string]bool
	filter []uint64 // A bit for each gram, to spare most lookups.
	byGram map[uint32][]gramAt
}

type gramAt struct {
	site, gram int32
}

// A vote says that one of a site's grams ends at some token.
type vote struct {
	gram, at int32
}

func newProbe(sites []*site) *probe {
	p := &probe{sites: sites, kins: map[string]bool{}, byGram: map[uint32][]gramAt{}}
	p.filter = make([]uint64, 64<<bits.Len(uint(len(sites))))
	for i, s := range sites {
		p.kins[s.kin] = true
		for k, gram := range s.grams {
			p.byGram[gram] = append(p.byGram[gram], gramAt{int32(i), int32(k)})
			p.filter[int(gram>>6)&(len(p.filter)-1)] |= 1 << (gram & 63)
		}
	}
	return p
}

// eachStretch calls visit for the stretches of a file that hold enough of a site's grams.
func (p *probe) eachStretch(c *code, kin string, visit func(s *site, stretch span)) {
	type seen struct {
		gram uint32
		at   int32
	}
	var found []seen
	counts, counted := make([]int32, len(p.sites)), map[uint32]bool{}
	eachGram(c.tokens, func(gram uint32, at int, _ bool) {
		if p.filter[int(gram>>6)&(len(p.filter)-1)]&(1<<(gram&63)) == 0 {
			return
		}
		if found = append(found, seen{gram, int32(at)}); !counted[gram] {
			counted[gram] = true
			for _, g := range p.byGram[gram] {
				counts[g.site]++
			}
		}
	})
	isPossible := func(i int32) bool { return int(counts[i]) >= p.sites[i].need && p.sites[i].kin == kin }
	live := map[uint32][]gramAt{}
	for i, s := range p.sites {
		if isPossible(int32(i)) {
			for k, gram := range s.grams {
				live[gram] = append(live[gram], gramAt{int32(i), int32(k)})
			}
		}
	}
	if len(live) == 0 {
		return
	}
	votes := make([][]vote, len(p.sites))
	for _, f := range found {
		for _, g := range live[f.gram] {
			votes[g.site] = append(votes[g.site], vote{g.gram, f.at})
		}
	}
	for i, s := range p.sites {
		for _, stretch := range s.stretches(votes[i], int32(len(c.tokens))) {
			visit(s, stretch)
		}
	}
}

// stretches slides a window a little longer than the site over its votes, and joins the places where that holds enough
// different grams.
func (s *site) stretches(votes []vote, end int32) []span {
	if len(votes) == 0 {
		return nil
	}
	var stretches []span
	inWindow, distinct, first := make([]int32, len(s.grams)), 0, 0
	width := s.length + max(maxSkew, s.length/4)
	for _, v := range votes {
		if inWindow[v.gram]++; inWindow[v.gram] == 1 {
			distinct++
		}
		for ; v.at-votes[first].at > width; first++ {
			if inWindow[votes[first].gram]--; inWindow[votes[first].gram] == 0 {
				distinct--
			}
		}
		if distinct < s.need {
			continue
		}
		// The site may go on past its votes, with tokens that have no gram of their own.
		margin := max(width-(v.at-votes[first].at), s.length/3)
		stretch := span{max(votes[first].at-margin, 0), min(v.at+margin, end)}
		if n := len(stretches); n > 0 && stretches[n-1].to >= stretch.from {
			stretches[n-1] = span{min(stretches[n-1].from, stretch.from), max(stretches[n-1].to, stretch.to)}
		} else {
			stretches = append(stretches, stretch)
		}
	}
	return stretches
}

// search returns the regions of a file that pass the cascade.
func (p *probe) search(path string, src []byte, options *DriftOptions) (map[*site][]region, cascade.Counts) {
	parser := parsers.Get().(*parser)
	defer parsers.Put(parser)
	c, _ := parser.parse(path, src, false)
	filter := &parser.filter
	filter.Counts, filter.NoSketch = cascade.Counts{}, options.NoSketch
	found, kept := map[*site][]region{}, 0
	p.eachStretch(&c, kinOf(path), func(s *site, stretch span) {
		parser.symbols = weightedSymbols(parser.symbols[:0], c.slice(stretch))
		filter.Load(s.symbols)
		need := int(regionLeniency * options.Threshold * float64(cascade.Total(s.symbols)))
		if _, ok := filter.Shared(parser.symbols, cascade.Total(parser.symbols), need); ok && len(found[s]) < maxRegions {
			stretch.to = min(stretch.to, stretch.from+maxRegions*s.length)
			found[s] = append(found[s], region{within: stretch})
			kept += int(stretch.length()) + 2*regionMargin
		}
	})
	// Each region gets a copy of its own piece of the file, unless one of the whole is smaller.
	var whole code
	if kept > len(c.tokens) {
		whole = c.piece(0, len(c.tokens))
	}
	for _, regions := range found {
		for i, r := range regions {
			if regions[i].code = whole; whole.tokens == nil {
				from := max(r.within.from-regionMargin, 0)
				regions[i] = region{c.piece(int(from), min(int(r.within.to)+regionMargin, len(c.tokens))), span{r.within.from - from, r.within.to - from}}
			}
		}
	}
	return found, filter.Counts
}

package similar

import (
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// Copies are a function or block, and the places that are like it.
type Copies struct {
	Place
	Matches  []Match         // The best first; at most 100.
	Total    int             // How many there are.
	Language *token.Language // Of the place, which in a component or a notebook is not that of the file.
}

// A Finder looks up the copies of one file, again and again as it is edited. It remembers what each function's search
// of each segment gave, so only what changed is searched again. The zero value is ready. It serves one goroutine.
type Finder struct {
	Stats    Stats // Of all calls so far.
	NoSketch bool  // Leaves that stage out, which changes no answer.

	searcher searcher
	memo     map[memoKey][]link
}

type memoKey struct {
	fingerprint, lineBreaks uint64
	segment                 *segment
}

// Copies returns, in order, the functions and blocks of an indexed file that have copies.
func (f *Finder) Copies(ix *Index, path string) []Copies {
	var file *File
	for _, p := range ix.parts {
		file = cmp.Or(file, p.file(path))
	}
	remembered := f.memo
	f.memo = make(map[memoKey][]link, len(remembered))
	if file == nil {
		return nil
	}
	f.searcher.options, f.searcher.filter.NoSketch = &ix.options, f.NoSketch
	defer func() { f.Stats = Stats(f.searcher.filter.Stats) }()

	// The file is new with every edit, so nothing is remembered of it: pairs within it are searched as a scan does.
	own := newSegment([]*File{file}, ix.options.Threshold)
	inside := own.linksBothWays(&f.searcher)
	var all []Copies
	for class := range int32(len(own.weights)) {
		for _, u := range own.members(class) {
			found := gathering{unit: u, threshold: ix.options.Threshold}
			for _, l := range inside[class] {
				found.add(l, own.members(l.class), func(other *unit) bool { return other != u || l.own != l.other })
			}
			for _, p := range ix.parts {
				if len(p.files) == 1 && p.files[0] == file {
					continue
				}
				for _, l := range f.links(u, p.segment, remembered) {
					isElsewhere := func(other *unit) bool { return other.file != file && !p.dead[other.file] }
					found.add(l, p.members(l.class), isElsewhere)
				}
			}
			all = append(all, found.copies()...)
		}
	}
	slices.SortFunc(all, func(a, b Copies) int { return comparePlaces(a.Place, b.Place) })
	return all
}

func (f *Finder) links(u *unit, in *segment, remembered map[memoKey][]link) []link {
	key := memoKey{u.fingerprint, 0, in}
	for _, lines := range u.breaks {
		key.lineBreaks = key.lineBreaks*0x100000001B3 + uint64(lines) + 1
	}
	links, ok := f.memo[key]
	if !ok {
		links, ok = remembered[key]
	}
	if !ok {
		links = f.searcher.appendLinks(nil, u, in, unlimited)
	}
	f.memo[key] = links
	return links
}

// linksBothWays returns the links of each class, its link to itself among them.
func (s *segment) linksBothWays(searcher *searcher) [][]link {
	links := make([][]link, len(s.weights))
	for class := range int32(len(links)) {
		u := s.sample(class)
		links[class] = append(links[class], link{class, u.all(), u.all(), 1, 0})
		for _, l := range s.linksAfter(searcher, class) {
			links[class] = append(links[class], l)
			links[l.class] = append(links[l.class], link{class, l.other, l.own, l.similarity, l.names})
		}
	}
	return links
}

// linksAfter links a class to some of the heavier ones. Looking only that way finds each pair once, from the side
// that has the least to spare.
func (s *segment) linksAfter(searcher *searcher, class int32) []link {
	within := scanLimits
	within.firstClass = class + 1
	links := searcher.appendLinks(nil, s.sample(class), s, within)
	return searcher.appendInnerBlocks(links, s.sample(class), class)
}

// A gathering collects the matches of one unit.
type gathering struct {
	unit      *unit
	threshold float64
	matches   map[span][]Match
}

func (g *gathering) add(l link, members []*unit, counts func(*unit) bool) {
	for _, other := range members {
		if counts(other) && l.convinces(g.unit, other, g.threshold) {
			if g.matches == nil {
				g.matches = map[span][]Match{}
			}
			g.matches[l.own] = append(g.matches[l.own], Match{other.extent(l.other).place(), l.similarity})
		}
	}
}

// copies lets the longest of spans that overlap speak for them all.
func (g *gathering) copies() []Copies {
	var spans, kept []span
	for s := range g.matches {
		spans = append(spans, s)
	}
	slices.SortFunc(spans, func(a, b span) int { return int(cmp.Or(b.Len()-a.Len(), a.From-b.From)) })
	for _, s := range spans {
		if i := slices.IndexFunc(kept, func(k span) bool { return k.Overlap(s) > 0 }); i < 0 {
			kept = append(kept, s)
		} else if kept[i].Coincides(s) {
			g.matches[kept[i]] = append(g.matches[kept[i]], g.matches[s]...)
		}
	}
	var all []Copies
	for _, s := range kept {
		matches := g.matches[s]
		Rank(matches)
		all = append(all, Copies{
			Place: g.unit.extent(s).place(), Matches: slices.Clone(matches[:min(len(matches), maxMatches)]),
			Total:    len(matches),
			Language: g.unit.dialect.Language,
		})
	}
	return all
}

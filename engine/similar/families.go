package similar

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
)

// A Family is places that are all alike. No two of them overlap.
type Family struct {
	ID         string  // Depends only on the code of its members.
	Similarity float64 // Of the weakest link that holds it together.
	Members    []Place // In order.
	Kind       Kind
	Language   *token.Language // Of the first member, which in a component or a notebook is not that of its file.
	// Parts are the families that it stands for, if they are several: neighbours, and those that lie within it.
	Parts []Family
}

// Families returns the families of copies, by kind, and those first that sharing would save most work in.
// It uses all processors.
func (ix *Index) Families(ctx context.Context) ([]Family, Stats, error) {
	g := grouping{segment: ix.whole(), threshold: ix.options.Threshold}
	var verbatim []*draft
	var searching sync.WaitGroup
	searching.Go(func() { verbatim = verbatimCopies(g.files, &ix.options) })
	links, stats := g.allLinks(ctx, &ix.options)
	searching.Wait()
	if err := ctx.Err(); err != nil {
		return nil, stats, err
	}
	edges := g.edges(links)
	for _, e := range edges {
		g.join(e)
	}
	g.adoptLeftovers(edges)
	drafts := withVerbatim(g.drafts(), verbatim, &ix.options)
	drafts = dropContained(mergeNeighbours(drafts, &ix.options))
	var families []Family
	for _, r := range ranked(drafts, rootOf(g.files)) {
		family := r.family(r.kind)
		for _, part := range r.parts {
			family.Parts = append(family.Parts, part.family(r.kind))
		}
		families = append(families, family)
	}
	return families, stats, nil
}

func (s *segment) allLinks(ctx context.Context, options *Options) (links [][]link, stats Stats) {
	links = make([][]link, len(s.weights))
	searchers := workers.EachWith(len(links), func(searcher *searcher, class int) {
		searcher.options = options
		if ctx.Err() == nil {
			links[class] = s.linksAfter(searcher, int32(class))
		}
	})
	for i := range searchers {
		stats.Add(Stats(searchers[i].filter.Stats))
	}
	return links, stats
}

// drafts returns the groups as families. One of blocks must add a place to what whole units and better blocks show.
func (g *grouping) drafts() []*draft {
	groups := slices.Clone(g.extra)
	for n, members := range g.groups {
		isRoot := members.nodes[0] == int32(n)
		if isRoot && (len(members.nodes) > 1 || g.isWhole(int32(n)) && len(g.members(int32(n))) > 1) {
			groups = append(groups, members)
		}
	}
	var drafts []*draft
	reported := map[int32][]span{} // By class.
	report := func(members *group) {
		drafts = append(drafts, g.draft(members))
		for _, n := range members.nodes {
			reported[g.nodes[n].class] = append(reported[g.nodes[n].class], g.nodes[n].span)
		}
	}
	isUnreported := func(n int32) bool {
		own := g.nodes[n].span
		coversMost := func(s span) bool { return 2*s.Overlap(own) > own.Len() }
		return !slices.ContainsFunc(reported[g.nodes[n].class], coversMost)
	}
	var ofBlocks []*group
	worths := map[*group]float64{}
	for _, members := range groups {
		if g.wholeUnits(members) >= 2 {
			report(members)
		} else {
			ofBlocks = append(ofBlocks, members)
			worths[members] = g.worth(members)
		}
	}
	slices.SortStableFunc(ofBlocks, func(a, b *group) int { return cmp.Compare(worths[b], worths[a]) })
	for _, members := range ofBlocks {
		if slices.ContainsFunc(members.nodes, isUnreported) {
			report(members)
		}
	}
	return drafts
}

func (g *grouping) isWhole(n int32) bool {
	return int(n) < len(g.weights)
}

func (g *grouping) wholeUnits(members *group) int {
	count := 0
	for _, n := range members.nodes {
		if g.isWhole(n) {
			count += len(g.members(n))
		}
	}
	return count
}

// worth decides which of two groups of overlapping blocks is told.
func (g *grouping) worth(members *group) float64 {
	lightest, places := math.MaxInt, 0
	for _, n := range members.nodes {
		lightest = min(lightest, cascade.Total(g.symbols(n)))
		places += len(g.members(g.nodes[n].class))
	}
	return float64(lightest) * math.Sqrt(float64(places-1)) * members.similarity * members.similarity
}

func (g *grouping) draft(members *group) *draft {
	d := &draft{similarity: members.similarity}
	for _, n := range members.nodes {
		for _, u := range g.members(g.nodes[n].class) {
			d.members = append(d.members, u.extent(g.nodes[n].span))
		}
		d.id += d.members[len(d.members)-1].fingerprint
	}
	slices.SortFunc(d.members, compareExtents)
	return d
}

func (d *draft) family(kind Kind) Family {
	id := fmt.Sprintf("%012x", d.id>>16)
	family := Family{ID: id, Similarity: d.similarity, Kind: kind, Language: d.members[0].language()}
	for _, m := range d.withImports() {
		family.Members = append(family.Members, m.place())
	}
	return family
}

package similar

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/workers"
)

// A Family is places that are all alike. No two of them overlap.
type Family struct {
	ID         string  // Depends only on the code of its members.
	Similarity float64 // Of the weakest link that holds it together.
	Members    []Place // In order.
}

// Families returns the families of copies, those with the most repeated code first. It uses all processors.
func (ix *Index) Families(ctx context.Context) ([]Family, Stats, error) {
	g := grouping{segment: ix.whole(), threshold: ix.options.Threshold}
	links, stats := g.allLinks(ctx, &ix.options)
	if err := ctx.Err(); err != nil {
		return nil, stats, err
	}
	edges := g.edges(links)
	for _, e := range edges {
		g.join(e)
	}
	g.adoptLeftovers(edges)
	return g.families(), stats, nil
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

// A candidate is a family that may yet turn out to say nothing new.
type candidate struct {
	Family
	nodes    []int32
	worth    float64
	ofBlocks bool
}

func (g *grouping) families() []Family {
	var candidates []candidate
	for n, members := range g.groups {
		if members.nodes[0] == int32(n) && (len(members.nodes) > 1 || n < len(g.weights) && len(g.members(int32(n))) > 1) {
			candidates = append(candidates, g.candidate(members))
		}
	}
	for _, members := range g.extra {
		candidates = append(candidates, g.candidate(members))
	}
	slices.SortFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.worth, a.worth), comparePlaces(a.Members[0], b.Members[0]), cmp.Compare(a.ID, b.ID))
	})

	reported := map[int32][]span{} // By class.
	report := func(c candidate) {
		for _, n := range c.nodes {
			reported[g.nodes[n].class] = append(reported[g.nodes[n].class], g.nodes[n].span)
		}
	}
	isUnreported := func(n int32) bool {
		own := g.nodes[n].span
		return !slices.ContainsFunc(reported[g.nodes[n].class], func(s span) bool { return 2*s.Overlap(own) > own.Len() })
	}
	for _, c := range candidates {
		if !c.ofBlocks {
			report(c)
		}
	}
	var families []Family
	for _, c := range candidates {
		if !c.ofBlocks || slices.ContainsFunc(c.nodes, isUnreported) {
			report(c)
			families = append(families, c.Family)
		}
	}
	return families
}

func (g *grouping) candidate(members *group) candidate {
	c := candidate{Family: Family{Similarity: members.similarity}, nodes: members.nodes, ofBlocks: true}
	var id uint64
	lightest, wholes := math.MaxInt, 0
	for _, n := range members.nodes {
		for _, u := range g.members(g.nodes[n].class) {
			c.Members = append(c.Members, u.place(g.nodes[n].span))
			if int(n) < len(g.weights) {
				wholes++
			}
		}
		id += c.Members[len(c.Members)-1].Fingerprint
		lightest = min(lightest, cascade.Total(g.symbols(n)))
	}
	slices.SortFunc(c.Members, comparePlaces)
	c.ID, c.ofBlocks = fmt.Sprintf("%012x", id>>16), wholes < 2
	// Each further member adds less: dozens of small wrappers are less of a finding than one long copy.
	c.worth = float64(lightest) * math.Sqrt(float64(len(c.Members)-1)) * c.Similarity * c.Similarity
	return c
}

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

const (
	// Two groups join only if their members are all nearly as similar as the threshold asks. That rules out chains,
	// where each member is like the next and the ends have nothing in common.
	familySlack = 0.07
	// Of a large group, this many members are put to that test.
	witnesses = 4
	// Spans of one unit are the same place if they share this much of each.
	sameSpanShare = 0.7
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
		if searcher.options = options; ctx.Err() == nil {
			links[class] = s.linksAfter(searcher, int32(class))
		}
	})
	for i := range searchers {
		stats.add(searchers[i].filter.Counts)
	}
	return links, stats
}

// A grouping gathers nodes into groups, along the strongest edges first.
type grouping struct {
	*segment
	threshold float64
	nodes     []node // The first are the whole classes.
	blocks    map[int32][]int32
	groups    []*group // By node.
	extra     []*group
	refused   map[[2]*group]bool
	filter    cascade.Filter
}

// A node is a span of a class, and so of each of its members.
type node struct {
	class int32
	span  span
}

type edge struct {
	a, b       int32
	similarity float64
}

type group struct {
	nodes      []int32
	similarity float64
}

func sameSpan(a, b span) bool {
	return float64(a.overlap(b)) >= sameSpanShare*float64(max(a.length(), b.length()))
}

// edges returns whole copies before blocks, and the most similar first.
func (g *grouping) edges(links [][]link) []edge {
	for class := range int32(len(links)) {
		g.nodes = append(g.nodes, node{class, g.sample(class).all()})
	}
	g.blocks, g.refused = map[int32][]int32{}, map[[2]*group]bool{}
	var edges []edge
	for class, list := range links {
		for _, l := range list {
			if g.convinces(int32(class), &l) {
				edges = append(edges, edge{g.node(int32(class), l.own), g.node(l.class, l.other), l.similarity})
			}
		}
	}
	for i := range g.nodes {
		g.groups = append(g.groups, &group{[]int32{int32(i)}, 1})
	}
	ofBlocks := func(e edge) int { return min(int(max(e.a, e.b))/len(links), 1) }
	slices.SortFunc(edges, func(e, f edge) int {
		return cmp.Or(ofBlocks(e)-ofBlocks(f), cmp.Compare(f.similarity, e.similarity), int(e.a-f.a), int(e.b-f.b))
	})
	return edges
}

func (g *grouping) convinces(class int32, l *link) bool {
	own, others := g.members(class), g.members(l.class)
	return slices.ContainsFunc(own[:min(len(own), witnesses)], func(a *unit) bool {
		return slices.ContainsFunc(others[:min(len(others), witnesses)], func(b *unit) bool { return l.convinces(a, b, g.threshold) })
	})
}

func (g *grouping) node(class int32, s span) int32 {
	if s == g.nodes[class].span {
		return class
	}
	for _, n := range g.blocks[class] {
		if sameSpan(g.nodes[n].span, s) {
			return n
		}
	}
	g.nodes, g.blocks[class] = append(g.nodes, node{class, s}), append(g.blocks[class], int32(len(g.nodes)))
	return int32(len(g.nodes) - 1)
}

func (g *grouping) symbols(n int32) []uint32 {
	return g.sample(g.nodes[n].class).symbols[g.nodes[n].span.from:g.nodes[n].span.to]
}

func (g *grouping) join(e edge) {
	large, small := g.groups[e.a], g.groups[e.b]
	if len(large.nodes) < len(small.nodes) {
		large, small = small, large
	}
	if large == small || g.refused[[2]*group{large, small}] {
		return
	}
	if g.overlap(small, large) || !g.alike(large, small, e) {
		g.refused[[2]*group{large, small}] = true
		return
	}
	for _, n := range small.nodes {
		g.groups[n] = large
	}
	large.nodes, large.similarity = append(large.nodes, small.nodes...), min(large.similarity, small.similarity, e.similarity)
}

func (g *grouping) overlap(small, large *group) bool {
	for _, n := range small.nodes {
		class := g.nodes[n].class
		if g.groups[class] == large || slices.ContainsFunc(g.blocks[class], func(other int32) bool {
			return g.groups[other] == large && g.nodes[other].span.overlap(g.nodes[n].span) > 0
		}) {
			return true
		}
	}
	return false
}

func (g *grouping) alike(large, small *group, e edge) bool {
	witness := func(nodes []int32, i int) int32 { return nodes[i*(len(nodes)-1)/max(min(len(nodes), witnesses)-1, 1)] }
	for i := range min(len(small.nodes), witnesses) {
		a, loaded := witness(small.nodes, i), false
		for j := range min(len(large.nodes), witnesses) {
			b := witness(large.nodes, j)
			if min(a, b) == min(e.a, e.b) && max(a, b) == max(e.a, e.b) && int(max(a, b)) < len(g.weights) {
				continue // The edge itself has shown that.
			}
			if !loaded {
				g.filter.Load(g.symbols(a))
				loaded = true
			}
			if _, ok := g.filter.Similarity(g.symbols(b), cascade.Total(g.symbols(b)), g.threshold-familySlack); !ok {
				return false
			}
		}
	}
	return true
}

// adoptLeftovers pairs each function that no family would take with its closest copy, so that none goes unreported.
func (g *grouping) adoptLeftovers(edges []edge) {
	adopted := map[int32]bool{}
	isLeft := func(n int32) bool { return len(g.groups[n].nodes) == 1 && len(g.members(n)) == 1 && !adopted[n] }
	for _, e := range edges {
		if int(max(e.a, e.b)) < len(g.weights) && (isLeft(e.a) || isLeft(e.b)) {
			adopted[e.a], adopted[e.b] = true, true
			g.extra = append(g.extra, &group{[]int32{e.a, e.b}, e.similarity})
		}
	}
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
	isNews := func(n int32) bool {
		own := g.nodes[n].span
		return !slices.ContainsFunc(reported[g.nodes[n].class], func(s span) bool { return 2*s.overlap(own) > own.length() })
	}
	for _, c := range candidates {
		if !c.ofBlocks {
			report(c)
		}
	}
	var families []Family
	for _, c := range candidates {
		if !c.ofBlocks || slices.ContainsFunc(c.nodes, isNews) {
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

package similar

import (
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
)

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
		convinces := func(b *unit) bool { return l.convinces(a, b, g.threshold) }
		return slices.ContainsFunc(others[:min(len(others), witnesses)], convinces)
	})
}

func (g *grouping) node(class int32, s span) int32 {
	if s == g.nodes[class].span {
		return class
	}
	for _, n := range g.blocks[class] {
		if g.nodes[n].span.Coincides(s) {
			return n
		}
	}
	n := int32(len(g.nodes))
	g.nodes = append(g.nodes, node{class, s})
	g.blocks[class] = append(g.blocks[class], n)
	return n
}

func (g *grouping) symbols(n int32) []uint32 {
	return g.sample(g.nodes[n].class).symbols[g.nodes[n].span.From:g.nodes[n].span.To]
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
	large.nodes = append(large.nodes, small.nodes...)
	large.similarity = min(large.similarity, small.similarity, e.similarity)
}

func (g *grouping) overlap(small, large *group) bool {
	for _, n := range small.nodes {
		class := g.nodes[n].class
		if g.groups[class] == large || slices.ContainsFunc(g.blocks[class], func(other int32) bool {
			return g.groups[other] == large && g.nodes[other].span.Overlap(g.nodes[n].span) > 0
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

package repeat

import (
	"math"
	"slices"
)

// A rule is the edges that have one template.
type rule struct {
	*shape
	rows   float64 // That a view spends on it.
	count  int     // Of its edges at first, and then of those that the last round took.
	share  float64 // Of its rows, which each use pays.
	saving float64
	uses   []*use
}

func (r *rule) pays() bool {
	return r.count >= leastPlaces && r.saving > r.rows
}

// choose returns the rules that leave least to read, with their uses, in the order of their first. In each round, every
// edit takes its cheapest path, on which an edge costs its share of its rule's rows. Then the rules that do not pay go.
func choose(graphs []*graph) []*rule {
	rules := rulesOf(graphs)
	for range mostRounds {
		for _, r := range rules {
			r.uses, r.saving = r.uses[:0], 0
			r.share = r.rows / math.Pow(float64(r.count), popularity)
		}
		var walker pathFinder
		graphs = slices.DeleteFunc(graphs, func(g *graph) bool { return !g.hasRule() })
		for _, g := range graphs {
			walker.takeCheapest(g)
		}
		isSettled := true
		for _, r := range rules {
			if r.count = len(r.uses); !r.pays() {
				isSettled = isSettled && r.count == 0
				r.count = 0
			}
		}
		rules = slices.DeleteFunc(rules, func(r *rule) bool { return r.count == 0 })
		if isSettled {
			return rules
		}
	}
	return nil
}

func (g *graph) hasRule() bool {
	isLive := func(e edge) bool { return e.shape != nil && e.shape.rule.count >= leastPlaces }
	return slices.ContainsFunc(g.edges, isLive)
}

// rulesOf gives each shape its rule, and returns the rules that have enough edges.
func rulesOf(graphs []*graph) (rules []*rule) {
	byKey := map[string]*rule{}
	for _, g := range graphs {
		for i := range g.edges {
			e := &g.edges[i]
			if e.shape == nil {
				continue
			}
			if e.shape.rule == nil {
				if byKey[e.shape.key] == nil {
					byKey[e.shape.key] = &rule{shape: e.shape, rows: rowsOf(e)}
					rules = append(rules, byKey[e.shape.key])
				}
				e.shape.rule = byKey[e.shape.key]
			}
			e.shape.rule.count++
		}
	}
	return slices.DeleteFunc(rules, func(r *rule) bool { return r.count < leastPlaces })
}

// rowsOf counts the lines of an edge twice, as a rule and as its example, unless the two would be the same.
func rowsOf(e *edge) float64 {
	lines := e.place.Old.Count + e.place.New.Count
	if e.place.Old.Count > 0 && e.place.New.Count > 0 {
		lines *= 2
	}
	return float64(ruleRows + lines)
}

// A pathFinder has, for each node, the least cost of reaching it and the last edge on that way.
type pathFinder struct {
	costs []float64
	via   []*edge
	path  []*edge
}

// takeCheapest adds the edges of a graph's cheapest path to the uses of their rules, and what they save to their
// savings.
func (p *pathFinder) takeCheapest(g *graph) {
	p.costs, p.via = append(p.costs[:0], 0), append(p.via[:0], make([]*edge, g.nodes)...)
	for len(p.costs) < g.nodes {
		p.costs = append(p.costs, math.Inf(1))
	}
	var unfolded float64
	for i := range g.edges {
		e := &g.edges[i]
		unfolded += float64(e.rows)
		cost := float64(e.rows)
		switch {
		case e.shape == nil && e.rows > 0:
			cost += g.rows
		case e.shape == nil:
		case e.shape.rule.count < leastPlaces:
			continue
		case e.isHalf:
			cost = halfCost * e.shape.rule.share
		default:
			cost = e.shape.rule.share
		}
		if cost += p.costs[e.from]; cost < p.costs[e.to] {
			p.costs[e.to], p.via[e.to] = cost, e
		}
	}
	p.path = p.path[:0]
	var shown float64
	for e := p.via[g.nodes-1]; e != nil; e = p.via[e.from] {
		if shown += float64(e.rows); e.shape != nil {
			p.path = append(p.path, e)
		}
	}
	saved := unfolded + g.rows
	if shown > 0 { // The context stays, and the folded lines may be part of it.
		saved = (unfolded - shown) / 2
	}
	for _, e := range slices.Backward(p.path) {
		e.shape.rule.uses = append(e.shape.rule.uses, e.use)
		e.shape.rule.saving += saved / float64(len(p.path))
	}
}

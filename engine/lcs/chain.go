package lcs

import "math"

// A chain finds the heaviest rising sequence of matches, as Jacobson and Vo do, in O(log m) for each match in the band.
type chain struct {
	latest   []int32 // By symbol: its last position in y that the band has reached, or -1.
	previous []int32 // By position in y: the one before with the same symbol, or -1.
	tree     []link  // A Fenwick tree of the best link that ends before each position of y.
	diagonal []link  // By position in y, plus one: the last link that ended there.
	nodes    []node

	y            []uint32
	weights      []int
	within       band
	lo, hi       int // The band holds y[lo:hi] at the current row,
	loGap, hiGap int // and these are the weight before each, less the weight of x before the row.
}

// A link is a chain's score and last node.
type link struct {
	score int64
	node  int32
}

// A node is a match in a chain. Node 0 is the empty chain.
type node struct {
	i, j, before int32
}

func (c *chain) start(x, y []uint32, weights []int, within band) {
	c.latest = resized(c.latest, len(weights))
	c.previous = resized(c.previous, len(y))
	for _, symbol := range x {
		c.latest[symbol] = -1
	}
	c.tree = zeroed(c.tree, len(y)+1)
	c.y = y
	c.weights = weights
	c.within = within
	c.lo, c.hi = 0, 0
	c.loGap, c.hiGap = 0, 0
}

// row moves the band to the next symbol of x and returns that symbol's last position in it.
// Its matches must be taken from the last to the first, so that none builds on another.
func (c *chain) row(symbol uint32) int32 {
	for ; c.hi < len(c.y) && c.hiGap <= c.within.slackY; c.hi++ {
		entering := c.y[c.hi]
		c.previous[c.hi] = c.latest[entering]
		c.latest[entering] = int32(c.hi)
		c.hiGap += c.weights[entering]
	}
	for ; c.lo < c.hi && c.loGap < -c.within.slackX; c.lo++ {
		c.loGap += c.weights[c.y[c.lo]]
	}
	c.loGap -= c.weights[symbol]
	c.hiGap -= c.weights[symbol]
	return c.latest[symbol]
}

// bestBefore returns the best link within y[:j].
func (c *chain) bestBefore(j int) link {
	var best link
	for ; j > 0; j &= j - 1 {
		if c.tree[j].score > best.score {
			best = c.tree[j]
		}
	}
	return best
}

func (c *chain) offer(j int, l link) {
	for j++; j < len(c.tree) && c.tree[j].score < l.score; j += j & -j {
		c.tree[j] = l
	}
}

// profile fills out[j] with the best weight of x against y[:j].
func (c *chain) profile(out []int, x, y []uint32, weights []int, within band) {
	c.start(x, y, weights, within)
	for _, symbol := range x {
		for j := c.row(symbol); int(j) >= c.lo; j = c.previous[j] {
			c.offer(int(j), link{score: c.bestBefore(int(j)).score + int64(weights[symbol])})
		}
	}
	for j := range out {
		out[j] = int(c.bestBefore(j).score)
	}
}

// countMatches returns how many matches a chain would take.
func (s *solver) countMatches(b box, within band) int {
	total := 0
	lo, hi := b.y0, b.y0 // The band in y, whose symbols are in counts.
	y, before := s.y.symbols, s.y.before
	counts := s.counts
	for i := b.x0; i < b.x1; i++ {
		level := s.x.before[i] - s.x.before[b.x0] + before[b.y0]
		for ; hi < b.y1 && before[hi]-level <= within.slackY; hi++ {
			counts[y[hi]]++
		}
		for ; lo < hi && before[lo]-level < -within.slackX; lo++ {
			counts[y[lo]]--
		}
		total += int(counts[s.x.symbols[i]])
	}
	for _, symbol := range y[lo:hi] {
		counts[symbol] = 0
	}
	return total
}

// heaviestChain is [solver.attempt] by one chain.
func (s *solver) heaviestChain(b box, need int, how plan) int {
	c := &s.chain
	x, y := s.x.symbols[b.x0:b.x1], s.y.symbols[b.y0:b.y1]
	originX, originY := s.x.origin[b.x0:b.x1], s.y.origin[b.y0:b.y1]
	c.start(x, y, s.weights, how.within)
	c.diagonal = zeroed(c.diagonal, len(y)+1)
	c.nodes = resized(c.nodes, how.matches+1)[:1]
	c.nodes[0] = node{i: -2}

	// A score is the weight in units, plus a bonus for each match that continues a run. Bonuses only break ties.
	unit, bonus := int64(len(x)+1), int64(1)
	if int64(s.bound) >= math.MaxInt64/unit-1 {
		unit, bonus = 1, 0
	}
	for i, symbol := range x {
		gain := int64(s.weights[symbol]) * unit
		continues := i > 0 && originX[i] == originX[i-1]+1
		for j := c.row(symbol); int(j) >= c.lo; j = c.previous[j] {
			best := c.bestBefore(int(j))
			if run := c.diagonal[j]; continues && run.score+bonus > best.score &&
				int(c.nodes[run.node].i) == i-1 && originY[j] == originY[j-1]+1 {
				best = link{run.score + bonus, run.node}
			}
			c.nodes = append(c.nodes, node{int32(i), j, best.node})
			best = link{best.score + gain, int32(len(c.nodes) - 1)}
			c.diagonal[j+1] = best
			c.offer(int(j), best)
		}
	}
	best := c.bestBefore(len(y))
	weight := int(best.score / unit)
	if weight >= need {
		for at := c.reverse(best.node); at != 0; at = c.nodes[at].before {
			s.emit(Run{int(originX[c.nodes[at].i]), int(originY[c.nodes[at].j]), 1})
		}
	}
	return weight
}

// reverse turns the links of the chain that ends at last around, and returns its first node.
func (c *chain) reverse(last int32) (first int32) {
	for last != 0 {
		before := c.nodes[last].before
		c.nodes[last].before = first
		first = last
		last = before
	}
	return first
}

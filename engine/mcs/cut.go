package mcs

// A chain holds the anchors of a draft answer: its symbols that occur just once in every sequence. Anchor 0 stands
// before the sequences and the last one after them.
//
// An answer that leaves out the w anchors between anchors u and v has at most bound(u, v) - w symbols there, where
// bound counts the shared symbols in any order. If the draft has that many, putting its part in loses nothing. So an
// anchor that no better detour can skip belongs to a longest answer, as do all such anchors together, and the problem
// splits there.
type chain struct {
	solver
	seqs    [][]uint32
	draft   []uint32
	inDraft []int   // by anchor
	inSeq   [][]int // by sequence and anchor
	reach   []int   // by anchor: how many of the next anchors a better detour from it might skip
}

func newChain(s solver, seqs [][]uint32, draft []uint32) *chain {
	c := &chain{solver: s, seqs: seqs, draft: draft}
	c.inDraft = append([]int{-1}, s.tally.unique(draft, seqs)...)
	c.inDraft = append(c.inDraft, len(draft))
	last := len(c.inDraft) - 1
	for _, seq := range seqs {
		positions := append(make([]int, 0, last+1), -1)
		for at, symbol := range seq {
			if next := len(positions); next < last && symbol == draft[c.inDraft[next]] {
				positions = append(positions, at)
			}
		}
		c.inSeq = append(c.inSeq, append(positions, len(seq)))
	}
	c.reach = make([]int, last+1)
	return c
}

// between returns what the sequences and the draft hold between two anchors.
func (c *chain) between(u, v int) (pieces [][]uint32, part []uint32) {
	pieces = make([][]uint32, len(c.seqs))
	for s, seq := range c.seqs {
		pieces[s] = seq[c.inSeq[s][u]+1 : c.inSeq[s][v]]
	}
	return pieces, c.draft[c.inDraft[u]+1 : c.inDraft[v]]
}

// safeCuts returns the anchors that no better detour can skip, the first and the last included.
func (c *chain) safeCuts() []int {
	last := len(c.inDraft) - 1
	c.boundDetours(0, last-1, last-1)
	cuts, skippable := []int{0}, c.reach[0]
	for u := 1; u < last; u++ {
		if u > skippable {
			cuts = append(cuts, u)
		}
		skippable = max(skippable, u+c.reach[u])
	}
	return append(cuts, last)
}

// boundDetours sets reach for the anchors from..to, given that it is at most w for all of them. The draft's shortfall
// against the bound only grows with the range, so one count limits all the detours within it, and each limit narrows
// the range for the next count.
func (c *chain) boundDetours(from, to, w int) {
	for w > 0 {
		pieces, part := c.between(from, min(to+w+1, len(c.inDraft)-1))
		if !c.meter.Spend(totalLength(pieces)) {
			break
		}
		shortfall := c.tally.bound(pieces) - len(part)
		if shortfall > w {
			break
		}
		w = shortfall - 1
	}
	switch {
	case w <= 0:
	case from == to || c.meter.Err() != nil:
		for u := from; u <= to; u++ {
			c.reach[u] = w
		}
	default:
		middle := (from + to) / 2
		c.boundDetours(from, middle, w)
		c.boundDetours(middle+1, to, w)
	}
}

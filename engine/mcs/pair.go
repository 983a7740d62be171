package mcs

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/budget"
	"github.com/kindred-diff/kindred/engine/internal/ends"
)

// pair is the paper's Algorithm 1: equal first symbols are matched, and at different ones the search branches.
// Two changes keep it from wasted work. It branches straight to the next matches, so it reaches no answer twice,
// and it enters no branch that cannot reach the least length.
type pair struct {
	meter  *budget.Meter
	x, y   []uint32
	least  int
	yield  func([]uint32) bool
	common []uint32

	// needed[a*width+b] is the fewest symbols that must be matched already, after a deletions from x and b from y,
	// for the rest to bring the total to least.
	needed []int32
	width  int
}

// eachOfPair calls yield with distinct common subsequences of at least the given length, among them all maximal ones.
// It returns false if yield or the meter ended the search.
func eachOfPair(meter *budget.Meter, x, y []uint32, least int, yield func([]uint32) bool) bool {
	if min(len(x), len(y)) < least {
		return true
	}
	p := pair{meter: meter, x: x, y: y, least: least, yield: yield, width: len(y) - least + 1}
	if !p.fillNeeded() {
		return false
	}
	return p.needed[0] > 0 || p.extend(0, 0)
}

func (p *pair) fillNeeded() bool {
	height := len(p.x) - p.least + 1
	if !p.meter.Spend(budget.Product(storeSteps, height, p.width)) {
		return false
	}
	p.needed = make([]int32, height*p.width)
	for a := height - 1; a >= 0; a-- {
		steps := 0
		for b := p.width - 1; b >= 0; b-- {
			t := int32(p.least)
			if a+1 < height {
				t = p.needed[(a+1)*p.width+b]
			}
			if b+1 < p.width {
				t = min(t, p.needed[a*p.width+b+1])
			}
			run := ends.Suffix(p.x[a:a+int(t)], p.y[b:b+int(t)], ends.Same)
			p.needed[a*p.width+b] = t - int32(run)
			steps += run
		}
		if !p.meter.Spend(steps) {
			return false
		}
	}
	return true
}

// extend completes p.common from x[i:] and y[j:].
func (p *pair) extend(i, j int) bool {
	run := ends.Prefix(p.x[i:], p.y[j:], ends.Same)
	p.common = append(p.common, p.x[i:i+run]...)
	i, j = i+run, j+run
	matched := len(p.common)

	// A match that lies after another in both sequences would leave room for that one, so the limit in y only falls.
	limit, ended := min(len(p.y), matched+p.width), true
	for ; i < len(p.x) && (i-matched)*p.width < len(p.needed) && j < limit; i++ {
		if !p.meter.Spend(limit - j) {
			return false
		}
		skipped := slices.Index(p.y[j:limit], p.x[i])
		if skipped < 0 {
			continue
		}
		limit, ended = j+skipped, false
		if int(p.needed[(i-matched)*p.width+limit-matched]) <= matched {
			if !p.extend(i, limit) {
				return false
			}
			p.common = p.common[:matched]
		}
	}
	return p.meter.Spend(run+1) && (!ended || matched < p.least || p.yield(p.common))
}

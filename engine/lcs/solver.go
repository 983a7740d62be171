package lcs

import (
	"math"
	"slices"
)

// Costs are in steps, a step being one match taken by the chain. They are the same on every processor, so that a cap
// gives the same result everywhere.
const (
	cellsPerStep = 1500
	// Halving does the first split's work about twice, and walks the input once for each level.
	halvingFactor = 3
	// The chain remembers each match; this many, or four for each symbol, keep its memory linear.
	chainMatches = 1 << 20
	// The kernel needs each symbol repeated by its weight; this bounds the memory for that.
	maxRepeatedLength = 1 << 27
	// The first band leaves this much weight to spare, and each later one that many times more.
	firstSlack  = 128
	slackGrowth = 6
)

// A side is one input without the symbols that cannot be matched.
type side struct {
	symbols []uint32
	origin  []int32 // Where each stood in the caller's input.
	before  []int   // The weight of symbols[:i], for i up to and including the length.
}

// A box is the problem x[x0:x1] against y[y0:y1].
type box struct {
	x0, x1, y0, y1 int
}

// A solver aligns two sides.
type solver struct {
	x, y    side
	weights []int
	counts  []int32 // By symbol; all zero between uses.
	bound   int     // No common subsequence weighs more.
	runs    []Run

	kernel            kernel
	chain             chain
	repeatX, repeatY  []uint32
	forward, backward []int
}

// project sets up the sides, given dense symbols, their offset in the input and the weight of x[i].
func (s *solver) project(x, y []uint32, size, offset int, weightAt func(i int) int) {
	s.counts = zeroed(s.counts, size)
	s.weights = zeroed(s.weights, size)
	s.bound = 0
	for _, symbol := range y {
		s.counts[symbol]++
	}
	for i, symbol := range x {
		if s.counts[symbol] == 0 {
			continue
		}
		if s.weights[symbol] == 0 {
			s.weights[symbol] = max(weightAt(i), 0)
		}
		s.counts[symbol]--
		s.bound += s.weights[symbol]
	}
	clear(s.counts)
	s.x.fill(x, s.weights, offset)
	s.y.fill(y, s.weights, offset)
}

func (d *side) fill(symbols []uint32, weights []int, offset int) {
	kept := resized(d.symbols, len(symbols))
	origin := resized(d.origin, len(symbols))
	before := resized(d.before, len(symbols)+1)
	n := 0
	before[0] = 0
	for i, symbol := range symbols {
		if weight := weights[symbol]; weight > 0 {
			total := before[n] + weight
			kept[n] = symbol
			origin[n] = int32(offset + i)
			before[n+1] = total
			n++
		}
	}
	d.symbols = kept[:n]
	d.origin = origin[:n]
	d.before = before[:n+1]
}

func (s *solver) whole() box {
	return box{0, len(s.x.symbols), 0, len(s.y.symbols)}
}

// solve emits an optimum, or nothing if that would take over maxSteps. It hopes for a weight near the bound, which
// makes the band narrow, and lowers its hopes until they are met.
func (s *solver) solve(maxSteps int) (solved bool) {
	if s.bound == 0 {
		return true
	}
	if maxSteps <= 0 {
		maxSteps = math.MaxInt
	}
	found := 0
	for slack := firstSlack; ; slack *= slackGrowth {
		need := max(s.bound-slack, found)
		how := s.plan(s.whole(), need)
		maxSteps -= how.steps
		if maxSteps < 0 {
			return false
		}
		found = s.attempt(s.whole(), need, how)
		if found >= need {
			return true
		}
	}
}

// A plan says how to look for an alignment of some weight, and what that costs.
type plan struct {
	within    band
	steps     int
	matches   int // That a chain would take.
	halve     bool
	useKernel bool
}

func (s *solver) plan(b box, need int) plan {
	weightX, weightY := s.x.before[b.x1]-s.x.before[b.x0], s.y.before[b.y1]-s.y.before[b.y0]
	within := band{weightX - need, weightY - need}
	length := b.x1 - b.x0 + b.y1 - b.y0
	matches := s.countMatches(b, within)
	best := plan{within: within, steps: matches + length, matches: matches}
	if b.x1-b.x0 < 2 {
		return best
	}
	if matches > max(chainMatches, 4*length) {
		best.halve, best.steps = true, halvingFactor*best.steps
	}
	if weightX+weightY <= maxRepeatedLength {
		cells := int64(weightX) * int64(min(within.slackX+within.slackY+longBlock, weightY))
		if steps := halvingFactor * (cells/cellsPerStep + int64(weightX+weightY+length)); steps < int64(best.steps) {
			best = plan{within: within, steps: int(steps), halve: true, useKernel: true}
		}
	}
	return best
}

// attempt returns the weight of the best alignment in the plan's band, and emits it if it weighs at least need:
// then no alignment outside the band can be heavier.
func (s *solver) attempt(b box, need int, how plan) int {
	if !how.halve {
		return s.heaviestChain(b, need, how)
	}
	middle := (b.x0 + b.x1) / 2
	y := s.y.symbols[b.y0:b.y1]
	s.forward = s.profile(s.forward, s.x.symbols[b.x0:middle], y, how)
	second := s.x.symbols[middle:b.x1]
	slices.Reverse(second)
	slices.Reverse(y)
	s.backward = s.profile(s.backward, second, y, how)
	slices.Reverse(second)
	slices.Reverse(y)

	cut := 0
	first, rest := -1, 0 // The weights before the cut, and after it.
	for j, weight := range s.forward {
		if other := s.backward[len(y)-j]; weight+other > first+rest {
			cut = b.y0 + j
			first, rest = weight, other
		}
	}
	if first+rest >= need {
		s.finish(box{b.x0, middle, b.y0, cut}, first)
		s.finish(box{middle, b.x1, cut, b.y1}, rest)
	}
	return first + rest
}

// finish emits the optimum of a box, whose weight is known.
func (s *solver) finish(b box, weight int) {
	head, tail := commonEnds(s.x.symbols[b.x0:b.x1], s.y.symbols[b.y0:b.y1])
	inner := box{b.x0 + head, b.x1 - tail, b.y0 + head, b.y1 - tail}
	weight -= s.x.before[inner.x0] - s.x.before[b.x0] + s.x.before[b.x1] - s.x.before[inner.x1]
	s.match(Run{b.x0, b.y0, head})
	if weight > 0 {
		s.attempt(inner, weight, s.plan(inner, weight))
	}
	s.match(Run{inner.x1, inner.y1, tail})
}

// profile fills out[j] with the best weight of x against y[:j].
func (s *solver) profile(out []int, x, y []uint32, how plan) []int {
	out = resized(out, len(y)+1)
	if !how.useKernel {
		s.chain.profile(out, x, y, s.weights, how.within)
		return out
	}
	// The weighted LCS is the plain LCS of the sequences with each symbol repeated by its weight.
	s.repeatX, s.repeatY = s.repeat(s.repeatX[:0], x), s.repeat(s.repeatY[:0], y)
	gains := s.kernel.profile(s.repeatX, s.repeatY, len(s.weights), how.within)
	out[0] = 0
	for j, symbol := range y {
		out[j+1] = out[j] + sum(gains[:s.weights[symbol]])
		gains = gains[s.weights[symbol]:]
	}
	return out
}

func (s *solver) repeat(out, symbols []uint32) []uint32 {
	for _, symbol := range symbols {
		for range s.weights[symbol] {
			out = append(out, symbol)
		}
	}
	return out
}

// match emits a run given in positions of the sides.
func (s *solver) match(run Run) {
	for k := range run.Len {
		s.emit(Run{int(s.x.origin[run.X+k]), int(s.y.origin[run.Y+k]), 1})
	}
}

// emit adds a run given in positions of the input.
func (s *solver) emit(run Run) {
	if n := len(s.runs); n > 0 {
		if last := &s.runs[n-1]; last.X+last.Len == run.X && last.Y+last.Len == run.Y {
			last.Len += run.Len
			return
		}
	}
	if run.Len > 0 {
		s.runs = append(s.runs, run)
	}
}

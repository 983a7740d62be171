package uncertain

import (
	"cmp"
	"math"
	"slices"
)

const (
	// fineGrid is the most parts into which a cost of 1 is cut. One part is below the tolerance.
	fineGrid = 1 << 40

	// Proofs start on a coarse grid, which leaves few partial answers to tell apart, and refine it as needed.
	coarseGrid, refinement = 1 << 4, 1 << 4

	// labelSteps is the charge for handling a partial answer once.
	labelSteps = 8
)

// comeWithinOne is the paper's Lemma 8. It rounds the costs in x up to a grid of 2n² parts, where n bounds the length.
// A longest answer without its dearest symbol in x saves 1/n there, and rounding adds less than that: so it still fits.
func (s *solver) comeWithinOne() {
	picks := s.longestRounded(2*float64(s.best.AtMost)*float64(s.best.AtMost), math.Ceil)
	if s.meter.Err() == nil {
		s.best.AtMost = min(s.best.AtMost, max(len(picks), len(s.best.Symbols))+1)
		s.offer(picks)
	}
}

// lengthenOrProve finds a longer answer or proves that there is none. Rounded down, the costs let every true answer
// through, so finding none is a proof. What it does find may be false, and then calls for a finer grid.
func (s *solver) lengthenOrProve() {
	for grid := float64(coarseGrid); grid <= fineGrid; grid *= refinement {
		picks := s.longestRounded(grid, math.Floor)
		if s.meter.Err() != nil {
			return
		}
		s.best.AtMost = min(s.best.AtMost, max(len(picks), len(s.best.Symbols)))
		if picks == nil || s.offer(trim(picks)) {
			return
		}
	}
	// Some string misses a threshold by less than a float can show.
	if !s.tryEveryString(len(s.best.Symbols)+1) && s.meter.Err() == nil {
		s.best.AtMost = len(s.best.Symbols)
	}
}

// A label is a partial answer with its rounded costs.
type label struct {
	length int
	x, y   int64
	profit float64 // at the true costs; the highest of this label and those it has beaten, since it stands for them
	last   *link
}

type link struct {
	pick
	previous *link
}

func (l label) compare(other label) int {
	return cmp.Or(cmp.Compare(other.length, l.length), cmp.Compare(l.x, other.x), cmp.Compare(l.y, other.y))
}

// A rounding is the problem with whole numbers for costs.
type rounding struct {
	*solver
	grid           float64
	round          func(float64) float64
	limitX, limitY int64
	target         int
}

// longestRounded returns a longest string that fits when each cost in x is rounded to the grid, or nil if that is no
// longer than the best answer. For each pair of prefixes and each length it keeps the partial answers that no other
// beats in both sequences, of which there is at most one for each point of the grid.
func (s *solver) longestRounded(grid float64, round func(float64) float64) []pick {
	coarse, fine := int64(grid*(1+tolerance)), int64(math.Ceil(fineGrid*(1+tolerance)))
	r := rounding{s, grid, round, coarse, fine, len(s.best.Symbols) + 1}
	width := len(s.y.letters) + 1
	above, row := make([][]label, width), make([][]label, width)
	for j := range above {
		above[j] = []label{{}}
	}
	var extended, merged []label
	for i := range s.x.letters {
		row[0] = append(row[0][:0], label{})
		steps := width
		for j := range s.y.letters {
			cell := r.merge(row[j+1][:0], row[j], above[j+1], i+1, j+1)
			steps += labelSteps * (len(row[j]) + len(above[j+1]))
			if len(above[j]) > 0 {
				for p := range s.picksAt(i, j) {
					extended = r.extend(extended[:0], above[j], p)
					steps += labelSteps * (len(above[j]) + len(cell))
					if len(extended) > 0 {
						merged = r.merge(merged[:0], cell, extended, i+1, j+1)
						cell = append(cell[:0], merged...)
					}
				}
			}
			row[j+1] = cell
			if !s.meter.Spend(steps) {
				return nil
			}
			steps = 0
		}
		above, row = row, above
	}

	var picks []pick
	if final := above[width-1]; len(final) > 0 && final[0].length >= r.target {
		for l := final[0].last; l != nil; l = l.previous {
			picks = append(picks, l.pick)
		}
	}
	slices.Reverse(picks)
	return picks
}

// isAlive reports whether a partial answer within x[:i] and y[:j] may still reach the target.
func (r *rounding) isAlive(l label, i, j int) bool {
	return l.length+min(len(r.x.letters)-i, len(r.y.letters)-j) >= r.target &&
		l.profit+r.profitFrom(i)[j]+r.prices.x+r.prices.y+r.margin() >= float64(r.target)
}

func (r *rounding) extend(out, labels []label, p pick) []label {
	costX, costY := int64(r.round(p.x.cost*r.grid)), int64(p.y.cost*fineGrid)
	for _, l := range labels {
		longer := label{length: l.length + 1, x: l.x + costX, y: l.y + costY, profit: l.profit + r.prices.profit(p)}
		if longer.x <= r.limitX && longer.y <= r.limitY && r.isAlive(longer, p.x.position+1, p.y.position+1) {
			longer.last = &link{p, l.last}
			out = append(out, longer)
		}
	}
	return out
}

// merge joins two sorted lists of labels, without those that are dead at i and j or beaten by one of their length.
func (r *rounding) merge(out, a, b []label, i, j int) []label {
	for len(a)+len(b) > 0 {
		if len(a) == 0 || len(b) > 0 && b[0].compare(a[0]) < 0 {
			a, b = b, a
		}
		l := a[0]
		a = a[1:]
		if n := len(out) - 1; n >= 0 && out[n].length == l.length && out[n].y <= l.y {
			out[n].profit = max(out[n].profit, l.profit)
		} else if r.isAlive(l, i, j) {
			out = append(out, l)
		}
	}
	return out
}

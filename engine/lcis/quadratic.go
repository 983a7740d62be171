package lcis

import (
	"math"

	"github.com/kindred-diff/kindred/engine/internal/budget"
)

// loop is the classic method, in linear memory: a pass finds where a best answer crosses the middle of x, and the
// two halves are then solved apart.
type loop struct {
	problem
	x, y    []uint32
	ends    []ending // by position in y
	matches []Match
}

// An ending is the best answer that ends at some position in y.
type ending struct {
	length int32
	cross  int32 // how much of y it has used up at the middle of x
}

func (p problem) byLoop(x, y []uint32) []Match {
	const passes = 2 // Halving goes over the cells twice in all.
	if !p.meter.Spend(budget.Product(passes, len(x), len(y))) {
		return nil
	}
	l := loop{problem: p, x: x, y: y, ends: make([]ending, len(y))}
	l.solve(Match{}, Match{len(x), len(y)}, 0, math.MaxUint32)
	return l.matches
}

// solve appends a best answer between from and to whose values lie in lowest..highest.
func (l *loop) solve(from, to Match, lowest, highest int64) {
	x, y := l.x[from.X:to.X], l.y[from.Y:to.Y]
	if len(x) == 0 || len(y) == 0 {
		return
	}
	ends, half := l.ends[:len(y)], len(x)/2
	clear(ends)
	for i, v := range x {
		if i == half {
			for j := range ends {
				ends[j].cross = int32(j + 1)
			}
		}
		if lowest <= int64(v) && int64(v) <= highest && l.meter.Poll(len(y)) {
			l.addRow(ends, y, v)
		}
	}
	last := 0
	for j := range ends {
		if ends[j].length > ends[last].length {
			last = j
		}
	}
	switch best := ends[last]; {
	case best.length == 0:
	case len(x) == 1:
		l.matches = append(l.matches, Match{from.X, from.Y + last})
	default:
		middle := Match{from.X + half, from.Y + int(best.cross)}
		if best.cross > 0 {
			pivot := int64(y[best.cross-1])
			l.solve(from, middle, lowest, pivot)
			lowest = pivot
			if !l.weakly {
				lowest++
			}
		}
		l.solve(middle, to, lowest, highest)
	}
}

func (l *loop) addRow(ends []ending, y []uint32, v uint32) {
	var best ending // the best so far that v may follow
	for j, w := range y {
		here := ends[j]
		if w == v && best.length >= here.length {
			ends[j] = ending{best.length + 1, best.cross}
		}
		if here.length > best.length && (w < v || w == v && l.weakly) {
			best = here
		}
	}
}

package lcs

import (
	"context"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/budget"
	"github.com/kindred-diff/kindred/engine/sketch"
)

// ErrBudget is returned by [AlignExactly], [AlignRepeats] and [AlignSketched] past maxSteps steps.
var ErrBudget = budget.ErrSpent

// AlignRepeats returns a heaviest common subsequence, like [AlignWeighted], in O(len(x) + r × len(y)) time, where x
// consists of r stretches of one repeated symbol each. A maxSteps of 0 allows any work.
//
// The method is Theorem 12 of the paper that package sketch cites, with Hirschberg's halving for the alignment.
func AlignRepeats(ctx context.Context, x, y []uint32, weight func(uint32) int, maxSteps int) ([]Run, error) {
	return alignRepeats(budget.New(ctx, maxSteps), x, y, weight, func(i int) int { return i })
}

// AlignSketched is [AlignRepeats] on the sketch of x that keeps all subsequences as long as y. Over a fixed alphabet
// of σ symbols that takes O(len(x) + len(y)^σ) time, which pays when x is far the longer.
func AlignSketched(ctx context.Context, x, y []uint32, weight func(uint32) int, maxSteps int) ([]Run, error) {
	inY := map[uint32]bool{}
	for _, symbol := range y {
		inY[symbol] = true
	}
	var (
		meter     = budget.New(ctx, maxSteps)
		s         = sketch.New(len(y))
		kept      []uint32
		positions []int
		repeats   int // Of kept, those that have a weight.
	)
	for i, symbol := range x {
		if !meter.Spend(len(inY)) {
			return nil, meter.Err()
		}
		if inY[symbol] && s.Keep(symbol) {
			if (len(kept) == 0 || symbol != kept[len(kept)-1]) && weight(symbol) > 0 {
				repeats++
			}
			kept = append(kept, symbol)
			positions = append(positions, i)
		}
		if !meter.Affords(repeatSteps(repeats, y)) {
			return nil, meter.Err()
		}
	}
	return alignRepeats(meter, kept, y, weight, func(i int) int { return positions[i] })
}

// A repeat is a stretch of x that holds one symbol.
type repeat struct {
	symbol               uint32
	start, count, weight int
}

type repeatAligner struct {
	meter       *budget.Meter
	y, mirrored []uint32
	origin      func(int) int // from a position in x to the one to report
	runs        []Run
	ahead       []int
	behind      []int
	window      []peak
}

// A peak is a place in y where the matches of a repeat may begin.
type peak struct {
	before int // how often the symbol occurs before it
	height int // the weight reached there, less what those occurrences would weigh
}

// repeatSteps is the cost of so many repeats against y.
func repeatSteps(repeats int, y []uint32) int {
	const passes = 2 // Halving goes over the table twice in all.
	return budget.Product(passes, repeats, len(y))
}

func alignRepeats(meter *budget.Meter, x, y []uint32, weight func(uint32) int, origin func(int) int) ([]Run, error) {
	var repeats []repeat
	for start, end := 0, 0; start < len(x); start = end {
		for end < len(x) && x[end] == x[start] {
			end++
		}
		if w := weight(x[start]); w > 0 {
			if !meter.Spend(repeatSteps(1, y)) {
				return nil, meter.Err()
			}
			repeats = append(repeats, repeat{symbol: x[start], start: start, count: end - start, weight: w})
		}
	}
	a := repeatAligner{
		meter: meter, y: y, mirrored: slices.Clone(y), origin: origin,
		ahead: make([]int, len(y)+1), behind: make([]int, len(y)+1), window: make([]peak, len(y)+1),
	}
	slices.Reverse(a.mirrored)
	a.align(repeats, 0, len(y))
	if meter.Err() != nil {
		return nil, meter.Err()
	}
	return a.runs, nil
}

// align matches repeats with y[from:to].
func (a *repeatAligner) align(repeats []repeat, from, to int) {
	if len(repeats) == 0 || from == to {
		return
	}
	if len(repeats) == 1 {
		a.matchFirst(repeats[0], from, to)
		return
	}
	half, width := len(repeats)/2, to-from
	ahead, behind := a.ahead[:width+1], a.behind[:width+1]
	clear(ahead)
	clear(behind)
	for i := range repeats {
		if !a.meter.Poll(width) {
			return
		}
		if i < half {
			a.extend(ahead, repeats[i], a.y[from:to])
		} else {
			a.extend(behind, repeats[len(repeats)-1-(i-half)], a.mirrored[len(a.y)-to:len(a.y)-from])
		}
	}
	cut := 0
	for j := range ahead {
		if ahead[j]+behind[width-j] > ahead[cut]+behind[width-cut] {
			cut = j
		}
	}
	a.align(repeats[:half], from, from+cut)
	a.align(repeats[half:], from+cut, to)
}

// extend adds a repeat to row, which holds the best weight for each prefix of y. The repeat's matches may begin
// wherever at most count of its symbols follow. Those places form a sliding window, of which only the peaks that are
// higher than all later ones are kept.
func (a *repeatAligner) extend(row []int, r repeat, y []uint32) {
	window := a.window
	first, last := 0, 0 // The peaks are window[first:last+1].
	seen := 0           // How often y has had the repeat's symbol so far.
	window[0] = peak{}
	for j, symbol := range y {
		if symbol == r.symbol {
			seen++
		}
		here := peak{seen, row[j+1] - r.weight*seen}
		for last >= first && window[last].height <= here.height {
			last--
		}
		last++
		window[last] = here
		for seen-window[first].before > r.count {
			first++
		}
		row[j+1] = window[first].height + r.weight*seen
	}
}

// matchFirst matches a repeat with the first occurrences of its symbol in y[from:to].
func (a *repeatAligner) matchFirst(r repeat, from, to int) {
	for j, used := from, 0; j < to && used < r.count; j++ {
		if a.y[j] != r.symbol {
			continue
		}
		i := a.origin(r.start + used)
		used++
		if n := len(a.runs) - 1; n >= 0 && a.runs[n].X+a.runs[n].Len == i && a.runs[n].Y+a.runs[n].Len == j {
			a.runs[n].Len++
		} else {
			a.runs = append(a.runs, Run{i, j, 1})
		}
	}
}

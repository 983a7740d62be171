package lcs

import "math"

// AlignExactly is [AlignWeighted] for a caller that has no use for less than the heaviest: past maxSteps it returns
// [ErrBudget]. For long inputs that are far apart it knows that before it takes the memory for a search.
func AlignExactly(x, y []uint32, weight func(uint32) int, maxSteps int) ([]Run, error) {
	m := new(Matcher)
	if maxSteps > 0 && m.areTooFarApart(x, y, weight, maxSteps) {
		return nil, ErrBudget
	}
	if !m.alignExactly(x, y, weight, maxSteps) {
		return nil, ErrBudget
	}
	return m.solver.runs, nil
}

// areTooFarApart reports whether no band that maxSteps can pay for holds the answer. Each symbol that could be matched
// and is not widens the band by at least one, and the kernel tells cheaply whether too many are left over.
func (m *Matcher) areTooFarApart(x, y []uint32, weight func(uint32) int, maxSteps int) bool {
	head, tail := commonEnds(x, y)
	x, y = x[head:len(x)-tail], y[head:len(y)-tail]
	cells := float64(maxSteps) * cellsPerStep / halvingFactor
	if float64(len(x))*float64(len(y)) <= cells {
		return false
	}
	keptX, keptY, matches := matchable(x, y, weight)
	isChainCheaper := matches < float64(keptX)*float64(keptY)/cellsPerStep*halvingFactor
	if isChainCheaper || float64(keptX)*float64(keptY) <= cells {
		return false
	}
	widest := int(cells / float64(keptX))
	for width := longBlock; ; width *= slackGrowth { // Near-copies are let through after a narrow band.
		least := (keptX + keptY - min(width, widest)) / 2
		if m.length(x, y, least, least) >= least {
			return false
		}
		if width >= widest {
			return true
		}
	}
}

// matchable counts the symbols of each side that have a weight and stand on both, and their matching pairs. It gives
// up, with no pairs, on an alphabet so large that few can be expected.
func matchable(x, y []uint32, weight func(uint32) int) (keptX, keptY int, matches float64) {
	counts := map[uint32]*[2]int{}
	for side, symbols := range [...][]uint32{x, y} {
		for _, symbol := range symbols {
			count := counts[symbol]
			if count == nil {
				if len(counts) > math.MaxUint16 {
					return len(x), len(y), 0
				}
				count = new([2]int)
				counts[symbol] = count
			}
			count[side]++
		}
	}
	var pairs int64 // A sum of floats would depend on the order of the map.
	for symbol, count := range counts {
		if count[0] > 0 && count[1] > 0 && weight(symbol) > 0 {
			keptX += count[0]
			keptY += count[1]
			pairs += int64(count[0]) * int64(count[1])
		}
	}
	return keptX, keptY, float64(pairs)
}

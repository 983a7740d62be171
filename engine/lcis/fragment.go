package lcis

import "slices"

// A fragment is one frequent value, or all the rare values between two frequent ones.
type fragment struct {
	values   []value
	frequent bool
}

func (p problem) fragments(values []value, cells int, method Method) []fragment {
	var fragments []fragment
	for _, v := range values {
		frequent := method == Tabulated || method == Combined && p.isFrequent(v, cells)
		if frequent || len(fragments) == 0 || fragments[len(fragments)-1].frequent {
			fragments = append(fragments, fragment{frequent: frequent})
		}
		last := &fragments[len(fragments)-1]
		last.values = append(last.values, v)
	}
	return fragments
}

func (p problem) byFragments(fragments []fragment, end Match) []Match {
	if len(fragments) == 0 {
		return nil
	}
	backwards := p.trace(fragments, nil, []Match{end})[1:]
	slices.Reverse(backwards)
	return backwards
}

// trace extends an answer, which is written backwards, by the best values from fragments that fit before its last
// entry. lower is the table for all smaller values.
//
// Going back through a fragment needs the table as it stood before it. Keeping only the one in the middle, and
// working out the others again on the ever shorter prefixes, takes a logarithmic number of tables.
func (p problem) trace(fragments []fragment, lower *table, answer []Match) []Match {
	end := answer[len(answer)-1]
	switch {
	case p.meter.Err() != nil:
		return answer
	case len(fragments) == 1 && fragments[0].frequent:
		return p.traceFrequent(fragments[0].values[0].before(end), lower, answer)
	case len(fragments) == 1:
		return p.climb(fragments[0].values, lower, end).trace(lower, answer)
	}
	half := len(fragments) / 2
	middle := p.copyTable(lower, end)
	for _, f := range fragments[:half] {
		if p.meter.Err() != nil {
			return answer
		}
		if f.frequent {
			p.addFrequent(middle, f.values[0].before(end))
		} else {
			p.addStairs(middle, p.climb(f.values, middle, end))
		}
	}
	return p.trace(fragments[:half], lower, p.trace(fragments[half:], middle, answer))
}

// traceFrequent takes as many of the last occurrences of v as leaves the longest answer in all.
func (p problem) traceFrequent(v value, lower *table, answer []Match) []Match {
	most := min(len(v.inX), len(v.inY))
	if !p.weakly {
		most = min(most, 1)
	}
	fromEnd := func(k int) Match { return Match{v.inX[len(v.inX)-k], v.inY[len(v.inY)-k]} }
	taken, best := 0, lower.at(answer[len(answer)-1])
	for k := 1; k <= most; k++ {
		if length := lower.at(fromEnd(k)) + k; length > best {
			taken, best = k, length
		}
	}
	for k := 1; k <= taken; k++ {
		answer = append(answer, fromEnd(k))
	}
	return answer
}

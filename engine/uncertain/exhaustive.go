package uncertain

import (
	"math/big"
	"slices"
)

// A placing is the most probable way to put a string into a prefix of a sequence.
type placing struct {
	probability *big.Rat
	last        *letter
	previous    *placing
}

// tryEveryString is the paper's search for the last symbol, in exact arithmetic: it goes through the strings of the
// given length, less those with a prefix that is already too unlikely, and offers the first that fits.
func (s *solver) tryEveryString(length int) bool {
	var alphabet []uint32
	for _, letters := range s.x.letters {
		for _, l := range letters {
			alphabet = append(alphabet, l.Symbol)
		}
	}
	slices.Sort(alphabet)
	alphabet = slices.Compact(alphabet)

	// inX[k] places the done symbols so far in x[:done+k], which leaves room for the rest.
	var try func(inX, inY []*placing, done int) bool
	try = func(inX, inY []*placing, done int) bool {
		x, y := inX[len(inX)-1], inY[len(inY)-1]
		if x == nil || y == nil || s.meter.Err() != nil {
			return false
		}
		if done == length {
			picks := make([]pick, length)
			for k := length - 1; k >= 0; k-- {
				picks[k] = pick{x.last, y.last}
				x, y = x.previous, y.previous
			}
			return s.offer(picks)
		}
		return slices.ContainsFunc(alphabet, func(symbol uint32) bool {
			return try(s.appendSymbol(s.x, inX, done, symbol), s.appendSymbol(s.y, inY, done, symbol), done+1)
		})
	}
	empty := []*placing{{probability: big.NewRat(1, 1)}}
	return try(slices.Repeat(empty, len(s.x.letters)-length+1), slices.Repeat(empty, len(s.y.letters)-length+1), 0)
}

// appendSymbol is the paper's Lemma 9: from the placings of a string of done symbols it makes those of the string
// with one more. A placing below the threshold is nil.
func (s *solver) appendSymbol(in side, shorter []*placing, done int, symbol uint32) []*placing {
	longer := make([]*placing, len(shorter))
	var best *placing
	for k, previous := range shorter {
		letters := in.letters[done+k]
		at := slices.IndexFunc(letters, func(l letter) bool { return l.Symbol == symbol })
		if previous != nil && at >= 0 && s.meter.Spend(exactSteps(previous.probability)) {
			p := new(big.Rat).Mul(previous.probability, letters[at].Probability)
			if p.Cmp(in.threshold) >= 0 && (best == nil || p.Cmp(best.probability) > 0) {
				best = &placing{p, &letters[at], previous}
			}
		}
		longer[k] = best
	}
	s.meter.Spend(labelSteps * len(longer))
	return longer
}

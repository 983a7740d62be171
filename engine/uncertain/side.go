package uncertain

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/budget"
)

// tolerance is far above the rounding error in a sum of costs. Every bound gives way by this much, so that rounding
// never rules out a true answer.
const tolerance = 1e-10

// letterSteps is the charge for checking a probability and taking its logarithm.
const letterSteps = 256

// A side is a sequence with products turned into sums.
type side struct {
	letters   [][]letter // by position, in order of their symbols, without those below the threshold
	threshold *big.Rat
}

// A letter is a choice at a position.
type letter struct {
	Choice
	position int
	cost     float64 // log probability over log threshold: an answer may cost 1 in all
}

func newSide(meter *budget.Meter, seq Sequence) (side, error) {
	one := big.NewRat(1, 1)
	if seq.Threshold == nil || seq.Threshold.Sign() <= 0 || seq.Threshold.Cmp(one) > 0 {
		return side{}, errors.New("a threshold must be above 0 and at most 1")
	}
	allowance := surprise(seq.Threshold)
	s := side{letters: make([][]letter, len(seq.Positions)), threshold: seq.Threshold}
	for position, choices := range seq.Positions {
		if !meter.Spend(letterSteps * (len(choices) + 1)) {
			return side{}, meter.Err()
		}
		bySymbol := func(a, b Choice) int { return cmp.Compare(a.Symbol, b.Symbol) }
		choices = slices.SortedFunc(slices.Values(choices), bySymbol)
		for i, c := range choices {
			switch {
			case c.Probability == nil || c.Probability.Sign() < 0 || c.Probability.Cmp(one) > 0:
				return side{}, fmt.Errorf("position %d: symbol %d has no probability from 0 to 1", position, c.Symbol)
			case i > 0 && c.Symbol == choices[i-1].Symbol:
				return side{}, fmt.Errorf("position %d lists symbol %d twice", position, c.Symbol)
			case c.Probability.Cmp(seq.Threshold) < 0:
				continue
			}
			l := letter{Choice: c, position: position}
			// Too near 1 for a float, a threshold is left to the exact check alone.
			if allowance > math.SmallestNonzeroFloat64*(1<<60) {
				l.cost = surprise(c.Probability) / allowance
			}
			s.letters[position] = append(s.letters[position], l)
		}
	}
	return s, nil
}

// surprise returns -log p with a small relative error, also for p very near 0 or 1.
func surprise(p *big.Rat) float64 {
	if shortfall, _ := new(big.Rat).Sub(big.NewRat(1, 1), p).Float64(); shortfall < 0.5 {
		return -math.Log1p(-shortfall)
	}
	mantissa := new(big.Float)
	exponent := new(big.Float).SetRat(p).MantExp(mantissa)
	m, _ := mantissa.Float64()
	return -math.Log(m) - float64(exponent)*math.Ln2
}

// picksAt yields the symbols that may stand at both x[i] and y[j].
func (s *solver) picksAt(i, j int) iter.Seq[pick] {
	return func(yield func(pick) bool) {
		for a, b := s.x.letters[i], s.y.letters[j]; len(a) > 0 && len(b) > 0; {
			switch {
			case a[0].Symbol < b[0].Symbol:
				a = a[1:]
			case a[0].Symbol > b[0].Symbol:
				b = b[1:]
			case yield(pick{&a[0], &b[0]}):
				a, b = a[1:], b[1:]
			default:
				return
			}
		}
	}
}

func place(letters []*letter) Placement {
	var positions []int
	for _, l := range letters {
		positions = append(positions, l.position)
	}
	return Placement{positions, new(big.Rat).SetFrac(product(letters))}
}

// product multiplies by halves, which keeps the factors of each multiplication alike in size.
func product(letters []*letter) (numerator, denominator *big.Int) {
	if len(letters) == 1 {
		return letters[0].Probability.Num(), letters[0].Probability.Denom()
	}
	a, b := product(letters[:len(letters)/2])
	c, d := product(letters[len(letters)/2:])
	return new(big.Int).Mul(a, c), new(big.Int).Mul(b, d)
}

// exactSteps is the charge for an exact operation that gives p.
func exactSteps(p *big.Rat) int {
	const overhead = 16 // in words: allocation outweighs the arithmetic on short numbers
	words := len(p.Denom().Bits()) + overhead
	return words * words
}

package uncertain

import (
	"cmp"
	"math"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/budget"
)

const (
	// priceRounds bounds the search for prices. A round rules out at least four ninths of those left.
	priceRounds = 60

	// priceSlack is how near, in symbols, the bound has to come to the best one that any prices give.
	priceSlack = 0.02

	// cellSteps is the charge for a cell of the profit table, so that a budget of steps bounds memory too.
	cellSteps = 32
)

// prices replace the thresholds: a symbol earns 1 and pays for its cost in each sequence. An answer costs at most 1
// in each, so its length is at most the best profit plus both prices, whatever they are.
type prices struct {
	x, y float64
}

func (p prices) profit(of pick) float64 { return 1 - p.x*of.x.cost - p.y*of.y.cost }

// relax looks for the prices with the lowest bound, and leaves their profit table in s. The alignment that earns most
// at some prices shows on which side of them the best ones lie, and trimmed to the thresholds it is an answer.
func (s *solver) relax() {
	cells := budget.Product(len(s.x.letters)+1, len(s.y.letters)+1)
	if s.best.AtMost == 0 || !s.meter.Spend(budget.Product(cells, cellSteps)) {
		return
	}
	s.profit = make([]float64, cells)
	inY := map[uint32][]letter{}
	for _, letters := range s.y.letters {
		for _, l := range letters {
			inY[l.Symbol] = append(inY[l.Symbol], l)
		}
	}

	// Prices that add up to more than the longest possible answer give no useful bound.
	highest := float64(s.best.AtMost)
	open := polygon{{0, 0}, {highest, 0}, {0, highest}}
	var next, best prices
	lowest := math.Inf(1)
	for range priceRounds {
		if !s.fillProfit(next, inY) {
			return
		}
		bound := s.profit[0] + next.x + next.y
		if bound < lowest {
			best, lowest = next, bound
			s.best.AtMost = min(s.best.AtMost, int(bound+s.margin()))
		}
		picks := s.mostProfitable()
		costX, costY := costs(picks)
		s.offer(trim(picks))
		if len(s.best.Symbols) == s.best.AtMost {
			return
		}
		slope := prices{1 - costX, 1 - costY}
		open = open.downhill(next, slope)
		if len(open) < 3 || lowest-(bound+open.deepest(next, slope)) < priceSlack {
			break
		}
		next = open.centre()
	}
	s.fillProfit(best, inY)
}

// margin is the tolerance for a length that was worked out from prices.
func (s *solver) margin() float64 { return tolerance * float64(len(s.x.letters)+len(s.y.letters)) }

func (s *solver) profitFrom(i int) []float64 {
	width := len(s.y.letters) + 1
	return s.profit[i*width : (i+1)*width]
}

func (s *solver) fillProfit(p prices, inY map[uint32][]letter) bool {
	s.prices = p
	for i, letters := range slices.Backward(s.x.letters) {
		row, below := s.profitFrom(i), s.profitFrom(i+1)
		copy(row, below)
		steps := len(row)
		for _, a := range letters {
			earned, others := 1-p.x*a.cost, inY[a.Symbol]
			for k := range others {
				j := others[k].position
				if total := earned - p.y*others[k].cost + below[j+1]; total > row[j] {
					row[j] = total
				}
			}
			steps += len(others)
		}
		for j := len(row) - 2; j >= 0; j-- {
			if row[j+1] > row[j] {
				row[j] = row[j+1]
			}
		}
		if !s.meter.Spend(steps) {
			return false
		}
	}
	return true
}

func (s *solver) mostProfitable() (picks []pick) {
	for i, j := 0, 0; s.profitFrom(i)[j] > 0; {
		switch s.profitFrom(i)[j] {
		case s.profitFrom(i + 1)[j]:
			i++
		case s.profitFrom(i)[j+1]:
			j++
		default:
			picks = append(picks, slices.MaxFunc(slices.Collect(s.picksAt(i, j)), func(a, b pick) int {
				return cmp.Compare(s.prices.profit(a), s.prices.profit(b))
			}))
			i, j = i+1, j+1
		}
	}
	return picks
}

func costs(picks []pick) (inX, inY float64) {
	for _, p := range picks {
		inX, inY = inX+p.x.cost, inY+p.y.cost
	}
	return inX, inY
}

// trim drops picks, each time the dearest in the sequence that is further over its threshold, until the rest fit.
func trim(picks []pick) []pick {
	for {
		inX, inY := costs(picks)
		if max(inX, inY) <= 1+tolerance {
			return picks
		}
		dearest := 0
		for k, p := range picks {
			if inX > inY && p.x.cost > picks[dearest].x.cost || inX <= inY && p.y.cost > picks[dearest].y.cost {
				dearest = k
			}
		}
		picks = slices.Delete(picks, dearest, dearest+1)
	}
}

// A polygon is a convex region of prices, by its corners in order.
type polygon []prices

func rise(from, to, slope prices) float64 { return (to.x-from.x)*slope.x + (to.y-from.y)*slope.y }

// downhill returns the part of the polygon that is no higher than from.
func (corners polygon) downhill(from, slope prices) (part polygon) {
	for k, a := range corners {
		b := corners[(k+1)%len(corners)]
		riseA, riseB := rise(from, a, slope), rise(from, b, slope)
		if riseA <= 0 {
			part = append(part, a)
		}
		if riseA*riseB < 0 {
			share := riseA / (riseA - riseB)
			part = append(part, prices{a.x + share*(b.x-a.x), a.y + share*(b.y-a.y)})
		}
	}
	return part
}

// deepest returns the least rise from a point to anywhere in the polygon.
func (corners polygon) deepest(from, slope prices) float64 {
	least := math.Inf(1)
	for _, corner := range corners {
		least = min(least, rise(from, corner, slope))
	}
	return least
}

// centre returns the centre of gravity, from those of a fan of triangles.
func (corners polygon) centre() prices {
	var sum prices
	a, total := corners[0], 0.0
	for k := 2; k < len(corners); k++ {
		b, c := corners[k-1], corners[k]
		area := math.Abs((b.x-a.x)*(c.y-a.y) - (c.x-a.x)*(b.y-a.y))
		sum, total = prices{sum.x + area*(a.x+b.x+c.x)/3, sum.y + area*(a.y+b.y+c.y)/3}, total+area
	}
	if total == 0 {
		return a
	}
	return prices{sum.x / total, sum.y / total}
}

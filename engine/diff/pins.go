package diff

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/lcs"
)

// Most of a long file is plainly kept, yet its blank lines alone make the exact search quadratic. So the lines that
// some heaviest alignment provably keeps are pinned first, and only what lies between them is searched.
//
// Take any alignment, the guess, and a heaviest one. Between two matches that they share, the heaviest gives up every
// line of the guess that stands only once in the new text, and can gain no more than the old lines that the guess
// left out. If, in every stretch around a line, the former outweigh the latter, the heaviest cannot go round it.

// A pinner finds pins. Its buffers serve one comparison after another.
type pinner struct {
	inOld, inNew []uint8 // By symbol: 0, 1, or 2 for more.
	snakes, runs []lcs.Run
	byOld, byNew []uint32
	risks        []int64 // By run of the guess: the most that can be gained in a stretch that starts right after it.
	guess, pins  []lcs.Run
}

// match returns a heaviest alignment of a.x and a.y.
func (a *aligner) match(weight func(uint32) int) (runs []lcs.Run, exact bool) {
	if min(len(a.x), len(a.y)) < leastPinned {
		return a.matcher.Align(a.x, a.y, weight, maxSteps)
	}
	a.findSnakes()
	a.chainSnakes()
	a.pin(weight)
	a.pins = append(a.pins, lcs.Run{X: len(a.x), Y: len(a.y)}) // An empty pin closes the last gap.
	return a.alignGaps(weight)
}

// alignGaps returns the pins, and the best alignment of each gap before one. Gaps share the steps by their area.
func (a *aligner) alignGaps(weight func(uint32) int) (runs []lcs.Run, exact bool) {
	var i, j int // Where the last pin ended.
	totalArea := 1.0
	for _, pin := range a.pins {
		totalArea += float64(int64(pin.X-i) * int64(pin.Y-j))
		i, j = pin.X+pin.Len, pin.Y+pin.Len
	}
	a.runs = a.runs[:0]
	exact = true
	i, j = 0, 0
	for _, pin := range a.pins {
		x, y := a.x[i:pin.X], a.y[j:pin.Y]
		area := float64(int64(len(x)) * int64(len(y)))
		steps := int(maxSteps*(area/totalArea)) + gapStepsPerLine*(len(x)+len(y))
		found, solved := a.matcher.Align(x, y, weight, steps)
		for _, run := range found {
			a.runs = append(a.runs, lcs.Run{X: i + run.X, Y: j + run.Y, Len: run.Len})
		}
		a.runs = append(a.runs, pin)
		exact = exact && solved
		i, j = pin.X+pin.Len, pin.Y+pin.Len
	}
	return a.runs, exact
}

// findSnakes lists, in the order of the new text, the runs of equal lines around those that each text has once.
func (a *aligner) findSnakes() {
	x, y := a.x, a.y
	tally := func(counts []uint8, symbols []uint32) []uint8 {
		counts = append(counts[:0], make([]uint8, len(x)+1)...)
		for _, symbol := range symbols {
			counts[symbol] = min(counts[symbol]+1, 2)
		}
		return counts
	}
	a.inOld = tally(a.inOld, x)
	a.inNew = tally(a.inNew, y)
	a.snakes = a.snakes[:0]
	floor := 0 // Where the last snake ended in the new text.
	for j := 0; j < len(y); j++ {
		if a.inOld[y[j]] != 1 || a.inNew[y[j]] != 1 {
			continue
		}
		s := lcs.Run{X: int(y[j]) - 1, Y: j, Len: 1}
		for s.X > 0 && s.Y > floor && x[s.X-1] == y[s.Y-1] {
			s = lcs.Run{X: s.X - 1, Y: s.Y - 1, Len: s.Len + 1}
		}
		for s.X+s.Len < len(x) && s.Y+s.Len < len(y) && x[s.X+s.Len] == y[s.Y+s.Len] {
			s.Len++
		}
		a.snakes = append(a.snakes, s)
		floor = s.Y + s.Len
		j = floor - 1
	}
}

// chainSnakes makes the guess: the longest snakes that are in the same order in both texts.
func (a *aligner) chainSnakes() {
	a.byNew, a.guess = a.byNew[:0], a.guess[:0]
	for k := range a.snakes {
		a.byNew = append(a.byNew, uint32(k))
	}
	a.byOld = append(a.byOld[:0], a.byNew...)
	slices.SortFunc(a.byOld, func(k, l uint32) int { return a.snakes[k].X - a.snakes[l].X })
	chain, _ := a.matcher.Align(a.byOld, a.byNew, func(k uint32) int { return a.snakes[k].Len }, maxGuessSteps)
	end := 0 // Of the guess so far, in the old text, where snakes can overlap.
	for _, run := range chain {
		for _, s := range a.snakes[run.Y : run.Y+run.Len] {
			overlap := max(end-s.X, 0)
			if overlap < s.Len {
				a.guess = append(a.guess, lcs.Run{X: s.X + overlap, Y: s.Y + overlap, Len: s.Len - overlap})
				end = s.X + s.Len
			}
		}
	}
}

// pin keeps the part of each run of the guess that no heaviest alignment needs to go round.
func (a *aligner) pin(weight func(uint32) int) {
	// A first pass finds, for each run, what could be gained below it; the second adds what could be gained above.
	a.risks = append(a.risks[:0], make([]int64, len(a.guess))...)
	a.pins = a.pins[:0]
	var risk int64
	end := len(a.x)
	for k, run := range slices.Backward(a.guess) {
		risk += a.matchable(a.x[run.X+run.Len:end], weight)
		a.risks[k] = risk
		end = run.X
		_, risk = a.cover(run, up, risk, weight)
	}
	risk, end = 0, 0
	for k, run := range a.guess {
		risk += a.matchable(a.x[end:run.X], weight)
		var top int
		top, risk = a.cover(run, down, risk, weight)
		bottom, _ := a.cover(run, up, a.risks[k], weight)
		if top+bottom < run.Len {
			a.pins = append(a.pins, lcs.Run{X: run.X + top, Y: run.Y + top, Len: run.Len - top - bottom})
		}
		end = run.X + run.Len
	}
}

// matchable returns the weight of the old lines that the new text has too.
func (a *aligner) matchable(symbols []uint32, weight func(uint32) int) (total int64) {
	for _, symbol := range symbols {
		if a.inNew[symbol] > 0 {
			total += int64(weight(symbol))
		}
	}
	return total
}

// cover returns how many lines from one end of a run it takes for those that the new text has once to outweigh a
// risk, and what is left of the risk if the whole run does not.
func (a *aligner) cover(run lcs.Run, direction int, risk int64, weight func(uint32) int) (lines int, left int64) {
	at := run.X
	if direction == up {
		at += run.Len - 1
	}
	for ; lines < run.Len && risk >= 0; lines++ {
		if a.inNew[a.x[at]] == 1 {
			risk -= int64(weight(a.x[at]))
		}
		at += direction
	}
	return lines, max(risk, 0)
}

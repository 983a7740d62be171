package lcis

import (
	"math"
	"math/bits"
	"slices"
	"sort"
)

// The charges for a point. Its place is searched in several stairs of about the same length, far apart in memory.
const (
	pointSteps    = 64
	halvingSteps  = 24 // For each halving of its stair.
	pointsPerStep = 16 // That are moved to make room for it.
)

// A link is a match at the end of an answer. Where previous is nil, the answer goes on in the table of lower values.
type link struct {
	x, y     int32
	previous *link
}

// A point repeats the place of its link, so that a search stays within one slice.
type point struct {
	x, y int32
	link *link
}

// stairs[r] holds the ends of the answers of length r, without those that lie at or after another in both series.
// So along a stair x rises and y falls.
type stairs [][]point

// climb ranks the matches of values within x[:end.X] and y[:end.Y], on top of the answers in lower.
func (p problem) climb(values []value, lower *table, end Match) stairs {
	least := 0 // Each match is looked at, so too many are refused unseen.
	for _, v := range values {
		least += v.before(end).matches()
	}
	if !p.meter.Affords(least) {
		return nil
	}
	var s stairs
	for _, v := range values {
		v = v.before(end)
		for k := range v.inX {
			// A match only serves those in later rows. Going upwards so keeps a value from following itself.
			if !p.weakly {
				k = len(v.inX) - 1 - k
			}
			lengths := lower.cursor(v.inX[k])
			if !p.meter.Spend(len(v.inY) + len(lengths.row) + s.climbRow(int32(v.inX[k]), v.inY, lengths)) {
				return nil
			}
		}
	}
	return s
}

// climbRow adds the matches of x with the positions inY, and returns the steps for those it ranked. The length
// that a match can follow never falls along the row, so only the first match for each length counts.
func (s *stairs) climbRow(x int32, inY []int, lower cursor) (steps int) {
	length, nextAfter := -1, 0
	for _, y := range inY {
		inTable := 0
		if lower.row != nil {
			inTable = lower.at(y)
		}
		if inTable <= length && y <= nextAfter {
			continue
		}
		length = s.longestBefore(x, y, max(length, inTable))
		l := link{x: x, y: int32(y)}
		if length > inTable {
			l.previous = s.lowestBefore(length, x).link
		}
		nextAfter = int(s.lowestBefore(length+1, x).y)
		s.insert(length+1, l)
		points := len((*s)[length+1])
		steps += pointSteps + halvingSteps*bits.Len(uint(points)) + points/2/pointsPerStep
	}
	return steps
}

// longestBefore returns the length of the longest answer that ends before x and y, given that it is at least known.
// Its strides double, since the last match of the row has usually come close.
func (s stairs) longestBefore(x int32, y, known int) int {
	fails := func(length int) bool { return int(s.lowestBefore(length, x).y) >= y }
	stride := 1
	for ; !fails(known + stride); stride *= 2 {
		known += stride
	}
	return known + sort.Search(stride-1, func(i int) bool { return fails(known + 1 + i) })
}

// lowestBefore returns the point of a stair with the least y among those before x. If there is none, y is the largest.
func (s stairs) lowestBefore(length int, x int32) point {
	if length < len(s) {
		if i := countBefore(s[length], x); i > 0 {
			return s[length][i-1]
		}
	}
	return point{y: math.MaxInt32}
}

func countBefore(stair []point, x int32) int {
	return sort.Search(len(stair), func(i int) bool { return stair[i].x >= x })
}

func (s *stairs) insert(length int, l link) {
	for len(*s) <= length {
		*s = append(*s, nil)
	}
	stair := (*s)[length]
	from := countBefore(stair, l.x)
	if from > 0 && stair[from-1].y <= l.y || from < len(stair) && stair[from].x == l.x && stair[from].y <= l.y {
		return
	}
	to := from
	for to < len(stair) && stair[to].y >= l.y {
		to++
	}
	kept := l
	(*s)[length] = slices.Replace(stair, from, to, point{l.x, l.y, &kept})
}

// trace extends a backwards answer by the longest chain of s, unless lower does as well without it.
func (s stairs) trace(lower *table, answer []Match) []Match {
	if len(s)-1 <= lower.at(answer[len(answer)-1]) {
		return answer
	}
	for l := s[len(s)-1][0].link; l != nil; l = l.previous {
		answer = append(answer, Match{int(l.x), int(l.y)})
	}
	return answer
}

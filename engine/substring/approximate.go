package substring

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/bits"
	"slices"
	"sort"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/budget"
)

// unreachable is the end of a range that no range attains.
const unreachable = math.MaxInt32

// An Estimate holds, for every range of y, a score that x attains against it and that is at least 1-ε times the best.
// It is safe for concurrent use.
type Estimate struct {
	y      []uint32
	levels []int   // the scores that are told apart, rising from 0
	ends   []int32 // by start and level: the first end at which that score is attained
}

// Approximate cuts x into parts, scores each against y on a goroutine of its own, and joins the results in pairs.
// Joining is cheap because scores are rounded down to t = O(log(σm) log(parts) / ε) levels: it takes O(mt²) time,
// whatever the length of x. The result depends on parts, but not on the number of processors.
//
// scores.Pair is called concurrently. A maxSteps of 0 allows any number of steps.
func Approximate(ctx context.Context, x, y []uint32, scores Scores,
	epsilon float64, parts, maxSteps int) (*Estimate, error) {
	if !(epsilon > 0 && epsilon < 1) {
		return nil, errors.New("epsilon must lie between 0 and 1")
	}
	if err := scores.check(y); err != nil {
		return nil, err
	}
	parts = max(1, min(parts, len(x)))
	// A score is rounded once in its part and once in each join above it.
	roundings := 1 + bits.Len(uint(parts-1))
	levels := scoreLevels(scores.Max*min(len(x), len(y)), epsilon/float64(roundings))
	meter := budget.New(ctx, maxSteps)
	if !meter.Spend(tableSteps(x, y, scores)) ||
		!meter.Spend(budget.Product(parts, len(y)+1, len(levels)/2+cellSteps, len(levels))) ||
		!meter.Spend(budget.Product(parts-1, len(y), scores.Max, cellSteps)) {
		return nil, meter.Err()
	}
	return estimate(ctx, x, y, scores, levels, parts)
}

// scoreLevels returns levels such that rounding a score down to one of them loses at most the given share of it.
func scoreLevels(highest int, loss float64) []int {
	var levels []int
	for level := 0; level <= highest; level += 1 + int(float64(level)*loss) {
		levels = append(levels, level)
	}
	return levels
}

func estimate(ctx context.Context, x, y []uint32, scores Scores, levels []int, parts int) (*Estimate, error) {
	if parts == 1 {
		table, err := New(ctx, x, y, scores, 0)
		if err != nil {
			return nil, err
		}
		return table.round(levels), nil
	}
	var (
		left    *Estimate
		leftErr error
		group   sync.WaitGroup
	)
	middle := len(x) / parts * (parts / 2)
	group.Go(func() { left, leftErr = estimate(ctx, x[:middle], y, scores, levels, parts/2) })
	right, err := estimate(ctx, x[middle:], y, scores, levels, parts-parts/2)
	group.Wait()
	if err := cmp.Or(leftErr, err); err != nil {
		return nil, err
	}
	return join(ctx, left, right)
}

func newEstimate(y []uint32, levels []int) *Estimate {
	return &Estimate{y, levels, slices.Repeat([]int32{unreachable}, (len(y)+1)*len(levels))}
}

func (e *Estimate) endsFrom(start int) []int32 {
	return e.ends[start*len(e.levels) : (start+1)*len(e.levels)]
}

// round is the paper's Algorithm 2. For each start it keeps the gain of every later symbol in a tree of running sums,
// and looks up where the sum reaches each level. The starts of the gains do not rise along y, so they go in buckets.
func (t *Table) round(levels []int) *Estimate {
	buckets := make([][]int32, len(t.y)+1)
	for i, from := range t.starts {
		buckets[from] = append(buckets[from], int32(i/t.sigma))
	}
	e := newEstimate(t.y, levels)
	gains := make(runningSums, len(t.y)+1)
	for start, bucket := range buckets {
		for _, k := range bucket {
			gains.increment(int(k))
		}
		ends := e.endsFrom(start)
		before, total := gains.sum(start), gains.sum(len(t.y))
		ends[0] = int32(start)
		for l := 1; l < len(levels) && before+levels[l] <= total; l++ {
			ends[l] = int32(gains.reach(before + levels[l]))
		}
	}
	return e
}

// join is the paper's Algorithm 1: a range attains a level if its first part attains some level with the left half of
// x, and the rest makes up the difference with the right half.
func join(ctx context.Context, left, right *Estimate) (*Estimate, error) {
	levels := left.levels
	joined := newEstimate(left.y, levels)
	// Each first level is taken through all starts, so that what it leaves to make up is worked out once.
	missing := make([]int32, len(levels))
	for first := range levels {
		for l := first; l < len(levels); l++ {
			missing[l] = int32(sort.SearchInts(levels, levels[l]-levels[first]))
		}
		for start := range len(left.y) + 1 {
			middle := left.endsFrom(start)[first]
			if middle == unreachable {
				break // and so it is from every later start
			}
			ends, rest := joined.endsFrom(start), right.endsFrom(int(middle))
			for l := first; l < len(ends) && rest[missing[l]] != unreachable; l++ {
				ends[l] = min(ends[l], rest[missing[l]])
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return joined, nil
}

// Score returns a score that x attains against y[start:end], in O(log t) time.
func (e *Estimate) Score(start, end int) int {
	ends := e.endsFrom(start)
	return e.levels[sort.Search(len(ends), func(l int) bool { return int(ends[l]) > end })-1]
}

// OfWidth is like [Table.OfWidth].
func (e *Estimate) OfWidth(width int) []int {
	var scores []int
	for start := 0; start+width <= len(e.y); start++ {
		scores = append(scores, e.Score(start, start+width))
	}
	return scores
}

// Best is like [Table.Best], by the estimated scores.
func (e *Estimate) Best(start, end int, penalty Penalty) Window {
	costs := make([]int, end+1)
	for k := start; k < end; k++ {
		costs[k+1] = costs[k] + penalty.cost(e.y[k])
	}
	best := rated{Window: Window{Start: start, End: start}}
	for i := start; i < end; i++ {
		for l, j := range e.endsFrom(i) {
			if int(j) > end {
				break
			}
			r := rated{Window{i, int(j), e.levels[l]}, max(penalty.Per, 1)*e.levels[l] - costs[j] + costs[i]}
			if r.beats(best) {
				best = r
			}
		}
	}
	return best.Window
}

// runningSums is a Fenwick tree over counts.
type runningSums []int32

func (r runningSums) increment(k int) {
	for k++; k < len(r); k += k & -k {
		r[k]++
	}
}

// sum returns the total of the first n counts.
func (r runningSums) sum(n int) int {
	total := 0
	for ; n > 0; n &= n - 1 {
		total += int(r[n])
	}
	return total
}

// reach returns the fewest counts whose sum is at least total, which is positive.
func (r runningSums) reach(total int) int {
	n := 0
	for step := 1 << bits.Len(uint(len(r))); step > 0; step /= 2 {
		if n+step < len(r) && int(r[n+step]) < total {
			n += step
			total -= int(r[n])
		}
	}
	return n + 1
}

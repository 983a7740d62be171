package substring

// A Window is the range y[Start:End] with its score against x, before any penalty.
type Window struct {
	Start, End, Score int
}

// A Penalty charges a window Cost(c)/Per points for each of its symbols c, matched or not. That keeps a window from
// stretching to far-off matches. The zero Penalty charges nothing.
type Penalty struct {
	Cost func(symbol uint32) int // not negative
	Per  int                     // 1 if 0
}

func (p Penalty) cost(symbol uint32) int {
	if p.Cost == nil {
		return 0
	}
	return p.Cost(symbol)
}

// rated is a window with Per times its score, less its cost.
type rated struct {
	Window
	value int
}

// beats prefers the higher value, then the shorter window, then the earlier.
func (r rated) beats(other rated) bool {
	if r.value != other.value {
		return r.value > other.value
	}
	width, otherWidth := r.End-r.Start, other.End-other.Start
	if width != otherWidth {
		return width < otherWidth
	}
	return r.Start < other.Start
}

// Best returns the window within y[start:end] whose score less its penalty is highest, in about O(σ(end-start)) time.
// Among equals it takes the shortest, then the first. The window is empty if none is worth its penalty.
func (t *Table) Best(start, end int, penalty Penalty) Window {
	return t.best(start, end, penalty).Window
}

// Windows returns up to limit windows that do not overlap and are worth their penalty: the best one, then the best
// of what is left on either side, and so on.
func (t *Table) Windows(penalty Penalty, limit int) []Window {
	type gap struct {
		start, end int
		best       rated
	}
	gaps := []gap{{0, len(t.y), t.best(0, len(t.y), penalty)}}
	var windows []Window
	for len(windows) < limit {
		top := 0
		for i := range gaps {
			if gaps[i].best.beats(gaps[top].best) {
				top = i
			}
		}
		g := gaps[top]
		if g.best.value <= 0 {
			break
		}
		windows = append(windows, g.best.Window)
		gaps[top] = gap{g.start, g.best.Start, t.best(g.start, g.best.Start, penalty)}
		gaps = append(gaps, gap{g.best.End, g.end, t.best(g.best.End, g.end, penalty)})
	}
	return windows
}

// best moves the window's end to the right and keeps the starts that may still win.
func (t *Table) best(start, end int, penalty Penalty) rated {
	per := max(penalty.Per, 1)
	starts := newContenders(end - start + 1)
	best := rated{Window: Window{Start: start, End: start}}
	for k := start; k < end; k++ {
		for _, from := range t.gainsFrom(k) {
			if int(from) <= k {
				starts.raiseFrom(max(int(from)-start, 0), per)
			}
		}
		starts.admit(penalty.cost(t.y[k]))
		if r := (rated{Window{Start: start + starts.find(0), End: k + 1}, starts.firstValue}); r.beats(best) {
			best = r
		}
	}
	best.Score = t.Score(best.Start, best.End)
	return best
}

// contenders are the starts whose value is higher than that of every later start. A gain always goes to all starts
// from some point on, so one that has been caught up with never leads again.
type contenders struct {
	next       []int // union-find: leads from a start to the first contender at or after it
	previous   []int // the contender before, or -1
	ahead      []int // how far the contender before is ahead
	last       int
	firstValue int
	lastValue  int
}

func newContenders(size int) *contenders {
	c := &contenders{next: make([]int, size), previous: make([]int, size), ahead: make([]int, size)}
	c.previous[0] = -1
	return c
}

func (c *contenders) find(i int) int {
	for c.next[i] != i {
		c.next[i] = c.next[c.next[i]]
		i = c.next[i]
	}
	return i
}

// raiseFrom adds gain to the values of the starts from i on.
func (c *contenders) raiseFrom(i, gain int) {
	i = c.find(i)
	c.lastValue += gain
	c.ahead[i] -= gain
	c.settle(i)
}

// admit charges all starts the cost, and adds the next one with a value of 0.
func (c *contenders) admit(cost int) {
	c.last++
	c.firstValue -= cost
	c.next[c.last] = c.last
	c.previous[c.last] = c.last - 1
	c.ahead[c.last] = c.lastValue - cost
	c.lastValue = 0
	c.settle(c.last)
}

// settle drops the contenders that i has caught up with.
func (c *contenders) settle(i int) {
	for c.previous[i] >= 0 && c.ahead[i] <= 0 {
		beaten := c.previous[i]
		c.next[beaten], c.previous[i] = beaten+1, c.previous[beaten]
		c.ahead[i] += c.ahead[beaten]
	}
	if c.previous[i] < 0 {
		c.firstValue -= c.ahead[i]
		c.ahead[i] = 0
	}
}

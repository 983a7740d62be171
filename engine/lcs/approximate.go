package lcs

const (
	// A symbol that stands at most this often on each side can anchor an alignment.
	anchorRepeats = 2
	// What a gap between anchors may spend on being exact, for each of its symbols.
	gapStepsPerSymbol = 32
	// Where even that fails, this many symbols a side are aligned at a time.
	window = 4096
)

// approximate emits a good common subsequence in near-linear time: the best chain of rare symbols, and between them
// whatever is cheap to find.
func (s *solver) approximate() {
	x, y := s.x.symbols, s.y.symbols
	inX, inY := make([]int32, len(s.weights)), make([]int32, len(s.weights))
	for _, symbol := range x {
		inX[symbol]++
	}
	for _, symbol := range y {
		inY[symbol]++
	}
	anchors, _ := AlignWeighted(x, y, func(symbol uint32) int {
		if max(inX[symbol], inY[symbol]) > anchorRepeats {
			return 0
		}
		return s.weights[symbol]
	}, 0)

	var gaps Matcher
	var i, j int
	for _, anchor := range append(anchors, Run{len(x), len(y), 0}) {
		s.bridge(&gaps, box{i, anchor.X, j, anchor.Y})
		s.match(anchor)
		i, j = anchor.X+anchor.Len, anchor.Y+anchor.Len
	}
}

// bridge aligns the gap between two anchors.
func (s *solver) bridge(m *Matcher, b box) {
	if b.x0 == b.x1 || b.y0 == b.y1 {
		return
	}
	x, y, size := m.alphabet.number(s.x.symbols[b.x0:b.x1], s.y.symbols[b.y0:b.y1])
	m.solver.runs = m.solver.runs[:0]
	m.solver.project(x, y, size, 0, func(i int) int { return s.weights[s.x.symbols[b.x0+i]] })
	if !m.solver.solve(gapStepsPerSymbol * (len(x) + len(y))) {
		s.slideWindow(m, b)
		return
	}
	for _, run := range m.solver.runs {
		s.match(Run{b.x0 + run.X, b.y0 + run.Y, run.Len})
	}
}

// slideWindow aligns a window without weights, and trusts only its first half, where its far edge has no say.
func (s *solver) slideWindow(m *Matcher, b box) {
	for b.x0 < b.x1 && b.y0 < b.y1 {
		toX, toY := min(b.x0+window, b.x1), min(b.y0+window, b.y1)
		runs, _ := m.Align(s.x.symbols[b.x0:toX], s.y.symbols[b.y0:toY], func(uint32) int { return 1 }, 0)
		last := toX == b.x1 && toY == b.y1
		doneX, doneY := toX, toY
		for k, run := range runs {
			if !last && k > 0 && max(run.X, run.Y) > window/2 {
				doneX, doneY = b.x0+run.X, b.y0+run.Y
				break
			}
			s.match(Run{b.x0 + run.X, b.y0 + run.Y, run.Len})
		}
		b.x0, b.y0 = doneX, doneY
	}
}

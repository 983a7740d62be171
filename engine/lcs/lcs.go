// Package lcs finds longest and heaviest common subsequences of two sequences of symbols, in linear memory.
//
// Lengths come from a bit-parallel kernel that fills 64 cells of the classic table per word, or 252 per AVX2
// vector where the processor has it. Alignments come from a heaviest chain through the matching positions, which
// suits large alphabets, and from Hirschberg's halving over the kernel where matches are too many. Both look only at
// the band of diagonals that an answer of the wanted weight can touch, so similar inputs cost little however long.
//
// On unrelated inputs over a few heavy symbols, a weighted alignment can be six times slower than the full table. The
// run-length method pays from runs of about six symbols, which text and code do not have.
package lcs

//go:generate go run -C asmgen . -out ../sweep_amd64.s -stubs ../sweep_amd64.go -pkg lcs

// A Run is a stretch of an alignment: x[X:X+Len] equals y[Y:Y+Len].
type Run struct {
	X, Y, Len int
}

// A Matcher keeps its buffers from one call to the next, for callers with many pairs.
// The zero value is ready. It serves one goroutine at a time.
type Matcher struct {
	alphabet alphabet
	solver   solver
}

// Length returns the length of a longest common subsequence of x and y.
func Length(x, y []uint32) int {
	return new(Matcher).Length(x, y, 0)
}

// AtLeast reports whether x and y have a common subsequence of the given length. It stops once the answer is sure.
func AtLeast(x, y []uint32, length int) bool {
	return new(Matcher).length(x, y, length, length) >= length
}

// Align returns a longest common subsequence as runs in rising order, no two of which touch.
func Align(x, y []uint32) []Run {
	runs, _ := AlignWeighted(x, y, func(uint32) int { return 1 }, 0)
	return runs
}

// Weight returns the weight of a heaviest common subsequence. Symbols that weigh 0 or less count for nothing.
func Weight(x, y []uint32, weight func(uint32) int) int {
	runs, _ := AlignWeighted(x, y, weight, 0)
	total := 0
	for _, run := range runs {
		for _, symbol := range x[run.X : run.X+run.Len] {
			total += max(weight(symbol), 0)
		}
	}
	return total
}

// AlignWeighted returns a heaviest common subsequence as runs in rising order, no two of which touch.
// Among equally heavy ones it leans to those with few runs.
//
// A positive maxSteps caps the search, at roughly 20 ns a step. Past the cap the result is still a common
// subsequence, found in near-linear time, and exact is false.
func AlignWeighted(x, y []uint32, weight func(uint32) int, maxSteps int) (runs []Run, exact bool) {
	return new(Matcher).Align(x, y, weight, maxSteps)
}

// Length returns the length of a longest common subsequence if that is at least least, and otherwise some smaller
// number. The higher least is, the less work it takes.
func (m *Matcher) Length(x, y []uint32, least int) int {
	return m.length(x, y, least, len(x)+1)
}

// length may also stop as soon as it has found enough.
func (m *Matcher) length(x, y []uint32, least, enough int) int {
	head, tail := commonEnds(x, y)
	x, y = x[head:len(x)-tail], y[head:len(y)-tail]
	ends := head + tail
	if len(x) < len(y) {
		x, y = y, x // The longer side fills the kernel's words better.
	}
	if len(y) == 0 || ends+len(y) < least || ends >= enough {
		return ends
	}
	x, y, size := m.alphabet.number(x, y)
	return ends + m.solver.kernel.length(x, y, size, max(least-ends, 0), enough-ends)
}

// Align is [AlignWeighted]. The runs are valid until the next call.
func (m *Matcher) Align(x, y []uint32, weight func(uint32) int, maxSteps int) (runs []Run, exact bool) {
	exact = m.alignExactly(x, y, weight, maxSteps)
	if !exact {
		_, tail := commonEnds(x, y)
		m.solver.approximate()
		m.solver.emit(Run{len(x) - tail, len(y) - tail, tail})
	}
	return m.solver.runs, exact
}

// alignExactly leaves the answer in the solver. Past maxSteps it stops after the common head, with the sides set up.
func (m *Matcher) alignExactly(x, y []uint32, weight func(uint32) int, maxSteps int) (solved bool) {
	s := &m.solver
	s.runs = s.runs[:0]
	// With a weight per symbol, some optimum matches equal first symbols, and equal last ones.
	head, tail := commonEnds(x, y)
	s.emit(Run{0, 0, head})
	midX, midY := x[head:len(x)-tail], y[head:len(y)-tail]
	if len(midX) > 0 && len(midY) > 0 {
		denseX, denseY, size := m.alphabet.number(midX, midY)
		s.project(denseX, denseY, size, head, func(i int) int { return weight(midX[i]) })
		if !s.solve(maxSteps) {
			return false
		}
	}
	s.emit(Run{len(x) - tail, len(y) - tail, tail})
	return true
}

// commonEnds returns the lengths of the common head of x and y, and of the common tail of what remains.
func commonEnds(x, y []uint32) (head, tail int) {
	shorter := min(len(x), len(y))
	for head < shorter && x[head] == y[head] {
		head++
	}
	for tail < shorter-head && x[len(x)-1-tail] == y[len(y)-1-tail] {
		tail++
	}
	return head, tail
}

// resized returns a slice of n elements of any value, in buffer's memory if that is large enough.
func resized[T any](buffer []T, n int) []T {
	if cap(buffer) < n {
		return make([]T, n, n+n/8)
	}
	return buffer[:n]
}

// zeroed is resized with every element zero.
func zeroed[T any](buffer []T, n int) []T {
	buffer = resized(buffer, n)
	clear(buffer)
	return buffer
}

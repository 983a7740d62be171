// Package cascade decides whether two sequences share enough weight, by the cheapest test that can tell.
//
// The stages are: the lighter sequence's weight; the weight of the symbols that both have, in any order; dropping the
// symbols that only one has; sketching the longer, where that promises a gain; and the LCS kernel, with an early exit.
// Each is sound, so the answer is always that of the exact weighted LCS.
package cascade

import (
	"math"
	"math/bits"

	"github.com/kindred-diff/kindred/engine/lcs"
	"github.com/kindred-diff/kindred/engine/sketch"
)

// Symbol packs a hash and a weight from 0 to 3.
func Symbol(hash uint32, weight int) uint32 {
	return hash<<2 | uint32(weight)
}

// Weight returns the weight of a symbol.
func Weight(symbol uint32) int {
	return int(symbol & 3)
}

// Total returns the weight of a sequence.
func Total(symbols []uint32) int {
	total := 0
	for _, symbol := range symbols {
		total += Weight(symbol)
	}
	return total
}

// Stats tell what each stage did.
type Stats struct {
	Pairs       int // Pairs of sequences that were put forward.
	ByLength    int // Dismissed because one was too light.
	ByHistogram int // Dismissed because they share too little in any order.
	Projected   int // Symbols dropped because the other side lacks them.
	Sketches    int // Sequences sketched.
	Sketched    int // Symbols that sketches dropped.
	ByKernel    int // Dismissed by the LCS itself.
	Accepted    int
	// Capped counts the searches that did not put all their pairs forward.
	Capped int
}

// Add adds other to s.
func (s *Stats) Add(other Stats) {
	s.Pairs += other.Pairs
	s.ByLength += other.ByLength
	s.ByHistogram += other.ByHistogram
	s.Projected += other.Projected
	s.Sketches += other.Sketches
	s.Sketched += other.Sketched
	s.ByKernel += other.ByKernel
	s.Accepted += other.Accepted
	s.Capped += other.Capped
}

// A sketch costs O(σ) a symbol, so it is kept to alphabets up to this size.
const maxSketchAlphabet = 64

// A Filter compares one loaded sequence with many others. The zero value is ready; it serves one goroutine.
type Filter struct {
	Stats
	NoSketch bool // Skips that stage, to show that it changes no answer.

	table   []entry
	shift   int
	weights []uint8 // By number, like the next two.
	inX     []int32
	inY     []int32
	x       []uint32 // As numbers.
	weight  int
	a, b    []uint32
	repeats [2][]uint32
	matcher lcs.Matcher
}

// An entry numbers a symbol of the loaded sequence, from 1.
type entry struct {
	symbol, number uint32
}

// Load sets the sequence that others are compared with.
func (f *Filter) Load(x []uint32) {
	width := bits.Len(uint(len(x))) + 2
	f.table = append(f.table[:0], make([]entry, 1<<width)...)
	f.shift = 32 - width
	f.weights = append(f.weights[:0], 0) // Number 0 stands for the symbols that x lacks.
	f.inX = append(f.inX[:0], 0)
	f.x, f.weight = f.x[:0], 0
	for _, symbol := range x {
		e := f.find(symbol)
		if e.number == 0 {
			*e = entry{symbol, uint32(len(f.inX))}
			f.weights = append(f.weights, uint8(Weight(symbol)))
			f.inX = append(f.inX, 0)
		}
		f.inX[e.number]++
		f.x = append(f.x, e.number)
		f.weight += Weight(symbol)
	}
	f.inY = append(f.inY[:0], make([]int32, len(f.inX))...)
}

func (f *Filter) find(symbol uint32) *entry {
	for at := symbol * 0x9E3779B1 >> f.shift; ; at = (at + 1) & uint32(len(f.table)-1) {
		if e := &f.table[at]; e.number == 0 || e.symbol == symbol {
			return e
		}
	}
}

// Need returns the shared weight that makes two sequences of this total weight as similar as threshold.
func Need(total int, threshold float64) int {
	return max(int(math.Ceil(float64(threshold*float64(total))/2-1e-9)), 1)
}

// Similarity returns twice the shared weight over the weight of both sequences, if that reaches threshold.
func (f *Filter) Similarity(y []uint32, weightY int, threshold float64) (similarity float64, ok bool) {
	shared, ok := f.Shared(y, weightY, Need(f.weight+weightY, threshold))
	if !ok {
		return 0, false
	}
	return float64(2*shared) / float64(f.weight+weightY), true
}

// Shared returns the weighted LCS of the loaded sequence and y, if it reaches need.
func (f *Filter) Shared(y []uint32, weightY, need int) (shared int, ok bool) {
	f.Pairs++
	if min(f.weight, weightY) < need {
		f.ByLength++
		return 0, false
	}
	longest, ok := f.histogram(y, weightY-need)
	if !ok {
		f.ByHistogram++
		return 0, false
	}
	alphabet := f.project()
	f.Projected += len(f.x) + len(y) - len(f.a) - len(f.b)
	f.a, f.b = f.sketch(f.a, alphabet, longest), f.sketch(f.b, alphabet, longest)
	shared = f.matcher.Length(f.repeat(0, f.a), f.repeat(1, f.b), need)
	if shared < need {
		f.ByKernel++
		return 0, false
	}
	f.Accepted++
	return shared, true
}

// SharedKinds returns how many different symbols of at least some weight the pair just accepted has in common.
func (f *Filter) SharedKinds(weight int) int {
	kinds := 0
	for number, count := range f.inY {
		if count > 0 && int(f.weights[number]) >= weight {
			kinds++
		}
	}
	return kinds
}

// histogram gives up once more than slack of y has no counterpart. Otherwise it returns a bound on the length of any
// common subsequence, and leaves y's shared symbols in f.b.
func (f *Filter) histogram(y []uint32, slack int) (longest int, ok bool) {
	clear(f.inY)
	f.b = f.b[:0]
	for _, symbol := range y {
		number := f.find(symbol).number
		if number != 0 {
			f.b = append(f.b, number)
		}
		f.inY[number]++
		if f.inY[number] <= f.inX[number] {
			longest++
			continue
		}
		slack -= Weight(symbol)
		if slack < 0 {
			return 0, false
		}
	}
	return longest, true
}

// project leaves the loaded sequence's shared symbols in f.a, and returns how many kinds there are.
func (f *Filter) project() (alphabet int) {
	f.a = f.a[:0]
	for _, number := range f.x {
		if f.inY[number] > 0 {
			f.a = append(f.a, number)
		}
	}
	for _, count := range f.inY[1:] {
		alphabet += min(int(count), 1)
	}
	return alphabet
}

// sketch shortens a sequence in place if it is long enough to hold twice the rounds that make symbols needless.
func (f *Filter) sketch(symbols []uint32, alphabet, longest int) []uint32 {
	if f.NoSketch || alphabet > maxSketchAlphabet || len(symbols) <= 2*alphabet*longest {
		return symbols
	}
	kept := sketch.Of(symbols, longest)
	f.Sketches++
	f.Sketched += len(symbols) - len(kept)
	return append(symbols[:0], kept...)
}

// repeat writes each symbol as often as it weighs, which makes the plain LCS the weighted one.
func (f *Filter) repeat(side int, numbers []uint32) []uint32 {
	out := f.repeats[side][:0]
	for _, number := range numbers {
		out = append(out, number, number, number)[:len(out)+int(f.weights[number])]
	}
	f.repeats[side] = out
	return out
}

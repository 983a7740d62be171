package lcis

import (
	"math/bits"

	"github.com/kindred-diff/kindred/engine/internal/budget"
)

const (
	wordBits = 64

	// wordSteps is the charge for a word of a new table, so that a budget of steps bounds memory too.
	wordSteps = 16

	// blockBits is the width of the blocks whose maxima are tabulated. Their 2,304 cases take microseconds to fill
	// and stay in the first-level cache.
	blockBits = 4
	blockMask = 1<<blockBits - 1
)

// A table holds the length of the answer for each x[:i] and y[:j], using the values added so far. Along a row the
// length rises by 0 or 1, so bit j of row i says whether y[j] adds one. A nil table is zero everywhere.
type table struct {
	rows, words int
	bits        []uint64
	maxima      *blockMaxima
}

// copyTable returns the part of from that covers x[:end.X] and y[:end.Y], or nil if the budget forbids.
func (p problem) copyTable(from *table, end Match) *table {
	t := &table{rows: end.X + 1, words: (end.Y + wordBits - 1) / wordBits}
	if !p.meter.Spend(budget.Product(wordSteps, t.rows, t.words)) {
		return nil
	}
	t.bits = make([]uint64, t.rows*t.words)
	if from == nil {
		t.maxima = tabulateMaxima()
		return t
	}
	t.maxima = from.maxima
	for i := range t.rows {
		copy(t.row(i), from.row(i))
	}
	return t
}

func (t *table) row(i int) []uint64 { return t.bits[i*t.words : (i+1)*t.words] }

func (t *table) at(end Match) int {
	c := t.cursor(end.X)
	return c.at(end.Y)
}

// A cursor reads the lengths of one row from left to right.
type cursor struct {
	row         []uint64
	word, total int
}

func (t *table) cursor(i int) cursor {
	if t == nil {
		return cursor{}
	}
	return cursor{row: t.row(i)}
}

func (c *cursor) at(j int) int {
	for ; c.word < min(j/wordBits, len(c.row)); c.word++ {
		c.total += bits.OnesCount64(c.row[c.word])
	}
	if c.word == len(c.row) {
		return c.total
	}
	return c.total + bits.OnesCount64(c.row[c.word]&(1<<(uint(j)%wordBits)-1))
}

// addFrequent lets the answers end in v. Each row becomes the maximum of itself, the new row above it, and where x
// holds v, the row above extended by a match: the old one, or the new one if v may repeat.
func (p problem) addFrequent(t *table, v value) {
	if v.matches() == 0 {
		return
	}
	inY := make([]uint64, t.words)
	extended := make([]uint64, t.words)
	old := make([]uint64, t.words)
	for _, j := range v.inY {
		inY[j/wordBits] |= 1 << (j % wordBits)
	}
	copy(old, t.row(v.inX[0]))
	for i, next := v.inX[0], 0; i+1 < t.rows && p.meter.Spend(t.words); i++ {
		above, row := t.row(i), t.row(i+1)
		matched := next < len(v.inX) && v.inX[next] == i
		if matched {
			next++
			if p.weakly {
				extend(extended, above, inY)
			} else {
				extend(extended, old, inY)
			}
		}
		if next < len(v.inX) && v.inX[next] == i+1 {
			copy(old, row)
		}
		if matched {
			t.maxima.raise(row, extended)
		}
		if !matched || !p.weakly {
			t.maxima.raise(row, above)
		}
	}
}

// extend sets out to row with one more match allowed at each bit of matches. Each rise moves left to the first match
// after the rise before it, which one addition does for a whole word.
func extend(out, row, matches []uint64) {
	var carry, sum uint64
	for w, rises := range row {
		flat := ^rises
		sum, carry = bits.Add64(flat, flat&matches[w], carry)
		out[w] = ^(sum | flat&^matches[w])
	}
}

// addStairs lets the answers end in the points of s.
func (p problem) addStairs(t *table, s stairs) {
	type end struct{ y, length int }
	byRow := make([][]end, t.rows)
	for length, stair := range s {
		for _, pt := range stair {
			byRow[pt.x+1] = append(byRow[pt.x+1], end{int(pt.y), length})
		}
	}
	for i := 1; i < t.rows && p.meter.Spend(t.words*(1+len(byRow[i]))); i++ {
		row, lengths := t.row(i), t.cursor(i)
		t.maxima.raise(row, t.row(i-1))
		for _, e := range byRow[i] {
			if lengths.at(e.y+1) < e.length {
				riseAt(row, e.y)
			}
		}
	}
}

// riseAt moves the first rise after j to j, or adds one there if none follows.
func riseAt(row []uint64, j int) {
	first := j / wordBits
	bit := uint64(1) << (j % wordBits)
	for w, later := first, -bit; w < len(row); w, later = w+1, ^uint64(0) {
		if rises := row[w] & later; rises != 0 {
			row[w] &^= rises & -rises
			break
		}
	}
	row[first] |= bit
}

// blockMaxima[blockBits+ahead][a][b] holds the rises of the maximum of two blocks with rises a and b, where the first
// starts that far ahead. More than blockBits changes nothing more.
type blockMaxima [2*blockBits + 1][1 << blockBits][1 << blockBits]uint8

func tabulateMaxima() *blockMaxima {
	m := new(blockMaxima)
	for ahead := range m {
		for a := range m[ahead] {
			for b := range m[ahead][a] {
				first, second := ahead, blockBits
				for bit := range blockBits {
					before := max(first, second)
					first, second = first+a>>bit&1, second+b>>bit&1
					m[ahead][a][b] |= uint8(max(first, second)-before) << bit
				}
			}
		}
	}
	return m
}

// raise makes row the maximum of itself and other. Words in which one of them stays ahead need no look-up.
func (m *blockMaxima) raise(row, other []uint64) {
	ahead := 0
	for w, a := range row {
		b := other[w]
		if a == b {
			continue
		}
		gained, lost := bits.OnesCount64(a&^b), bits.OnesCount64(b&^a)
		switch {
		case ahead >= lost:
		case -ahead >= gained:
			row[w] = b
		default:
			row[w] = m.ofWords(a, b, ahead)
		}
		ahead += gained - lost
	}
}

func (m *blockMaxima) ofWords(a, b uint64, ahead int) (rises uint64) {
	for shift := 0; shift < wordBits; shift += blockBits {
		blockA, blockB := a>>shift&blockMask, b>>shift&blockMask
		rises |= uint64(m[blockBits+min(max(ahead, -blockBits), blockBits)][blockA][blockB]) << shift
		ahead += bits.OnesCount64(blockA) - bits.OnesCount64(blockB)
	}
	return rises
}

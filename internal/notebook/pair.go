package notebook

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/lcs"
)

// A Pair is two versions of a cell. One is nil if it was added or deleted.
type Pair struct {
	Old, New *Cell
	Moved    bool // It passed other cells.
}

// Cells whose ids and sources are new are paired by likeness if there are no more than this many on a side.
const mostLikened = 2000

type pairing struct {
	old, new []*Cell
	partner  map[*Cell]*Cell // Both ways.
}

// PairCells returns all cells of both notebooks, in the order of the new one. It pairs them by their ids, then by
// equal sources, then by like ones, and last by their place.
func PairCells(before, after *Book) []Pair {
	p := pairing{before.Cells, after.Cells, map[*Cell]*Cell{}}
	p.linkEqual(func(c *Cell) string { return c.ID })
	p.linkEqual(func(c *Cell) string { return c.Type + "\x00" + string(c.Source.Data) })
	p.linkLike()

	var pairs []Pair
	var i, j int
	for _, run := range append(p.inPlace(), lcs.Run{X: len(p.old), Y: len(p.new)}) {
		pairs = p.appendBetween(pairs, p.free(p.old[i:run.X]), p.new[j:run.Y])
		for k := range run.Len {
			pairs = append(pairs, Pair{Old: p.old[run.X+k], New: p.new[run.Y+k]})
		}
		i, j = run.X+run.Len, run.Y+run.Len
	}
	return pairs
}

func (p *pairing) link(a, b *Cell) {
	p.partner[a], p.partner[b] = b, a
}

func (p *pairing) free(cells []*Cell) []*Cell {
	return slices.DeleteFunc(slices.Clone(cells), func(c *Cell) bool { return p.partner[c] != nil })
}

// linkEqual links the free cells that have the same key, unless it is empty: first those that are in order.
func (p *pairing) linkEqual(key func(*Cell) string) {
	before, after := p.free(p.old), p.free(p.new)
	numbers := map[string]uint32{}
	symbols := func(cells []*Cell) (out []uint32) {
		for _, c := range cells {
			if _, isKnown := numbers[key(c)]; !isKnown {
				numbers[key(c)] = uint32(len(numbers))
			}
			out = append(out, numbers[key(c)])
		}
		return out
	}
	for _, run := range lcs.Align(symbols(before), symbols(after)) {
		for k := range run.Len {
			if key(before[run.X+k]) != "" {
				p.link(before[run.X+k], after[run.Y+k])
			}
		}
	}
	waiting := map[string][]*Cell{}
	for _, c := range p.free(before) {
		waiting[key(c)] = append(waiting[key(c)], c)
	}
	for _, c := range p.free(after) {
		if same := waiting[key(c)]; len(same) > 0 && key(c) != "" && len(c.Source.Data) > 0 {
			p.link(same[0], c)
			waiting[key(c)] = same[1:]
		}
	}
}

func (p *pairing) linkLike() {
	before, after := p.free(p.old), p.free(p.new)
	if max(len(before), len(after)) > mostLikened {
		return
	}
	sources := func(cells []*Cell) (texts [][]byte) {
		for _, c := range cells {
			texts = append(texts, c.Source.Data)
		}
		return texts
	}
	for _, like := range diff.Renames(sources(before), sources(after)) {
		p.link(before[like.Old], after[like.New])
	}
}

// inPlace returns the longest chain of partners that do not cross.
func (p *pairing) inPlace() []lcs.Run {
	x, y := make([]uint32, len(p.old)), make([]uint32, len(p.new))
	for i, c := range p.old {
		if partner := p.partner[c]; partner != nil {
			x[i] = uint32(partner.Number)
		}
	}
	for j, c := range p.new {
		y[j] = uint32(c.Number)
	}
	return lcs.Align(x, y)
}

// appendBetween appends the cells between two that stayed. If as many went as came, each took the place of one.
func (p *pairing) appendBetween(pairs []Pair, deleted, arrived []*Cell) []Pair {
	added := p.free(arrived)
	if slices.EqualFunc(deleted, added, func(a, b *Cell) bool { return a.Type == b.Type }) {
		for k := range deleted {
			p.link(deleted[k], added[k])
		}
	}
	for _, c := range p.free(deleted) {
		pairs = append(pairs, Pair{Old: c})
	}
	for _, c := range arrived {
		isAdded := len(added) > 0 && added[0] == c
		if isAdded {
			added = added[1:]
		}
		pairs = append(pairs, Pair{Old: p.partner[c], New: c, Moved: !isAdded})
	}
	return pairs
}

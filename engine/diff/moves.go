package diff

import (
	"cmp"
	"slices"
)

// A mover finds the moves of one change. It grows a block from every seed to learn its size, and then again, the
// largest first, from the lines that are still free.
type mover struct {
	pairer
	files  []*File
	all    []rows
	copies map[uint64]copies // By key.
	next   [][]rowIndex      // By file and inserted row: the next one with the same key.
	budget int               // How many more pairs the search for seeds may follow.
	block  block             // The one last grown.
}

// A rowIndex names a deleted or an inserted row of a file.
type rowIndex struct {
	file, index int32
}

// copies are the changed lines that have one key.
type copies struct {
	first             rowIndex // Among the inserted.
	deleted, inserted int32
}

// A seed is a deleted and an inserted line that are equal.
type seed struct {
	from, to rowIndex
}

func findMoves(files []*File, all []rows) []*Move {
	if len(files) == 1 && len(files[0].Edits) == 1 {
		return nil
	}
	m := mover{files: files, all: all, next: make([][]rowIndex, len(all))}
	m.countCopies()
	var moves []*Move
	for _, s := range m.seeds() {
		// A larger move may have taken part of this one.
		a, b := m.rowsOf(s.seed)
		if a.settled || b.settled {
			continue
		}
		m.grow(s.seed)
		if !m.isLargeEnough() {
			continue
		}
		move := m.settleBlock()
		if move != nil {
			moves = append(moves, move)
		}
	}
	slices.SortFunc(moves, func(a, b *Move) int {
		return cmp.Or(cmp.Compare(a.From.File, b.From.File), cmp.Compare(a.From.Line, b.From.Line))
	})
	return moves
}

func (m *mover) rowsOf(s seed) (deleted, inserted *row) {
	return &m.all[s.from.file].deleted[s.from.index], &m.all[s.to.file].inserted[s.to.index]
}

func (r *row) canSeed() bool {
	return r.size >= seedSize && !r.stays
}

// countCopies counts the deleted lines that could be seeds, and chains the inserted lines equal to each.
func (m *mover) countCopies() {
	total := 0
	for _, list := range m.all {
		total += len(list.deleted)
	}
	m.copies = make(map[uint64]copies, total)
	m.budget = leastFollows + followsPerLine*total
	for _, list := range m.all {
		for i := range list.deleted {
			r := &list.deleted[i]
			if r.canSeed() {
				c := m.copies[r.key]
				c.deleted++
				m.copies[r.key] = c
			}
		}
	}
	// Backwards, so that each chain runs forwards.
	for file, list := range slices.Backward(m.all) {
		m.next[file] = make([]rowIndex, len(list.inserted))
		for j := len(list.inserted) - 1; j >= 0; j-- {
			r := &list.inserted[j]
			if !r.canSeed() {
				continue
			}
			if c, ok := m.copies[r.key]; ok {
				m.next[file][j] = c.first
				c.first = rowIndex{int32(file), int32(j)}
				c.inserted++
				m.copies[r.key] = c
			}
		}
	}
}

// A sizedSeed is a seed with the size of the block that grows from it.
type sizedSeed struct {
	seed
	size int
}

// seeds returns a seed for each block that may have moved: the largest first, and of equals, one within a file.
func (m *mover) seeds() []sizedSeed {
	var seeds []sizedSeed
	grown := map[seed]bool{}
	for file, list := range m.all {
		for i := range list.deleted {
			if !list.deleted[i].canSeed() {
				continue
			}
			c := m.copies[list.deleted[i].key]
			if max(c.deleted, c.inserted) > seedPlaces {
				continue
			}
			if m.budget < 0 && c.inserted > 0 {
				m.files[file].Exact = false
				break
			}
			to := c.first
			for range c.inserted {
				s := seed{from: rowIndex{int32(file), int32(i)}, to: to}
				to = m.next[to.file][to.index]
				a, b := m.rowsOf(s)
				inOneEdit := a.file == b.file && a.edit == b.edit
				if inOneEdit || grown[s] {
					continue
				}
				m.grow(s)
				m.spend(s, grown)
				size := m.countedSize(false)
				if size >= moveSize {
					seeds = append(seeds, sizedSeed{s, size})
				}
			}
		}
		clear(grown)
	}
	staysInFile := func(s sizedSeed) int { return int(count(s.from.file == s.to.file)) }
	largestFirst := func(a, b sizedSeed) int { return cmp.Or(b.size-a.size, staysInFile(b)-staysInFile(a)) }
	slices.SortStableFunc(seeds, largestFirst)
	return seeds
}

// spend pays for the block that grew from s, and notes the other seeds within it.
func (m *mover) spend(s seed, grown map[seed]bool) {
	m.budget -= len(m.block.pairs)
	for _, pair := range m.block.pairs {
		if m.block.isEqual(pair) {
			s.from.index, s.to.index = int32(pair.old), int32(pair.new)
			grown[s] = true
		}
	}
}

// settleBlock makes partners of the block's lines, and claims them. It returns nil if the block stayed in place.
func (m *mover) settleBlock() *Move {
	m.linkBlock()
	first, last := m.block.pairs[0], m.block.pairs[len(m.block.pairs)-1]
	from := m.block.deleted[first.old : last.old+1]
	to := m.block.inserted[first.new : last.new+1]
	var move *Move
	if m.hasMoved(from, to) {
		move = &Move{From: extent(from), To: extent(to), Similarity: similarity(from, to)}
	}
	for i := range from {
		r := &from[i]
		if r.partner != nil {
			m.mark(r, r.partner)
		}
	}
	for _, side := range [...][]row{from, to} {
		for i := range side {
			side[i].settled = true
			side[i].Move = move
		}
	}
	return move
}

// linkBlock links the block's pairs, and the like lines that were skipped between them.
func (m *mover) linkBlock() {
	for k, pair := range m.block.pairs {
		a, b := m.block.rowsOf(pair)
		link(a, b, m.likeness(a, b, 0))
		if k == 0 {
			continue
		}
		previous := m.block.pairs[k-1]
		deleted := m.block.deleted[previous.old+1 : pair.old]
		inserted := m.block.inserted[previous.new+1 : pair.new]
		if len(deleted) > 0 && len(inserted) > 0 {
			m.findRewraps(deleted, inserted)
			m.pairByTable(deleted, inserted)
			m.pairNeighbours(deleted, inserted)
		}
	}
}

func extent(side []row) Place {
	first, last := &side[0], &side[len(side)-1]
	return Place{File: int(first.file), Line: int(first.number), Count: int(last.number-first.number) + 1}
}

// similarity returns the mean likeness of the lines at both ends of a move, weighted by their size.
func similarity(from, to []row) float64 {
	var shared, total float64
	for _, side := range [...][]row{from, to} {
		for i := range side {
			size, likeness := float64(side[i].size), float64(min(side[i].likeness, 1))
			shared += float64(size * likeness) // The conversion keeps the product from being fused with the sum.
			total += size
		}
	}
	return shared / total
}

// hasMoved reports whether a block changed files, or its middle line passed more than a few kept marks.
func (m *mover) hasMoved(from, to []row) bool {
	if from[0].file != to[0].file {
		return true
	}
	middle := len(from) / 2
	for from[middle].partner == nil {
		middle++
	}
	a, b := &from[middle], from[middle].partner
	f := m.files[a.file]
	passed := 0
	for k := min(a.edit, b.edit); k < max(a.edit, b.edit) && passed < passedSize; k++ {
		kept := f.Old[f.Edits[k].Old.End:f.Edits[k+1].Old.Start]
		passed += sizeOf(kept[:min(len(kept), maxPassedBytes)])
	}
	return passed >= passedSize
}

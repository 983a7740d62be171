package diff

import (
	"cmp"
	"math/bits"
	"slices"
)

// pairOutOfOrder finds single lines that were reordered or moved within a file: nearby, or by their rare words.
func (p *pairer) pairOutOfOrder(all rows) {
	if len(all.deleted) == 1 && len(all.inserted) == 1 && all.inserted[0].partner != nil {
		return
	}
	if !p.indexWords(all) {
		return
	}
	type candidate struct {
		a, b     *row
		likeness float32
	}
	var candidates []candidate
	triedBy := make([]int32, len(all.inserted)) // The last deleted row that tried each, plus one.
	try := func(i int, j int32) {
		if triedBy[j] == int32(i+1) {
			return
		}
		triedBy[j] = int32(i + 1)
		a, b := &all.deleted[i], &all.inserted[j]
		least := leastOutOfOrder(a, b)
		if least > 1 {
			return
		}
		likeness := p.likeness(a, b, least)
		if likeness >= least {
			candidates = append(candidates, candidate{a, b, likeness})
		}
	}
	near := 0 // The first inserted row that is not too far above the deleted one.
	for i := range all.deleted {
		a := &all.deleted[i]
		if !a.isOpen() {
			continue
		}
		for _, w := range p.searchWords(a) {
			for _, j := range p.byWord.lines(w) {
				try(i, j)
			}
		}
		for near < len(all.inserted) && all.inserted[near].number < a.newNumber-nearLines {
			near++
		}
		for j := near; a.isFree() && j < len(all.inserted) && all.inserted[j].number <= a.newNumber+nearLines; j++ {
			b := &all.inserted[j]
			if b.isFree() && b.size > 0 && !b.stays {
				try(i, int32(j))
			}
		}
	}
	editsApart := func(c candidate) int32 { return distance(c.a.edit, c.b.edit) }
	slices.SortStableFunc(candidates, func(c, d candidate) int {
		return cmp.Or(cmp.Compare(d.likeness, c.likeness), cmp.Compare(editsApart(c), editsApart(d)))
	})
	for _, c := range candidates {
		// An earlier link may have raised what it takes.
		if c.likeness >= leastOutOfOrder(c.a, c.b) {
			link(c.a, c.b, c.likeness)
		}
	}
}

// isOpen reports whether a row could yet get a partner, or a better one.
func (r *row) isOpen() bool {
	return !r.settled && !r.stays && r.size > 0 && r.likeness < 1-stealingMargin
}

func distance(a, b int32) int32 {
	return max(a-b, b-a)
}

// leastOutOfOrder returns how alike two rows must be to become partners out of order.
func leastOutOfOrder(a, b *row) float32 {
	least := max(a.likeness, b.likeness) + stealingMargin
	steals := a.partner != nil || b.partner != nil
	isNear := distance(a.newNumber, b.number) <= nearLines && a.size >= leastNearSize
	switch {
	case a.edit == b.edit || isNear && !steals:
		return max(least, reorderedLikeness)
	case steals:
		return max(least+stealingMargin, distantLikeness)
	case min(a.size, b.size) < distantSize:
		return 1
	}
	return distantLikeness
}

// A wordIndex lists the inserted lines that hold each word of the deleted ones. It is a hash table of its own, as a map
// for each file took longer to make than to use.
type wordIndex []wordLines

type wordLines struct {
	symbol uint32 // 0 in a free slot.
	count  int32
	lines  [rareWord]int32
}

// indexWords indexes the names and numbers of the open rows, and reports whether any deleted row is open.
func (p *pairer) indexWords(all rows) bool {
	isAnyOpen := false
	p.x = p.x[:0]
	for i := range all.deleted {
		if !all.deleted[i].isOpen() {
			continue
		}
		isAnyOpen = true
		for _, w := range p.searchWords(&all.deleted[i]) {
			if w.weight() > 1 {
				p.x = append(p.x, w.symbol)
			}
		}
	}
	if !isAnyOpen {
		return false
	}
	p.byWord = append(p.byWord[:0], make(wordIndex, 1<<bits.Len(uint(len(p.x)+len(p.x)/2)))...)
	for _, symbol := range p.x {
		p.byWord.find(symbol).symbol = symbol
	}
	for j := range all.inserted {
		if !all.inserted[j].isOpen() {
			continue
		}
		for _, w := range p.searchWords(&all.inserted[j]) {
			p.byWord.add(w, int32(j))
		}
	}
	return true
}

// find returns the slot of a word, or the free slot where it belongs.
func (x wordIndex) find(symbol uint32) *wordLines {
	for at := int(symbol >> weightBits); ; at++ {
		if entry := &x[at&(len(x)-1)]; entry.symbol == symbol || entry.symbol == 0 {
			return entry
		}
	}
}

func (x wordIndex) add(w word, line int32) {
	if w.weight() <= 1 {
		return
	}
	entry := x.find(w.symbol)
	if entry.symbol == 0 {
		return
	}
	if entry.count < rareWord {
		entry.lines[entry.count] = line
	}
	entry.count++
}

// lines returns nothing for a word that is not rare.
func (x wordIndex) lines(w word) []int32 {
	if w.weight() <= 1 {
		return nil
	}
	entry := x.find(w.symbol)
	if entry.count > rareWord {
		return nil
	}
	return entry.lines[:entry.count]
}

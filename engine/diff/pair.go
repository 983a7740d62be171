package diff

import (
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/lcs"
)

const (
	// Lines this alike are partners anywhere in an edit; next to partners, much less will do.
	pairLikeness      = 0.45
	neighbourLikeness = 0.25
	// Lines out of order, or in different edits, must be more alike, and better than any partner they have.
	reorderedLikeness = 0.5
	nearLines         = 4 // Lines this close count as reordered, whatever their edits.
	strayLikeness     = 0.7
	strayInk          = 8
	stealingMargin    = 0.1
	// A line lighter than this, such as a brace, has a smaller say in the pairing.
	fullSay = 10
	// The brace that ends a function prefers its like at the margin to an indented one.
	outermostBonus = 1.1
	// Every pair of lines is tried in an edit of up to this many pairs; a larger one is cut first.
	maxPairs = 1600
	// A word on more lines than this finds no partners out of order.
	rareWord = 6
)

// pairFile finds the partners that no move gave, then marks what changed.
func (p *pairer) pairFile(f *File, all rows) {
	if len(all.deleted) == 0 {
		return
	}
	eachEdit := func(work func(deleted, inserted []row)) {
		deleted, inserted := all.deleted, all.inserted
		for _, edit := range f.Edits {
			if edit.Old.Count > 0 && edit.New.Count > 0 {
				work(deleted[:edit.Old.Count], inserted[:edit.New.Count])
			}
			deleted, inserted = deleted[edit.Old.Count:], inserted[edit.New.Count:]
		}
	}
	eachEdit(func(deleted, inserted []row) {
		p.findRewraps(deleted, inserted)
		p.pairInOrder(deleted, inserted)
	})
	p.pairOutOfOrder(all)
	eachEdit(p.pairNeighbours)
	for i := range all.deleted {
		if r := &all.deleted[i]; r.partner != nil && !r.settled {
			p.mark(r, r.partner)
		}
	}
}

func link(a, b *row, likeness float32) {
	for _, r := range [...]*row{a, b} {
		if r.partner != nil {
			r.partner.partner, r.partner.likeness = nil, 0
		}
	}
	a.partner, b.partner, a.likeness, b.likeness = b, a, likeness, likeness
}

func (r *row) isFree() bool {
	return r.partner == nil && !r.settled
}

// pairInOrder finds the best pairing that keeps the order of the lines.
func (p *pairer) pairInOrder(deleted, inserted []row) {
	if len(deleted)*len(inserted) <= maxPairs {
		p.pairByTable(deleted, inserted)
		return
	}
	var i, j int
	for _, anchor := range append(p.anchors(deleted, inserted), lcs.Run{X: len(deleted), Y: len(inserted)}) {
		// What is still too large is cut along its diagonal.
		a, b := deleted[i:anchor.X], inserted[j:anchor.Y]
		for parts := 1 + min(len(a), len(b))/64; parts > 0; parts-- {
			m, n := len(a)/parts, len(b)/parts
			p.pairByTable(a[:m], b[:n])
			a, b = a[m:], b[n:]
		}
		i, j = anchor.X, anchor.Y
	}
}

// anchors returns where lines that are very alike, and share their rarest word, stand in the same order.
func (p *pairer) anchors(deleted, inserted []row) []lcs.Run {
	counts := make(map[uint32][2]int32)
	for side, list := range [...][]row{deleted, inserted} {
		for i := range list {
			for _, w := range p.telling(&list[i]) {
				if w.weight() > 1 {
					count := counts[w.symbol]
					count[side]++
					counts[w.symbol] = count
				}
			}
		}
	}
	rarest := func(list []row, none uint32) []uint32 {
		symbols := make([]uint32, len(list))
		for i := range list {
			symbols[i] = none
			least := int32(2*rareWord + 1)
			for _, w := range p.telling(&list[i]) {
				if count := counts[w.symbol]; min(count[0], count[1]) > 0 && count[0]+count[1] < least {
					symbols[i], least = w.symbol, count[0]+count[1]
				}
			}
		}
		return symbols
	}
	var anchors []lcs.Run
	for _, run := range lcs.Align(rarest(deleted, 0), rarest(inserted, 1)) {
		for k := range run.Len {
			if p.likeness(&deleted[run.X+k], &inserted[run.Y+k], strayLikeness) >= strayLikeness {
				anchors = append(anchors, lcs.Run{X: run.X + k, Y: run.Y + k})
			}
		}
	}
	return anchors
}

// telling returns the words by which a row may find a partner.
func (p *pairer) telling(r *row) []word {
	const most = 64
	if r.settled {
		return nil
	}
	p.split(r)
	return r.words[:min(len(r.words), most)]
}

func (p *pairer) pairByTable(deleted, inserted []row) {
	width := len(inserted) + 1
	p.scores = append(p.scores[:0], make([]float32, (len(deleted)+1)*width)...)
	p.likes = append(p.likes[:0], p.scores...)
	for i := len(deleted) - 1; i >= 0; i-- {
		for j := len(inserted) - 1; j >= 0; j-- {
			at, a, b := i*width+j, &deleted[i], &inserted[j]
			p.scores[at] = max(p.scores[at+1], p.scores[at+width])
			if a.ink == 0 || !a.isFree() || !b.isFree() {
				continue
			}
			if likeness := p.likeness(a, b, pairLikeness); likeness >= pairLikeness {
				gain := float32((likeness - neighbourLikeness) * float32(min(a.ink, b.ink, fullSay)))
				if a.key == b.key && int(a.ink) == len(a.Text) && len(a.Text) == len(b.Text) {
					gain *= outermostBonus
				}
				if score := p.scores[at+width+1] + gain; score >= p.scores[at] {
					p.scores[at], p.likes[at] = score, likeness
				}
			}
		}
	}
	for i, j := 0, 0; i < len(deleted) && j < len(inserted); {
		switch at := i*width + j; {
		case p.likes[at] > 0:
			link(&deleted[i], &inserted[j], p.likes[at])
			i, j = i+1, j+1
		case p.scores[at+1] > p.scores[at+width]:
			j++
		default:
			i++
		}
	}
}

// pairOutOfOrder finds single lines that were reordered or moved within a file: nearby, or by their rare words.
func (p *pairer) pairOutOfOrder(all rows) {
	isOpen := func(r *row) bool { return !r.settled && r.ink > 0 && r.likeness < 1-stealingMargin }
	if len(all.deleted)+len(all.inserted) <= 2 && len(all.inserted) > 0 && all.inserted[0].partner != nil {
		return
	}
	byWord := p.indexWords(all.inserted, isOpen)
	type candidate struct {
		a, b     *row
		likeness float32
	}
	var candidates []candidate
	triedBy := make([]int32, len(all.inserted))
	try := func(i int, j int32) {
		a, b := &all.deleted[i], &all.inserted[j]
		if least := leastOutOfOrder(a, b); triedBy[j] != int32(i+1) && least <= 1 {
			if likeness := p.likeness(a, b, least); likeness >= least {
				candidates = append(candidates, candidate{a, b, likeness})
			}
		}
		triedBy[j] = int32(i + 1)
	}
	near := 0
	for i := range all.deleted {
		a := &all.deleted[i]
		if !isOpen(a) {
			continue
		}
		for _, w := range p.telling(a) {
			for _, j := range byWord.lines(w) {
				try(i, j)
			}
		}
		for near < len(all.inserted) && all.inserted[near].number < a.numberNow-nearLines {
			near++
		}
		for j := near; a.isFree() && j < len(all.inserted) && all.inserted[j].number <= a.numberNow+nearLines; j++ {
			if b := &all.inserted[j]; b.isFree() && b.ink > 0 {
				try(i, int32(j))
			}
		}
	}
	distance := func(c candidate) int32 { return max(c.a.edit-c.b.edit, c.b.edit-c.a.edit) }
	slices.SortStableFunc(candidates, func(c, d candidate) int {
		return cmp.Or(cmp.Compare(d.likeness, c.likeness), cmp.Compare(distance(c), distance(d)))
	})
	for _, c := range candidates {
		if c.likeness >= leastOutOfOrder(c.a, c.b) {
			link(c.a, c.b, c.likeness)
		}
	}
}

func leastOutOfOrder(a, b *row) float32 {
	least := max(a.likeness, b.likeness) + stealingMargin
	switch apart := max(a.edit-b.edit, b.edit-a.edit); {
	case apart == 0 || max(a.numberNow-b.number, b.number-a.numberNow) <= nearLines && a.partner == nil && b.partner == nil && a.ink > 2:
		return max(least, reorderedLikeness)
	case a.partner != nil || b.partner != nil: // An edit in place is the likelier story.
		return max(least+stealingMargin, strayLikeness)
	case min(a.ink, b.ink) < strayInk:
		return 1
	}
	return strayLikeness
}

// A wordIndex lists the lines that hold each word.
type wordIndex map[uint32]*wordLines

type wordLines struct {
	count int32
	lines [rareWord]int32
}

func (p *pairer) indexWords(list []row, wanted func(*row) bool) wordIndex {
	index := wordIndex{}
	var spare []wordLines
	for j := range list {
		if !wanted(&list[j]) {
			continue
		}
		for _, w := range p.telling(&list[j]) {
			if w.weight() == 1 {
				continue
			}
			entry := index[w.symbol]
			if entry == nil {
				if len(spare) == 0 {
					spare = make([]wordLines, 16+len(index)/2)
				}
				entry, spare = &spare[0], spare[1:]
				index[w.symbol] = entry
			}
			if entry.count < rareWord {
				entry.lines[entry.count] = int32(j)
			}
			entry.count++
		}
	}
	return index
}

// lines returns nothing for a word that is not rare.
func (index wordIndex) lines(w word) []int32 {
	if w.weight() > 1 {
		if entry := index[w.symbol]; entry != nil && entry.count <= rareWord {
			return entry.lines[:entry.count]
		}
	}
	return nil
}

// pairNeighbours pairs free lines that stand right after, or right before, partners or the edge of the edit.
func (p *pairer) pairNeighbours(deleted, inserted []row) {
	for _, direction := range [...]int{1, -1} {
		i, j := 0, 0
		if direction < 0 {
			i, j = len(deleted)-1, len(inserted)-1
		}
		for ; i >= 0 && i < len(deleted); i += direction {
			a := &deleted[i]
			if a.isFree() && j >= 0 && j < len(inserted) && inserted[j].isFree() {
				if likeness := p.likeness(a, &inserted[j], neighbourLikeness); likeness >= neighbourLikeness {
					link(a, &inserted[j], likeness)
				}
			}
			j = -1
			if a.partner != nil && a.partner.file == inserted[0].file {
				j = int(a.partner.number-inserted[0].number) + direction
			}
		}
	}
}

package diff

import "github.com/kindred-diff/kindred/engine/lcs"

// pairFile finds the partners that no move gave, then marks what changed.
func (p *pairer) pairFile(f *File, all rows) {
	if len(all.deleted) == 0 || f.Screening.Rewritten {
		return
	}
	for deleted, inserted := range all.byEdit(f) {
		p.pairLongLines(deleted, inserted)
		var i, j int
		for _, record := range append(p.linkRecords(deleted, inserted), lcs.Run{X: len(deleted), Y: len(inserted)}) {
			p.findRewraps(deleted[i:record.X], inserted[j:record.Y])
			p.pairInOrder(deleted[i:record.X], inserted[j:record.Y])
			i, j = record.X+1, record.Y+1
		}
	}
	holdVersions(all)
	p.pairOutOfOrder(all)
	for deleted, inserted := range all.byEdit(f) {
		p.pairNeighbours(deleted, inserted)
	}
	for i := range all.deleted {
		r := &all.deleted[i]
		if r.partner != nil && !r.settled {
			p.mark(r, r.partner)
		}
	}
	p.settleOrder(f, all)
}

// link makes two rows partners, and frees the partners that they had.
func link(a, b *row, likeness float32) {
	for _, r := range [...]*row{a, b} {
		if r.partner != nil {
			r.partner.likeness = 0
			r.partner.partner = nil
		}
	}
	a.partner, b.partner = b, a
	a.likeness, b.likeness = likeness, likeness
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
	anchors := append(p.anchors(deleted, inserted), lcs.Run{X: len(deleted), Y: len(inserted)})
	var i, j int
	for _, anchor := range anchors {
		// What is still too large is cut along its diagonal.
		a, b := deleted[i:anchor.X], inserted[j:anchor.Y]
		for parts := 1 + min(len(a), len(b))/partLines; parts > 0; parts-- {
			m, n := len(a)/parts, len(b)/parts
			p.pairByTable(a[:m], b[:n])
			a, b = a[m:], b[n:]
		}
		i, j = anchor.X, anchor.Y
	}
}

// anchors returns where lines that are very alike, and share their rarest word, stand in the same order.
func (p *pairer) anchors(deleted, inserted []row) []lcs.Run {
	counts := make(map[uint32][2]int32) // Of each name, among the deleted and the inserted.
	for side, list := range [...][]row{deleted, inserted} {
		for i := range list {
			for _, w := range p.searchWords(&list[i]) {
				if w.weight() > 1 {
					count := counts[w.symbol]
					count[side]++
					counts[w.symbol] = count
				}
			}
		}
	}
	// A line with no rare word on both sides gets none, which differs between the sides and so matches nothing.
	rarest := func(list []row, none uint32) []uint32 {
		symbols := make([]uint32, len(list))
		for i := range list {
			symbols[i] = none
			least := int32(2*rareWord + 1)
			for _, w := range p.searchWords(&list[i]) {
				count := counts[w.symbol]
				if min(count[0], count[1]) > 0 && count[0]+count[1] < least {
					symbols[i] = w.symbol
					least = count[0] + count[1]
				}
			}
		}
		return symbols
	}
	var anchors []lcs.Run
	for _, run := range lcs.Align(rarest(deleted, 0), rarest(inserted, 1)) {
		for k := range run.Len {
			if p.likeness(&deleted[run.X+k], &inserted[run.Y+k], distantLikeness) >= distantLikeness {
				anchors = append(anchors, lcs.Run{X: run.X + k, Y: run.Y + k})
			}
		}
	}
	return anchors
}

// searchWords returns the words by which a row may find a partner.
func (p *pairer) searchWords(r *row) []word {
	if r.settled {
		return nil
	}
	p.split(r)
	return r.words[:min(len(r.words), maxSearchWords)]
}

// pairByTable links the free lines in order, for the most gain. Cell (i, j) of scores is the most that deleted[i:]
// and inserted[j:] can gain; that of likenesses is above 0 if this takes linking their first lines.
func (p *pairer) pairByTable(deleted, inserted []row) {
	width := len(inserted) + 1
	p.scores = append(p.scores[:0], make([]float32, (len(deleted)+1)*width)...)
	p.likenesses = append(p.likenesses[:0], p.scores...)
	for i := len(deleted) - 1; i >= 0; i-- {
		for j := len(inserted) - 1; j >= 0; j-- {
			a, b := &deleted[i], &inserted[j]
			at := i*width + j
			p.scores[at] = max(p.scores[at+1], p.scores[at+width])
			if a.size == 0 || !a.isFree() || !b.isFree() {
				continue
			}
			likeness := p.likeness(a, b, pairLikeness)
			if likeness < pairLikeness {
				continue
			}
			score := p.scores[at+width+1] + gainOf(a, b, likeness)
			if score >= p.scores[at] {
				p.scores[at] = score
				p.likenesses[at] = likeness
			}
		}
	}
	for i, j := 0, 0; i < len(deleted) && j < len(inserted); {
		at := i*width + j
		switch {
		case p.likenesses[at] > 0:
			link(&deleted[i], &inserted[j], p.likenesses[at])
			i++
			j++
		case p.scores[at+1] > p.scores[at+width]:
			j++
		default:
			i++
		}
	}
}

// gainOf returns what linking two lines is worth. Its conversions round each product, so that no processor fuses one
// with the sum that follows and ranks differently.
func gainOf(a, b *row, likeness float32) float32 {
	gain := float32((likeness - neighbourLikeness) * float32(min(a.size, b.size, fullGainSize)))
	bothAtMargin := int(a.size) == len(a.Text) && len(a.Text) == len(b.Text)
	if a.key == b.key && bothAtMargin {
		return float32(gain * outermostBonus)
	}
	return gain
}

// pairNeighbours pairs free lines that stand right after, or right before, partners or the edge of the edit.
func (p *pairer) pairNeighbours(deleted, inserted []row) {
	for _, direction := range [...]int{down, up} {
		i, j := 0, 0
		if direction == up {
			i, j = len(deleted)-1, len(inserted)-1
		}
		for ; i >= 0 && i < len(deleted); i += direction {
			a := &deleted[i]
			if a.isFree() && j >= 0 && j < len(inserted) && inserted[j].isFree() {
				likeness := p.likeness(a, &inserted[j], neighbourLikeness)
				if likeness < neighbourLikeness && p.differInTypos(a, &inserted[j]) {
					likeness = markedLikeness
				}
				if likeness >= neighbourLikeness {
					link(a, &inserted[j], likeness)
				}
			}
			// The next line may try the neighbour of this one's partner, and no other.
			j = -1
			if a.partner != nil && a.partner.file == inserted[0].file {
				j = int(a.partner.number-inserted[0].number) + direction
			}
		}
	}
}

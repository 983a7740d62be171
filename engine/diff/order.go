package diff

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// settleOrder tells the partners that stayed in place from those that passed other lines, and leaves no line to be
// shown as both deleted and inserted in one place.
func (p *pairer) settleOrder(f *File, all rows) {
	deleted, inserted := all.deleted, all.inserted
	for first := 0; first < len(f.Edits); {
		// To pass a blank line is not to move, so edits with no more than that between them count as one.
		stretch := f.Edits[first]
		oldCount, newCount := stretch.Old.Count, stretch.New.Count
		for first++; first < len(f.Edits) && onlyBlankBetween(f, &f.Edits[first-1], &f.Edits[first]); first++ {
			oldCount += f.Edits[first].Old.Count
			newCount += f.Edits[first].New.Count
		}
		p.orderStretch(deleted[:oldCount], inserted[:newCount])
		deleted, inserted = deleted[oldCount:], inserted[newCount:]
	}
	for i := 0; i < len(all.deleted); {
		run := displacedRun(all.deleted[i:])
		if len(run) > 0 && isChance(f, all, i, run) {
			for k := range run {
				unlink(&run[k])
			}
		}
		i += max(len(run), 1)
	}
}

func onlyBlankBetween(f *File, above, below *Edit) bool {
	kept := f.Old[above.Old.End:below.Old.Start]
	isSlight := len(kept) > 0 && len(kept) <= maxPassedBytes && sizeOf(kept) == 0
	return isSlight && bytes.Count(kept, newline) == keptBetween(above, below)
}

// orderStretch keeps in place the heaviest chain of partners that do not cross, and displaces the others.
func (p *pairer) orderStretch(deleted, inserted []row) {
	p.x, p.y = p.x[:0], p.y[:0]
	var sources []int // The deleted row of each symbol in p.x, which is the index of its partner.
	crosses := false
	for i := range deleted {
		a := &deleted[i]
		b := a.counterpart()
		if b == nil || a.Move != nil {
			continue
		}
		j, ok := indexOf(inserted, b)
		if !ok && a.group != nil && a.group.isProven { // It stays in place, whichever lines were kept.
			continue
		}
		if !ok {
			a.setDisplaced(true)
			continue
		}
		crosses = crosses || len(p.x) > 0 && uint32(j) < p.x[len(p.x)-1]
		p.x = append(p.x, uint32(j))
		sources = append(sources, i)
	}
	if crosses {
		p.displaceCrossing(deleted, inserted, sources)
	}
	var i, j int
	for _, source := range slices.DeleteFunc(sources, func(i int) bool { return deleted[i].Displaced }) {
		target, _ := indexOf(inserted, deleted[source].counterpart())
		p.linkIdentical(deleted[i:source], inserted[j:target])
		i, j = source+1, target+1
	}
	p.linkIdentical(deleted[i:], inserted[j:])
}

func (p *pairer) displaceCrossing(deleted, inserted []row, sources []int) {
	for j := range inserted {
		p.y = append(p.y, uint32(j))
	}
	runs, _ := p.matcher.Align(p.x, p.y, func(j uint32) int {
		b := &inserted[j]
		switch {
		case b.group != nil:
			return stayingWeight * len(b.group.inserted)
		case b.partner != nil && b.size > 0 && bytes.Equal(b.Text, b.partner.Text):
			return stayingWeight
		}
		return 1
	}, stepsPerWord*(len(p.x)+len(p.y)))
	for _, source := range sources {
		deleted[source].setDisplaced(true)
	}
	for _, run := range runs {
		for _, source := range sources[run.X : run.X+run.Len] {
			deleted[source].setDisplaced(false)
		}
	}
}

// indexOf finds a row in a stretch of the rows of its side.
func indexOf(list []row, r *row) (index int, ok bool) {
	if len(list) == 0 || list[0].file != r.file {
		return 0, false
	}
	index = int(r.index - list[0].index)
	return index, index >= 0 && index < len(list)
}

// setDisplaced is for a deleted row and all that goes with it.
func (r *row) setDisplaced(displaced bool) {
	if r.group == nil {
		r.Displaced, r.partner.Displaced = displaced, displaced
		return
	}
	for _, side := range [...][]*row{r.group.deleted, r.group.inserted} {
		for _, member := range side {
			member.Displaced = displaced
		}
	}
}

// linkIdentical makes partners, in order, of the identical lines that have none in place.
func (p *pairer) linkIdentical(deleted, inserted []row) {
	if len(deleted) == 0 || len(inserted) == 0 {
		return
	}
	symbols := func(list []row, none uint32) []uint32 {
		out := make([]uint32, len(list))
		for i := range list {
			r := &list[i]
			out[i] = none
			if r.Move == nil && r.group == nil && (r.partner == nil || r.Displaced) {
				out[i] = token.Hash(r.Text) | 2
			}
		}
		return out
	}
	steps := stepsPerWord * (len(deleted) + len(inserted))
	runs, _ := p.matcher.Align(symbols(deleted, 0), symbols(inserted, 1), func(uint32) int { return 1 }, steps)
	for _, run := range runs { // Marking identical lines aligns nothing, so the runs last.
		for k := range run.Len {
			a, b := &deleted[run.X+k], &inserted[run.Y+k]
			if a.edit == b.edit && bytes.Equal(a.Text, b.Text) {
				unlink(a)
				unlink(b)
				link(a, b, 1)
				p.mark(a, b)
			}
		}
	}
}

// unlink leaves a row and its partner without one.
func unlink(r *row) {
	for _, side := range [...]*row{r, r.partner} {
		if side != nil {
			*side.Line = Line{Text: side.Text}
			side.partner = nil
			side.likeness = 0
			side.reworded = false
		}
	}
}

// displacedRun returns the deleted rows at the start that went to another place together, unedited.
func displacedRun(deleted []row) []row {
	n := 0
	for ; n < len(deleted); n++ {
		a := &deleted[n]
		if !a.Displaced || a.group != nil || a.key != a.partner.key {
			break
		}
		if n > 0 && (a.number != deleted[n-1].number+1 || a.partner.number != deleted[n-1].partner.number+1) {
			break
		}
	}
	return deleted[:n]
}

// isChance reports whether a run, from the at-th deleted row, is only common text that happens to stand in two places.
func isChance(f *File, all rows, at int, run []row) bool {
	var size int32
	var lone *row // Its one line that says anything.
	for k := range run {
		size += run[k].size
		if run[k].size < seedSize {
			continue
		}
		if lone != nil {
			return false
		}
		lone = &run[k]
	}
	first := run[0].partner
	amidDeleted := hasLooseNeighbour(all.deleted, at, len(run))
	amidInserted := hasLooseNeighbour(all.inserted, int(first.index), len(run))
	if lone == nil {
		says := bytes.ContainsFunc(run[0].Text, func(r rune) bool { return wordByte[min(r, 0x80)] })
		return !says || amidDeleted || amidInserted
	}
	content := token.Line(trimSpace(lone.Text))
	if amidDeleted && amidInserted && size < moveSize && !content.IsImport() {
		return true
	}
	isStock := size < stockSize || content.Opens() && size < moveSize
	return (amidDeleted || amidInserted) && (isStock || isCommonNearby(f, lone, content))
}

// hasLooseNeighbour reports whether count rows from the at-th are next to a line that is wholly deleted, or wholly new.
func hasLooseNeighbour(list []row, at, count int) bool {
	for _, i := range [...]int{at - 1, at + count} {
		if i >= 0 && i < len(list) && list[i].edit == list[at].edit && list[i].size > 0 && list[i].Change == Whole {
			return true
		}
	}
	return false
}

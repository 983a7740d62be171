package similar

import (
	"cmp"
	"math"
	"slices"

	"github.com/kindred-diff/kindred/engine/workers"
)

// A rank is a family with what decides its place.
type rank struct {
	*draft
	kind   Kind
	saving float64
}

// ranked puts the families in order. Lines that a better family has shown count less for those after it.
func ranked(drafts []*draft, root string) []rank {
	ranks := make([]rank, len(drafts))
	workers.Each(len(drafts), func(i int) { ranks[i] = rankOf(drafts[i], root) })
	inOrder := func(a, b rank) int {
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(b.saving, a.saving), compareDrafts(a.draft, b.draft))
	}
	slices.SortFunc(ranks, inOrder)
	shown := map[*File][]bool{} // By line of code.
	for i := range ranks {
		ranks[i].saving *= 1 - float64(shownDiscount*ranks[i].show(shown))
	}
	slices.SortFunc(ranks, inOrder)
	return ranks
}

// show marks the lines of all members, and returns the share of them that was marked already.
func (d *draft) show(shown map[*File][]bool) float64 {
	again, total := 0, 0
	for _, m := range d.members {
		if shown[m.file] == nil {
			shown[m.file] = make([]bool, len(m.file.lines))
		}
		s := m.file.lineSpan(m.Lines)
		for i := s.From; i < s.To; i++ {
			if shown[m.file][i] {
				again++
			}
			shown[m.file][i] = true
			total++
		}
	}
	return float64(again) / float64(max(total, 1))
}

func rankOf(d *draft, root string) rank {
	first := d.members[0]
	isWords := first.language().IsWords()
	// A line that is the same in two members is shared by moving it. Any other needs a parameter or a branch first.
	var mean, same, all float64
	others := d.members[1:min(len(d.members), 1+witnesses)]
	for _, m := range others {
		var own, theirs, both float64
		written := map[uint32]int{}
		for _, l := range first.lines() {
			written[l.hash]++
			own += l.work(isWords)
		}
		for _, l := range m.lines() {
			theirs += l.work(isWords)
			written[l.hash]--
			if written[l.hash] >= 0 {
				both += l.work(isWords)
			}
		}
		size := min(own, theirs)
		mean += (both + float64(alikeWork*d.similarity*d.similarity*(size-both))) / float64(len(others))
		same += both
		all += size
	}
	// Each further member adds less: dozens of small wrappers are less of a finding than one long copy.
	return rank{d, d.kind(same/max(all, 1), root), mean * math.Sqrt(float64(len(d.members)-1))}
}

// work is how much a line asks of those who maintain it, in symbols.
func (l line) work(isWords bool) float64 {
	switch {
	case isWords, l.traits&(decides|calls) != 0 && l.traits&isSentence == 0:
		return float64(l.symbols)
	case l.traits&(isListed|isSentence) != 0:
		return listedWork * float64(l.symbols)
	}
	return declaredWork * float64(l.symbols)
}

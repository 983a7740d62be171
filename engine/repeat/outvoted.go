package repeat

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/workers"
)

// unfoldOutvoted takes from each repeat the odd places that depart from a far more frequent one. Such a line may be a
// slip, which a lesser rule with holes happens to fit. Where most places depart, the lesser rule itself shows how.
// The repeats are in the order of their frequency.
func unfoldOutvoted(files []*diff.File, repeats []*Repeat) {
	rulesAt := countRules(repeats)
	index, indexed := ruleIndex{}, 0
	for _, r := range repeats {
		for ; len(repeats[indexed].Places) >= outvoting*len(r.Places); indexed++ {
			index.add(repeats[indexed])
		}
		if len(index) == 0 {
			continue
		}
		departures := make([][]meeting, len(r.Places))
		workers.EachWith(len(r.Places), func(c *comparison, i int) {
			p := r.Places[i]
			if p.Old.Count == 1 && p.New.Count == 1 && rulesAt.isSole(p) {
				meetings := c.meet(files[p.File], p, index)
				departures[i] = slices.DeleteFunc(meetings, func(m meeting) bool { return m.follows })
			}
		})
		var kept []Place
		for i, p := range r.Places {
			if len(departures[i]) == 0 {
				kept = append(kept, p)
			}
		}
		if len(kept) < leastPlaces || 2*len(kept) <= len(r.Places) {
			continue
		}
		r.Places = kept
		for _, m := range slices.Concat(departures...) {
			m.repeat.Departures = append(m.repeat.Departures, m.place)
		}
	}
}

// withoutSwaps drops each repeat that is a far more frequent one with its holes in another order. Swapped arguments are
// the likeliest slip of a sweep, and two such rules look alike. The repeats are in the order of their frequency.
func withoutSwaps(repeats []*Repeat) []*Repeat {
	rulesAt := countRules(repeats)
	isShared := func(p Place) bool { return !rulesAt.isSole(p) }
	mostPlaces := map[[2]string]int{} // By a rule, with the holes of its new side unnumbered.
	return slices.DeleteFunc(repeats, func(r *Repeat) bool {
		unnumbered := r.new.appendWith(nil, func(dst []byte, _ int) []byte { return append(dst, holeOpener...) })
		key := [2]string{r.Old, string(unnumbered)}
		mostPlaces[key] = max(mostPlaces[key], len(r.Places))
		return mostPlaces[key] >= outvoting*len(r.Places) && !slices.ContainsFunc(r.Places, isShared)
	})
}

type fileLine struct{ file, number int }

// ruleCounts say how many rules have a place at an old line of a file.
type ruleCounts map[fileLine]int

func countRules(repeats []*Repeat) ruleCounts {
	counts := ruleCounts{}
	for _, r := range repeats {
		for _, p := range r.Places {
			counts[fileLine{p.File, p.Old.Line}]++
		}
	}
	return counts
}

// isSole reports whether a place is the work of one rule, and so can be unfolded without a look at the others.
func (c ruleCounts) isSole(p Place) bool {
	return c[fileLine{p.File, p.Old.Line}] == 1
}

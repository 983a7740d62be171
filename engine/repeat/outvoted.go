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
	type line struct{ file, number int }
	rulesAt := map[line]int{}
	for _, r := range repeats {
		for _, p := range r.Places {
			rulesAt[line{p.File, p.Old.Line}]++
		}
	}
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
			if p.Old.Count == 1 && p.New.Count == 1 && rulesAt[line{p.File, p.Old.Line}] == 1 {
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

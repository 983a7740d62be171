package audit

import (
	"maps"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
)

var inLargeChange = &rule.Rule{Name: "large-change", Reason: "its commit is too large to be a fix"}

// queries returns those that are worth a search, in a fixed order.
func (h *History) queries() (queries []*query) {
	byChange := map[int]int{}
	for _, path := range slices.Sorted(maps.Keys(h.edited)) {
		for _, q := range h.edited[path].queries {
			queries = append(queries, q)
			byChange[q.change]++
		}
	}
	return slices.DeleteFunc(queries, func(q *query) bool {
		isInLarge := byChange[q.change] > tuned.MaxChangeQueries
		if isInLarge {
			h.Dismissed[inLargeChange]++
		}
		return isInLarge
	})
}

// followed returns, by change, the queries that found a few places.
func (h *History) followed() map[int][]*query {
	byChange := map[int][]*query{}
	for _, q := range h.index().queries {
		if q.isInIdiom() {
			h.Dismissed[match.InIdiom]++
		} else if len(q.hits) > 0 {
			byChange[q.change] = append(byChange[q.change], q)
		}
	}
	return byChange
}

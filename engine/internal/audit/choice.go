package audit

import (
	"maps"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
)

var inLargeChange = &rule.Rule{Name: "large-change", Reason: "its commit is too large to be a fix"}

// smallChanges returns the queries by change, without the changes that have more than so many.
func (h *History) smallChanges(queries []*query, most int) map[int][]*query {
	byChange := map[int][]*query{}
	for _, q := range queries {
		byChange[q.change] = append(byChange[q.change], q)
	}
	for change, own := range byChange {
		if len(own) > most {
			h.Dismissed[inLargeChange] += len(own)
			delete(byChange, change)
		}
	}
	return byChange
}

// queries returns those that are worth a search, in a fixed order.
func (h *History) queries() (queries []*query) {
	for _, path := range slices.Sorted(maps.Keys(h.edited)) {
		queries = append(queries, h.edited[path].queries...)
	}
	small := h.smallChanges(queries, tuned.MaxChangeQueries)
	return slices.DeleteFunc(queries, func(q *query) bool { return small[q.change] == nil })
}

// followed returns, by change, the queries that found a few places.
func (h *History) followed() map[int][]*query {
	var queries []*query
	for _, q := range h.index().queries {
		if q.isInIdiom() {
			h.Dismissed[match.InIdiom]++
		} else if len(q.hits) > 0 {
			queries = append(queries, q)
		}
	}
	return h.smallChanges(queries, tuned.MaxQueriesWithHits)
}

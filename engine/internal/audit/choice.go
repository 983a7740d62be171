package audit

import (
	"cmp"
	"maps"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/level"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

var (
	inLargeChange = &rule.Rule{Name: "large-change", Reason: "its commit is too large to be a fix"}
	inPort        = &rule.Rule{Name: "port", Reason: "its commit sets many copies apart, and so does that on purpose"}
	weakQuery     = &rule.Rule{Name: "weak-query", Reason: "others are likelier to have missed a twin"}
)

// A pastChange is the queries of one change that are to be followed.
type pastChange struct {
	number  int
	queries []*query
}

// queriesOfSmallChanges returns them in a fixed order.
func (h *History) queriesOfSmallChanges() []*query {
	var queries []*query
	counts := map[int]int{}
	for _, path := range slices.Sorted(maps.Keys(h.edited)) {
		for _, q := range h.edited[path].queries {
			queries = append(queries, q)
			counts[q.change]++
		}
	}
	for _, q := range queries {
		isTest, isText := level.OneIf(token.IsTestFile(q.path)), level.OneIf(q.language.Content() != token.Code)
		isBusy := level.OneIf(counts[q.change] > tuned.BusyChangeQueries)
		q.penalty = tuned.TestPenalty*isTest + tuned.TextPenalty*isText + tuned.BusyPenalty*isBusy
	}
	return h.without(inLargeChange, queries, func(q *query) bool { return counts[q.change] > tuned.MaxChangeQueries })
}

// without drops the queries that a rule applies to, and counts them.
func (h *History) without(r *rule.Rule, queries []*query, applies func(*query) bool) []*query {
	return slices.DeleteFunc(queries, func(q *query) bool {
		isDropped := applies(q)
		if isDropped {
			h.Dismissed[r]++
		}
		return isDropped
	})
}

// pastChanges returns those with a query that is worth following: a strong one, or else one of the best few.
func (h *History) pastChanges() []pastChange {
	queries := slices.DeleteFunc(slices.Clone(h.index().queries), func(q *query) bool { return len(q.hits) == 0 })
	queries = h.without(match.InIdiom, queries, (*query).isInIdiom)
	slices.SortStableFunc(queries, func(a, b *query) int { return cmp.Compare(b.strength(), a.strength()) })
	queries = withoutRepeats(queries)
	if len(queries) > tuned.QueriesFollowed {
		weakest := min(queries[tuned.QueriesFollowed-1].strength(), tuned.StrongQuery)
		queries = h.without(weakQuery, queries, func(q *query) bool { return q.strength() < weakest })
	}
	byNumber := map[int][]*query{}
	for _, q := range queries {
		byNumber[q.change] = append(byNumber[q.change], q)
	}
	var changes []pastChange
	for _, number := range slices.Sorted(maps.Keys(byNumber)) {
		if count := len(byNumber[number]); count > tuned.MaxQueriesWithHits {
			h.Dismissed[inPort] += count
		} else {
			changes = append(changes, pastChange{number, byNumber[number]})
		}
	}
	return changes
}

// withoutRepeats drops the queries that go only where earlier ones of their change go: the same edit, in another copy.
func withoutRepeats(queries []*query) []*query {
	type goal struct {
		change int
		path   string
		at     int32
	}
	isReached := map[goal]bool{}
	return slices.DeleteFunc(queries, func(q *query) bool {
		before := len(isReached)
		for _, s := range q.hits {
			isReached[goal{q.change, s.path, s.lines.From}] = true
		}
		return len(isReached) == before
	})
}

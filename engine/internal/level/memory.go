package level

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/rule"
)

// A Memory judges round after round, and weighs an update again only if something that it was weighed by has changed:
// its own text, the regions of its edits, or the edits in the files of those regions. The zero Memory is ready.
type Memory struct {
	revisions map[string]*edit.Revision // Of the last round.
	rulings   map[*edit.Update]rememberedRuling
}

type rememberedRuling struct {
	ruling
	sought []*edit.Edit // Those of the update's edits that were worth a search.
}

// Judge is as the function [Judge], with fixes for hints too.
func (m *Memory) Judge(r *match.Round, hasNewRegions func(*edit.Edit) bool) ([]Verdict, rule.Tally) {
	revised := revisedPaths(m.revisions, r.Change.Revisions)
	isStale := func(e *edit.Edit) bool {
		hasRegionIn := func(path string) bool { return r.Regions[e][path] != nil }
		return hasNewRegions(e) || slices.ContainsFunc(revised, hasRegionIn)
	}
	now := make(map[*edit.Update]rememberedRuling, len(r.Change.Updates))
	var open []*edit.Update
	for _, u := range r.Change.Updates {
		sought := slices.DeleteFunc(slices.Clone(u.Parts), func(e *edit.Edit) bool { return r.Regions[e] == nil })
		last, isKnown := m.rulings[u]
		if !isKnown || !slices.Equal(sought, last.sought) || slices.ContainsFunc(sought, isStale) {
			open = append(open, u)
		}
		now[u] = rememberedRuling{last.ruling, sought}
	}
	for i, fresh := range judgeEach(r, open, true) {
		now[open[i]] = rememberedRuling{fresh, now[open[i]].sought}
	}
	m.revisions, m.rulings = r.Change.Revisions, now

	all := make([]ruling, len(r.Change.Updates))
	for i, u := range r.Change.Updates {
		all[i] = now[u].ruling
	}
	return sum(all)
}

func revisedPaths(before, after map[string]*edit.Revision) (paths []string) {
	for path, r := range after {
		if before[path] != r {
			paths = append(paths, path)
		}
	}
	for path := range before {
		if after[path] == nil {
			paths = append(paths, path)
		}
	}
	return paths
}

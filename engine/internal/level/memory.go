package level

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/workers"
)

// A Memory judges round after round, and an update again only if its own text has changed, or its twins. The zero
// Memory is ready.
type Memory struct {
	revisions map[string]*edit.Revision // Of the last round.
	rulings   map[*edit.Update]rememberedRuling
}

type rememberedRuling struct {
	ruling
	sought []*edit.Edit // Those of the update's edits that were worth a search.
}

// Judge is as the function [Judge], with fixes for hints too. It must be called at each end of the index's rounds.
func (m *Memory) Judge(r *match.Round, index *match.Index) ([]Verdict, rule.Tally) {
	past, updates := index.Past(r, m.revisions), r.Change.Updates
	rulings, sought := make([]ruling, len(updates)), make([][]*edit.Edit, len(updates))
	workers.EachWith(len(updates), func(f *match.Finder, i int) {
		f.Round = r
		sought[i] = slices.DeleteFunc(slices.Clone(updates[i].Parts), func(e *edit.Edit) bool { return r.Regions[e] == nil })
		hasOtherTwins := func(e *edit.Edit) bool { return !f.HasSameTwins(e, past) }
		last := m.rulings[updates[i]]
		if slices.Equal(sought[i], last.sought) && !slices.ContainsFunc(sought[i], hasOtherTwins) {
			rulings[i] = last.ruling
		} else {
			rulings[i] = rulingOn(f, updates[i], true)
		}
	})
	m.revisions, m.rulings = r.Change.Revisions, make(map[*edit.Update]rememberedRuling, len(updates))
	for i, u := range updates {
		m.rulings[u] = rememberedRuling{rulings[i], sought[i]}
	}
	return sum(rulings)
}

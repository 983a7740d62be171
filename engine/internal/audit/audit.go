// Package audit finds the regions for many past changes in one pass over today's files, and has each change judged.
package audit

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/level"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
)

// A History is past changes, and the places in today's files that they may have missed. drift.Audit says how to use it.
type History struct {
	options match.Options
	index   func() *queryIndex

	mutex     sync.Mutex
	edited    map[string]*editedFile
	changed   map[int][]*editedFile // By change.
	languages map[*token.Language]bool
	Dismissed rule.Tally
}

// A PastEdit is a drift.PastEdit.
type PastEdit struct {
	Change, Line, Count int
	Old                 []byte
	Rewritten           bool
}

// New returns one that knows no change yet.
func New(options match.Options) *History {
	h := &History{
		options: options, edited: map[string]*editedFile{}, changed: map[int][]*editedFile{},
		languages: map[*token.Language]bool{}, Dismissed: rule.Tally{},
	}
	h.index = sync.OnceValue(func() *queryIndex { return newQueryIndex(h.edited, h.queries()) })
	return h
}

// Add tells of today's text of a file, and of its past edits.
func (h *History) Add(path string, src []byte, edits []PastEdit) {
	f := &editedFile{File: syntax.Parse(path, src, h.options.Languages), edits: map[int][]PastEdit{}}
	for _, e := range edits {
		f.edits[e.Change] = append(f.edits[e.Change], e)
	}
	for _, change := range slices.Sorted(maps.Keys(f.edits)) {
		inOrder := func(a, b PastEdit) int { return cmp.Or(a.Line-b.Line, a.Count-b.Count) }
		slices.SortStableFunc(f.edits[change], inOrder)
		f.queries = append(f.queries, f.queriesOf(f.edits[change])...)
	}
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.edited[path] = f
	for change := range f.edits {
		h.changed[change] = append(h.changed[change], f)
	}
	for _, q := range f.queries {
		h.languages[q.language] = true
	}
}

// Wants reports whether a file with this path could hold a twin.
func (h *History) Wants(path string) bool {
	own := h.options.Languages.ForFile(path, nil)
	for language := range h.languages {
		if own.MayHold(language) {
			return true
		}
	}
	return false
}

// Visit searches a file of UTF-8 text. It may keep src.
func (h *History) Visit(path string, src []byte) {
	var tokens code.File
	var whole func() *syntax.File
	if f := h.edited[path]; f != nil {
		tokens = f.File.File
		whole = func() *syntax.File { return f.File }
	} else {
		parser := code.NewParser()
		defer parser.Release()
		language := h.options.Languages.ForFile(path, src)
		tokens = parser.Parse(path, language, code.AsStored(language, src), false)
		whole = sync.OnceValue(func() *syntax.File { return syntax.ParseAs(path, src, language) })
	}
	hits := h.index().hitsIn(&tokens)
	h.mutex.Lock()
	defer h.mutex.Unlock()
	for _, s := range hits {
		s.file = whole
		s.query.hits = append(s.query.hits, s)
	}
}

// Judge calls found, from several goroutines, with the verdicts on each change that may have any.
func (h *History) Judge(fixHints bool, found func(change, of int, verdicts []level.Verdict)) {
	queries := h.followed()
	changes := slices.Sorted(maps.Keys(queries))
	workers.Each(len(changes), func(i int) {
		found(changes[i], len(changes), h.judge(changes[i], queries[changes[i]], fixHints))
	})
}

// judge runs a round for one change, with the regions that its queries found.
func (h *History) judge(change int, queries []*query, fixHints bool) []level.Verdict {
	r := match.Round{Options: h.options, Regions: match.Regions{}}
	var revisions []*edit.Revision
	for _, f := range h.changed[change] {
		if slices.ContainsFunc(queries, func(q *query) bool { return q.concerns(f) }) {
			revisions = append(revisions, f.revision(change))
		}
	}
	slices.SortFunc(revisions, func(a, b *edit.Revision) int { return cmp.Compare(a.New.Path, b.New.Path) })
	r.Change = edit.NewSet(revisions)
	for _, e := range r.Change.Edits {
		r.Regions[e] = regionsFor(e, queries)
	}
	verdicts, dismissed := level.Judge(&r, fixHints)
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.Dismissed.Add(r.Change.Dismissed)
	h.Dismissed.Add(dismissed)
	return verdicts
}

// regionsFor returns those of the queries at an edit, by path. The two may differ a little, as blocks can slide.
func regionsFor(e *edit.Edit, queries []*query) map[string][]match.Region {
	regions := map[string][]match.Region{}
	for _, q := range queries {
		if q.path != e.New.Path || e.New.Widened(q.edited, tuned.TwinSlack).Overlap(e.New.Widened(e.NewLines, 1)) == 0 {
			continue
		}
		for _, s := range q.hits {
			twin := s.file()
			within := twin.Widened(s.lines, tuned.TwinSlack)
			regions[s.path] = append(regions[s.path], match.Region{File: twin, Within: within})
		}
	}
	return regions
}

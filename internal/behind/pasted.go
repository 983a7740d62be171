package behind

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/snippet"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/cache"
	"github.com/kindred-diff/kindred/internal/source"
	"github.com/kindred-diff/kindred/internal/tree"
	"github.com/kindred-diff/kindred/internal/twins"
)

// A Paste is new code that is a near-copy of other code.
type Paste struct {
	Place, From    similar.Place
	Similarity     float64
	File, FromFile []byte // The texts that the places count in.
}

// A pasteSearch indexes the files that may hold a copy of the new code, and asks the index as a scan would.
type pasteSearch struct {
	tree      *Tree
	changed   *changed
	rules     source.Rules
	options   similar.Options
	queries   []*snippet.Query // They only rule files out.
	paths     []string         // Of the files with new code, in order.
	summaries twins.Summaries
	copies    *cache.Pack // Parsed files, by the keys of their summaries. One that the rules leave out is empty.

	mutex  sync.Mutex
	parsed map[string]*similar.File
	files  map[string]tree.File // Those that are parsed.
}

func newPasteSearch(c *changed, t *Tree) *pasteSearch {
	s := &pasteSearch{tree: t, changed: c, rules: source.ForCopies(t.Settings), options: t.Settings.Similar.Options()}
	s.options.Languages, s.options.Threshold = t.Languages, max(s.options.Threshold, leastAlike)
	s.parsed, s.files = map[string]*similar.File{}, map[string]tree.File{}
	byFile := make([][]*snippet.Query, len(c.list))
	workers.Each(len(c.list), func(i int) { byFile[i] = s.queriesOf(c.list[i]) })
	for i, queries := range byFile {
		if len(queries) > 0 {
			s.queries, s.paths = append(s.queries, queries...), append(s.paths, c.list[i].path)
		}
	}
	slices.Sort(s.paths)
	return s
}

// queriesOf returns one for the new lines of each function or block, if they are enough for a copy.
func (s *pasteSearch) queriesOf(changed *changedFile) (queries []*snippet.Query) {
	inserted := 0
	for _, e := range changed.Diff.Edits {
		inserted = max(inserted, e.New.Count)
	}
	if inserted < s.options.MinLines || s.rules.ByPath(changed.path) != "" {
		return nil
	}
	f := newFile(changed.path, changed.Diff.New, s.options.Languages)
	c := f.code()
	for k, u := range c.units {
		count, first, last := changed.newLines(int(c.tokens[u.First].Line), int(c.tokens[u.End-1].Line)+1)
		if count < s.options.MinLines || u.End-u.First < s.options.MinTokens {
			continue
		}
		lines := f.lines(first, last-first+1)
		query, err := snippet.NewQuery(c.languages[k], lines, s.options.Threshold, s.options.Languages)
		if err == nil { // Else it is too short or too long to be looked for.
			queries = append(queries, query)
		}
	}
	return queries
}

func (s *pasteSearch) isIdle() bool {
	return len(s.queries) == 0
}

// open opens the packs of the cache, and returns what saves them.
func (s *pasteSearch) open() (save func()) {
	if !s.isIdle() {
		settings := &s.tree.Settings
		s.summaries.Pack = cache.Open(settings.Cache, "summaries", s.tree.Project)
		s.summaries.Settings = settings.Fingerprint()
		s.copies = cache.Open(settings.Cache, "copies", s.tree.Project)
	}
	summaries, copies := s.summaries.Pack, s.copies
	return func() {
		summaries.Save()
		copies.Save()
	}
}

// forgetCache drops what was recalled, and goes on without the packs.
func (s *pasteSearch) forgetCache() {
	s.summaries.Pack, s.copies = nil, nil
	clear(s.parsed)
	clear(s.files)
}

// visitOf returns what is to be done with a file's bytes and text, or nil if they are not needed.
func (s *pasteSearch) visitOf(f tree.File) func(data, text []byte) {
	if s.isIdle() {
		return nil
	}
	record := s.summaries.Lookup(f)
	s.copies.Keep(record.Key)
	wants := func(q *snippet.Query) bool { return q.Wants(f.Name) }
	if !slices.ContainsFunc(s.queries, wants) || s.rules.ByPath(f.Name) != "" {
		return nil
	}
	_, hasNewCode := slices.BinarySearch(s.paths, f.Name)
	if passes, isKnown := record.Passes(s.mayMatch); isKnown && (!passes && !hasNewCode || s.recall(f, record.Key)) {
		return nil
	}
	return func(data, text []byte) {
		record.Identify(data)
		if !s.mayMatch(record.Summarize(data, text, s.options.Languages)) && !hasNewCode {
			return
		}
		if f.SetData(data); !s.recall(f, record.Key) {
			s.parse(f, text, record.Key)
		}
	}
}

func (s *pasteSearch) mayMatch(summary *snippet.Summary) bool {
	return summary != nil && slices.ContainsFunc(s.queries, func(q *snippet.Query) bool { return q.MayMatch(summary) })
}

// recall takes a parsed file from the cache, and reports whether it was there.
func (s *pasteSearch) recall(f tree.File, key cache.Key) bool {
	stored, ok := s.copies.Get(key)
	if !ok || len(stored) == 0 {
		return ok
	}
	parsed := new(similar.File)
	if parsed.UnmarshalBinary(stored) != nil {
		return false
	}
	s.add(f, parsed)
	return true
}

func (s *pasteSearch) parse(f tree.File, text []byte, key cache.Key) {
	if s.rules.ByFile(f.Name, text) != "" {
		s.copies.Put(key, nil)
		return
	}
	parsed := similar.Parse(f.Name, text, s.options)
	if s.add(f, parsed); s.copies != nil {
		stored, _ := parsed.MarshalBinary() // It cannot fail.
		s.copies.Put(key, stored)
	}
}

func (s *pasteSearch) add(f tree.File, parsed *similar.File) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.parsed[f.Name], s.files[f.Name] = parsed, f
}

// withTexts reads the files that the pastes stand in. It drops those that cannot be shown.
func (s *pasteSearch) withTexts(ctx context.Context, pasted []Paste) (shown []Paste, problems []error) {
	var paths []string
	for _, p := range pasted {
		paths = append(paths, p.Place.Path, p.From.Path)
	}
	paths = slices.Compact(slices.Sorted(slices.Values(paths)))
	files, texts := make([]tree.File, len(paths)), make([][]byte, len(paths))
	for i, path := range paths {
		files[i] = s.files[path]
	}
	problems = s.tree.read(ctx, files, func(i int, _, text []byte) { texts[i] = text })
	textOf := func(path string) []byte { return texts[sort.SearchStrings(paths, path)] }
	for _, p := range pasted {
		if p.File, p.FromFile = textOf(p.Place.Path), textOf(p.From.Path); p.File != nil && p.FromFile != nil {
			shown = append(shown, p)
		}
	}
	return shown, problems
}

// pasted returns the pastes without their texts.
func (s *pasteSearch) pasted() (pasted []Paste) {
	if s.isIdle() {
		return nil
	}
	var files []*similar.File
	for _, path := range slices.Sorted(maps.Keys(s.parsed)) {
		files = append(files, s.parsed[path])
	}
	index := similar.NewIndex(s.options).With(files, nil)
	var finder similar.Finder
	for _, path := range s.paths {
		for _, unit := range finder.Copies(index, path) {
			if paste, isPasted := s.changed.pasteOf(unit); isPasted {
				pasted = append(pasted, paste)
			}
		}
	}
	return pasted
}

// pasteOf returns a unit as a paste, without the texts, if it is new code and has an original.
func (c *changed) pasteOf(unit similar.Copies) (Paste, bool) {
	if unit.Language.Content() != token.Code || !c.isNew(unit.Place) {
		return Paste{}, false
	}
	from, ok := c.originalOf(unit)
	return Paste{Place: unit.Place, From: from.Place, Similarity: from.Similarity}, ok
}

func (c *changed) isNew(p similar.Place) bool {
	f := c.byPath[p.Path]
	if f == nil {
		return false
	}
	count, _, _ := f.newLines(p.Line, p.Line+p.Count)
	return float64(count) >= newShare*float64(p.Count)
}

// originalOf returns the best match in old code. Failing that, the first of several new copies stands for it.
func (c *changed) originalOf(unit similar.Copies) (similar.Match, bool) {
	i := slices.IndexFunc(unit.Matches, func(m similar.Match) bool { return !c.isNew(m.Place) })
	if i < 0 {
		i = slices.IndexFunc(unit.Matches, func(m similar.Match) bool {
			return cmp.Or(strings.Compare(m.Path, unit.Path), m.Line-unit.Line) < 0
		})
	}
	if i < 0 {
		return similar.Match{}, false
	}
	return unit.Matches[i], true
}

package workspace

import (
	"context"
	"slices"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/snippet"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/tree"
)

// IndexBefore returns the index of the folders as it would be without some of the Changes.
func (s *Snapshot) IndexBefore(changes []change.Pair) *similar.Index {
	var old []*similar.File
	var absent []string
	for _, c := range changes {
		if s.disk.useOf(c.Name(), c.Old.Data).copies {
			old = append(old, similar.Parse(c.Name(), c.Old.Data, s.disk.settings.Similar.Options()))
		} else {
			absent = append(absent, c.Name())
		}
	}
	now := s.indexes().inside[s.disk.similarOptions("")]
	return now.With(old, absent)
}

// Copies returns the functions and blocks of a file that have copies.
func (s *Snapshot) Copies(path string) []similar.Copies {
	index := s.indexes().outside
	if s.disk.folderOf(path) != nil {
		index = s.indexes().inside[s.disk.similarOptions(path)]
	}
	b := s.buffers[path]
	if b == nil {
		finder := similar.Finder{NoSketch: s.w.options.NoSketch}
		found := finder.Copies(index, path)
		s.w.count(finder.Stats)
		return found
	}
	b.finding.Lock()
	defer b.finding.Unlock()
	if b.foundIn != index {
		b.finder.NoSketch = s.w.options.NoSketch
		b.found = b.finder.Copies(index, path)
		b.foundIn = index
		s.w.mu.Lock()
		b.stats = b.finder.Stats
		s.w.mu.Unlock()
	}
	return b.found
}

// count adds what a search for copies has done to the total.
func (w *Workspace) count(stats similar.Stats) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.stats.Add(stats)
}

// Families returns the families of copies in the folders, and then those among the buffers outside. A family counts if
// it is one by the options of a folder that has a member.
func (s *Snapshot) Families(ctx context.Context) ([]similar.Family, error) {
	var all []similar.Family
	for _, options := range distinct(s.disk, s.disk.similarOptions) {
		families, err := s.familiesIn(ctx, s.indexes().inside[options])
		if err != nil {
			return nil, err
		}
		told := map[similar.Place]bool{}
		for _, family := range all {
			for _, member := range family.Members {
				told[member] = true
			}
		}
		isUntold := func(member similar.Place) bool {
			return !told[member] && s.disk.similarOptions(member.Path) == options
		}
		for _, family := range families {
			if slices.ContainsFunc(family.Members, isUntold) {
				all = append(all, family)
			}
		}
	}
	outside, err := s.familiesIn(ctx, s.indexes().outside)
	if err != nil {
		return nil, err
	}
	return append(all, outside...), nil
}

func (s *Snapshot) familiesIn(ctx context.Context, index *similar.Index) ([]similar.Family, error) {
	families, stats, err := index.Families(ctx)
	if err == nil {
		s.w.count(stats)
	}
	return families, err
}

func (s *Snapshot) withBuffers(under tree.Tree) tree.Tree {
	texts := make(map[string][]byte, len(s.buffers))
	for path, b := range s.buffers {
		texts[path] = b.text
	}
	return tree.Overlay{Under: under, Buffers: texts}
}

// Find returns the places most like a snippet in some language, the best first.
func (s *Snapshot) Find(ctx context.Context, language *token.Language, wanted []byte) ([]snippet.Match, error) {
	languages := s.disk.settings.Diff.Languages()
	query, err := snippet.NewQuery(language, base.WithLF(wanted), config.FindThreshold, languages)
	if err != nil {
		return nil, err
	}
	var likely tree.List
	for path, f := range s.disk.files {
		if query.Wants(path) && f.mayMatch(query, languages.ForFile(path, nil)) {
			likely = append(likely, tree.Lazy(path, func(int64) ([]byte, error) { return s.Text(path) }))
		}
	}
	files, err := s.withBuffers(likely).Files()
	if err != nil {
		return nil, err
	}
	found := make([][]snippet.Match, len(files))
	workers.Each(len(files), func(i int) {
		if ctx.Err() != nil {
			return
		}
		file := files[i]
		if err := file.Load(nil, int64(config.MaxSize)); err == nil { // A file that has just vanished has no matches.
			found[i] = query.Search(file.Name, file.Data)
		}
	})
	matches := slices.Concat(found...)
	snippet.Rank(matches)
	return matches, ctx.Err()
}

// mayMatch does not ask the summary of a notebook, which is of the file as it is stored.
func (f *file) mayMatch(query *snippet.Query, language *token.Language) bool {
	if f.summary == nil || language.IsNotebook() {
		return f.parsed != nil || f.summary != nil
	}
	return query.MayMatch(f.summary)
}

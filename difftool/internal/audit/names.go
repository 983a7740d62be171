package audit

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/tree"
)

// A removal is a definition that a commit, by its number, took from a file.
type removal struct {
	behind.Definition
	commit int
}

func (s *search) noteRemovals(commit int, path string, d *diff.File) {
	removed := behind.Removed(path, d, s.languages)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, definition := range removed {
		s.removals = append(s.removals, removal{definition, commit})
	}
}

// readDeletedFiles notes the definitions of the files that have no lineage, as they were when they went.
func (s *search) readDeletedFiles() {
	var files []tree.File
	var commits []int
	for number := sinceRange + 1; number < len(s.commits); number++ {
		for _, c := range s.commits[number].Changes {
			if f := tree.FromEntry(s.repo, c.Old); c.Status == 'D' && s.TakesFile(&f) && !s.lacks(f.ID) {
				files, commits = append(files, f), append(commits, number)
			}
		}
	}
	tree.Read(files, int64(s.Limit), maxReaders, func(i int, data []byte, err error) {
		if err != nil && s.Problem(&files[i], err) != nil {
			s.problems.add(s.commits[commits[i]].Short()+"^:"+files[i].Name, err)
		}
		if content, isCovered := s.Decode(data); isCovered {
			s.noteRemovals(commits[i], files[i].Name, compare(content, nil))
		}
	})
}

// staleNames returns the removed names that stand at HEAD, and the number of the last commit to remove each.
func (s *search) staleNames(settings config.Settings) (stale []behind.Stale, commits []int) {
	s.readDeletedFiles()
	slices.SortFunc(s.removals, func(a, b removal) int {
		return cmp.Or(a.commit-b.commit, strings.Compare(a.Removed.Path, b.Removed.Path), a.Removed.Line-b.Removed.Line)
	})
	var definitions []behind.Definition
	removedBy := map[string]int{}
	for _, r := range s.removals {
		if _, isKnown := removedBy[r.Name]; !isKnown {
			definitions, removedBy[r.Name] = append(definitions, r.Definition), r.commit
		}
	}
	wrote := func(name, path string, line int) bool { return s.lineages[path].writerOf(line) <= removedBy[name] }
	files := slices.DeleteFunc(slices.Clone(s.files), func(f tree.File) bool { return s.lacks(f.ID) })
	t := behind.TreeOf(s.repo, settings, tree.List(files))
	facts, _ := behind.FindStale(context.Background(), definitions, wrote, t) // Neither the list nor the context fails.
	for _, problem := range facts.Problems {
		s.problems.add("stale names", problem)
	}
	for _, one := range facts.Stale {
		commits = append(commits, removedBy[one.Name])
	}
	return facts.Stale, commits
}

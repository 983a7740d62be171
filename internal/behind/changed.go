package behind

import (
	"bytes"
	"slices"
	"sort"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/view"
)

// changed are the files of a change that a search covers.
type changed struct {
	list      []*changedFile
	byPath    map[string]*changedFile
	byFile    map[*change.File]*changedFile
	languages *token.Mapping
}

type changedFile struct {
	*change.File
	oldPath, path string // In the tree.
}

func changedFiles(v *view.View, t *Tree) *changed {
	c := &changed{byPath: map[string]*changedFile{}, byFile: map[*change.File]*changedFile{}, languages: t.Languages}
	for _, f := range v.Compared() {
		p := f.Pair
		p.Rename(func(name string) string { return t.Folder + name })
		if f.IsAside || !t.Scope.Takes(&p) || f.Binary || f.Language().IsNotebook() || f.Section != nil || f.IsGenerated() {
			continue
		}
		one := &changedFile{f, p.Old.Name, p.Name()}
		c.list, c.byPath[one.path], c.byFile[f] = append(c.list, one), one, one
	}
	return c
}

// removed returns the definitions that went from their files, each renamed one with how many uses went too.
func (c *changed) removed() []Definition {
	return c.withRenamedUses(c.removedFromEach(func(f *changedFile) []Definition { return f.removed(c.languages) }))
}

func (c *changed) removedFromEach(removedFrom func(*changedFile) []Definition) [][]Definition {
	byFile := make([][]Definition, len(c.list))
	workers.Each(len(c.list), func(i int) {
		if f := c.list[i]; f.Status != change.Copied {
			byFile[i] = removedFrom(f)
		}
	})
	return byFile
}

func (c *changed) withRenamedUses(byFile [][]Definition) []Definition {
	removed := slices.Concat(byFile...)
	var names wordSet
	for _, d := range removed {
		names.add(d.Name)
	}
	dropped := map[string]int{}
	for _, f := range c.list {
		for _, e := range f.Diff.Edits {
			names.count(f.Diff.Old[e.Old.Start:e.Old.End], dropped, 1)
			names.count(f.Diff.New[e.New.Start:e.New.End], dropped, -1)
		}
	}
	for _, d := range removed {
		dropped[d.Name]--
	}
	next := 0
	for k, definitions := range byFile {
		for _, d := range definitions {
			if line := c.list[k].DeletedLine(d.Removed.Line); line != nil && line.Change == diff.Edited {
				removed[next].renamedUses = dropped[d.Name]
			}
			next++
		}
	}
	return removed
}

// removed leaves out what the new text defines too, as an edited signature does: that needs no search.
func (f *changedFile) removed(languages *token.Mapping) []Definition {
	removed := Removed(f.oldPath, f.Diff, languages)
	if len(removed) == 0 {
		return nil
	}
	after := newFile(f.path, f.Diff.New, languages).code()
	kept := map[string]bool{}
	for i := range after.definitions() {
		kept[after.word(i)] = true
	}
	return slices.DeleteFunc(removed, func(d Definition) bool { return kept[d.Name] })
}

// editAt returns the edit that wrote a line of a file, or nil.
func (c *changed) editAt(path string, line int) *diff.Edit {
	f := c.byPath[path]
	if f == nil {
		return nil
	}
	edits := f.Diff.Edits
	i := sort.Search(len(edits), func(i int) bool { return edits[i].New.Line+edits[i].New.Count > line })
	if i == len(edits) || edits[i].New.Line > line {
		return nil
	}
	return &edits[i]
}

// wrote reports whether the change put a name on a line, and did not just edit or move a line that had it.
func (c *changed) wrote(name, path string, line int) bool {
	e := c.editAt(path, line)
	if e == nil {
		return false
	}
	f := c.byPath[path]
	isMoved := f.InsertedLine(line) != nil && f.InsertedLine(line).Change == diff.Same
	return !isMoved && !bytes.Contains(f.Diff.Old[e.Old.Start:e.Old.End], []byte(name))
}

// newLines counts those of some lines that come from no old line, and tells the first and the last.
func (f *changedFile) newLines(from, to int) (count, first, last int) {
	for number := from; number < to; number++ {
		if line := f.InsertedLine(number); line != nil && line.Change == diff.Whole {
			if count == 0 {
				first = number
			}
			count, last = count+1, number
		}
	}
	return count, first, last
}

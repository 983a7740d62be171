package report

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/text"
)

const (
	// How much of a family a terminal shows: lines of its core, lines in which a member departs, and members with
	// those.
	coreRows, departingRows, detailedMembers = 8, 4, 6
)

// Families are families of copies, each with its core.
type Families struct {
	list  []family
	whole bool // Every line is shown.
}

type family struct {
	similar.Family
	excerpts []excerpt
	core     similar.Core
}

// NewFamilies finds the core of each family. It calls read, concurrently, once for each file.
func NewFamilies(ctx context.Context, list []similar.Family, read func(path string) []byte,
	languages *token.Mapping) *Families {
	f := &Families{list: make([]family, len(list))}
	type member struct{ family, index int }
	var paths []string
	byPath := map[string][]member{}
	for i, one := range list {
		f.list[i] = family{Family: one, excerpts: make([]excerpt, len(one.Members))}
		for k, place := range one.Members {
			if byPath[place.Path] == nil {
				paths = append(paths, place.Path)
			}
			byPath[place.Path] = append(byPath[place.Path], member{i, k})
		}
	}
	workers.Each(len(paths), func(i int) {
		file := readDocument(paths[i], read(paths[i]), languages)
		for _, m := range byPath[paths[i]] {
			f.list[m.family].excerpts[m.index] = file.excerpt(list[m.family].Members[m.index])
		}
	})
	workers.Each(len(list), func(i int) {
		var excerpts []similar.Excerpt
		for _, e := range f.list[i].excerpts {
			excerpts = append(excerpts, e.Excerpt)
		}
		f.list[i].core, _ = similar.Common(ctx, excerpts) // Cut short, it is still a core, marked as not exact.
	})
	return f
}

// WholeFiles returns files as one family, whose similarity is the share of their lines that are in its core.
func WholeFiles(ctx context.Context, files []similar.Place, read func(path string) []byte,
	languages *token.Mapping) *Families {
	f := NewFamilies(ctx, []similar.Family{{ID: "common", Similarity: 1, Members: files}}, read, languages)
	one := &f.list[0]
	whole := slices.DeleteFunc(slices.Clone(one.core.Shared), func(line int) bool {
		_, departs := slices.BinarySearch(one.core.Departs[0], line)
		return departs
	})
	shared, departing := len(files)*len(whole), len(slices.Concat(one.core.Departs...))
	f.whole = true
	if departing > 0 {
		one.Similarity = float64(shared) / float64(shared+departing)
	}
	return f
}

// Len returns the number of families.
func (f *Families) Len() int {
	return len(f.list)
}

// Departs reports whether any member departs from its family's core.
func (f *Families) Departs() bool {
	return slices.ContainsFunc(f.list, func(one family) bool {
		return slices.ContainsFunc(one.core.Departs, func(lines []int) bool { return len(lines) > 0 })
	})
}

// kind is empty unless a scan has judged the family.
func (one *family) kind() string {
	isNoTest := func(p similar.Place) bool {
		if !filepath.IsLocal(p.Path) { // The folders above a project say nothing of its files.
			return !token.IsTestFile(filepath.Base(p.Path))
		}
		return !token.IsTestFile(p.Path)
	}
	switch {
	case one.Language == nil:
		return ""
	case one.Kind == similar.Code && !slices.ContainsFunc(one.Members, isNoTest):
		return "test"
	}
	return one.Kind.String()
}

func (f *Families) summary() string {
	places := 0
	for _, one := range f.list {
		places += len(one.Members)
	}
	families := text.Count(len(f.list), "family", "families")
	return fmt.Sprintf("%s with %s", families, text.Count(places, "member", "members"))
}

func (f *Families) card(i int, onPage bool) card {
	one := &f.list[i]
	c := card{title: fmt.Sprintf("%d copies, %s alike", len(one.Members), text.Percent(one.Similarity)), detail: one.ID}
	kind := one.kind()
	if kind != "" && kind != similar.Code.String() {
		c.title += " (" + kind + ")"
	}
	if f.whole {
		c = card{title: fmt.Sprintf("%d files, %s in common", len(one.Members), text.Percent(one.Similarity))}
	}
	if !onPage {
		core := one.corePanel(f.most(coreRows))
		switch {
		case len(core.rows) == 0 && f.whole:
			core.before = "all share nothing"
		case len(core.rows) == 0: // What they share is in comments or strings, or each shares it with only some others.
			core.before = "alike, but no token is the very same in all"
		case !one.core.Exact:
			core.before = "all share at least:"
		}
		c.panels = append(c.panels, core)
	}
	var aligned [][]row
	if onPage {
		for k := range one.Members {
			aligned = append(aligned, one.rows(k))
		}
		align(aligned)
		markWords(aligned)
		c.isAligned, c.kind = true, kind
	}
	for k, place := range one.Members {
		p := panel{place: place, after: place.Name}
		switch {
		case k < len(aligned):
			p.rows = aligned[k]
		case !onPage && k < f.most(detailedMembers):
			p.rows, p.omitted = one.departures(k, f.most(departingRows))
		}
		c.panels = append(c.panels, p)
	}
	return c
}

func (f *Families) most(usual int) int {
	if f.whole {
		return 1 << 30
	}
	return usual
}

// rows returns all lines of a member, marked where it departs from the core.
func (one *family) rows(member int) []row {
	rows := one.excerpts[member].rows()
	for k, line := range one.core.Departs[member] {
		rows[line] = rows[line].marked(style.Moved, '~', one.core.Words[member][k])
	}
	return rows
}

// departures returns the first lines in which a member departs, and how many more there are.
func (one *family) departures(member, most int) (rows []row, omitted int) {
	lines := one.core.Departs[member]
	if len(lines) > most+1 {
		lines, omitted = lines[:most], len(lines)-most
	}
	if len(lines) == 0 {
		return nil, 0
	}
	head := one.excerpts[member]
	head.Text = firstLines(head.Text, lines[len(lines)-1]+1)
	all := head.rows()
	for k, line := range lines {
		rows = append(rows, all[line].marked(style.Moved, '~', one.core.Words[member][k]))
	}
	return rows, omitted
}

// corePanel returns the first lines of the core. It leaves the others out, unless saying so takes as much room as they
// do.
func (one *family) corePanel(most int) panel {
	core := one.coreText()
	p := panel{before: "all share:"}
	if count := len(one.core.Shared); count > most+1 {
		core, p.omitted = firstLines(core, most), count-most
	}
	p.rows = rowsIn(one.excerpts[0].Language, core)
	return p
}

// firstLines spares the colouring of lines that are not shown.
func firstLines(all []byte, count int) []byte {
	end := 0
	for line := range bytes.Lines(all) {
		if count == 0 {
			break
		}
		end += len(line)
		count--
	}
	return all[:end]
}

// coreText returns the first member's share of the core, with an ellipsis for each stretch in which members differ.
func (one *family) coreText() []byte {
	core := make([]byte, 0, len(one.excerpts[0].Text))
	first := text.IndexLines(one.excerpts[0].Text)
	for _, line := range one.core.Shared {
		content := bytes.TrimRight(first.Slice(line, line+1), "\r\n")
		done := 0
		if k, departs := slices.BinarySearch(one.core.Departs[0], line); departs {
			for _, span := range one.core.Words[0][k] {
				core = append(core, content[done:span.Start]...)
				core = append(core, "…"...)
				done = span.End
			}
		}
		core = append(core, content[done:]...)
		core = append(core, '\n')
	}
	return core
}

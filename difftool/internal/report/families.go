package report

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/parallel"
)

const (
	// How much of a family a terminal shows: lines of its core, lines in which a member departs, and members with those.
	coreRows, departingRows, detailedMembers = 8, 4, 6
	// A page shows this many members side by side, and names the rest.
	membersOnPage = 12
)

// Families are families of copies, each with its core.
type Families struct {
	list  []family
	whole bool // Every line is shown.
}

type family struct {
	similar.Family
	excerpts []similar.Excerpt
	core     similar.Core
}

// NewFamilies finds the core of each family. It calls read, concurrently, once for each file.
func NewFamilies(ctx context.Context, list []similar.Family, read func(path string) []byte) *Families {
	f := &Families{list: make([]family, len(list))}
	type member struct{ family, index int }
	var paths []string
	byPath := map[string][]member{}
	for i, one := range list {
		f.list[i] = family{Family: one, excerpts: make([]similar.Excerpt, len(one.Members))}
		for k, place := range one.Members {
			if byPath[place.Path] == nil {
				paths = append(paths, place.Path)
			}
			byPath[place.Path] = append(byPath[place.Path], member{i, k})
		}
	}
	parallel.Each(len(paths), func(i int) {
		index := indexLines(read(paths[i]))
		for _, m := range byPath[paths[i]] {
			place := list[m.family].Members[m.index]
			f.list[m.family].excerpts[m.index] = similar.Excerpt{Path: place.Path, Text: bytes.Clone(index.lines(place.Line, place.Line+place.Count))}
		}
	})
	parallel.Each(len(list), func(i int) {
		f.list[i].core, _ = similar.Common(ctx, f.list[i].excerpts) // Cut short, it is still a core, marked as not exact.
	})
	return f
}

// WholeFiles returns files as one family, whose similarity is the share of their lines that are in its core.
func WholeFiles(ctx context.Context, files []similar.Place, read func(path string) []byte) *Families {
	f := NewFamilies(ctx, []similar.Family{{ID: "common", Similarity: 1, Members: files}}, read)
	one := &f.list[0]
	shared, departing := len(files)*len(one.core.Shared), len(slices.Concat(one.core.Departs...))
	if f.whole = true; departing > 0 {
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

type familyJSON struct {
	ID         string       `json:"id"`
	Similarity float64      `json:"similarity"`
	Members    []memberJSON `json:"members"`
	Core       []string     `json:"core"`
	Exact      bool         `json:"exact"`
}

type memberJSON struct {
	change.PlaceJSON
	Name    string `json:"name,omitempty"`
	Departs []int  `json:"departs"`
}

// JSON returns the families in the shape that they have in JSON.
func (f *Families) JSON() any {
	all := make([]familyJSON, len(f.list))
	for i, one := range f.list {
		out := familyJSON{one.ID, rounded(one.Similarity), nil, make([]string, len(one.core.Shared)), one.core.Exact}
		first := indexLines(one.excerpts[0].Text)
		for k, line := range one.core.Shared {
			out.Core[k] = string(bytes.TrimRight(first.lines(line, line+1), "\r\n"))
		}
		for k, place := range one.Members {
			departs := make([]int, len(one.core.Departs[k]))
			for n, line := range one.core.Departs[k] {
				departs[n] = place.Line + line + 1
			}
			out.Members = append(out.Members, memberJSON{placeJSON(place), place.Name, departs})
		}
		all[i] = out
	}
	return struct {
		Version  int          `json:"version"`
		Families []familyJSON `json:"families"`
	}{1, all}
}

func (f *Families) summary() string {
	places := 0
	for _, one := range f.list {
		places += len(one.Members)
	}
	return fmt.Sprintf("%s with %s", count(len(f.list), "family", "families"), count(places, "member", "members"))
}

func (f *Families) card(i int, onPage bool) card {
	one := &f.list[i]
	c := card{title: fmt.Sprintf("%d copies, %s alike", len(one.Members), percent(one.Similarity)), detail: one.ID}
	if f.whole {
		c = card{title: fmt.Sprintf("%d files, %s in common", len(one.Members), percent(one.Similarity))}
	}
	if !onPage {
		core := panel{before: "all share " + count(len(one.core.Shared), "line", "lines")}
		if !one.core.Exact {
			core.before += " or more (the search was cut short)"
		}
		core.rows, core.omitted = one.rows(0, one.core.Shared, f.most(coreRows))
		c.panels = append(c.panels, core)
	}
	for k, place := range one.Members {
		p, departs := panel{place: place, after: place.Name}, one.core.Departs[k]
		switch {
		case onPage && k < f.most(membersOnPage):
			p.rows = rowsOf(place.Path, one.excerpts[k].Text, place.Line)
			for _, line := range departs {
				p.rows[line].tint, p.rows[line].sign = style.Moved, '~'
			}
		case !onPage && k < f.most(detailedMembers):
			p.rows, p.omitted = one.rows(k, departs, f.most(departingRows))
			for n := range p.rows {
				p.rows[n].tint, p.rows[n].sign = style.Moved, '~'
			}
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

// rows returns up to most of some lines of a member, and how many more there are.
func (one *family) rows(member int, lines []int, most int) (rows []row, omitted int) {
	if len(lines) > most+1 { // Saying that one line is left out takes as much room as showing it.
		lines, omitted = lines[:most], len(lines)-most
	}
	if len(lines) == 0 {
		return nil, 0
	}
	place := one.Members[member]
	all := rowsOf(place.Path, one.excerpts[member].Text, place.Line)
	for _, line := range lines {
		rows = append(rows, all[line])
	}
	return rows, omitted
}

func (f *Families) results() []sarifResult {
	var results []sarifResult
	for _, one := range f.list {
		others := one.Members[1:]
		message := fmt.Sprintf("This code has %s, %s alike: %s", count(len(others), "near-copy", "near-copies"), percent(one.Similarity), label(others[0]))
		if len(others) > 1 {
			message += fmt.Sprintf(" and %d more", len(others)-1)
		}
		result := newResult(ruleSimilar, message+".", one.Members[0], others, "A copy")
		result.PartialFingerprints = map[string]string{"family/v1": one.ID}
		results = append(results, result)
	}
	return results
}

package report

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/text"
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
	workers.Each(len(paths), func(i int) {
		index := text.IndexLines(read(paths[i]))
		for _, m := range byPath[paths[i]] {
			place := list[m.family].Members[m.index]
			f.list[m.family].excerpts[m.index] = similar.Excerpt{Path: place.Path, Text: bytes.Clone(index.Slice(place.Line, place.Line+place.Count))}
		}
	})
	workers.Each(len(list), func(i int) {
		f.list[i].core, _ = similar.Common(ctx, f.list[i].excerpts) // Cut short, it is still a core, marked as not exact.
	})
	return f
}

// WholeFiles returns files as one family, whose similarity is the share of their lines that are in its core.
func WholeFiles(ctx context.Context, files []similar.Place, read func(path string) []byte) *Families {
	f := NewFamilies(ctx, []similar.Family{{ID: "common", Similarity: 1, Members: files}}, read)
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

type familyJSON struct {
	ID         string       `json:"id"`
	Similarity float64      `json:"similarity"`
	Members    []memberJSON `json:"members"`
	Core       []string     `json:"core"`
	Exact      bool         `json:"exact"`
}

type memberJSON struct {
	jsonout.Place
	Name    string `json:"name,omitempty"`
	Departs []int  `json:"departs"`
}

// JSON returns the families in the shape that they have in JSON.
func (f *Families) JSON() any {
	all := make([]familyJSON, len(f.list))
	for i, one := range f.list {
		out := familyJSON{one.ID, rounded(one.Similarity), nil, []string{}, one.core.Exact}
		for line := range bytes.Lines(one.coreText()) {
			out.Core = append(out.Core, string(line[:len(line)-1]))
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
	return fmt.Sprintf("%s with %s", text.Count(len(f.list), "family", "families"), text.Count(places, "member", "members"))
}

func (f *Families) card(i int, onPage bool) card {
	one := &f.list[i]
	c := card{title: fmt.Sprintf("%d copies, %s alike", len(one.Members), text.Percent(one.Similarity)), detail: one.ID}
	if f.whole {
		c = card{title: fmt.Sprintf("%d files, %s in common", len(one.Members), text.Percent(one.Similarity))}
	}
	if !onPage {
		core := panel{before: "all share:", rows: one.coreRows()}
		if len(core.rows) == 0 {
			core.before = "all share nothing"
		} else if !one.core.Exact {
			core.before = "all share at least:"
		}
		c.panels = append(c.panels, core.cut(f.most(coreRows)))
	}
	for k, place := range one.Members {
		p := panel{place: place, after: place.Name}
		switch {
		case onPage && k < f.most(membersOnPage):
			p.rows = one.rows(k)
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
	place := one.Members[member]
	rows := rowsOf(place.Path, one.excerpts[member].Text, place.Line)
	for k, line := range one.core.Departs[member] {
		rows[line] = rows[line].marked(style.Moved, '~', one.core.Words[member][k])
	}
	return rows
}

// departures returns the first lines in which a member departs, and how many more there are.
func (one *family) departures(member, most int) (rows []row, omitted int) {
	lines, place := one.core.Departs[member], one.Members[member]
	if len(lines) > most+1 {
		lines, omitted = lines[:most], len(lines)-most
	}
	if len(lines) == 0 {
		return nil, 0
	}
	all := rowsOf(place.Path, text.IndexLines(one.excerpts[member].Text).Slice(0, lines[len(lines)-1]+1), place.Line)
	for k, line := range lines {
		rows = append(rows, all[line].marked(style.Moved, '~', one.core.Words[member][k]))
	}
	return rows, omitted
}

// coreText returns the first member's share of the core, with an ellipsis for each stretch in which members differ.
func (one *family) coreText() []byte {
	var core []byte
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

func (one *family) coreRows() []row {
	rows := rowsOf(one.Members[0].Path, one.coreText(), 0)
	for i := range rows {
		rows[i].number = 0
	}
	return rows
}

func (f *Families) results() []sarifResult {
	var results []sarifResult
	for _, one := range f.list {
		others := one.Members[1:]
		message := fmt.Sprintf("This code has %s, %s alike: %s", text.Count(len(others), "near-copy", "near-copies"), text.Percent(one.Similarity), label(others[0]))
		if len(others) > 1 {
			message += fmt.Sprintf(" and %d more", len(others)-1)
		}
		result := newResult(ruleSimilar, message+".", one.Members[0], others, "A copy")
		result.PartialFingerprints = map[string]string{"family/v1": one.ID}
		results = append(results, result)
	}
	return results
}

package report

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/text"
)

// A twin is shown with this many lines around it.
const twinContext = 2

// shortCommit is enough digits for the largest repositories.
const shortCommit = 12

// gapRow stands for lines that are not shown.
var gapRow = row{sign: '⋯'}

// byEdit gives each drift to the first group that has one of its edits.
func byEdit(list []Drift) [][]*Drift {
	type edit struct {
		commit     string
		changed    drift.Place
		isDeclared bool
	}
	var groups [][]*Drift
	groupOf := map[edit]int{}
	for i := range list {
		one, group := &list[i], len(groups)
		for _, e := range one.Edits {
			if known, ok := groupOf[edit{one.Commit, e.Changed, one.Declared}]; ok {
				group = min(group, known)
			}
		}
		if group == len(groups) {
			groups = append(groups, nil)
		}
		groups[group] = append(groups[group], one)
		for _, e := range one.Edits {
			groupOf[edit{one.Commit, e.Changed, one.Declared}] = group
		}
	}
	return groups
}

func (d *Drifts) card(i int, _ bool) card {
	if i >= len(d.groups) {
		return faultCard(d.broken[i-len(d.groups)])
	}
	group := d.groups[i]
	c := heading(group)
	if group[0].Declared {
		c = declaredHeading(group)
	}
	c.panels = []panel{changedPanel(group, d.languageOf(group[0]))}
	for _, one := range group {
		p := d.twinPanel(one)
		if one.Declared {
			p = declaredPanel(p, one)
		} else if len(group) > 1 {
			p.after = "(" + text.Percent(one.Similarity) + " alike) " + p.after
		}
		if c.isWarning && one.Level == drift.Hint && !one.Declared {
			p.before = "and maybe (a hint) not"
		}
		c.panels = append(c.panels, p)
	}
	return c
}

// heading returns a card without panels.
func heading(group []*Drift) card {
	warnings := 0
	for _, one := range group {
		if one.Level == drift.Warning {
			warnings++
		}
	}
	whom := func(count int) string {
		if count == 1 {
			return "its twin"
		}
		return fmt.Sprintf("%d twins", count)
	}
	c := card{title: "An edit may have missed " + whom(warnings), isWarning: warnings > 0}
	if warnings == 0 {
		c.title = "Hint: an edit may have missed " + whom(len(group))
	} else if warnings < len(group) {
		c.title += fmt.Sprintf(", and maybe %d more", len(group)-warnings)
	}
	if len(group) == 1 {
		c.detail = "surroundings " + text.Percent(group[0].Similarity) + " alike"
	}
	return c
}

// languageOf returns that of the twin's lines, which in a component is not the file's.
func (d *Drifts) languageOf(one *Drift) *token.Language {
	file := d.files[one.Twin.Path].document()
	if file.language.IsNotebook() {
		return file.language
	}
	_, language := file.Excerpt(one.Twin.Line, one.Twin.Count)
	return language
}

// changedPanel shows each edit that any of the twins lacks.
func changedPanel(group []*Drift, language *token.Language) panel {
	var edits []drift.Edit
	for _, one := range group {
		edits = append(edits, one.Edits...)
	}
	slices.SortStableFunc(edits, func(a, b drift.Edit) int { return cmp.Compare(a.Changed.Line, b.Changed.Line) })
	first := group[0]
	p := panel{before: "you changed", place: similar.Place(edits[0].Changed)}
	if first.Commit != "" {
		p.before = shortened(first.Commit) + " changed"
		p.notes = []string{"subject: " + first.Subject}
	}
	var places []drift.Place
	for k, e := range edits {
		places = append(places, e.Changed)
		if k > 0 && shareLines(edits[k-1], e) {
			continue
		}
		if k > 0 {
			p.rows = append(p.rows, gapRow)
		}
		p.rows = append(p.rows, editRows(language, e.Before, e.After, -1)...)
	}
	p.after = otherLines(edits[0].Changed, places)
	return p
}

func shortened(commit string) string {
	return commit[:min(len(commit), shortCommit)]
}

// shareLines reports whether two edits, in order, were cut from the same changed lines.
func shareLines(a, b drift.Edit) bool {
	isNear := b.Changed.Line-a.Changed.Line < max(bytes.Count(a.After, []byte("\n")), 1)
	return isNear && bytes.Equal(a.Before, b.Before) && bytes.Equal(a.After, b.After)
}

// otherLines names the places, which are in order, that begin outside the one in a heading.
func otherLines(named drift.Place, places []drift.Place) string {
	var lines []string
	for _, p := range places {
		if p.Line < named.Line || p.Line >= named.Line+max(named.Count, 1) {
			lines = append(lines, strconv.Itoa(p.Line+1))
		}
	}
	lines = slices.Compact(lines)
	switch len(lines) {
	case 0:
		return ""
	case 1:
		return "and line " + lines[0]
	}
	return "and lines " + strings.Join(lines, ", ")
}

func (d *Drifts) twinPanel(one *Drift) panel {
	file := d.files[one.Twin.Path]
	p := panel{before: "but not", place: similar.Place(one.Twin), after: "where the same edit would be:"}
	hunks := one.Fixes
	if len(hunks) == 0 {
		p.after, hunks = "which has:", untouched(file, one.Edits)
	}
	p.rows = hunkRows(file, d.languageOf(one), hunks)
	p.notes = []string{"why: " + strings.Join(one.Reasons, "; ")}
	if _, err := file.Patch(one.Finding); err != nil {
		p.notes = append(p.notes, "no patch: "+err.Error())
	}
	command := "drift"
	if one.Commit != "" {
		command = "audit"
	}
	p.notes = append(p.notes, "id: "+one.ID+", for kindred "+command+" --dismiss")
	return p
}

// untouched returns hunks that leave the twin's lines as they are.
func untouched(file twinFile, edits []drift.Edit) []drift.Fix {
	var hunks []drift.Fix
	done := 0
	for _, e := range edits {
		from, to := max(e.Twin.Line, done), e.Twin.Line+e.Twin.Count
		if from < to {
			hunks = append(hunks, drift.Fix{Line: from, Count: to - from, Text: file.Slice(from, to)})
			done = to
		}
	}
	return hunks
}

// hunkRows shows hunks, which are in order, among the lines around them.
func hunkRows(file twinFile, language *token.Language, hunks []drift.Fix) []row {
	var rows []row
	keep := func(from, to int) { rows = append(rows, rowsOf(language, file.Slice(from, to), from)...) }
	if len(hunks) == 0 {
		return nil
	}
	done := max(hunks[0].Line-twinContext, 0)
	for _, h := range hunks {
		if h.Line-done > 2*twinContext+1 {
			keep(done, done+twinContext)
			rows = append(rows, gapRow)
			done = h.Line - twinContext
		}
		keep(done, h.Line)
		done = h.Line + h.Count
		rows = append(rows, editRows(language, file.Slice(h.Line, done), h.Text, h.Line)...)
	}
	keep(done, done+twinContext)
	return rows
}

// editRows shows lines before and after an edit, with the changed words. The old lines are numbered from line, unless
// that is negative.
func editRows(language *token.Language, before, after []byte, line int) []row {
	f := diff.Compare(before, after, diff.Options{})
	diff.Explain([]*diff.File{f})
	oldRows, newRows := rowsOf(language, before, line), rowsOf(language, after, 0)
	var rows []row
	done := 0
	for _, edit := range f.Edits {
		rows = append(rows, oldRows[done:edit.Old.Line]...)
		done = edit.Old.Line + edit.Old.Count
		for k, deleted := range edit.Deleted {
			r := oldRows[edit.Old.Line+k]
			rows = append(rows, r.marked(style.Deleted, '-', deleted.Spans))
		}
		for k, inserted := range edit.Inserted {
			r := newRows[edit.New.Line+k]
			r.number = 0
			rows = append(rows, r.marked(style.Inserted, '+', inserted.Spans))
		}
	}
	rows = append(rows, oldRows[done:]...)
	for i := 0; line < 0 && i < len(rows); i++ {
		rows[i].number = 0
	}
	return rows
}

func (r row) marked(tint style.Tint, sign rune, spans []diff.Span) row {
	r.tint, r.sign = tint, sign
	r.Spans = slices.DeleteFunc(spans, func(s diff.Span) bool { return s.End > len(r.Text) })
	return r
}

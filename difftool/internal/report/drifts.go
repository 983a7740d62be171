package report

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/difftool/internal/twins"
	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/text"
)

// A twin is shown with this many lines around it.
const twinContext = 2

// Drifts are missed twins, with the files that they are in.
type Drifts struct {
	list  []drift.Finding
	files map[string]*twins.File
}

// NewDrifts calls read once for the bytes of each file that holds a twin.
func NewDrifts(list []drift.Finding, read func(path string) []byte) *Drifts {
	d := &Drifts{list, map[string]*twins.File{}}
	for _, one := range list {
		if path := one.Twin.Path; d.files[path] == nil {
			d.files[path] = twins.NewFile(path, read(path))
		}
	}
	return d
}

// Len returns the number of drifts.
func (d *Drifts) Len() int {
	return len(d.list)
}

// A DriftJSON is a drift in the shape that it has in JSON.
type DriftJSON struct {
	Changed    jsonout.Place `json:"changed"`
	Twin       jsonout.Place `json:"twin"`
	Similarity float64       `json:"similarity"`
	Patch      string        `json:"patch"`
	WhyNoPatch string        `json:"why_no_patch,omitempty"`
	Level      string        `json:"level"`
	Score      float64       `json:"score"`
	Reasons    []string      `json:"reasons"`
}

// JSON returns the object that holds the drifts.
func (d *Drifts) JSON() any {
	return struct {
		Version int         `json:"version"`
		Drifts  []DriftJSON `json:"drifts"`
	}{1, d.List()}
}

// List returns the drifts for JSON.
func (d *Drifts) List() []DriftJSON {
	all := make([]DriftJSON, len(d.list))
	for i, one := range d.list {
		var out bytes.Buffer
		_ = d.files[one.Twin.Path].WritePatch(&out, one.Fixes...) // Without a patch, it is a finding all the same.
		all[i] = DriftJSON{placeJSON(similar.Place(one.Changed)), placeJSON(similar.Place(one.Twin)), rounded(one.Similarity), out.String(),
			one.WhyNoFix, one.Level.String(), one.Score, one.Reasons}
	}
	return all
}

func (d *Drifts) summary() string {
	return text.Count(len(d.list), "twin was missed", "twins were missed")
}

func (d *Drifts) card(i int, _ bool) card {
	one := &d.list[i]
	file := d.files[one.Twin.Path]
	fix := drift.Fix{Line: one.Twin.Line}
	if n := len(one.Fixes); n > 0 {
		fix = one.Fixes[n-1]
	}
	above := max(fix.Line-twinContext, 0)
	twin := slices.Concat(
		rowsOf(one.Twin.Path, file.Slice(above, fix.Line), above),
		editRows(one.Twin.Path, file.Slice(fix.Line, fix.Line+fix.Count), fix.Text, fix.Line),
		rowsOf(one.Twin.Path, file.Slice(fix.Line+fix.Count, fix.Line+fix.Count+twinContext), fix.Line+fix.Count))
	return card{
		title: "An edit missed its twin", detail: text.Percent(one.Similarity) + " alike", isWarning: true,
		panels: []panel{
			{before: "you changed", place: similar.Place(one.Changed), rows: editRows(one.Changed.Path, one.Before, one.After, -1)},
			{before: "but not", place: similar.Place(one.Twin), after: "where the same edit would be:", rows: twin},
		},
	}
}

// editRows shows lines before and after an edit, with the changed words. The old lines are numbered from line, unless
// that is negative.
func editRows(path string, before, after []byte, line int) []row {
	f := diff.Compare(before, after, diff.Options{})
	diff.Explain([]*diff.File{f})
	oldRows, newRows := rowsOf(path, before, line), rowsOf(path, after, 0)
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

func (r row) marked(tint style.Tint, sign byte, spans []diff.Span) row {
	r.tint, r.sign = tint, sign
	r.Spans = slices.DeleteFunc(spans, func(s diff.Span) bool { return s.End > len(r.Text) })
	return r
}

func (d *Drifts) results() []sarifResult {
	var results []sarifResult
	for _, one := range d.list {
		message := fmt.Sprintf("This was changed, but not its twin at %s (%s alike).", label(similar.Place(one.Twin)), text.Percent(one.Similarity))
		result := newResult(ruleDrift, message, similar.Place(one.Changed), []similar.Place{similar.Place(one.Twin)}, "The twin")
		if len(one.Fixes) == 1 {
			result.Fixes = []sarifFix{newFix(one.Twin.Path, one.Fixes[0])}
		}
		results = append(results, result)
	}
	return results
}

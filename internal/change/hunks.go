package change

import (
	"bytes"
	"regexp"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/text"
)

// IgnoresLines reports whether two texts can differ and still have no hunk.
func (o *Options) IgnoresLines() bool {
	ignoresSpace := o.IgnoreAllSpace || o.IgnoreSpaceChange || o.IgnoreTrailingSpace || o.IgnoreTrailingCR
	return ignoresSpace || o.IgnoreCase || o.hidesEdits()
}

func (o *Options) hidesEdits() bool {
	return o.IgnoreBlankLines || len(o.IgnoreMatching) > 0
}

// Ignores reports whether two texts differ only in lines that are to be ignored.
func (o *Options) Ignores(oldText, newText []byte) bool {
	return o.hidesEdits() && slices.EqualFunc(o.heededLines(oldText), o.heededLines(newText), bytes.Equal)
}

func (o *Options) heededLines(data []byte) (heeded [][]byte) {
	for line := range bytes.Lines(data) {
		content := bytes.TrimSuffix(bytes.TrimSuffix(line, lf), cr)
		matches := slices.ContainsFunc(o.IgnoreMatching, func(pattern *regexp.Regexp) bool { return pattern.Match(content) })
		if !matches && (!o.IgnoreBlankLines || !text.IsBlank(content)) {
			heeded = append(heeded, line)
		}
	}
	return heeded
}

// A lineSpan is the lines from first up to end.
type lineSpan struct {
	first, end int
}

func spanOf(r diff.Range) lineSpan {
	return lineSpan{r.Line, r.Line + r.Count}
}

func (s lineSpan) in(lines text.Lines) diff.Range {
	return diff.Range{Line: s.first, Count: s.end - s.first, Start: lines.Start(s.first), End: lines.Start(s.end)}
}

func (s lineSpan) union(other lineSpan) lineSpan {
	return lineSpan{min(s.first, other.first), max(s.end, other.end)}
}

// Hunks groups the edits of the file with that name. As in git, an edit that is to be ignored still shows where it
// lies in the context of another, since a hunk cannot have a gap.
func (o *Options) Hunks(d *diff.File, name string) []diff.Hunk {
	if len(d.Edits) == 0 || len(o.IgnoreMatching) == 0 && !o.FunctionContext && o.InterHunkContext == 0 {
		return d.Hunks(o.Context)
	}
	oldLines, newLines := text.IndexLines(d.Old), text.IndexLines(d.New)
	reaches, shown := o.reaches(d, name, oldLines)
	showWithinReach(d.Edits, reaches, shown)
	bridges := func(gap lineSpan) bool {
		if gap.end-gap.first <= o.InterHunkContext {
			return true
		}
		return o.FunctionContext && text.IsBlank(oldLines.Slice(gap.first, gap.end))
	}
	var hunks []diff.Hunk
	for _, g := range groupEdits(reaches, shown, bridges) {
		edits := d.Edits[g.firstEdit:g.endEdit]
		first, last := &edits[0], &edits[len(edits)-1]
		inNew := lineSpan{g.first - first.Old.Line + first.New.Line, g.end - spanOf(last.Old).end + spanOf(last.New).end}
		hunks = append(hunks, diff.Hunk{Old: g.in(oldLines), New: inNew.in(newLines), Edits: edits})
	}
	return hunks
}

// reaches returns the lines that each edit would be shown with, and whether it is to be shown for its own sake.
func (o *Options) reaches(d *diff.File, name string, lines text.Lines) (reaches []lineSpan, shown []bool) {
	var functions outline
	if o.FunctionContext {
		functions = outlineOf(lines, o.Languages.ForFile(name, d.Old))
	}
	context := min(o.Context, lines.Count())
	for _, edit := range d.Edits {
		inserted := d.New[edit.New.Start:edit.New.End]
		heeded := !o.Ignores(d.Old[edit.Old.Start:edit.Old.End], inserted)
		own := spanOf(edit.Old)
		reach := lineSpan{max(own.first-context, 0), min(own.end+context, lines.Count())}
		if o.FunctionContext && heeded {
			reach = reach.union(functions.around(own, inserted))
		}
		reaches = append(reaches, reach)
		shown = append(shown, heeded)
	}
	return reaches, shown
}

// showWithinReach marks the edits that lie among the lines shown for others.
func showWithinReach(edits []diff.Edit, reaches []lineSpan, shown []bool) {
	end := 0
	for i := range edits {
		shown[i] = shown[i] || edits[i].Old.Line < end
		if shown[i] {
			end = max(end, reaches[i].end)
		}
	}
	first := reaches[len(reaches)-1].end
	for i := range slices.Backward(edits) {
		shown[i] = shown[i] || spanOf(edits[i].Old).end > first
		if shown[i] {
			first = min(first, reaches[i].first)
		}
	}
}

// An editGroup is the edits of one hunk, and its lines.
type editGroup struct {
	lineSpan
	firstEdit, endEdit int
}

// groupEdits joins the shown edits where the gap between their lines is to be bridged, and has no hidden edit.
func groupEdits(reaches []lineSpan, shown []bool, bridges func(gap lineSpan) bool) (groups []editGroup) {
	for i, reach := range reaches {
		if !shown[i] {
			continue
		}
		g := editGroup{reach, i, i + 1}
		for len(groups) > 0 {
			last := groups[len(groups)-1]
			if last.endEdit < g.firstEdit || !bridges(lineSpan{last.end, g.first}) {
				break
			}
			g = editGroup{g.union(last.lineSpan), last.firstEdit, g.endEdit}
			groups = groups[:len(groups)-1]
		}
		groups = append(groups, g)
	}
	return groups
}

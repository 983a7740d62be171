package terminal

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/highlight"
	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

const (
	// Items are drawn this many at a time, as syntax colour costs more for each start than for each line.
	itemsPerBatch = 128
	// A sheet keeps this many drawn batches, which is far more than a screen.
	mostBatches = 32
)

// A Sheet is one file for a viewer, which can ask for any part of it, in any order.
type Sheet struct {
	Items []Item

	drawer
	folds   *Folds
	remarks []Remark
	batches map[int][][]string

	// The state of layOut.
	entry, passed       int
	inChange, isInEntry bool
}

// NewSheet lays out a file.
func NewSheet(f *view.File, options Options, side bool, folds *Folds, remarks ...Remark) *Sheet {
	s := &Sheet{drawer: newDrawer(f, &options, side), folds: folds, remarks: remarks}
	s.layOut()
	s.digits = max(s.digits, digitsFor(s.passed), digitsFor(bytes.Count(f.Diff.Old, []byte{'\n'})))
	return s
}

// Rows returns the rows of the i-th item, of which there is at least one.
func (s *Sheet) Rows(i int) []string {
	batch := i / itemsPerBatch
	if s.batches[batch] == nil {
		if s.batches == nil || len(s.batches) == mostBatches {
			s.batches = map[int][][]string{}
		}
		first := batch * itemsPerBatch
		s.batches[batch] = s.drawBatch(s.Items[first:min(first+itemsPerBatch, len(s.Items))])
	}
	return s.batches[batch][i%itemsPerBatch]
}

func (s *Sheet) drawBatch(items []Item) [][]string {
	if s.highlighter == nil {
		s.highlighter = highlight.New(s.file, s.Palette.Colored(), s.TabWidth)
	}
	drawn := make([][]string, len(items))
	unseen := 0 // The first item that the highlighter has not been told of.
	for i := range items {
		if i >= unseen && items[i].Kind == Code {
			unseen = i + s.seek(items[i:])
		}
		s.out = s.out[:0]
		s.draw(&items[i])
		drawn[i] = strings.Split(strings.TrimSuffix(string(s.out), "\n"), "\n")
	}
	return drawn
}

// seek readies the highlighter for the run of code that items begin with, and returns its length.
func (s *Sheet) seek(items []Item) (count int) {
	var pieces [2]diff.Range
	for ; count < len(items) && items[count].Kind == Code && items[count].Entry == items[0].Entry; count++ {
		for side, line := range [...]*view.Line{items[count].Old, items[count].New} {
			if line == nil || line.Offset < 0 {
				continue
			}
			if pieces[side].End == 0 {
				pieces[side].Start = line.Offset
			}
			pieces[side].End = line.Offset + len(line.Text) + 1
		}
	}
	var hunk *diff.Hunk
	if items[0].Entry < len(s.file.Entries) {
		hunk = &s.file.Entries[items[0].Entry].Hunk
	}
	s.highlighter.Seek(hunk, pieces)
	return count
}

func (s *Sheet) draw(e *Item) {
	switch e.Kind {
	case Blank:
	case Header:
		s.header()
	case Gap:
		s.out = s.appendHeading(s.out, s.gapLabel(e), s.digits+1)
	case Note:
		prefix := strings.Repeat(" ", s.gutter(s.numberColumns())-signWidth) + "✎ "
		for line := range strings.Lines(e.Remark.Text) {
			s.out = s.appendWrapped(s.out, prefix, s.Palette.Warning, cmp.Or(strings.TrimSpace(line), " "))
		}
	case Code:
		s.lines(e.Block, e.Old, e.New)
	default:
		s.block(e.Block)
	}
}

// gapLabel counts the lines of a gap, and names the function that the next hunk is in.
func (s *Sheet) gapLabel(e *Item) []byte {
	label := "⋯ " + text.Plural(e.gap.New.Count, "line")
	if e.gap.Differs {
		label += ", among changes that are left out"
	}
	if e.touchesEntry && e.Entry < len(s.file.Entries) {
		heading := s.file.Heading(s.highlighter.Language, e.Entry)
		if len(heading) > 0 {
			label += " ┈ " + string(heading)
		}
	}
	return []byte(label)
}

// AppendProse appends lines of text in one colour of the palette, safe to show and wrapped to the width.
func (o *Options) AppendProse(dst []byte, code, prose string) []byte {
	var expanded cells.Line
	for line := range strings.Lines(prose) {
		expanded.Set(&cells.Source{Text: []byte(strings.TrimRight(line, "\r\n")), TabWidth: o.TabWidth})
		if len(expanded.Text) == 0 {
			dst = append(dst, '\n')
		}
		dst = o.appendWrapped(dst, "", code, string(expanded.Text))
	}
	return dst
}

// AppendTotals appends the counts of a change of several files, and of what was hidden.
func (o *Options) AppendTotals(dst []byte, v *view.View) []byte {
	if len(v.Changed) > 1 {
		dst = o.appendSummary(dst, v)
	}
	return o.appendHidden(dst, v)
}

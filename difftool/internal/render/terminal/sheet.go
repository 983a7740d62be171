package terminal

import (
	"bytes"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/layout"
	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
)

const (
	// Entries are drawn this many at a time, as syntax colour costs more for each start than for each line.
	entriesPerBatch = 128
	// A sheet keeps this many drawn batches, which is far more than a screen.
	mostBatches = 32
)

// A Sheet is one file for a viewer, which can ask for any part of it, in any order.
type Sheet struct {
	Entries []Entry

	view
	side    bool
	folds   *Folds
	tally   change.Tally
	batches map[int][][]string

	// The state of layOut.
	hunk, passed int
	inChange     bool
}

// NewSheet lays out the index-th file of a set.
func NewSheet(set *change.Set, index int, options Options, side bool, folds *Folds) *Sheet {
	s := &Sheet{view: view{Options: &options, file: layout.Of(set, index)}, folds: folds, tally: set.Tally(index)}
	s.side = side && len(s.file.Diff.Old) > 0 && len(s.file.Diff.New) > 0
	s.layOut()
	s.digits = max(digitsOf(set, index), digitsFor(s.passed), digitsFor(bytes.Count(s.file.Diff.Old, []byte{'\n'})))
	return s
}

// Rows returns the rows of the i-th entry, of which there is at least one.
func (s *Sheet) Rows(i int) []string {
	batch := i / entriesPerBatch
	if s.batches[batch] == nil {
		if s.batches == nil || len(s.batches) == mostBatches {
			s.batches = map[int][][]string{}
		}
		first := batch * entriesPerBatch
		s.batches[batch] = s.drawBatch(s.Entries[first:min(first+entriesPerBatch, len(s.Entries))])
	}
	return s.batches[batch][i%entriesPerBatch]
}

func (s *Sheet) drawBatch(entries []Entry) [][]string {
	if s.highlighter == nil {
		s.highlighter = s.file.Highlighter(s.Palette.Colored(), s.TabWidth)
	}
	drawn := make([][]string, len(entries))
	unseen := 0 // The first entry that the highlighter has not been told of.
	for i := range entries {
		if i >= unseen && entries[i].Kind == Code {
			unseen = i + s.seek(entries[i:])
		}
		s.out = s.out[:0]
		s.draw(&entries[i])
		drawn[i] = strings.Split(strings.TrimSuffix(string(s.out), "\n"), "\n")
	}
	return drawn
}

// seek readies the highlighter for the run of code that entries begin with, and returns its length.
func (s *Sheet) seek(entries []Entry) (count int) {
	var pieces [2]diff.Range
	for ; count < len(entries) && entries[count].Kind == Code && entries[count].hunk == entries[0].hunk; count++ {
		for side, line := range [...]*layout.Line{entries[count].Old, entries[count].New} {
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
	if entries[0].hunk < len(s.file.Hunks) {
		hunk = &s.file.Hunks[entries[0].hunk]
	}
	s.highlighter.Seek(hunk, pieces)
	return count
}

func (s *Sheet) draw(e *Entry) {
	switch {
	case e.Kind == Blank:
	case e.Kind == Header:
		s.header(s.tally)
	case e.Kind == Gap:
		s.out = s.appendHeading(s.out, s.gapLabel(e), s.digits+1)
	case e.Kind != Code && s.side:
		s.sideBlock(e.Block)
	case e.Kind != Code:
		s.inlineBlock(e.Block)
	case s.side:
		s.sideLines(e.Block, e.Old, e.New)
	case e.New != nil:
		s.inlineLine(e.Block, layout.New, e.New, e.Old)
	default:
		s.inlineLine(e.Block, layout.Old, e.Old, nil)
	}
}

// gapLabel counts the lines of a gap, and names the function that the next hunk is in.
func (s *Sheet) gapLabel(e *Entry) []byte {
	label := "⋯ " + layout.Count(e.gap.new.Count, "line")
	if e.gap.differs {
		label += ", among changes that are left out"
	}
	if e.gap.endsHunk && e.hunk < len(s.file.Hunks) {
		heading := s.file.Heading(s.highlighter.Language, e.hunk)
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
func (o *Options) AppendTotals(dst []byte, set *change.Set) []byte {
	if len(set.Files) > 1 {
		dst = o.appendSummary(dst, set)
	}
	return o.appendHidden(dst, set)
}

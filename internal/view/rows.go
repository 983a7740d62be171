package view

import (
	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
)

// A row is a step down a hunk: a kept line, two partners, or a line of one side.
type row struct {
	old, new          diff.Range
	edit              *diff.Edit // Nil for a kept line.
	deleted, inserted *diff.Line
	reasons           Reasons // Those that hide it.
	isNeeded, isShown bool
}

// line returns one of the row's changed lines, or nil.
func (r *row) line() *diff.Line {
	if r.inserted != nil {
		return r.inserted
	}
	return r.deleted
}

func (r *row) isChange() bool {
	return r.edit != nil && isChange(r.line())
}

// A rowMaker walks down both texts.
type rowMaker struct {
	file     *File
	rows     []row
	old, new diff.Range // Of the last row.
}

// rowsOf returns rows that are valid until the next call.
func (m *rowMaker) rowsOf(f *File, hunk *diff.Hunk) []row {
	*m = rowMaker{file: f, rows: m.rows[:0], old: startOf(hunk.Old), new: startOf(hunk.New)}
	for piece, isKept := range pieces(hunk) {
		if !isKept {
			m.addEdit(piece)
			continue
		}
		for range piece.New.Count {
			m.add(row{})
		}
	}
	return m.rows
}

func (m *rowMaker) addEdit(edit *diff.Edit) {
	var oldAt, newAt int
	for i, j := range edit.Rows(m.file.Index) {
		if i < 0 || j < 0 || !m.arePartnersInPlace(&edit.Deleted[i], edit.New.Line+j) {
			continue
		}
		m.addApart(edit, edit.Deleted[oldAt:i], edit.Inserted[newAt:j])
		m.add(row{edit: edit, deleted: &edit.Deleted[i], inserted: &edit.Inserted[j]})
		oldAt, newAt = i+1, j+1
	}
	m.addApart(edit, edit.Deleted[oldAt:], edit.Inserted[newAt:])
}

func (m *rowMaker) arePartnersInPlace(deleted *diff.Line, newLine int) bool {
	hasPartnerHere := deleted.Change != diff.Whole && deleted.Partner.File == m.file.Index
	return hasPartnerHere && deleted.Move == nil && deleted.Partner.Line == newLine
}

func (m *rowMaker) addApart(edit *diff.Edit, deleted, inserted []diff.Line) {
	for i := range deleted {
		m.add(row{edit: edit, deleted: &deleted[i]})
	}
	for j := range inserted {
		m.add(row{edit: edit, inserted: &inserted[j]})
	}
}

func (m *rowMaker) add(r row) {
	next := func(text []byte, above diff.Range, line *diff.Line) diff.Range {
		count := 0
		if line != nil || r.edit == nil {
			count = 1
		}
		return change.LinesAt(text, above.End, above.Line+above.Count, count)
	}
	m.old, m.new = next(m.file.Diff.Old, m.old, r.deleted), next(m.file.Diff.New, m.new, r.inserted)
	r.old, r.new = m.old, m.new
	if r.edit != nil {
		r.reasons = m.file.reasonsToHide(r.line())
		r.isNeeded = r.reasons == 0 && (isChange(r.line()) || m.file.view.Hide&lineLevel != 0)
	}
	m.rows = append(m.rows, r)
}

// hunksOf makes a hunk of each run of shown rows. The rows of repeats are edits of their own in it.
func hunksOf(rows []row) (hunks []diff.Hunk) {
	for i, r := range rows {
		if !r.isShown {
			continue
		}
		startsHunk := i == 0 || !rows[i-1].isShown
		if startsHunk {
			hunks = append(hunks, diff.Hunk{Old: startOf(r.old), New: startOf(r.new)})
		}
		hunk := &hunks[len(hunks)-1]
		hunk.Old, hunk.New = through(hunk.Old, r.old), through(hunk.New, r.new)
		if r.edit == nil {
			continue
		}
		if startsHunk || rows[i-1].edit != r.edit || (rows[i-1].reasons == repeated) != (r.reasons == repeated) {
			hunk.Edits = append(hunk.Edits, diff.Edit{Old: startOf(r.old), New: startOf(r.new)})
		}
		piece := &hunk.Edits[len(hunk.Edits)-1]
		piece.Old, piece.New = through(piece.Old, r.old), through(piece.New, r.new)
		piece.Deleted = r.edit.Deleted[piece.Old.Line-r.edit.Old.Line:][:piece.Old.Count]
		piece.Inserted = r.edit.Inserted[piece.New.Line-r.edit.New.Line:][:piece.New.Count]
	}
	return hunks
}

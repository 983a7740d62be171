package change

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
)

// Hidden counts what [Options.Hide] left out of a set. A line and its partner count once.
type Hidden struct {
	Layout    int      `json:"layout"`
	Moved     int      `json:"moved"`
	Comments  int      `json:"comments"`
	Files     int      `json:"files"` // Of which nothing is left, other than the generated ones.
	Generated []string `json:"generated"`
}

// IsEmpty reports whether nothing was hidden.
func (h *Hidden) IsEmpty() bool {
	return h == nil || h.Layout+h.Moved+h.Comments+h.Files+len(h.Generated) == 0
}

// Differs reports whether there is a change. What is hidden is one, but for comments, which are ignored.
func (s *Set) Differs() bool {
	return len(s.Files) > 0 || s.hidesChange
}

// explainAndHide drops generated files before the search for moves, so that no code is hidden for having moved to one.
func explainAndHide(files []*File, options *Options) *Set {
	hidden := &Hidden{Generated: []string{}}
	var left []*File
	for _, f := range files {
		if options.Hide&Generated != 0 && f.IsGenerated() {
			hidden.Generated = append(hidden.Generated, f.Name())
		} else {
			left = append(left, f)
		}
	}
	s := explain(left, options)
	s.Hidden, s.hidesChange = hidden, len(left) < len(files)
	if options.Hide&lineChores != 0 {
		s.hideLines(options)
	}
	return s
}

// hideLines cuts the hunks down to what is no chore, and drops the files and moves of which nothing is left.
func (s *Set) hideLines(options *Options) {
	s.FindChores()
	s.Moves = slices.DeleteFunc(s.Moves, func(m *diff.Move) bool {
		f := s.Files[m.To.File]
		return f.chores[f.InsertedLine(m.To.Line)]&options.Hide != 0
	})
	var left []*File
	indexes := make([]int, len(s.Files))
	for i, f := range s.Files {
		hadHunks := len(f.Hunks) > 0
		s.trim(i, options)
		isMovedFile := f.Status == Renamed && !f.ModeChanged() && options.Hide&Moves != 0
		if len(f.Hunks)+len(f.Notes) == 0 && (hadHunks && f.OnlyContentCounts() || isMovedFile) {
			s.Hidden.Files++
			s.hidesChange = s.hidesChange || isMovedFile
			indexes[i] = -1
			continue
		}
		if f.doubtsComments && options.Hide&Comments != 0 && f.Language().Comment("") != "" {
			f.note("comments are shown where they cannot be told from code for certain")
		}
		indexes[i] = len(left)
		left = append(left, f)
	}
	s.Files = left
	s.renumber(indexes)
}

// renumber gives places the new indexes of their files, of which -1 is gone.
func (s *Set) renumber(indexes []int) {
	for _, m := range s.Moves {
		m.From.File, m.To.File = indexes[m.From.File], indexes[m.To.File]
	}
	s.eachChangedLine(func(_ *File, line *diff.Line, _ bool) {
		index := indexes[line.Partner.File]
		if index < 0 {
			line.Change = diff.Whole
		}
		line.Partner.File = max(index, 0)
	})
}

// A row is a step down a hunk: a kept line, two partners, or a line of one side.
type row struct {
	old, new          diff.Range
	edit              *diff.Edit // Nil for a kept line.
	deleted, inserted *diff.Line
	chores            Chores // Those that hide it.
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

// trim replaces the hunks of the index-th file with their pieces that are to be shown.
func (s *Set) trim(index int, options *Options) {
	f := s.Files[index]
	var hunks []diff.Hunk
	var parts []Part
	for k := range f.Hunks {
		rows := f.rowsOf(&f.Hunks[k], index, options.Hide)
		reach := options.Context
		if options.FunctionContext {
			reach = len(rows)
		}
		pieces := f.Hunks[k : k+1]
		if slices.ContainsFunc(rows, func(r row) bool { return r.isChange() && !r.isNeeded }) {
			chooseRows(rows, reach)
			s.countHidden(rows)
			pieces = hunksOf(rows)
			f.isTrimmed = true
		}
		hunks = append(hunks, pieces...)
		if len(f.Parts) > 0 {
			parts = append(parts, slices.Repeat(f.Parts[k:k+1], len(pieces))...)
		}
	}
	if f.isTrimmed {
		f.Hunks, f.Parts = hunks, parts
	}
}

// A rowMaker walks down both texts.
type rowMaker struct {
	file     *File
	hide     Chores
	rows     []row
	old, new diff.Range // Of the last row.
}

func (f *File) rowsOf(hunk *diff.Hunk, index int, hide Chores) []row {
	m := rowMaker{file: f, hide: hide}
	m.old = diff.Range{Line: hunk.Old.Line, End: hunk.Old.Start}
	m.new = diff.Range{Line: hunk.New.Line, End: hunk.New.Start}
	for k := range hunk.Edits {
		edit := &hunk.Edits[k]
		m.keepUpTo(edit.Old.Start)
		var oldAt, newAt int
		for i, j := range edit.Rows(index) {
			if i < 0 || j < 0 || edit.Deleted[i].Change == diff.Whole || edit.Deleted[i].Move != nil ||
				edit.Deleted[i].Partner.File != index || edit.Deleted[i].Partner.Line != edit.New.Line+j {
				continue
			}
			m.addApart(edit, edit.Deleted[oldAt:i], edit.Inserted[newAt:j])
			m.add(row{edit: edit, deleted: &edit.Deleted[i], inserted: &edit.Inserted[j]})
			oldAt, newAt = i+1, j+1
		}
		m.addApart(edit, edit.Deleted[oldAt:], edit.Inserted[newAt:])
	}
	m.keepUpTo(hunk.Old.End)
	return m.rows
}

func (m *rowMaker) keepUpTo(oldOffset int) {
	for m.old.End < oldOffset {
		m.add(row{})
	}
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
		return linesAt(text, above.End, above.Line+above.Count, count)
	}
	m.old, m.new = next(m.file.Diff.Old, m.old, r.deleted), next(m.file.Diff.New, m.new, r.inserted)
	r.old, r.new = m.old, m.new
	r.chores = m.file.chores[r.line()] & m.hide
	r.isNeeded = r.edit != nil && r.chores == 0
	m.rows = append(m.rows, r)
}

// chooseRows shows the needed rows with their context. A hunk cannot have a gap, so that ends at a hidden row, unless
// it is reformatted code of the same edit, or one of a few between two needed rows of it.
func chooseRows(rows []row, reach int) {
	last := -1
	for i := range rows {
		if !rows[i].isNeeded {
			continue
		}
		rows[i].isShown = true
		for _, step := range [...]int{-1, 1} {
			for k := i + step; k >= 0 && k < len(rows) && (k-i)*step <= reach && !rows[k].isNeeded; k += step {
				if rows[k].isChange() && (rows[k].edit != rows[i].edit || rows[k].chores&Layout == 0) {
					break
				}
				rows[k].isShown = true
			}
		}
		between := rows[last+1 : i]
		if last >= 0 && rows[last].edit == rows[i].edit && len(between)/2 <= reach &&
			!slices.ContainsFunc(between, func(r row) bool { return r.line().Move != nil }) {
			for k := range between {
				between[k].isShown = true
			}
		}
		last = i
	}
}

func (s *Set) countHidden(rows []row) {
	for i := range rows {
		r := &rows[i]
		if r.isShown || !r.isChange() {
			continue
		}
		s.hidesChange = s.hidesChange || r.chores&Comments == 0
		switch {
		case r.inserted == nil && r.deleted.Change != diff.Whole: // It counts where its partner is.
		case r.chores&Comments != 0:
			s.Hidden.Comments++
		case r.chores&Layout != 0:
			s.Hidden.Layout++
		default:
			s.Hidden.Moved++
		}
	}
}

// hunksOf makes a hunk of each run of shown rows.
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
		if startsHunk || rows[i-1].edit != r.edit {
			hunk.Edits = append(hunk.Edits, diff.Edit{Old: startOf(r.old), New: startOf(r.new)})
		}
		piece := &hunk.Edits[len(hunk.Edits)-1]
		piece.Old, piece.New = through(piece.Old, r.old), through(piece.New, r.new)
		piece.Deleted = r.edit.Deleted[piece.Old.Line-r.edit.Old.Line:][:piece.Old.Count]
		piece.Inserted = r.edit.Inserted[piece.New.Line-r.edit.New.Line:][:piece.New.Count]
	}
	return hunks
}

func startOf(r diff.Range) diff.Range {
	return diff.Range{Line: r.Line, Start: r.Start, End: r.Start}
}

func through(first, last diff.Range) diff.Range {
	return diff.Range{Line: first.Line, Count: last.Line + last.Count - first.Line, Start: first.Start, End: last.End}
}

// shownEdits returns the edits, or those pieces of them that were not hidden.
func (f *File) shownEdits() (edits []diff.Edit) {
	if !f.isTrimmed {
		return f.Diff.Edits
	}
	for i := range f.Hunks {
		edits = append(edits, f.Hunks[i].Edits...)
	}
	return edits
}

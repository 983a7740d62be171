package view

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
)

// Hidden counts what a policy left out. A line and its partner count once.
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

func (h *Hidden) add(other Hidden) {
	if h != nil {
		h.Layout += other.Layout
		h.Moved += other.Moved
		h.Comments += other.Comments
		h.Files += other.Files
	}
}

func (v *View) generatedNames() []string {
	names := []string{}
	for _, f := range v.set.Skipped {
		names = append(names, f.Name())
	}
	for _, f := range v.all {
		if f.isLeftOut && !f.IsAside {
			names = append(names, f.Name())
		}
	}
	return names
}

func (v *View) hidesMove(m *diff.Move) bool {
	to := v.FileAt(m.To)
	return to.IsAside && v.FileAt(m.From).IsAside || to.reasonsToHide(to.InsertedLine(m.To.Line)) != 0
}

// reasonsToHide returns those of a changed line that the policy heeds.
func (f *File) reasonsToHide(line *diff.Line) (reasons Reasons) {
	v := f.view
	if v.Hide&lineLevel != 0 && (line.Move == nil || !v.touchesGenerated(line.Move)) {
		reasons = v.reasons()[f.Index].of[line] & v.Hide
	}
	if reasons == 0 && f.folds(line) {
		return repeated
	}
	return reasons
}

func (f *File) isHiddenAsGenerated() bool {
	return f.view.Hide&Generated != 0 && f.IsGenerated()
}

// touchesGenerated reports whether one end of a move is hidden with its file. The other is then all that a reader has.
func (v *View) touchesGenerated(m *diff.Move) bool {
	crosses := m.From.File != m.To.File && v.Hide&Generated != 0
	return crosses && (v.FileAt(m.From).IsGenerated() || v.FileAt(m.To).IsGenerated())
}

// chooseEntries cuts the hunks down to what is not hidden, and leaves the file out if nothing is left.
func (f *File) chooseEntries(m *rowMaker) {
	if f.isLeftOut {
		return
	}
	hide := f.view.Hide
	f.Entries = make([]Entry, 0, len(f.Hunks))
	for k := range f.Hunks {
		for _, piece := range f.shownPieces(m, k) {
			f.Entries = append(f.Entries, Entry{piece, k})
			for i := range piece.Edits {
				if !f.IsFolded(&piece.Edits[i]) {
					f.Tally.count(&piece.Edits[i], f.Index)
				}
			}
		}
	}
	isEmptied := len(f.Hunks) > 0 && f.OnlyContentCounts()
	isMovedFile := f.Status == change.Renamed && !f.ModeChanged() && hide&Moves != 0
	if len(f.Entries)+len(f.Notes) == 0 && (isEmptied || isMovedFile) {
		f.isLeftOut = true
		if f.Tally.Repeated == 0 {
			f.hidden.Files = 1
		}
		f.hidesChange = f.hidesChange || isMovedFile
	}
	if hide&Comments != 0 && f.view.reasons()[f.Index].doubtsComments && f.Language().Comment("") != "" {
		f.Notes = append(slices.Clip(f.Notes), "comments are shown where they cannot be told from code for certain")
	}
}

func (f *File) hidesAnyOf(edits []diff.Edit) bool {
	for line := range changedLines(edits) {
		if f.reasonsToHide(line) != 0 {
			return true
		}
	}
	return false
}

// IsFolded reports whether an edit of an entry is the work of repeats, and so is there only as context.
func (f *File) IsFolded(edit *diff.Edit) bool {
	for line := range changedLines([]diff.Edit{*edit}) {
		return f.view.trims && f.reasonsToHide(line) == repeated
	}
	return false
}

// shownPieces returns what the policy leaves of the k-th hunk, and counts the rest.
func (f *File) shownPieces(m *rowMaker, k int) []diff.Hunk {
	whole := f.Hunks[k : k+1]
	if !f.view.trims || !f.hidesAnyOf(f.Hunks[k].Edits) {
		return whole
	}
	rows := m.rowsOf(f, &f.Hunks[k])
	if !slices.ContainsFunc(rows, func(r row) bool { return !r.isNeeded && (r.isChange() || r.reasons == repeated) }) {
		return whole
	}
	reach := f.view.set.Options.Context
	if f.view.set.Options.FunctionContext {
		reach = len(rows)
	}
	chooseRows(rows, reach)
	f.countHidden(rows)
	return hunksOf(rows)
}

// chooseRows shows the needed rows with their context. A hunk cannot have a gap, so that ends at a hidden row, unless
// it is a repeat, reformatted code of the same edit, or one of a few between two needed rows of it.
func chooseRows(rows []row, reach int) {
	last := -1
	for i := range rows {
		if !rows[i].isNeeded {
			continue
		}
		rows[i].isShown = true
		if isRemnant(rows, i) {
			showContext(rows, i, -1, min(reach, 1))
		} else {
			showContext(rows, i, -1, reach)
			showContext(rows, i, 1, reach)
		}
		between := rows[last+1 : i]
		isClose := last >= 0 && rows[last].edit == rows[i].edit && len(between)/2 <= reach
		if isClose && !slices.ContainsFunc(between, func(r row) bool { return r.line().Move != nil }) {
			for k := range between {
				between[k].isShown = true
			}
		}
		last = i
	}
}

// isRemnant reports whether a row was only reformatted, in an edit that is otherwise the work of repeats: a line that
// was realigned after a renaming. The line above it is all the context that it needs.
func isRemnant(rows []row, i int) bool {
	hasRepeat := false
	for _, step := range [...]int{-1, 1} {
		for k := i; k >= 0 && k < len(rows) && rows[k].edit == rows[i].edit; k += step {
			if rows[k].isNeeded && ClassOf(rows[k].line(), New) != Reformatted || (k-i)*step > mostRemnants {
				return false
			}
			hasRepeat = hasRepeat || rows[k].reasons == repeated
		}
	}
	return hasRepeat
}

// A longer edit than this is read with its context, whatever is in it.
const mostRemnants = 20

// showContext shows the rows next to the needed one, upwards for a step of -1.
func showContext(rows []row, needed, step, reach int) {
	for k := needed + step; k >= 0 && k < len(rows) && (k-needed)*step <= reach; k += step {
		r := &rows[k]
		isOwnLayout := r.edit == rows[needed].edit && r.reasons&Layout != 0
		if r.isNeeded || r.isChange() && !isOwnLayout && r.reasons != repeated {
			return
		}
		r.isShown = true
	}
}

func (f *File) countHidden(rows []row) {
	for i := range rows {
		r := &rows[i]
		if r.reasons == repeated {
			f.Tally.countRepeated(r)
			continue
		}
		if r.isShown || !r.isChange() {
			continue
		}
		f.hidesChange = f.hidesChange || r.reasons&Comments == 0
		switch {
		case r.inserted == nil && r.deleted.Change != diff.Whole: // It counts where its partner is.
		case r.reasons&Comments != 0:
			f.hidden.Comments++
		case r.reasons&Layout != 0:
			f.hidden.Layout++
		default:
			f.hidden.Moved++
		}
	}
}

package drift

import "github.com/kindred-diff/kindred/engine/internal/code"

// isInSameList reports whether the edit adds a row to a list, or a member to a type, that the candidate is in too.
// The statements of one block are no list: each of them may need the same line after it.
func (v *evidence) isInSameList() bool {
	if !v.addsLines() || v.twin.Path != v.new.Path || v.inserted.Len() == 0 {
		return false
	}
	opener := v.new.openers[v.inserted.From]
	isRow := v.after.function == nil || v.new.is(v.inserted.To-1, ",")
	if !isRow || opener < 0 || opener != v.twin.openers[v.at] {
		return false
	}
	if v.new.cellsOfRow(v.inserted.From) > 0 { // A record, such as a case of a test.
		return true
	}
	for i := v.inserted.From; i < v.inserted.To; i++ {
		if !sameText(v.translated(v.new, i), v.new.Tokens[i]) { // As "write_errors" beside "read_errors".
			return false
		}
	}
	return true
}

// fitsColumns reports whether a new row, such as {"name", 2, true}, is as wide as the twin's, if it is as its own table's.
func (c candidate) fitsColumns(fixed *file, written code.Span) bool {
	return !c.addsLines() || !c.new.isAsWideAsNeighbour(c.inserted) || fixed.isAsWideAsNeighbour(written)
}

// isAsWideAsNeighbour reports whether some lines begin with a row in brackets that has as many cells as one beside them.
func (f *file) isAsWideAsNeighbour(rows code.Span) bool {
	cells := f.cellsOfRow(rows.From)
	if cells == 0 {
		return false
	}
	followsRow := rows.From >= 2 && f.is(rows.From-1, ",") && f.bracket(rows.From-2) < 0
	return cells == f.cellsOfRow(rows.To) || followsRow && cells == f.cellsOfRow(f.openers[rows.From-2])
}

// cellsOfRow returns 0 unless a line begins here with a bracket.
func (f *file) cellsOfRow(opener int32) int {
	if opener < 0 || opener >= f.All().To || f.bracket(opener) <= 0 || !f.StartsLine(opener) {
		return 0
	}
	lastToken := f.closer(opener) - 1 // It may be a trailing comma.
	return 1 + f.commas(span(opener+1, max(lastToken, opener+1)))
}

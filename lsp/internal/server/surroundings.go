package server

import (
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/lsp/internal/runs"
)

// maxSurrounding is how many lines above and below a missed edit a comparison takes in. Further off, two long
// functions need have nothing in common.
const maxSurrounding = 20

// surroundings returns the code around an edit, to be compared with that around its counterpart. The edits alone would
// not show whether the two are meant to differ.
func (m *moment) surroundings(edit, counterpart drift.Place) place {
	first, end := m.functionLines(edit)
	reach := maxSurrounding
	if edit.Path == counterpart.Path && runs.Touch(first, end-first, counterpart.Line, counterpart.Count) {
		// Lines that both sides had would be matched with themselves.
		gap := max(edit.Line-counterpart.Line-counterpart.Count, counterpart.Line-edit.Line-edit.Count, 0)
		reach = min(reach, gap/2)
	}
	wider := similar.Place(edit)
	wider.Line = max(first, edit.Line-reach)
	wider.Count = min(end, edit.Line+edit.Count+reach) - wider.Line
	around := m.place(similar.Match{Place: wider})
	around.SelectionRange = new(m.place(similar.Match{Place: similar.Place(edit)}).Range)
	return around
}

// functionLines returns the first line of the function that holds a place, and the line after its last. Outside
// functions, it returns all that a comparison may take in.
func (m *moment) functionLines(p drift.Place) (first, end int) {
	placeEnd := p.Line + p.Count
	d, err := m.docAt(p.Path)
	if err != nil {
		return p.Line, placeEnd
	}
	language := m.languageOf(d)
	src := base.WithLF(d.Text())
	tokens := language.Tokens(nil, src)
	for _, unit := range language.Units(tokens, src) {
		first, end = int(tokens[unit.First].Line), int(tokens[unit.End-1].Line)+1
		if unit.Name >= 0 && first <= p.Line && p.Line < end {
			return first, max(end, placeEnd)
		}
	}
	return max(p.Line-maxSurrounding, 0), placeEnd + maxSurrounding
}

package repeat

import "github.com/kindred-diff/kindred/engine/diff"

// A graph has all ways to explain one edit. A path from its first node to its last passes each unit of the edit, on
// edges that are rules or on the one edge that shows it. Only rules lead into and out of a unit's inner nodes, so a
// unit is explained wholly or not at all.
type graph struct {
	edges []edge // In the order of the nodes that they start from.
	nodes int
	rows  float64 // Of context and titles, which go if all units are explained.
}

type edge struct {
	from, to int32
	rows     float32 // That a view spends on the unit, if the edge shows one.
	isHalf   bool    // It only deletes, or only inserts, a line that has a partner.
	shape    *shape  // Nil if it shows one.
	*use
}

// A shape is what equal templates share.
type shape struct {
	key      string
	old, new pattern
	rule     *rule
}

// A use is what a template has of its own place.
type use struct {
	place       Place
	holes       [][]byte
	left, right []byte
}

// A unit is a line with its partner, or a run of lines that have none in place.
type unit struct {
	old, new diff.Range
	isPair   bool
	isFixed  bool // No rule may fold it.
	isLayout bool // It was only reformatted.
}

// unitsOf cuts an edit of the file-th file into units.
func unitsOf(units []unit, edit *diff.Edit, file int) []unit {
	next := unit{old: emptyAt(edit.Old), new: emptyAt(edit.New)}
	var i, j int
	add := func(deleted, inserted int, isPair bool) {
		if deleted+inserted == 0 {
			return
		}
		oldLines, newLines := edit.Deleted[i:i+deleted], edit.Inserted[j:j+inserted]
		next = unit{old: linesBelow(next.old, oldLines), new: linesBelow(next.new, newLines), isPair: isPair}
		next.isFixed = !canFold(oldLines) || !canFold(newLines)
		next.isLayout = isLayout(oldLines) && isLayout(newLines)
		units, i, j = append(units, next), i+deleted, j+inserted
	}
	addLoose := func(deleted, inserted int) { add(deleted, inserted, deleted == 1 && inserted == 1) }
	for k := range edit.Deleted {
		line := &edit.Deleted[k]
		partner := line.Partner.Line - edit.New.Line
		isInPlace := line.Change != diff.Whole && line.Move == nil && !line.Displaced && line.Partner.File == file
		if isInPlace && partner >= j && partner < len(edit.Inserted) {
			addLoose(k-i, partner-j)
			add(1, 1, true)
		}
	}
	addLoose(len(edit.Deleted)-i, len(edit.Inserted)-j)
	return units
}

// canFold is false of a moved line too: a move is shown once already, and only as a whole.
func canFold(lines []diff.Line) bool {
	for i := range lines {
		if lines[i].Move != nil || len(lines[i].Text) > longestLine {
			return false
		}
	}
	return true
}

func linesBelow(above diff.Range, lines []diff.Line) diff.Range {
	r := diff.Range{Line: above.Line + above.Count, Count: len(lines), Start: above.End, End: above.End}
	for i := range lines {
		r.End += len(lines[i].Text) + 1
	}
	return r
}

func through(first, last diff.Range) diff.Range {
	return diff.Range{Line: first.Line, Count: last.Line + last.Count - first.Line, Start: first.Start, End: last.End}
}

func textOf(text []byte, r diff.Range) []byte {
	return text[r.Start:r.End]
}

// lineOf returns the one line of a range, without its break.
func lineOf(text []byte, r diff.Range) []byte {
	return text[r.Start : r.End-1]
}

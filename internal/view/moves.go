package view

import (
	"github.com/kindred-diff/kindred/engine/diff"
)

// rewrite lays out deleted and inserted lines, some of which may have moved.
func (a *Arranger) rewrite(deleted, inserted []Line) {
	for len(deleted)+len(inserted) > 0 {
		i, j := sameMove(deleted), sameMove(inserted)
		switch {
		case i > 0 && deleted[0].Move != nil:
			a.emit(MovedAway, deleted[:i], nil, deleted[0].Move)
			j = 0
		case j > 0 && inserted[0].Move != nil:
			// What was deleted goes first, as far as it has no partners further down.
			i = a.before(deleted[:i], inserted)
			a.emit(Changed, deleted[:i], nil, nil)
			a.arrive(inserted[:j])
		default:
			if i < len(deleted) {
				j = a.before(inserted[:j], deleted[i:])
			} else if j < len(inserted) {
				i = a.before(deleted, inserted[j:])
			}
			a.emit(Changed, deleted[:i], inserted[:j], nil)
		}
		deleted, inserted = deleted[i:], inserted[j:]
	}
}

// sameMove returns how many lines at the start belong to the same move, or to none.
func sameMove(lines []Line) int {
	n := 0
	for n < len(lines) && lines[n].Move == lines[0].Move {
		n++
	}
	return n
}

// before returns how many lines stand before the first one whose partner is among later.
func (a *Arranger) before(lines, later []Line) int {
	for n := range lines {
		partner := lines[n].Partner
		k := partner.Line + 1 - later[0].Number
		if lines[n].Change != diff.Whole && partner.File == a.Index && k >= 0 && k < len(later) {
			return n
		}
	}
	return len(lines)
}

// arrive lays out inserted lines of one move as a diff against the place they came from.
func (a *Arranger) arrive(lines []Line) {
	move := lines[0].Move
	if move != a.arriving {
		a.arriving = move
		a.source = a.sourceOf(move)
		a.emit(MovedHere, nil, nil, move)
	}
	ends := lines[len(lines)-1].Number == move.To.Line+move.To.Count
	for len(lines) > 0 {
		// The edited lines at the start replace the source up to the line numbered lastSource.
		edited, lastSource := 0, 0
		for ; edited < len(lines) && !isIntact(&lines[edited].Line); edited++ {
			if lines[edited].Change != diff.Whole {
				lastSource = max(lastSource, lines[edited].Partner.Line+1)
			}
		}
		if edited < len(lines) {
			lastSource = lines[edited].Partner.Line
		} else if ends {
			lastSource = move.From.Line + move.From.Count
		}
		deleted := 0
		for deleted < len(a.source) && a.source[deleted].Number <= lastSource {
			deleted++
		}
		a.emit(Changed, a.source[:deleted], lines[:edited], move)
		a.source, lines = a.source[deleted:], lines[edited:]

		intact := intactPrefix(a.source, lines)
		a.moved(a.source[:intact], lines[:intact], move)
		a.source, lines = a.source[intact:], lines[intact:]
		if deleted+edited+intact == 0 { // Its partner is out of order, and was shown already.
			a.emit(Changed, nil, lines[:1], move)
			lines = lines[1:]
		}
	}
}

// intactPrefix returns how many lines at the start arrived unedited, and in the order of their source.
func intactPrefix(source, lines []Line) int {
	for n := range min(len(lines), len(source)) {
		if !isIntact(&lines[n].Line) || lines[n].Partner.Line+1 != source[n].Number {
			return n
		}
	}
	return min(len(lines), len(source))
}

// Fewer lines than this are read about as fast as the row that would stand for them.
const leastFolded = 8

// moved lays out unedited lines of a move. Like any unchanged lines, they are cut to the context at both ends.
func (a *Arranger) moved(oldLines, newLines []Line, move *diff.Move) {
	from := min(max(a.view.set.Options.Context, 1), len(newLines)) // One line at least says what it is that moved.
	to := len(newLines) - from
	if to-from < leastFolded {
		a.emit(Moved, oldLines, newLines, move)
		return
	}
	a.emit(Moved, oldLines[:from], newLines[:from], move)
	a.emit(Folded, oldLines[from:to], newLines[from:to], move)
	a.emit(Moved, oldLines[to:], newLines[to:], move)
}

func (a *Arranger) sourceOf(move *diff.Move) []Line {
	from := a.view.FileAt(move.From)
	lines := make([]Line, 0, move.From.Count)
	for number := move.From.Line; number < move.From.Line+move.From.Count; number++ {
		if line := from.DeletedLine(number); line != nil {
			lines = append(lines, Line{Line: *line, Number: number + 1, Offset: -1})
		}
	}
	return lines
}

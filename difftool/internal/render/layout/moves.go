package layout

import (
	"github.com/kindred-diff/kindred/engine/diff"
)

// rewrite lays out deleted and inserted lines, some of which may have moved.
func (f *File) rewrite(gone, come []Line) {
	for len(gone)+len(come) > 0 {
		i, j := sameMove(gone), sameMove(come)
		goneMoved, comeMoved := i > 0 && gone[0].Move != nil, j > 0 && come[0].Move != nil
		switch {
		case goneMoved:
			f.emit(MovedAway, gone[:i], nil, gone[0].Move)
			j = 0
		case comeMoved:
			// What was deleted goes first, as far as it has no partners further down.
			i = f.before(gone[:i], come)
			f.emit(Changed, gone[:i], nil, nil)
			f.arrive(come[:j])
		default:
			if i < len(gone) {
				j = f.before(come[:j], gone[i:])
			} else if j < len(come) {
				i = f.before(gone, come[j:])
			}
			f.emit(Changed, gone[:i], come[:j], nil)
		}
		gone, come = gone[i:], come[j:]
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

// before returns how many lines come before the first one whose partner is among later.
func (f *File) before(lines, later []Line) int {
	for n := range lines {
		partner := lines[n].Partner
		if k := partner.Line + 1 - later[0].Number; lines[n].Change != diff.Whole && partner.File == f.index && k >= 0 && k < len(later) {
			return n
		}
	}
	return len(lines)
}

// arrive lays out inserted lines of one move as a diff against the place they came from.
func (f *File) arrive(lines []Line) {
	move := lines[0].Move
	if move != f.arriving {
		f.arriving, f.source = move, f.sourceOf(move)
		f.emit(MovedHere, nil, nil, move)
	}
	isIntact := func(l *Line) bool { return l.Change == diff.Same || l.Change == diff.Reindented }
	ends := lines[len(lines)-1].Number == move.To.Line+move.To.Count
	for len(lines) > 0 {
		edited, lastSource := 0, 0
		for ; edited < len(lines) && !isIntact(&lines[edited]); edited++ {
			if lines[edited].Change != diff.Whole {
				lastSource = max(lastSource, lines[edited].Partner.Line+1)
			}
		}
		if edited < len(lines) {
			lastSource = lines[edited].Partner.Line
		} else if ends {
			lastSource = move.From.Line + move.From.Count
		}
		gone := 0
		for gone < len(f.source) && f.source[gone].Number <= lastSource {
			gone++
		}
		f.emit(Changed, f.source[:gone], lines[:edited], move)
		f.source, lines = f.source[gone:], lines[edited:]

		intact := 0
		for intact < min(len(lines), len(f.source)) && isIntact(&lines[intact]) && lines[intact].Partner.Line+1 == f.source[intact].Number {
			intact++
		}
		f.emit(Moved, f.source[:intact], lines[:intact], move)
		f.source, lines = f.source[intact:], lines[intact:]
		if gone+edited+intact == 0 { // Its partner is out of order, and was shown already.
			f.emit(Changed, nil, lines[:1], move)
			lines = lines[1:]
		}
	}
}

func (f *File) sourceOf(move *diff.Move) []Line {
	from, lines := f.set.Files[move.From.File], make([]Line, 0, move.From.Count)
	for number := move.From.Line; number < move.From.Line+move.From.Count; number++ {
		if line := from.DeletedLine(number); line != nil {
			lines = append(lines, Line{Line: *line, Number: number + 1, Offset: -1})
		}
	}
	return lines
}

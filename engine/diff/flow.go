package diff

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// A line that was split or joined, and edited too much to be a re-wrap, has only one of its pieces for a partner. The
// words of the other pieces are then marked in it, though both sides have them:
//
//	- return isOpen(valve)        + return (
//	  ^^^^^^                      +     isOpen(valve)
//	                              +     and isPrimed(pump))

func (p *pairer) followFile(f *File, all rows) {
	if len(all.deleted) == 0 || f.Screening.Rewritten {
		return
	}
	for deleted, inserted := range all.byEdit(f) {
		p.followWords(deleted, inserted)
		p.followWords(inserted, deleted)
	}
	p.forgetWords(all)
}

// followWords looks for the marked words of each line of one side in the lines around its partner.
func (p *pairer) followWords(lines, others []row) {
	if len(others) < 2 {
		return
	}
	for i := range lines {
		r := &lines[i]
		at := r.Partner.Line - int(others[0].number)
		if len(r.Spans) == 0 || !r.isEditedInPlace() || at < 0 || at >= len(others) {
			continue
		}
		own := r.Spans
		p.saved = p.saved[:0]
		p.followFrom(r, others, at, up)
		p.followFrom(r, others, at, down)
		if len(r.Spans)+len(others[at].Spans) == 0 && !slices.ContainsFunc(p.saved, savedLine.hasNewMarks) {
			// Only the line breaks differ, and they have meaning: the marks are all that shows where.
			r.Spans = own
			for _, s := range p.saved {
				*s.line = s.before
			}
		}
	}
}

type savedLine struct {
	line   *Line
	before Line
}

// hasNewMarks reports whether the line has been changed since, and has marks.
func (s savedLine) hasNewMarks() bool {
	return len(s.line.Spans) > 0 && !slices.Equal(s.line.Spans, s.before.Spans)
}

func (r *row) isEditedInPlace() bool {
	return r.Change == Edited && r.Move == nil && !r.Displaced && r.size <= maxRewrapWords
}

// followFrom goes up or down from a line's partner, through the lines that have none and into the first that has.
func (p *pairer) followFrom(r *row, others []row, partner, direction int) {
	continues := true
	for n := 1; n <= maxFlowLines && len(r.Spans) > 0; n++ {
		at := partner + n*direction
		if at < 0 || at >= len(others) || others[at].size == 0 || others[at].size > maxRewrapWords {
			return
		}
		piece, nearer := &others[at], &others[at-direction]
		if direction == up {
			continues = continues && runsOn(piece, nearer, &others[partner])
		} else {
			continues = continues && runsOn(nearer, piece, &others[partner])
		}
		p.saved = append(p.saved, savedLine{piece.Line, *piece.Line})
		switch {
		case piece.Change == Whole && piece.Move == nil:
			p.adopt(r, piece, direction, continues)
		case piece.group != nil && piece.group == r.group:
		default:
			if continues && piece.isEditedInPlace() {
				p.unmarkFlowed(r, piece, direction)
			}
			return
		}
	}
}

// runsOn reports whether a line and the next look like parts of one statement, which has a third line in it.
func runsOn(above, below, third *row) bool {
	upper, lower := token.Line(trimSpace(above.Text)), token.Line(trimSpace(below.Text))
	isDeeper := below.indentation().End > min(above.indentation().End, third.indentation().End)
	beginsWithMark := len(lower) > 0 && !wordByte[lower[0]] && !lower.IsComment()
	return len(upper) > 0 && (upper.Opens() || upper.Continues() || isDeeper || beginsWithMark)
}

// edgeWords returns the marked words of a line that no kept name parts from its start, for up, or from its end.
func (p *pairer) edgeWords(r *row, direction int) []word {
	marked := p.markedWords(r)
	if len(marked) == 0 {
		return nil
	}
	for n := range r.words {
		w := r.words[n]
		if direction == down {
			w = r.words[len(r.words)-1-n]
		}
		if w.weight() > 1 && !slices.Contains(marked, w) {
			return slices.DeleteFunc(marked, func(m word) bool { return int(m.start-w.start)*direction < 0 })
		}
	}
	return marked
}

// shared returns the words that two lists have in common, in order, as they stand in each.
func (p *pairer) shared(a, b []word) (inA, inB []word) {
	if len(a) == 0 || len(b) == 0 {
		return nil, nil
	}
	for _, run := range p.alignWords(a, b) {
		inA = append(inA, a[run.X:run.X+run.Len]...)
		inB = append(inB, b[run.Y:run.Y+run.Len]...)
	}
	return inA, inB
}

func hasName(words []word) bool {
	return weightOf(words) > len(words)
}

// unmarkFlowed unmarks the words that went from one end of a line to the other end of the next one.
func (p *pairer) unmarkFlowed(r, next *row, direction int) {
	own, others := p.shared(p.edgeWords(r, direction), p.edgeWords(next, -direction))
	if !hasName(own) {
		return
	}
	for k := range own {
		r.unmark(own[k].span())
		next.unmark(others[k].span())
	}
}

// adopt makes a line without a partner a piece of r, if it has words that are marked there and enough else of r.
func (p *pairer) adopt(r, piece *row, direction int, continues bool) {
	p.split(r)
	p.split(piece)
	if continues {
		own, kept := p.shared(p.edgeWords(r, direction), piece.words)
		isCloser := len(kept) > 0 && !hasName(piece.words)
		if isCloser || hasName(kept) && float32(weightOf(kept)) >= continuedShare*float32(piece.weight) {
			p.join(r, piece, own, kept)
			return
		}
	}
	if r.signature&piece.signature == 0 || float32(r.weight) < flowedShare*float32(piece.weight) {
		return
	}
	own, kept := p.shared(r.words, piece.words)
	marked := p.markedWords(r)
	own = slices.DeleteFunc(own, func(w word) bool { return !slices.Contains(marked, w) })
	// A line that is like its neighbours, as in a table, has words of r too, but also a name of its own.
	hasOwnName := weightOf(piece.words)-weightOf(kept) > len(piece.words)-len(kept)
	if hasName(own) && !hasOwnName && float32(weightOf(kept)) >= flowedShare*float32(piece.weight) {
		p.join(r, piece, own, kept)
	}
}

// join unmarks some words of r, and marks all but the kept ones of its new piece.
func (p *pairer) join(r, piece *row, own, kept []word) {
	for _, w := range own {
		r.unmark(w.span())
	}
	piece.Change, piece.Partner = Edited, r.place()
	p.addSpan(piece, piece.words)
	for _, w := range kept {
		piece.unmark(w.span())
	}
}

package diff

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"slices"
)

// When a block shifts, some of its lines come to equal others: the "}" of an inner block is now where that of the outer
// one was. The alignment keeps those, and so parts the lines around them from their partners.

// realignShifts aligns each such stretch again, without regard to white space.
func (f *File) realignShifts(options *Options) {
	if options.rewritesLines() || len(f.Edits) < 2 {
		return
	}
	edits := make([]Edit, 0, len(f.Edits))
	for first := 0; first < len(f.Edits); {
		end := first + 1
		for end < len(f.Edits) && keptBetween(&f.Edits[end-1], &f.Edits[end]) <= maxChanceLines {
			end++
		}
		if near := f.Edits[first:end]; len(near) > 1 && f.partsShiftedLines(near) {
			edits = append(edits, f.alignedWithoutSpace(joined(near[0], near[len(near)-1]), options)...)
		} else {
			edits = append(edits, near...)
		}
		first = end
	}
	f.Edits = edits
}

// partsShiftedLines reports whether the kept lines between some edits separate a line from itself, re-indented.
func (f *File) partsShiftedLines(edits []Edit) bool {
	all := joined(edits[0], edits[len(edits)-1])
	if all.lines() > maxExplainedLines {
		return false
	}
	var oldRoom, newRoom [64]indentedLine // Enough for most.
	deleted := appendIndented(oldRoom[:0], f.Old, edits, func(e *Edit) Range { return e.Old })
	inserted := appendIndented(newRoom[:0], f.New, edits, func(e *Edit) Range { return e.New })
	var isDeleted [256]uint64 // A bit for each content, by the top 8 and the low 6 bits of its hash.
	for _, line := range deleted {
		isDeleted[line.content>>56] |= 1 << (line.content & 63)
	}
	isNew := func(line indentedLine) bool { return isDeleted[line.content>>56]&(1<<(line.content&63)) == 0 }
	inserted = slices.DeleteFunc(inserted, isNew)
	if len(inserted) == 0 {
		return false
	}
	byContent := func(a, b indentedLine) int { return cmp.Or(cmp.Compare(a.content, b.content), a.edit-b.edit) }
	slices.SortStableFunc(deleted, byContent)
	for _, line := range inserted {
		at, inOwnEdit := slices.BinarySearchFunc(deleted, line, byContent)
		for _, near := range deleted[max(at-1, 0):min(at+1, len(deleted))] {
			if !inOwnEdit && near.content == line.content && near.indent != line.indent {
				return true
			}
		}
	}
	return false
}

type indentedLine struct {
	content      uint64 // A hash.
	edit, indent int
}

// appendIndented appends the lines that have text, on one side of some edits.
func appendIndented(lines []indentedLine, text []byte, edits []Edit, side func(*Edit) Range) []indentedLine {
	all := side(&edits[0]).through(side(&edits[len(edits)-1]))
	lines = slices.Grow(lines, all.Count)
	for k := range edits {
		for line := range bytes.Lines(side(&edits[k]).of(text)) {
			indent, content := measure(line)
			if len(content) > 0 {
				lines = append(lines, indentedLine{maphash.Bytes(hashSeed, content), k, indent})
			}
		}
	}
	return lines
}

// alignedWithoutSpace returns the edits of a stretch, in which a line is kept only where it matches in that alignment.
func (f *File) alignedWithoutSpace(stretch Edit, options *Options) []Edit {
	a := aligners.Get().(*aligner)
	rough, exact := a.align(f, stretch.Old, stretch.New, &Options{IgnoreAllSpace: true, Weight: options.Weight})
	aligners.Put(a)
	f.Exact = f.Exact && exact

	var edits []Edit
	add := func(edit Edit) {
		last := len(edits) - 1
		if last >= 0 && edits[last].Old.End == edit.Old.Start && edits[last].New.End == edit.New.Start {
			edits[last] = joined(edits[last], edit)
		} else if edit.lines() > 0 {
			edits = append(edits, edit)
		}
	}
	at := Edit{Old: stretch.Old.emptyAtStart(), New: stretch.New.emptyAtStart()}
	for _, edit := range append(rough, Edit{Old: stretch.Old.emptyAtEnd(), New: stretch.New.emptyAtEnd()}) {
		for at.Old.End < edit.Old.Start {
			at = Edit{Old: at.Old.nextLine(f.Old), New: at.New.nextLine(f.New)}
			if !bytes.Equal(at.Old.of(f.Old), at.New.of(f.New)) {
				add(at)
			}
		}
		add(edit)
		at = edit
	}
	return edits
}

func (r Range) emptyAtStart() Range {
	return Range{Line: r.Line, Start: r.Start, End: r.Start}
}

func (r Range) emptyAtEnd() Range {
	return Range{Line: r.Line + r.Count, Start: r.End, End: r.End}
}

func (r Range) nextLine(text []byte) Range {
	return Range{Line: r.Line + r.Count, Count: 1, Start: r.End, End: lineAfter(text, r.End)}
}

// markStaying finds the rows of an edit that only a formatter touched. In repetitive code they would else be taken for
// one end of a move.
func markStaying(f *File, edit *Edit, deleted, inserted []row) {
	stay := func(rows []row) {
		for i := range rows {
			rows[i].stays = true
		}
	}
	if sameButSpace(edit.Old.of(f.Old), edit.New.of(f.New)) {
		stay(deleted)
		stay(inserted)
		return
	}
	shorter := min(len(deleted), len(inserted))
	head, tail := 0, 0
	for head < shorter && sameButSpace(deleted[head].Text, inserted[head].Text) {
		head++
	}
	for head+tail < shorter && sameButSpace(deleted[len(deleted)-1-tail].Text, inserted[len(inserted)-1-tail].Text) {
		tail++
	}
	if head >= leastMoveLines {
		stay(deleted[:head])
		stay(inserted[:head])
	}
	isIdentical := func(a, b row) bool { return bytes.Equal(a.Text, b.Text) } // As are those that takeClosers gave it.
	oldTail, newTail := deleted[len(deleted)-tail:], inserted[len(inserted)-tail:]
	if tail >= leastMoveLines && !slices.EqualFunc(oldTail, newTail, isIdentical) {
		stay(oldTail)
		stay(newTail)
	}
}

func sameButSpace(a, b []byte) bool {
	for {
		a, b = trimLeftSpace(a), trimLeftSpace(b)
		if len(a) == 0 || len(b) == 0 || a[0] != b[0] {
			return len(a)+len(b) == 0
		}
		n := commonPrefix(a, b)
		a, b = a[n:], b[n:]
	}
}

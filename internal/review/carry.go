package review

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
)

// editsOf returns the least edits from one text to another, so that as few as can be meet others.
func editsOf(from, to []byte) []diff.Edit {
	return diff.Compare(from, to, diff.Options{Minimal: true}).Edits
}

func touch(a, b diff.Range) bool {
	return a.Start <= b.End && b.Start <= a.End
}

// A hunk is some text, and the one that took its place.
type hunk struct {
	old, new []byte
	at       diff.Range // The bytes of a carried text that stand where it would.
}

// counterpart returns the bytes that some edits make of a range which the first of them touches, with their own.
func counterpart(r diff.Range, edits []diff.Edit) diff.Range {
	first, last := edits[0], edits[0]
	for _, e := range edits {
		if !touch(e.Old, r) {
			break
		}
		last = e
	}
	before, after := max(first.Old.Start-r.Start, 0), max(r.End-last.Old.End, 0)
	return diff.Range{Start: first.New.Start - before, End: last.New.End + after}
}

// carry makes the edits that lead from base to read in another version of the base. It leaves out, and returns, those
// that touch a line in which the two versions differ, unless the other has the very same edit.
func carry(base, read, onto []byte) (carried []byte, dropped []hunk) {
	if bytes.Equal(base, onto) || bytes.Equal(read, onto) {
		return read, nil
	}
	theirs := editsOf(base, onto)
	done, shift := 0, 0 // In onto; and from base to onto.
	for _, ours := range editsOf(base, read) {
		for len(theirs) > 0 && theirs[0].Old.End < ours.Old.Start {
			shift, theirs = theirs[0].New.End-theirs[0].Old.End, theirs[1:]
		}
		made := read[ours.New.Start:ours.New.End]
		if len(theirs) > 0 && touch(theirs[0].Old, ours.Old) {
			if same := theirs[0]; same.Old != ours.Old || !bytes.Equal(onto[same.New.Start:same.New.End], made) {
				at, grown := counterpart(ours.Old, theirs), len(carried)-done
				at.Start, at.End = at.Start+grown, at.End+grown
				dropped = append(dropped, hunk{base[ours.Old.Start:ours.Old.End], made, at})
			}
			continue
		}
		carried = append(append(carried, onto[done:ours.Old.Start+shift]...), made...)
		done = ours.Old.End + shift
	}
	return append(carried, onto[done:]...), dropped
}

// onlyWhere returns a base with the edits that lead to read, but only where it also differs from the present.
func onlyWhere(base, read, present []byte) []byte {
	return withMatchedEdits(base, read, present, func(own, other diff.Edit) bool { return touch(other.Old, own.Old) })
}

// withMatchedEdits returns a base with those of the edits to one version that match an edit to another.
func withMatchedEdits(base, one, another []byte, match func(own, other diff.Edit) bool) []byte {
	others := editsOf(base, another)
	var pieces []Piece
	for _, e := range editsOf(base, one) {
		if slices.ContainsFunc(others, func(other diff.Edit) bool { return match(e, other) }) {
			pieces = append(pieces, Piece{Old: e.Old, New: e.New})
		}
	}
	return splice(base, one, pieces)
}

// A Piece is some deleted lines and the inserted ones that took their place. Only the numbers of its lines count.
type Piece struct {
	Old, New diff.Range
	// From and To, if set, narrow a piece of one line each to those bytes of them.
	From, To diff.Span
}

func (p Piece) reversed() Piece {
	return Piece{p.New, p.Old, p.To, p.From}
}

// beside returns the pieces whose old lines some edits have left alone, with those lines counted as after the edits.
func beside(edits []diff.Edit, pieces []Piece) (moved []Piece) {
	for _, p := range pieces {
		shift, isEdited := 0, false
		for _, e := range edits {
			isSameGap := p.Old.Count == 0 && e.Old.Line <= p.Old.Line && p.Old.Line <= e.Old.Line+e.Old.Count
			switch {
			case isSameGap: // Its lines may be among those of the edit.
				isEdited = true
			case e.Old.Line+e.Old.Count <= p.Old.Line:
				shift += e.New.Count - e.Old.Count
			case e.Old.Line < p.Old.Line+p.Old.Count:
				isEdited = true
			}
		}
		if p.Old.Line += shift; !isEdited {
			moved = append(moved, p)
		}
	}
	return moved
}

// splice returns an old text with some pieces of its change made.
func splice(oldText, newText []byte, pieces []Piece) []byte {
	before, after := slices.Collect(bytes.Lines(oldText)), slices.Collect(bytes.Lines(newText))
	pieces = slices.Clone(pieces)
	slices.SortFunc(pieces, func(a, b Piece) int {
		return cmp.Or(a.Old.Line-b.Old.Line, a.Old.Count-b.Old.Count, a.New.Line-b.New.Line, b.From.Start-a.From.Start)
	})
	var lines [][]byte
	done := 0
	for _, p := range slices.Compact(pieces) {
		if p.From != p.To || p.From != (diff.Span{}) { // From right to left, so that no offset shifts.
			line, made := before[p.Old.Line], after[p.New.Line][p.To.Start:p.To.End]
			before[p.Old.Line] = slices.Concat(line[:p.From.Start], made, line[p.From.End:])
			continue
		}
		lines = append(lines, before[done:max(p.Old.Line, done)]...)
		lines = append(lines, after[p.New.Line:][:p.New.Count]...)
		done = max(done, p.Old.Line+p.Old.Count)
	}
	lines = append(lines, before[done:]...)
	var text []byte
	lineBreak := "\n"
	if bytes.Contains(newText, []byte("\r\n")) {
		lineBreak = "\r\n"
	}
	for _, line := range lines {
		if len(text) > 0 && text[len(text)-1] != '\n' { // It was the last line.
			text = append(text, lineBreak...)
		}
		text = append(text, line...)
	}
	return text
}

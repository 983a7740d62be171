package repeat

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
)

// isLayout reports whether some lines differ from their partners in layout alone.
func isLayout(lines []diff.Line) bool {
	return !slices.ContainsFunc(lines, func(line diff.Line) bool { return line.Change < diff.Same || len(line.Spans) > 0 })
}

// areLayout reports whether units are known to mean what they did. That takes a file with a language.
func (b *builder) areLayout(units ...unit) bool {
	return b.file.Language != nil && !slices.ContainsFunc(units, func(u unit) bool { return !u.isLayout })
}

// haveSameWords compares the names and numbers of two runs.
func haveSameWords(a, b []word) bool {
	isNoWord := func(w word) bool { return w.kind < number }
	a, b = slices.DeleteFunc(slices.Clone(a), isNoWord), slices.DeleteFunc(slices.Clone(b), isNoWord)
	return slices.EqualFunc(a, b, word.equals)
}

// layoutTemplate returns the rule for a frame that was only reformatted, or nil. It needs no name, since it changes no
// meaning wherever it is made. So a formatter's new quotes are one repeat, and not one for each word before them.
func (f frame) layoutTemplate() *template {
	if f.trimsLine() {
		last := f.atom.old.start
		head, trailing := joined(f.comparison.old[:last]), f.comparison.old[last]
		return &template{old: pattern{holeAt(0), trailing}, new: pattern{holeAt(0)}, holes: [][]byte{head}}
	}
	if f.atom.old.start == 0 && (isSpace(f.comparison.old[0]) || isSpace(f.comparison.new[0])) {
		return nil // Indentation shows what a block holds.
	}
	left, right := f.leftWords(), f.rightWords()
	switch {
	case f.abstract(0).hasMark():
	case len(left) > 0 && isMark(left[len(left)-1]):
		f = f.widen(1, 0)
	case len(right) > 0 && isMark(right[0]):
		f = f.widen(0, 1)
	default:
		return nil // White space alone could not be read as a rule.
	}
	f, ok := f.balanced()
	if t := f.abstract(0); ok && t.hasMark() {
		return t
	}
	return nil
}

// trimsLine reports whether a frame only deletes the white space at the end of its line.
func (f frame) trimsLine() bool {
	before, after := f.sides()
	return len(before) == 1 && isSpace(before[0]) && len(after) == 0 && f.atom.old.end == len(f.comparison.old)
}

func (t *template) hasMark() bool {
	return slices.ContainsFunc(t.old, isMark) || slices.ContainsFunc(t.new, isMark)
}

func isMark(w word) bool {
	return w.kind == mark && !w.is("\r\n")
}

package repeat

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
)

// A hole takes any balanced text, but a rule that gives it new neighbours is right only for some: "!⟨1⟩" suits a
// name, and not "a || b". So at a new site, such a hole must have a form that it had where the change made the rule.
// And among those places, one whose hole may have changed its meaning is odd.

// A holeForm is the form of the text for which a hole stands.
type holeForm struct {
	hole int
	form string
}

// formsAtPlaces returns those of a sample of a repeat's places.
func (r *Repeat) formsAtPlaces(files []*diff.File) map[holeForm]bool {
	forms := map[holeForm]bool{}
	count := min(len(r.Places), mostFormsSampled)
	for i := range count {
		p := r.Places[i*len(r.Places)/count]
		for _, m := range r.matchesAt(files[p.File], p) {
			for hole, text := range m.holes {
				forms[holeForm{hole, formOf(text)}] = true
			}
		}
	}
	return forms
}

// matchesAt returns where a place has the rule's old side.
func (r *Repeat) matchesAt(file *diff.File, p Place) []match {
	words := appendWords(nil, textOf(file.Old, p.Old))
	return slices.DeleteFunc(r.old.matches(words, len(words)), func(m match) bool {
		span := spanOf(words, m.stretch)
		return p.From != (diff.Span{}) && (span.End < p.From.Start || p.From.End < span.Start)
	})
}

// exposedHoles returns those that the rule takes out of their brackets or their quotes, each with a test for the texts
// that then stay what they were.
func (r *Repeat) exposedHoles() map[int]func(text []byte) bool {
	exposed := map[int]func([]byte) bool{}
	for hole := range r.old.count(isHole) {
		was, is := r.old.wordBefore(hole), r.new.wordBefore(hole)
		switch {
		case was.is(quotes) && is.is(quotes) && !was.equals(is):
			exposed[hole] = func(text []byte) bool { return !bytes.ContainsAny(text, "$\\`{") }
		case was.is("(") && !is.is("([{,") && !is.is(quotes):
			exposed[hole] = func(text []byte) bool { return formOf(text) == "x" }
		}
	}
	return exposed
}

// wordBefore returns the word before the first use of a hole, passing over white space, or the zero word.
func (p pattern) wordBefore(hole int) (before word) {
	for _, w := range p {
		if isHole(w) && int(w.symbol) == hole {
			return before
		}
		if !isSpace(w) && !isLineBreak(w) {
			before = w
		}
	}
	return word{}
}

// suits reports whether the rule is known to be right for holes that stand for some texts.
func (r *Repeat) suits(holes [][]byte) bool {
	for hole, text := range holes {
		keepsNeighbours := slices.Equal(r.old.neighboursOf(hole), r.new.neighboursOf(hole))
		if !keepsNeighbours && !r.forms()[holeForm{hole, formOf(text)}] {
			return false
		}
	}
	return true
}

// neighboursOf returns the words on both sides of each use of a hole, passing over spaces.
func (p pattern) neighboursOf(hole int) (neighbours []string) {
	words := slices.DeleteFunc(slices.Clone(p), isSpace)
	for i, w := range words {
		if isHole(w) && int(w.symbol) == hole {
			neighbours = append(neighbours, words[max(i-1, 0):min(i+2, len(words))].String())
		}
	}
	return neighbours
}

// formOf returns a text with an x for each operand, and without white space: "x,x+x" for "a.b, f(c) + 1".
func formOf(text []byte) (form string) {
	for words := appendWords(nil, text); len(words) > 0; {
		size := stringLength(words)
		size += operandLength(words[size:])
		switch {
		case size > 0 && words[size-1].is("."): // A spread.
			form += "x..."
		case size > 0 && words[0].is("."):
			form += "...x"
		case size > 0:
			form += "x"
		case !isSpace(words[0]) && !isLineBreak(words[0]):
			form += string(words[0].text)
		}
		words = words[max(size, 1):]
	}
	return form
}

// stringLength counts the words of the string that some words begin with, if they do.
func stringLength(words []word) int {
	for i := 1; i < len(words) && words[0].is(quotes); i++ {
		if words[i].is(`\`) {
			i++
		} else if words[i].equals(words[0]) {
			return i + 1
		}
	}
	return 0
}

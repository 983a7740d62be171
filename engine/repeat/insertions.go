package repeat

import (
	"slices"
	"strconv"
)

// insertions returns the rules that only insert some words. Each says in its own way where they go, since a rule that
// did not would also fold the line in which they went to the wrong place.
func (f frame) insertions(inserted []word) (templates []*template) {
	left, right := slices.Clone(f.leftWords()), f.rightWords()
	slices.Reverse(left)
	add := func(toLeft, toRight int, position string) {
		templates = append(templates, f.widen(toLeft, toRight).abstract(all).at(position))
	}
	isLink := func(words []word) bool { return len(words) > 0 && words[0].is("./:") }
	last := inserted[len(inserted)-1:]
	switch {
	case isLink(last) && !isLink(left):
		add(0, 0, "before a path")
	case isLink(inserted) && !isLink(right):
		add(0, 0, "after a path")
	case slices.ContainsFunc(inserted, isComma) && len(left) > 1 && isSpace(left[0]) && isComma(left[1]):
		add(2, 0, f.itemNumber())
	}
	if n := anchorLength(left); n > 0 {
		add(n, 0, doubling(left, n))
	} else if len(trimSpace(left)) == 0 && f.atom.old.start == len(left) {
		add(0, 0, "at the start")
	}
	if n := anchorLength(right); n > 0 {
		add(0, n, doubling(right, n))
	} else if f.atom.old.end == len(f.comparison.old) {
		add(0, 0, "at the end")
	}
	return templates
}

// anchorLength counts the words, away from an insertion, up to the first that tells one place from another: any but a
// space or a separator. It is 0 if there is none.
func anchorLength(words []word) int {
	return 1 + slices.IndexFunc(words, func(w word) bool { return !isSpace(w) && !w.is(",./") })
}

// doubling says if the anchor, which is the n-th word, comes again at once. Beside one of two alike is no sure place.
func doubling(words []word, n int) (position string) {
	anchor, rest := words[n-1], words[n:]
	if next := anchorLength(rest); anchor.isName() && next > 0 && rest[next-1].equals(anchor) {
		return "beside two alike"
	}
	return ""
}

// itemNumber says how many commas of its own list stand before a frame.
func (f frame) itemNumber() string {
	commas, depth := 0, 0
	for _, w := range slices.Backward(f.comparison.old[:f.atom.old.start]) {
		if depth += w.nesting(); depth > 0 {
			break
		}
		if depth == 0 && isComma(w) {
			commas++
		}
	}
	return "item " + strconv.Itoa(commas)
}

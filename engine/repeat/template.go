package repeat

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/ends"
)

// A template is the rule that one place suggests, without a look at any other. Places with equal templates are a
// repeat.
type template struct {
	old, new pattern
	holes    [][]byte // What they stand for at this place.
	// left and right are the unchanged words around it on its lines. They join the rule if all its places have them.
	left, right []word
	// position says what its places must share beyond the patterns: an indentation, or a place in a list.
	position string
}

// appendKey appends what is the same for templates that make the same rule.
func (t *template) appendKey(key []byte) []byte {
	key = t.new.appendTo(append(t.old.appendTo(key), holeOpener...))
	return append(append(key, holeOpener...), t.position...)
}

func (t *template) at(position string) *template {
	t.position = position
	return t
}

func (t *template) hasName() bool {
	return hasName(t.old) || hasName(t.new)
}

// A frame is some atoms of a comparison as one, with the equal words around them that no other atom claims.
type frame struct {
	*comparison
	atom
	left, right int
}

func (c *comparison) frame(first, last int) frame {
	left, right := c.room(first, last)
	return frame{c, c.atoms[first].through(c.atoms[last]), left, right}
}

func (f frame) widen(left, right int) frame {
	return frame{f.comparison, f.atom.widen(left, right), f.left - left, f.right - right}
}

func (f frame) sides() (before, after []word) {
	return f.atom.old.of(f.comparison.old), f.atom.new.of(f.comparison.new)
}

func (f frame) leftWords() []word {
	return f.comparison.old[f.atom.old.start-f.left : f.atom.old.start]
}

func (f frame) rightWords() []word {
	return f.comparison.old[f.atom.old.end : f.atom.old.end+f.right]
}

// templates returns the rules that a frame proposes.
func (f frame) templates(isData bool) (templates []*template) {
	if before, after := f.sides(); len(before) == 0 && hasName(after) && isBalanced(after) {
		return f.insertions(after)
	}
	if t := f.template(isData); t != nil {
		templates = append(templates, t)
	}
	if next := f.rightWords(); len(next) > 0 && next[0].isName() && !f.hasValue() {
		// A mark can belong to the name after it, as in &count.
		templates = append(templates, f.widen(0, 1).abstract(all))
	}
	return templates
}

// template returns the least rule that makes a frame and names what it is about, or nil. isData says that a bare word
// after a key is a value, as in YAML.
func (f frame) template(isData bool) *template {
	f, ok := f.balanced()
	if !ok {
		return nil
	}
	t := f.abstract(0)
	isValue := f.isValue(isData)
	if t.hasName() && !isValue {
		return t
	}
	keyed, key := f.withKey()
	if keyed, ok = keyed.balanced(); ok && key > 0 {
		t = keyed.abstract(key)
		if len(t.holes) > 0 { // A hole may stand for any number of arguments.
			t.position = f.itemNumber()
		}
		return t
	}
	if t.hasName() && !hasName(f.comparison.old[:f.atom.old.start]) { // An item of a list is its own name.
		return t
	}
	return nil
}

// balanced widens a frame to the other halves of its brackets, as far as they are there. It fails if the sides then
// lack different halves.
func (f frame) balanced() (frame, bool) {
	before, after := f.sides()
	oldClosed, oldOpened := imbalance(before)
	newClosed, newOpened := imbalance(after)
	left, right := f.leftWords(), f.rightWords()
	var toLeft, toRight int
	for i, closed := 1, max(oldClosed, newClosed); i <= len(left) && closed > 0; i++ {
		if closed -= left[len(left)-i].nesting(); closed == 0 {
			toLeft = i
		}
	}
	for i, opened := 0, max(oldOpened, newOpened); i < len(right) && opened > 0; i++ {
		if opened += right[i].nesting(); opened == 0 {
			toRight = i + 1
		}
	}
	f = f.widen(toLeft, toRight)
	before, after = f.sides()
	oldClosed, oldOpened = imbalance(before)
	newClosed, newOpened = imbalance(after)
	isAlone := len(f.atoms) == 1 || f.left+f.right+len(before) == len(f.comparison.old)
	return f, isAlone || oldClosed == newClosed && oldOpened == newOpened
}

func (f frame) hasValue() bool {
	before, after := f.sides()
	return slices.ContainsFunc(slices.Concat(before, after), func(w word) bool { return w.kind >= number })
}

const quotes = "\"'`"

// isValue reports whether a frame is one whole word in quotes, or the whole value of a key in a file of data.
func (f frame) isValue(isData bool) bool {
	before, after := f.sides()
	left, right := f.leftWords(), f.rightWords()
	if len(before) != 1 || len(after) != 1 || len(left) == 0 {
		return false
	}
	if left[len(left)-1].is(quotes) {
		return len(right) > 0 && right[0].is(quotes)
	}
	left = trimSpace(left)
	followsKey := len(left) > 0 && left[len(left)-1].is(":=>")
	endsValue := len(right) == 0 || right[0].is(",;<\r") || isSpace(right[0])
	return isData && followsKey && endsValue
}

func trimSpace(words []word) []word {
	for len(words) > 0 && isSpace(words[len(words)-1]) {
		words = words[:len(words)-1]
	}
	return words
}

// withKey widens a frame to the name that it belongs to: the nearest on its left, or for an argument the called one. It
// returns how many words at the start must then stay as they are, or 0 if there is no such name.
func (f frame) withKey() (keyed frame, key int) {
	before, after := f.sides()
	hasComma := func(side []word) bool {
		return len(side) > 0 && (side[0].is(",") || slices.ContainsFunc(side, isComma))
	}
	isArgument := hasComma(before) || hasComma(after)
	left, depth, nearest := f.leftWords(), 0, 0
	for i := 1; i <= len(left); i++ {
		w := left[len(left)-i]
		switch depth += w.nesting(); {
		case isLineBreak(w):
			i = len(left)
		case depth > 0:
			isArgument, depth = false, 0
		case w.isName() && depth == 0 && !isArgument:
			return f.widen(i, 0), 1
		case w.isName() && nearest == 0:
			nearest = i
		case depth == 0 && isComma(w):
			isArgument = true
		}
	}
	return f.widen(nearest, 0), min(nearest, 1)
}

func isComma(w word) bool {
	return w.is(",")
}

// template returns the rule that replaces the part within any name.
func (p renamedPart) template() *template {
	around := func(part []byte) pattern {
		if len(part) == 0 {
			return pattern{holeAt(0), holeAt(1)}
		}
		return pattern{holeAt(0), {text: part, kind: name}, holeAt(1)}
	}
	t := &template{old: around(p.old), new: around(p.new), holes: [][]byte{p.head, p.tail}}
	switch {
	case len(p.old) > 0:
		return t.at("in a name")
	case len(p.head) == 0:
		return t.at("before a name")
	}
	return t.at("after a name")
}

// dedented takes an indentation off each line that has it. A blank line stays as it is.
func dedented(text, indent []byte) (flush []byte) {
	for line := range bytes.Lines(text) {
		if len(bytes.TrimSpace(line)) > 0 {
			line = bytes.TrimPrefix(line, indent)
		}
		flush = append(flush, line...)
	}
	return flush
}

// sharedIndent returns the indentation that all lines of some texts have, but for the blank ones.
func sharedIndent(texts ...[]byte) (shared []byte) {
	isFirst := true
	for _, text := range texts {
		for line := range bytes.Lines(text) {
			switch {
			case len(bytes.TrimSpace(line)) == 0:
			case isFirst:
				shared, isFirst = indentOf(line), false
			default:
				shared = shared[:ends.Prefix(shared, line, ends.Same)]
			}
		}
	}
	return shared
}

package repeat

import (
	"bytes"
	"slices"
	"unicode"

	"github.com/kindred-diff/kindred/engine/internal/ends"
	"github.com/kindred-diff/kindred/engine/lcs"
)

// A stretch is the words from start up to end.
type stretch struct {
	start, end int
}

func (s stretch) of(words []word) []word {
	return words[s.start:s.end]
}

// An atom is a stretch in which two texts differ, with equal words around it.
type atom struct {
	old, new stretch
}

func (a atom) through(last atom) atom {
	return atom{stretch{a.old.start, last.old.end}, stretch{a.new.start, last.new.end}}
}

// widen takes in words that both sides have.
func (a atom) widen(left, right int) atom {
	return atom{stretch{a.old.start - left, a.old.end + right}, stretch{a.new.start - left, a.new.end + right}}
}

// A comparison is two texts as words, and their atoms. It reuses its memory from one pair of texts to the next.
type comparison struct {
	old, new []word
	atoms    []atom

	matcher  lcs.Matcher
	x, y     []uint32
	expected []word
}

// trim finds one atom: all that lies between the common head and tail.
func (c *comparison) trim(oldText, newText []byte) {
	c.old, c.new = appendWords(c.old[:0], oldText), appendWords(c.new[:0], newText)
	c.atoms = c.atoms[:0]
	if a, differs := betweenEqualEnds(c.old, c.new); differs {
		c.atoms = append(c.atoms, a)
	}
}

func betweenEqualEnds(before, after []word) (a atom, differs bool) {
	head := ends.Prefix(before, after, word.equals)
	tail := ends.Suffix(before[head:], after[head:], word.equals)
	a = atom{stretch{head, len(before) - tail}, stretch{head, len(after) - tail}}
	return a, head+tail < max(len(before), len(after))
}

// align finds the atoms between the words that the texts share.
func (c *comparison) align(oldText, newText []byte) {
	c.trim(oldText, newText)
	if len(c.atoms) == 0 {
		return
	}
	whole := c.atoms[0]
	before, after := whole.old.of(c.old), whole.new.of(c.new)
	if min(len(before), len(after)) <= 1 && max(len(before), len(after)) <= 2 {
		return
	}
	c.x, c.y = appendSymbols(c.x[:0], before), appendSymbols(c.y[:0], after)
	runs, _ := c.matcher.Align(c.x, c.y, func(symbol uint32) int { return 1 + 2*int(symbol&1) }, alignSteps)
	c.atoms = c.atoms[:0]
	var i, j int
	for _, run := range append(runs, lcs.Run{X: len(before), Y: len(after)}) {
		if !slices.EqualFunc(before[run.X:][:run.Len], after[run.Y:][:run.Len], word.equals) {
			continue // Their hashes collide.
		}
		if i < run.X || j < run.Y {
			head := whole.old.start
			c.atoms = append(c.atoms, atom{stretch{head + i, head + run.X}, stretch{head + j, head + run.Y}})
		}
		i, j = run.X+run.Len, run.Y+run.Len
	}
	if len(c.atoms) > mostAtoms {
		c.atoms = append(c.atoms[:0], whole)
	}
	for k := range c.atoms {
		c.slide(k)
	}
}

// appendSymbols sets the lowest bit for a name or a number, which then outweighs a mark or a space.
func appendSymbols(symbols []uint32, words []word) []uint32 {
	for _, w := range words {
		symbol := w.symbol << 1
		if w.kind >= number {
			symbol |= 1
		}
		symbols = append(symbols, symbol)
	}
	return symbols
}

// slide moves an insertion or a deletion as far right as it goes, so that it is "ctx, " at every place and never ",
// ctx".
func (c *comparison) slide(k int) {
	a := &c.atoms[k]
	words, own := c.old, &a.old
	if a.old.start == a.old.end {
		words, own = c.new, &a.new
	} else if a.new.start < a.new.end {
		return
	}
	_, room := c.room(k, k)
	if k+1 < len(c.atoms) {
		room-- // Atoms must not touch.
	}
	for ; room > 0 && words[own.start].equals(words[own.end]); room-- {
		*a = a.widen(-1, 1)
	}
}

// room returns how many equal words stand before the first of some atoms, and after the last.
func (c *comparison) room(first, last int) (left, right int) {
	from, to := 0, len(c.old)
	if first > 0 {
		from = c.atoms[first-1].old.end
	}
	if last+1 < len(c.atoms) {
		to = c.atoms[last+1].old.start
	}
	return c.atoms[first].old.start - from, to - c.atoms[last].old.end
}

func (c *comparison) signature(a atom) signature {
	return signatureOf(a.new.of(c.new)) - signatureOf(a.old.of(c.old))
}

// A renamedPart is how one name became another: the parts between a common head and tail were replaced.
type renamedPart struct {
	head, old, new, tail []byte
}

// renamedPart reports whether an atom is such a renaming, of parts that are long enough to say something.
func (c *comparison) renamedPart(a atom) (part renamedPart, ok bool) {
	before, after := a.old.of(c.old), a.new.of(c.new)
	if len(before) != 1 || len(after) != 1 || !before[0].isName() || !after[0].isName() {
		return part, false
	}
	x, y := before[0].text, after[0].text
	head := ends.Prefix(x, y, ends.Same)
	for !startsPart(x, head) || !startsPart(y, head) {
		head--
	}
	tail := ends.Suffix(x[head:], y[head:], ends.Same)
	for !startsPart(x, len(x)-tail) || !startsPart(y, len(y)-tail) {
		tail--
	}
	isLongEnough := max(len(x), len(y))-head-tail >= leastPart
	if isInsertedWithin := head+tail == len(x) && head > 0 && tail > 0; isInsertedWithin {
		head = startOfLastPart(x[:head]) // Without the part before it, a rule would not say where it goes.
	}
	return renamedPart{x[:head], x[head : len(x)-tail], y[head : len(y)-tail], x[len(x)-tail:]}, isLongEnough
}

// startOfLastPart returns where the last part of a name begins. Underscores at the end go with it.
func startOfLastPart(name []byte) int {
	at := max(len(bytes.TrimRight(name, "_"))-1, 0)
	for !startsPart(name, at) {
		at--
	}
	return at
}

func (p renamedPart) signature() signature {
	return 3*signatureOfText(p.new) - signatureOfText(p.old) // Not that of the whole names.
}

// startsPart reports whether a name in snake case or camel case can be cut before an offset.
func startsPart(name []byte, at int) bool {
	if at == 0 || at == len(name) || name[at] == '_' || name[at-1] == '_' {
		return true
	}
	isUpper := func(i int) bool { return name[i] <= unicode.MaxASCII && unicode.IsUpper(rune(name[i])) }
	endsCapitals := at+1 < len(name) && name[at+1] >= 'a' && name[at+1] <= 'z'
	return isUpper(at) && (!isUpper(at-1) || endsCapitals)
}

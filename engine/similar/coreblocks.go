package similar

import (
	"bytes"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// An opening is a bracket or an indentation that has yet to be closed.
type opening struct {
	header int32 // The last word before a block; -1 for a bracket that holds none.
	indent int
}

// findBlocks knows those in braces, and those that are indented where that has meaning.
func (m *member) findBlocks() {
	var brackets, levels []opening
	closeLast := func(open []opening, at int32) []opening {
		if header := open[len(open)-1].header; header >= 0 {
			m.facts[header].blockEnd = at
		}
		return open[:len(open)-1]
	}
	word := int32(-1)
	for i := range m.All().To {
		facts := &m.facts[i]
		if facts.isOffside && len(brackets) == 0 && m.StartsLine(i) && m.mark(i-1) != '\\' && !m.followsOnItsLine(i) {
			facts.beginsLine = true
			indent := len(m.Indent(i))
			for len(levels) > 0 && levels[len(levels)-1].indent > indent {
				levels = closeLast(levels, i)
				facts.indents--
			}
			if len(levels) == 0 { // An excerpt can begin at any depth.
				levels = append(levels, opening{-1, indent})
			} else if levels[len(levels)-1].indent < indent {
				levels = append(levels, opening{word, indent})
				facts.indents++
			}
		}
		switch mark := m.mark(i); {
		case mark == 0:
			word = i
		case mark == '{':
			brackets = append(brackets, opening{header: word})
		case mark == '(' || mark == '[':
			brackets = append(brackets, opening{header: -1})
		case lang.IsCloser(mark) && len(brackets) > 0:
			brackets = closeLast(brackets, i)
		}
	}
	for open := slices.Concat(brackets, levels); len(open) > 0; {
		open = closeLast(open, m.All().To)
	}
}

// followsOnItsLine reports whether a string of several lines ends on the line of a token, before it.
func (m *member) followsOnItsLine(i int32) bool {
	return i > 0 && !slices.Contains(m.GapBefore(i), '\n') && m.Src[m.Tokens[i-1].End-1] != '\n'
}

// checkBlocks fails what one member has inside a shared block, and another after it.
func (a *alignment) checkBlocks() {
	for _, header := range a.columns {
		if !header.isWhole {
			continue
		}
		first, end := len(a.columns), 0
		for i, at := range header.tokens {
			blockEnd := a.members[i].facts[at].blockEnd
			if blockEnd == 0 {
				end = 0
				break
			}
			byToken := func(c column, at int32) int { return int(c.tokens[i] - at) }
			after, _ := slices.BinarySearchFunc(a.columns, blockEnd, byToken)
			first, end = min(first, after), max(end, after)
		}
		for k := first; k < end && end-first <= maxMovedTokens; k++ {
			a.set(a.columns[k], false)
		}
	}
}

// checkPunctuation compares what stands between shared tokens, which tells (a+b)*c from a+b*c. Beside a token that
// departs it is passed over, as it goes with that.
func (a *alignment) checkPunctuation() {
	semicolonsAreOptional := slices.ContainsFunc(a.members, func(m member) bool { return !m.endsLinesWithSemicolons() })
	gaps := make([]span, len(a.members))
	for k := range len(a.columns) + 1 {
		for i := range gaps {
			gaps[i] = a.members[i].All()
			if k > 0 {
				gaps[i].From = a.columns[k-1].tokens[i] + 1
			}
			if k < len(a.columns) {
				gaps[i].To = a.columns[k].tokens[i]
			}
		}
		if a.areSame(gaps) {
			continue
		}
		semicolonsCount := !semicolonsAreOptional || !a.endsStatement(gaps)
		if joints, ok := a.jointsOf(gaps, semicolonsCount); ok {
			a.compareJoints(joints, k)
		}
	}
}

// areSame reports whether the gaps have the same punctuation at the same ends of lines, as nearly all have.
func (a *alignment) areSame(gaps []span) bool {
	first, own := &a.members[0], gaps[0]
	for i, gap := range gaps {
		m := &a.members[i]
		isAtEdge := gap.From == 0 || gap.To == m.All().To
		if gap.Len() != own.Len() || isAtEdge || m.facts[gap.To].isOffside || m.facts[gap.From].isOffside {
			return false
		}
		for k := range gap.Len() {
			at, ownAt := gap.From+k, own.From+k
			if m.mark(at) != first.mark(ownAt) || m.StartsLine(at+1) != first.StartsLine(ownAt+1) {
				return false
			}
		}
	}
	return true
}

func (m *member) endsLinesWithSemicolons() bool {
	for i := range m.All().To {
		if m.mark(i) == ';' && m.StartsLine(i+1) {
			return true
		}
	}
	return false
}

// endsStatement reports whether one of the gaps has a line break or a closing brace, which can do for a semicolon.
func (a *alignment) endsStatement(gaps []span) bool {
	for i, gap := range gaps {
		for at := gap.From; at <= gap.To; at++ {
			if a.members[i].StartsLine(at) || a.members[i].mark(at) == '}' {
				return true
			}
		}
	}
	return false
}

// A joint is what has meaning between two words.
type joint struct {
	marks      []byte
	tokens     []int32 // Of the marks.
	indents    int32
	beginsLine bool
}

// jointsOf fails if there is a departure in or beside one of the gaps. The joints are valid until the next call.
func (a *alignment) jointsOf(gaps []span, semicolonsCount bool) ([]joint, bool) {
	a.joints = resized(a.joints, len(gaps))
	for i, gap := range gaps {
		m, j := &a.members[i], &a.joints[i]
		*j = joint{marks: j.marks[:0], tokens: j.tokens[:0]}
		for at := max(gap.From-1, 0); at < min(gap.To+1, m.All().To); at++ {
			mark := m.mark(at)
			if mark == 0 && !m.inCore[at] {
				return nil, false
			}
			if at >= gap.From && gap.From > 0 {
				j.indents += m.facts[at].indents
				j.beginsLine = j.beginsLine || m.facts[at].beginsLine
			}
			// An excerpt may take in the end of other code, or stop short of its own.
			isLeftOver := (gap.From == 0 || gap.To == m.All().To) && strings.IndexByte(")]},;", mark) >= 0
			if mark != 0 && !m.isLayout(at, semicolonsCount) && !isLeftOver {
				j.marks = append(j.marks, mark)
				j.tokens = append(j.tokens, at)
			}
		}
	}
	return a.joints, true
}

// isLayout reports whether some punctuation only comes with where the lines are broken.
func (m *member) isLayout(i int32, semicolonsCount bool) bool {
	switch m.mark(i) {
	case ';':
		return !semicolonsCount
	case ',':
		return lang.IsCloser(m.mark(i+1)) && m.StartsLine(i+1)
	case '\\':
		return m.StartsLine(i + 1)
	}
	return false
}

// compareJoints marks the punctuation that differs or, if only indentation does, the line of the next column.
func (a *alignment) compareJoints(joints []joint, next int) {
	first := joints[0]
	head, tail := len(first.marks), len(first.marks) // What all have at either end.
	sameMarks, sameLines := true, true
	for _, j := range joints {
		sameMarks = sameMarks && bytes.Equal(j.marks, first.marks)
		sameLines = sameLines && j.indents == first.indents && j.beginsLine == first.beginsLine
		for !bytes.HasPrefix(j.marks, first.marks[:head]) {
			head--
		}
		for !bytes.HasSuffix(j.marks, first.marks[len(first.marks)-tail:]) {
			tail--
		}
	}
	if !sameMarks {
		for _, j := range joints {
			tail = min(tail, len(j.marks)-head)
		}
		for i, j := range joints {
			for _, at := range j.tokens[head : len(j.tokens)-tail] {
				a.members[i].isExtra[at] = true
			}
		}
		return
	}
	if sameLines || next == len(a.columns) {
		return
	}
	m := &a.members[0]
	line := m.Line(a.columns[next].tokens[0])
	for k := next; k < len(a.columns) && m.Line(a.columns[k].tokens[0]) == line; k++ {
		a.set(a.columns[k], false)
	}
}

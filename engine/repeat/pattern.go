package repeat

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"

	"github.com/kindred-diff/kindred/engine/diff"
)

// A pattern is one side of a rule: words, some of which are holes.
type pattern []word

const holeOpener, holeCloser = "⟨", "⟩"

func holeAt(index int) word {
	return word{kind: hole, symbol: uint32(index)}
}

// appendWith appends the text of a pattern, with what a function appends for each hole.
func (p pattern) appendWith(dst []byte, appendHole func(dst []byte, index int) []byte) []byte {
	for _, w := range p {
		if isHole(w) {
			dst = appendHole(dst, int(w.symbol))
		}
		dst = append(dst, w.text...)
	}
	return dst
}

func (p pattern) appendTo(dst []byte) []byte {
	return p.appendWith(dst, func(dst []byte, index int) []byte {
		return append(strconv.AppendInt(append(dst, holeOpener...), int64(index)+1, 10), holeCloser...)
	})
}

func (p pattern) String() string {
	return string(p.appendTo(nil))
}

func (p pattern) fill(holes [][]byte) []byte {
	return p.appendWith(nil, func(dst []byte, index int) []byte { return append(dst, holes[index]...) })
}

func (p pattern) count(wanted func(word) bool) (n int) {
	for _, w := range p {
		if wanted(w) {
			n++
		}
	}
	return n
}

func isHole(w word) bool      { return w.kind == hole }
func isSpace(w word) bool     { return w.kind == space }
func isLineBreak(w word) bool { return w.kind == mark && w.text[0] == '\n' }
func isInk(w word) bool       { return !isHole(w) && !isSpace(w) }

func (p pattern) isWholeLines() bool {
	return len(p) > 0 && isLineBreak(p[len(p)-1])
}

// isPartOfName reports whether a hole touches a name, and so stands for the rest of it.
func (p pattern) isPartOfName() bool {
	for i := 1; i < len(p); i++ {
		if p[i-1].kind >= name && p[i].kind >= name {
			return true
		}
	}
	return false
}

// names returns those that a match has as whole words, the longest first.
func (p pattern) names() (names []string) {
	for i, w := range p {
		isWhole := !p[max(i-1, 0):min(i+2, len(p))].isPartOfName()
		if w.isName() && isWhole && !slices.Contains(names, string(w.text)) {
			names = append(names, string(w.text))
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	return names
}

// A matcher tries a pattern on words. Any run of white space matches any other, as lines are indented and aligned in
// their own ways.
type matcher struct {
	words []word
	holes [][]word // Nil for one that is not yet bound.
	steps int
}

// matchAt returns where a pattern that begins at a word ends, or -1.
func (m *matcher) matchAt(p pattern, at int) int {
	m.steps = 0
	clear(m.holes)
	return m.match(p, at)
}

func (m *matcher) match(p pattern, at int) int {
	for ; len(p) > 0; p, at = p[1:], at+1 {
		if m.steps++; m.steps > matchSteps {
			return -1
		}
		if isHole(p[0]) {
			return m.matchHole(p, at)
		}
		if at == len(m.words) || !p[0].equals(m.words[at]) && (!isSpace(p[0]) || !isSpace(m.words[at])) {
			return -1
		}
	}
	return at
}

// matchHole binds the hole that p begins with to the shortest balanced run that lets the rest match. A hole at the end
// takes one operand.
func (m *matcher) matchHole(p pattern, at int) int {
	index := int(p[0].symbol)
	for len(m.holes) <= index {
		m.holes = append(m.holes, nil)
	}
	if bound := m.holes[index]; bound != nil {
		return m.match(slices.Concat(pattern(bound), p[1:]), at)
	}
	first, last := at, len(m.words)
	if len(p) == 1 {
		first = at + operandLength(m.words[at:])
		last = first
	}
	endsList := len(p) > 1 && p[1].is(")]") // Only then may the hole have several lines.
	for end, depth := at, 0; end <= last && depth >= 0 && m.steps <= matchSteps; end++ {
		if depth == 0 && end >= first {
			m.holes[index] = m.words[at:end:end]
			if matched := m.match(p[1:], end); matched >= 0 {
				return matched
			}
		}
		if end == len(m.words) || depth == 0 && isLineBreak(m.words[end]) && !endsList {
			break
		}
		depth += m.words[end].nesting()
	}
	m.holes[index] = nil
	return -1
}

// operandLength counts the words at the start that make a chain such as cart.items[0].price().
func operandLength(words []word) (n int) {
	for i, depth := 0, 0; i < len(words); i++ {
		w := words[i]
		if depth == 0 && w.kind < number && !w.is(`.([$@"'`) {
			break
		}
		if depth += w.nesting(); depth == 0 {
			n = i + 1
		}
	}
	return n
}

func isOperand(words []word) bool {
	return operandLength(words) == len(words)
}

func (m *matcher) texts() [][]byte {
	texts := make([][]byte, len(m.holes))
	for i, words := range m.holes {
		texts[i] = joined(words)
	}
	return texts
}

// A match is a stretch of words that has a pattern.
type match struct {
	stretch
	holes [][]byte
}

// matches returns those that begin before a word, and do not overlap.
func (p pattern) matches(words []word, before int) (found []match) {
	if len(p) == 0 {
		return nil
	}
	m := matcher{words: words}
	for at := 0; at < before; at++ {
		if isInk(p[0]) && p[0].symbol != words[at].symbol {
			continue
		}
		end := m.matchAt(p, at)
		if end <= at || isHole(p[0]) && !isOperand(m.holes[p[0].symbol]) { // Else it would take the whole line.
			continue
		}
		found = append(found, match{stretch{at, end}, m.texts()})
		at = end - 1
	}
	return found
}

// sitesOf looks for a rule's old side in the lines around its longest name.
func sitesOf(before, after pattern, text []byte) (sites []Site) {
	names := before.names()
	if len(names) == 0 {
		return nil
	}
	anchor, lines := []byte(names[0]), before.count(isLineBreak)
	isAnchor := func(w word) bool { return bytes.Equal(w.text, anchor) }
	above := before[:slices.IndexFunc(before, isAnchor)].count(isLineBreak)
	// A call of several lines may have the new side too, laid out otherwise. It cannot if the rule drops a name.
	isDropped := func(name string) bool { return !slices.Contains(after.names(), name) }
	mayWrap := before.count(isHole) > 0 && slices.ContainsFunc(names, isDropped)
	for from := 0; ; {
		hit := bytes.Index(text[from:], anchor)
		if hit < 0 {
			return sites
		}
		start := lineStart(text, from+hit, above)
		window := text[start:lineEnd(text, start, lines)]
		if mayWrap && len(window) <= longestLine {
			window = text[start:balancedEnd(text, start, start+len(window))]
		}
		if len(window) <= longestLine*(lines+1) {
			for _, site := range sitesIn(before, after, window, appendWords(nil, window)) {
				site.Start, site.End = start+site.Start, start+site.End
				if len(sites) == 0 || sites[len(sites)-1].End <= site.Start {
					sites = append(sites, site)
				}
			}
		}
		from = lineEnd(text, from+hit, 0)
	}
}

// balancedEnd takes in the few lines after a stretch that close its brackets, if they do. A hole may have them.
func balancedEnd(text []byte, start, end int) int {
	for longer := end; longer-start <= longestLine; longer = lineEnd(text, longer, 0) {
		if _, opened := imbalance(appendWords(nil, text[start:longer])); opened == 0 {
			return longer
		}
		if longer == len(text) {
			break
		}
	}
	return end
}

// sitesIn returns the sites that begin in the first line of a text, which has those words.
func sitesIn(before, after pattern, text []byte, words []word) (sites []Site) {
	if before.isWholeLines() {
		body := dedented(text, indentOf(text))
		if len(after) > 0 || !bytes.HasPrefix(body, before.fill(nil)) {
			return nil
		}
		return []Site{{Span: diff.Span{End: lineEnd(text, 0, before.count(isLineBreak)-1)}}}
	}
	firstLine := slices.IndexFunc(words, isLineBreak) + 1
	if firstLine == 0 {
		firstLine = len(words)
	}
	found := before.matches(words, firstLine)
	var done []match
	// The old side may be part of the new, as Foo is of pkg.Foo.
	if len(found) > 0 && after.count(isInk) >= before.count(isInk) {
		done = after.matches(words, firstLine)
	}
	for _, m := range found {
		if !slices.ContainsFunc(done, func(d match) bool { return d.start <= m.start && m.end <= d.end }) {
			made := after.indented(indentOf(text)).fill(m.holes)
			sites = append(sites, Site{Span: spanOf(words, m.stretch), New: string(made), holes: m.holes})
		}
	}
	return sites
}

// indented puts the indentation of a place back before the later lines of a pattern.
func (p pattern) indented(indent []byte) (whole pattern) {
	if !slices.ContainsFunc(p, isLineBreak) {
		return p
	}
	for i, w := range p {
		whole = append(whole, w)
		if isLineBreak(w) && (i+1 == len(p) || !isLineBreak(p[i+1])) {
			whole = append(whole, word{text: indent, kind: space})
		}
	}
	return whole
}

func spanOf(words []word, s stretch) diff.Span {
	start := sizeOf(words[:s.start])
	return diff.Span{Start: start, End: start + sizeOf(s.of(words))}
}

// lineStart returns the start of the line that is so many above that of an offset.
func lineStart(text []byte, at, above int) int {
	for at = bytes.LastIndexByte(text[:at], '\n') + 1; above > 0 && at > 0; above-- {
		at = bytes.LastIndexByte(text[:at-1], '\n') + 1
	}
	return at
}

// lineEnd returns the end, past its break, of the line that is so many below that of an offset.
func lineEnd(text []byte, at, below int) int {
	for ; below >= 0; below-- {
		size := bytes.IndexByte(text[at:], '\n')
		if size < 0 {
			return len(text)
		}
		at += size + 1
	}
	return at
}

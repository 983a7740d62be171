package spacing

import (
	"bytes"
	"strings"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// What a gap may mean, other than its very bytes.
const (
	ignored uint32 = iota
	noSpace
	someSpace
	endsLine
)

// A gap is white space and fillers.
type gap struct {
	start, end int
	text       []byte // Without the line breaks that a backslash undoes.
	lineBreak  int    // The offset of the first other one, or -1.
	// The bytes before and after it, or 0 at the edge. If it ends with its line, right begins the next text.
	left, right byte
	next        int // The offset of right.
}

// Gap returns the meaning of src[start:end], which holds only white space and fillers, or nothing.
func (y *Layout) Gap(start, end int) uint32 {
	p := y.sectionAt(start)
	if end > p.end {
		return lang.Hash(y.src[start:end])
	}
	g := p.gapAt(start, end)
	before, after := p.regionAt(start-1), p.regionAt(start)
	if after != nil && !after.isComment() && (after == before || after.start < end) {
		return lang.Hash(y.src[start:end])
	}
	if before != nil && before.isComment() {
		following := p.regionAt(g.next)
		if following == before || before.kind == lineComment && following != nil && following.kind == lineComment {
			return p.commentGap(&g, before)
		}
		if before.kind == lineComment {
			return endsLine
		}
	}
	switch {
	case g.left == '\\':
		return lang.Hash(y.src[start:end])
	case p.elements && g.left == '>' && g.right == '<' && p.hasTags():
		return elementGap(&g)
	case g.lineBreak >= 0 && p.breakMatters(&g):
		return p.breakMeaning(&g)
	case p.elements && p.isElementText(&g):
		return elementGap(&g)
	}
	return p.spaceMeaning(&g)
}

func (p *parsedSection) gapAt(start, end int) gap {
	g := gap{start: start, end: end, text: p.src[start:end], lineBreak: -1, next: end}
	for g.next < min(end+nearby, p.end) && isBlank(p.src[g.next]) {
		g.next++
	}
	if start > p.start {
		g.left = p.src[start-1]
	}
	if g.next < p.end {
		g.right = p.src[g.next]
	}
	for at := start; at < end && g.lineBreak < 0; at++ {
		if p.src[at] == '\n' && !p.followsBackslash(at+1) {
			g.lineBreak = at
		}
	}
	if p.backslash && bytes.IndexByte(g.text, '\\') >= 0 {
		g.text = bytes.ReplaceAll(g.text, []byte("\\\n"), nil)
	}
	return g
}

// commentGap lets the words of a comment flow.
func (p *parsedSection) commentGap(g *gap, r *region) uint32 {
	// Within a statement, a comment of several lines counts as a line break.
	if g.lineBreak >= 0 && r.kind == blockComment && p.breaks == breaksEndStatements {
		if len(bytes.TrimSpace(p.lineUpTo(r.start))) > 0 || p.hasTextAfter(r.end-1, " \t") {
			return endsLine
		}
	}
	switch {
	case g.left >= 0x80 && g.right >= 0x80: // Some scripts break their lines anywhere.
		return ignored
	case len(g.text) == 0:
		return noSpace
	}
	return someSpace
}

func (p *parsedSection) breakMatters(g *gap) bool {
	switch {
	case p.directives:
		return g.right == '#' || p.directiveAt(g.start) != nil
	case p.breaks == breaksFlow:
		return !p.flows(g)
	case p.breaks == breaksEndStatements:
		last := *g // A filler may close the brackets that the first break is in.
		last.lineBreak = g.start + bytes.LastIndexByte(p.src[g.start:g.end], '\n')
		return !p.goesOn(g) || last.lineBreak > g.lineBreak && !p.followsBackslash(last.lineBreak+1) && !p.goesOn(&last)
	}
	return false
}

// breakMeaning tells line breaks apart by what else may count beside them.
func (p *parsedSection) breakMeaning(g *gap) uint32 {
	switch {
	case p.indentation == indentTabs || p.breaks == breaksFlow:
		return lang.Hash(g.text)
	case p.indentation != indentFree && !bytes.HasSuffix(g.text, []byte{'\n'}):
		return endsLine ^ lang.Hash(g.text[bytes.LastIndexByte(g.text, '\n')+1:])
	}
	return endsLine
}

// directiveAt returns the start of the preprocessor's line that an offset is in, or nil.
func (p *parsedSection) directiveAt(offset int) []byte {
	const mostLines = 1000
	start := offset - len(p.lineUpTo(offset))
	for lines := 0; lines < mostLines && p.followsBackslash(start); lines++ {
		start -= 1 + len(p.lineUpTo(start-1))
	}
	line := bytes.TrimLeft(p.src[start:offset], " \t")
	isContinued := p.isExcerpt && start == p.start && bytes.HasSuffix(p.src[:p.lineEndNear(start)], []byte{'\\'})
	if lang.HasPrefix(line, "#") || isContinued {
		return line
	}
	return nil
}

// In JavaScript, a line break after one of these ends the statement.
const endedByBreak = "return throw yield async break continue"

// goesOn reports whether a statement certainly goes on after the gap's line break.
func (p *parsedSection) goesOn(g *gap) bool {
	opener := p.openerAround(g.lineBreak)
	above := bytes.TrimRight(p.src[p.start:g.lineBreak], " \t\r\n")
	if len(above) == 0 || p.elements && g.right != '}' && lang.Listed(endedByBreak, wordBefore(above)) {
		return false
	}
	below := p.src[g.next:]
	steps := lang.HasPrefix(below, "++") || lang.HasPrefix(below, "--")
	if opener >= 0 && lang.IsOneOf(p.src[opener], p.freeIn) && (!p.elements || !steps) {
		return true
	}
	last := p.start + len(above) - 1
	if p.regionAt(last) == nil && p.needsMore(above) {
		return true
	}
	if g.right == '}' && p.language.TypeLast && opener >= 0 {
		return p.opensGoBlock(opener) // A literal's last value needs a comma before a line break.
	}
	if lang.IsOneOf(g.right, p.goesOnBefore) && p.regionAt(g.next) == nil {
		return !steps
	}
	return p.elements && p.isInControlFlow(last, below)
}

// needsMore reports whether no statement ends as the text does.
func (p *parsedSection) needsMore(text []byte) bool {
	tail := string(text[max(len(text)-2, 0):])
	last := tail[len(tail)-1]
	if tail == "++" || tail == "--" || tail == ".." || last == '.' && lang.IsDigit(tail[0]) {
		return false
	}
	return tail == "=>" && p.goesOnAfter != "" || lang.IsOneOf(last, p.goesOnAfter)
}

func (p *parsedSection) opensGoBlock(opener int) bool {
	before := p.src[p.start:opener]
	followsHeader := len(before) == 0 || isBlank(before[len(before)-1]) || before[len(before)-1] == ')'
	return followsHeader || lang.Listed("struct interface", wordBefore(before))
}

// isInControlFlow reports whether a line of JavaScript ends after "if (…)" or "else", or between "}" and "else".
func (p *parsedSection) isInControlFlow(last int, below []byte) bool {
	switch p.src[last] {
	case '}':
		return lang.HasPrefix(below, "else ") || lang.HasPrefix(below, "catch ") || lang.HasPrefix(below, "finally ")
	case ')':
		opener := p.openerAround(last)
		return opener >= 0 && lang.Listed("if for", wordBefore(p.src[p.start:opener]))
	}
	return wordBefore(p.src[p.start:last+1]) == "else"
}

func (p *parsedSection) spaceMeaning(g *gap) uint32 {
	isSome := bytes.ContainsFunc(g.text, func(r rune) bool { return r <= ' ' })
	amountIsFree := p.spaces != spacesExact || p.isPadding(g)
	switch {
	case lang.IsOneOf(g.left, p.looseAfter) || lang.IsOneOf(g.right, p.looseBefore):
		if !p.wouldJoin(g) {
			return ignored
		}
	case p.spaces == spacesFree && !p.wouldJoin(g):
		return ignored
	case p.breaks == breaksFlow && g.left >= 0x80 && g.right >= 0x80 && (g.lineBreak >= 0 || !isSome):
		return ignored
	}
	switch {
	case !isSome:
		return noSpace
	case amountIsFree || g.lineBreak >= 0 || string(g.text) == " ":
		return someSpace
	}
	return lang.Hash(g.text)
}

// isPadding reports whether spaces, in a format where they are text, only line something up.
func (p *parsedSection) isPadding(g *gap) bool {
	switch p.language.Name {
	case "yaml":
		comment := p.regionAt(g.next)
		return g.left == ':' || comment != nil && comment.isComment()
	case "markdown":
		return (g.left == '|' || g.right == '|') && lang.HasPrefix(bytes.TrimSpace(p.lineUpTo(g.start)), "|")
	}
	return false
}

// joiningPairs are the marks that are one token in some language, when nothing stands between them.
const joiningPairs = "++ -- ** // /* */ << >> <= >= == != && || &^ += -= *= /= %= &= |= ^= @= " +
	":= -> <- => :: .. ?. ?? ?: <> ~= =~ !~ |> ## #! !! </ />"

// wouldJoin reports whether the two sides of a gap could be read as one token without it.
func (p *parsedSection) wouldJoin(g *gap) bool {
	const quotes = "\"'`"
	left, right := g.left, g.right
	switch {
	case p.regionAt(g.next) != nil && p.regionAt(g.next).isComment() && !lang.IsOneOf(left, "/-*$"):
		return p.spaces != spacesFree
	case lang.IsWordByte(left) && p.directives && (right == '(' || right == '.' || right == '/'):
		return p.directiveAt(g.start) != nil
	case lang.IsWordByte(left) && lang.IsOneOf(right, quotes):
		return !lang.Listed(p.language.Keywords, wordBefore(p.src[p.start:g.start]))
	case lang.IsWordByte(left) && lang.IsWordByte(right):
		return true
	case lang.IsOneOf(left, quotes) && (right == left || lang.IsWordByte(right)):
		return true
	case left == '$' || right == '$' && lang.IsWordByte(left) || left == '@' && !p.language.DocStrings:
		return true
	case right == '@' && lang.IsWordByte(left):
		return p.language.Name == "kotlin" // A label, as in return@outer.
	case left == '[' && right == '[' || left == ']' && right == ']':
		return lang.Listed("lua toml c++", p.language.Name)
	}
	return p.isInNumber(g) || left > ' ' && right > ' ' && strings.Contains(joiningPairs, string([]byte{left, right}))
}

// isInNumber reports whether a gap is beside the point of a number, or the sign of its exponent.
func (p *parsedSection) isInNumber(g *gap) bool {
	before := p.src[p.start:g.start]
	if g.left == '.' || g.left == '+' || g.left == '-' {
		before = before[:len(before)-1]
	}
	word := wordBefore(before)
	followsDigits := word != "" && lang.IsDigit(word[0])
	switch {
	case g.left == '.':
		return lang.IsDigit(g.right) || followsDigits && lang.IsWordByte(g.right)
	case g.right == '.':
		return followsDigits
	}
	hasSign := lang.IsOneOf(g.left, "+-") || lang.IsOneOf(g.right, "+-")
	return hasSign && followsDigits && lang.IsOneOf(word[len(word)-1], "eEpP")
}

// isElementText guesses, leaning to yes, whether a gap is in the text between two tags of JSX.
func (p *parsedSection) isElementText(g *gap) bool {
	from := max(g.start-nearby, p.start)
	open := from + bytes.LastIndexAny(p.src[from:g.start], "<>{}")
	end := g.end + bytes.IndexAny(p.src[g.end:min(g.end+nearby, p.end)], "<>{}")
	if open <= from || end < g.end || !p.hasTags() {
		return false
	}
	afterTag := p.src[open] == '>' && p.src[open-1] != '='
	beforeTag := p.src[end] == '<'
	return afterTag && (beforeTag || p.src[end] == '{') || beforeTag && p.src[open] == '}'
}

// elementGap follows JSX: a line break is a space between words, and nothing beside a tag.
func elementGap(g *gap) uint32 {
	switch {
	case g.lineBreak < 0:
		return lang.Hash(g.text)
	case lang.IsOneOf(g.left, ">}") || lang.IsOneOf(g.right, "<{"):
		return lang.Hash("")
	}
	return lang.Hash(" ")
}

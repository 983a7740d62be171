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
	endsComment // And not its statement.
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
	if end > p.end || p.hasOddSpace(start, end) {
		return lang.Hash(y.src[start:end])
	}
	g := p.gapAt(start, end)
	before, after := p.regionAt(start-1), p.regionAt(start)
	following := p.regionAt(g.next)
	switch {
	case after.is(elementText) || start == end && (before.is(elementText) || p.childStarts[start]):
		return elementGap(&g)
	case after != nil && !after.isComment() && (after == before || after.start < end):
		return lang.Hash(y.src[start:end])
	case before.isComment() && (following == before || before.is(lineComment) && following.is(lineComment)):
		return p.commentGap(&g, before)
	case g.left == '\\':
		return lang.Hash(y.src[start:end])
	case g.lineBreak >= 0 && p.breakMatters(&g):
		return p.breakMeaning(&g)
	case g.lineBreak >= 0 && (before.is(lineComment) || isRead(before) || isRead(following)):
		return endsComment
	case p.endsWithFiller(&g):
		return endsLine
	}
	return p.spaceMeaning(&g)
}

// hasOddSpace reports whether a gap has white space on which languages disagree, such as a CR alone or a form feed.
func (p *parsedSection) hasOddSpace(start, end int) bool {
	for at := start; at < end; at++ {
		c := p.src[at]
		if c == '\f' || c == '\v' || c == '\r' && (p.returnIsText || !lang.HasPrefix(p.src[at:], "\r\n")) {
			return true
		}
	}
	return false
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
		g.text = bytes.ReplaceAll(bytes.ReplaceAll(g.text, []byte("\\\r\n"), nil), []byte("\\\n"), nil)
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

func (p *parsedSection) spaceMeaning(g *gap) uint32 {
	isSome := len(g.text) > 0
	isOutsideASCII := g.left >= 0x80 && g.right >= 0x80
	switch {
	case p.isLoose(g) && !p.wouldJoin(g):
		return ignored
	case p.breaks == breaksFlow && isOutsideASCII && (g.lineBreak >= 0 || !isSome):
		return ignored
	case !isSome:
		return noSpace
	case g.lineBreak >= 0 || string(g.text) == " " || p.isPadding(g):
		return someSpace
	case p.spaces != spacesExact && !p.mayBeInText(g.start):
		return someSpace
	}
	return lang.Hash(g.text)
}

// isLoose reports whether a gap is of a kind that may as well be empty.
func (p *parsedSection) isLoose(g *gap) bool {
	if p.directives {
		if directive := p.directiveAt(g.start); directive != nil { // A macro can make a string of any other.
			return g.start == directive.start+1 || p.regionAt(g.next).isComment()
		}
		if p.isStringified(g.start) {
			return false
		}
	}
	left, right := p.markAt(g.start-1), g.right
	if p.regionAt(g.next) != nil {
		right = '"'
	}
	if p.spaces == spacesFree || lang.IsOneOf(left, p.looseAfter) || lang.IsOneOf(right, p.looseBefore) {
		return true
	}
	return p.language.Name == "css" && p.isLooseInStyle(g, left, right)
}

// isLooseInStyle reports whether a gap is beside the colon of a declaration, or a combinator of a selector.
func (p *parsedSection) isLooseInStyle(g *gap, left, right byte) bool {
	isAtColon := left == ':' || right == ':'
	if !isAtColon && !lang.IsOneOf(left, ">+~") && !lang.IsOneOf(right, ">+~") {
		return false
	}
	opener := p.markAt(p.openerAround(g.start))
	for at := g.next; at < min(g.next+nearby, p.end); at++ {
		switch p.markAt(at) {
		case '{':
			isFeature := opener == '(' && lang.HasPrefix(bytes.TrimSpace(p.lineUpTo(g.start)), "@media")
			return isAtColon && isFeature || !isAtColon && opener != '(' && opener != '['
		case ';', '}':
			return isAtColon && opener == '{'
		}
	}
	return false
}

// mayBeInText reports whether a line has a mark, before an offset, that opens text in some language. That is all that
// is known of the rarer forms in a language that is not checked.
func (p *parsedSection) mayBeInText(offset int) bool {
	if p.isChecked {
		return false
	}
	for at := offset - len(p.lineUpTo(offset)); at < offset; at++ {
		if lang.IsOneOf(p.src[at], "\"'`/\\%") && p.regionAt(at) == nil {
			return true
		}
	}
	return false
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

// wouldJoin reports whether the two sides of a gap could be read as one token without it.
func (p *parsedSection) wouldJoin(g *gap) bool {
	left, right := g.left, g.right
	before, after := p.regionAt(g.start-1), p.regionAt(g.next)
	switch {
	case after.isSkipped():
		return p.spaces != spacesFree && p.language.Name != "css" || lang.IsOneOf(left, "/*$") && before == nil
	case before.isSkipped():
		return false
	case p.elements && left == '=' && after.is(quoted) && right != '`': // TypeScript lets an attribute have lines only so.
		return bytes.IndexByte(p.src[after.start:after.end], '\n') >= 0
	case before.is(tagMark) || after.is(tagMark):
		return before.is(tagMark) && (left == '<' || right == '=')
	case before != nil && isNameByte(left): // As after <?php.
		return true
	case lang.IsOneOf(left, allOpeners+",;") && before == nil || lang.IsOneOf(right, allClosers+",;") && after == nil:
		return p.isInOperator(left, right) || left == '$'
	case before != nil && after != nil:
		return true
	case before != nil: // A suffix, or the flags of a regular expression.
		return isNameByte(right) && left != ')' || left == '#' || left == '-'
	case isNameByte(left) && after != nil: // A prefix.
		return !lang.Listed(p.language.Keywords+" from", wordEndingAt(p.src, g.start))
	case isNameByte(left) && (isNameByte(right) || lang.IsOneOf(right, "'#$")):
		return true
	case lang.IsOneOf(left, "'#$") && (isNameByte(right) || after != nil) || left == '$' || right == '\\':
		return true
	}
	return p.isInNumber(g) || p.isInOperator(left, right)
}

func (p *parsedSection) isInOperator(left, right byte) bool {
	return left > ' ' && right > ' ' && strings.Contains(p.operators, string([]byte{left, right}))
}

// isInNumber reports whether a gap is beside the point of a number, or the sign of its exponent.
func (p *parsedSection) isInNumber(g *gap) bool {
	before := p.src[p.start:g.start]
	if g.left == '.' || g.left == '+' || g.left == '-' {
		before = before[:len(before)-1]
	}
	word := wordBefore(before)
	whole := wordBefore(bytes.TrimSuffix(before, []byte("."+word))) // As the 1 of 1.e5.
	followsDigits := word != "" && lang.IsDigit(word[0]) || len(word) == 1 && whole != "" && lang.IsDigit(whole[0])
	switch {
	case g.left == '.':
		return lang.IsDigit(g.right) || followsDigits && isNameByte(g.right)
	case g.right == '.' && p.language.Name == "rust" && bytes.HasSuffix(before, []byte("."+word)): // A tuple's field.
		return false
	case g.right == '.':
		return followsDigits
	}
	hasSign := lang.IsOneOf(g.left, "+-") || lang.IsOneOf(g.right, "+-")
	return hasSign && followsDigits && lang.IsOneOf(word[len(word)-1], "eEpP")
}

package spacing

import (
	"bytes"
	"regexp"
	"sort"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

func (p *parsedSection) breakMatters(g *gap) bool {
	switch {
	case p.directives:
		return p.directiveAt(g.start) != nil || p.markAt(p.codeFrom(g.end)) == '#' || g.right == '#'
	case p.breaks == breaksFlow:
		return !p.flows(g)
	case p.breaks == breaksFree:
		return false
	}
	// A filler may close the brackets that the first break is in.
	last := g.start + bytes.LastIndexByte(p.src[g.start:g.end], '\n')
	return !p.goesOn(g.lineBreak) || last > g.lineBreak && !p.followsBackslash(last+1) && !p.goesOn(last)
}

// breakMeaning tells line breaks apart by what else may count beside them.
func (p *parsedSection) breakMeaning(g *gap) uint32 {
	if p.indentation == indentTabs || p.breaks == breaksFlow {
		return lang.Hash(bytes.ReplaceAll(g.text, []byte("\r\n"), []byte("\n")))
	}
	if p.indentation != indentFree && !bytes.HasSuffix(g.text, []byte{'\n'}) {
		return endsLine ^ lang.Hash(g.text[bytes.LastIndexByte(g.text, '\n')+1:])
	}
	return endsLine
}

// findDirectives returns the lines of the preprocessor, each with those that a backslash or a comment joins to it.
func (p *parsedSection) findDirectives() []window {
	starts := p.directiveStarts
	if p.isExcerpt && bytes.HasSuffix(p.src[:p.lineEndNear(p.start)], []byte{'\\'}) {
		starts = append([]int{p.start}, starts...)
	}
	var spans []window
	for _, start := range starts {
		if len(spans) > 0 && start < spans[len(spans)-1].end {
			continue
		}
		end := lang.SkipLines(p.src, start, 1)
		for end < p.end && (p.followsBackslash(end) || p.regionAt(end-1) != nil) {
			end = lang.SkipLines(p.src, end, 1)
		}
		spans = append(spans, window{start, end})
	}
	return spans
}

// directiveAt returns the line of the preprocessor that an offset is in, or nil.
func (p *parsedSection) directiveAt(offset int) *window {
	spans := p.directiveSpans()
	i := sort.Search(len(spans), func(i int) bool { return spans[i].end > offset })
	if i == len(spans) || spans[i].start >= offset {
		return nil
	}
	return &spans[i]
}

// stringifier matches the definition of a macro that makes a string of an argument.
var stringifier = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?s)^#\s*define\s+(\w+)\(.*[^#]#\s*\w`)
})

func (p *parsedSection) findStringifiers() map[string]bool {
	names := map[string]bool{}
	for _, span := range p.directiveSpans() {
		if text := p.src[span.start:span.end]; bytes.Count(text, []byte{'#'}) > 1 {
			if parts := stringifier().FindSubmatch(text); parts != nil {
				names[string(parts[1])] = true
			}
		}
	}
	return names
}

// isStringified reports whether an offset is among the arguments of such a macro of this file.
func (p *parsedSection) isStringified(offset int) bool {
	if len(p.stringifiers()) == 0 {
		return false
	}
	for opener, depth := p.openerAround(offset), 0; opener >= 0 && depth < maxDepth; depth++ {
		if p.stringifiers()[p.keywordEndingAt(p.codeBefore(opener))] {
			return true
		}
		opener = p.openerAround(opener)
	}
	return false
}

// In JavaScript, a line break after one of the first ends the statement, and none ends with one of the second.
const (
	endedByBreak = "return throw yield async break continue"
	neverLast    = "else do new typeof instanceof in extends implements case const var function class keyof"
)

// goesOn reports whether a statement certainly goes on after the line break at an offset.
func (p *parsedSection) goesOn(lineBreak int) bool {
	last, next := p.codeBefore(lineBreak), p.codeFrom(lineBreak)
	if last < 0 || next < 0 {
		return false
	}
	if p.elements {
		return p.breaksInTags[lineBreak] || p.goesOnInScript(last, next)
	}
	opener := p.openerAround(lineBreak)
	switch {
	case lang.IsOneOf(p.markAt(opener), p.freeIn) || p.needsMore(last):
		return true
	case p.src[next] == '}' && p.language.TypeLast && opener >= 0:
		return p.opensGoBlock(opener) // A literal's last value needs a comma before a line break.
	}
	return lang.IsOneOf(p.markAt(next), p.goesOnBefore)
}

// needsMore reports whether no statement ends with the byte at an offset.
func (p *parsedSection) needsMore(last int) bool {
	tail := string(p.src[max(last-1, 0) : last+1])
	mark := p.markAt(last)
	if tail == "++" || tail == "--" || tail == ".." || mark == '.' && lang.IsDigit(tail[0]) {
		return false
	}
	return tail == "=>" && p.elements || lang.IsOneOf(mark, p.goesOnAfter)
}

func (p *parsedSection) opensGoBlock(opener int) bool {
	if lang.IsOneOf(p.markAt(p.codeBefore(opener)), "{,:") { // A literal whose type is left out.
		return false
	}
	before := p.src[p.start:opener]
	followsHeader := len(before) == 0 || isBlank(before[len(before)-1]) || before[len(before)-1] == ')'
	return followsHeader || lang.Listed("struct interface", wordBefore(before))
}

// goesOnInScript takes the offsets of the code around a line break of JavaScript.
func (p *parsedSection) goesOnInScript(last, next int) bool {
	word, below := p.keywordEndingAt(last), p.src[next:]
	switch {
	case p.markAt(next) == '}':
		return true
	case lang.Listed(endedByBreak, word) || lang.HasPrefix(below, "=>"):
		return false
	case p.markAt(last) == ';' && p.isOptionalSemicolon(last):
		return false
	case p.needsMore(last) || word == "else":
		return true
	case lang.HasAnyPrefix(below, "++", "--", "!", "[", "<") || lang.Listed("as satisfies is", wordFrom(p.src, next)):
		return lang.HasPrefix(below, "!=") // TypeScript wants these on the line of what they follow.
	case lang.IsOneOf(p.markAt(p.openerAround(next)), p.freeIn) || lang.IsOneOf(p.markAt(next), p.goesOnBefore):
		return true
	case p.markAt(last) == '}':
		return lang.Listed("catch finally from", wordFrom(p.src, next)) || p.endsBranch(last, next)
	case p.markAt(last) == ')' && p.closesHeader(last):
		return p.keywordEndingAt(p.codeBefore(p.openerAround(last))) != "while" || below[0] == '{'
	}
	return lang.Listed("extends implements", wordFrom(p.src, next)) && p.opensBody(next) ||
		below[0] == '{' && p.endsSignature(last)
}

// endsBranch reports whether "}" and "else" at two offsets belong to one "if".
func (p *parsedSection) endsBranch(last, next int) bool {
	return wordFrom(p.src, next) == "else" && p.closesHeader(p.codeBefore(p.openerAround(last)))
}

func (p *parsedSection) closesHeader(at int) bool {
	return p.markAt(at) == ')' && p.opensHeader(p.openerAround(at))
}

// opensBody reports whether a word at an offset is followed by a name, as a field of that name is not.
func (p *parsedSection) opensBody(at int) bool {
	rest := bytes.TrimLeft(p.src[at+len(wordFrom(p.src, at)):], " ")
	return len(rest) > 0 && isNameByte(rest[0])
}

// endsSignature reports whether the byte at an offset ends the parameters of a function, or the name of a class.
func (p *parsedSection) endsSignature(last int) bool {
	if p.markAt(last) == ')' {
		last = p.codeBefore(p.openerAround(last))
	}
	word := p.keywordEndingAt(last)
	keyword := p.keywordEndingAt(p.codeBefore(last + 1 - len(word)))
	return lang.Listed("function try catch finally switch do", word) || lang.Listed("function class extends", keyword)
}

// endsWithFiller reports whether a gap has an optional mark that ends a statement or an arm, and another follows.
func (p *parsedSection) endsWithFiller(g *gap) bool {
	if p.language.Name == "rust" {
		return p.isMatch(p.openerAround(g.next)) && p.markAt(p.codeFrom(g.next)) != '}' && p.followsArm(g)
	}
	if !p.elements || bytes.IndexByte(g.text, ';') < 0 {
		return false
	}
	return g.left != '{' && g.right != '}' && !p.regionAt(g.next).isSkipped()
}

// followsArm reports whether a gap among the arms of a match has the comma or the brace that ends one, or follows that
// brace.
func (p *parsedSection) followsArm(g *gap) bool {
	if bytes.ContainsAny(g.text, ",}") {
		return true
	}
	if p.markAt(g.start-1) != '}' {
		return false
	}
	last := p.codeBefore(p.openerAround(g.start - 1))
	return last > 0 && lang.HasPrefix(p.src[last-1:], "=>")
}

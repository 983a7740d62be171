// Package unfinished finds the code that someone is in the middle of writing.
package unfinished

import (
	"bytes"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/base"
)

// From returns the first line of a function or block that has a loose end. It looks only at a text with more of them
// than when it was saved. So what merely looks like one, in a language with other rules, does not count for good.
func From(language *token.Language, saved, text []byte) (line int, ok bool) {
	if language.Content() != token.Code || language.IsPlain() {
		return 0, false
	}
	now := readCode(language, text)
	count := now.looseEnds()
	if count == 0 || count <= readCode(language, saved).looseEnds() {
		return 0, false
	}
	for _, unit := range language.Units(now.tokens, now.src) {
		part := code{now.src, now.tokens[unit.First:unit.End]}
		if part.looseEnds() > 0 {
			return int(part.tokens[0].Line), true
		}
	}
	return 0, false
}

// code is some tokens of a text, without its comments.
type code struct {
	src    []byte
	tokens []token.Token
}

func readCode(language *token.Language, text []byte) code {
	src := base.WithLF(text)
	isComment := func(t token.Token) bool { return t.Kind == token.Comment }
	return code{src, slices.DeleteFunc(language.Tokens(nil, src), isComment)}
}

// mark returns the text of an operator or a punctuation mark, and else "".
func (c code) mark(i int) string {
	if i < 0 || i >= len(c.tokens) || c.tokens[i].Kind != token.Operator && c.tokens[i].Kind != token.Punctuation {
		return ""
	}
	return string(c.src[c.tokens[i].Start:c.tokens[i].End])
}

var (
	openers = []string{"(", "[", "{"}
	closers = []string{")", "]", "}"}
	// infixes need an operand on either side. Those that also end a type or a pattern, such as * and >, are not
	// among them.
	infixes = strings.Fields("|| && == != === !== <= >= = := += -= *= /= |= &= + / % .")
	// enders cannot begin an operand.
	enders = strings.Fields(") ] } , ; || == != === !==")
)

// looseEnds counts the brackets and strings that are left open, and the operators that lack their second operand.
func (c code) looseEnds() int {
	count := 0
	var open [3]int
	for i := range c.tokens {
		mark := c.mark(i)
		if kind := slices.Index(openers, mark); kind >= 0 {
			open[kind]++
		}
		if kind := slices.Index(closers, mark); kind >= 0 {
			open[kind]--
		}
		if c.isOpenString(i) || slices.Contains(infixes, mark) && c.lacksOperand(i) {
			count++
		}
	}
	for _, surplus := range open {
		count += max(surplus, -surplus)
	}
	return count
}

func (c code) isOpenString(i int) bool {
	text := c.src[c.tokens[i].Start:c.tokens[i].End]
	isQuoted := c.tokens[i].Kind == token.String && (text[0] == '"' || text[0] == '\'')
	return isQuoted && bytes.Count(text, text[:1]) == 1
}

func (c code) lacksOperand(i int) bool {
	next := i + 1
	first := c.firstOnLine(i)
	switch {
	case next == len(c.tokens) || slices.Contains(enders, c.mark(next)):
		return true
	case c.endsLine(i): // The rest of a statement is indented further, unless this line is such a rest already.
		isRest := slices.Contains(infixes, c.mark(first-1)) || c.mark(first-1) == "("
		return c.column(next) <= c.column(first) && !isRest
	}
	opensBody := c.endsLine(next) && (c.mark(next) == "{" || c.mark(next) == ":")
	return opensBody && slices.ContainsFunc(c.tokens[first:i], token.Token.Decides)
}

func (c code) endsLine(i int) bool {
	return i+1 == len(c.tokens) || c.tokens[i+1].Line > c.tokens[i].Line
}

func (c code) firstOnLine(i int) int {
	byLine := func(t token.Token, line int32) int { return int(t.Line - line) }
	first, _ := slices.BinarySearchFunc(c.tokens, c.tokens[i].Line, byLine)
	return first
}

func (c code) column(i int) int {
	above := c.src[:c.tokens[i].Start]
	return len(above) - 1 - bytes.LastIndexByte(above, '\n')
}

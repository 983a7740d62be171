// Package units cuts tokens into functions and blocks of other code, and finds the tests and headings among them.
package units

import "github.com/kindred-diff/kindred/engine/internal/lang"

// A Unit is a function or a block of other code: tokens[First:End].
type Unit struct {
	First, End int
	Name       int // The token that names it, or -1.
}

const (
	// A header is looked for this many tokens before its brace, a bracketed group counting as one.
	maxHeader = 80
	// Functions that only wrap others are opened to this depth.
	maxWrapping = 4
	// Functions are looked for this many brackets deep, and the end of type parameters this many tokens on.
	maxNesting    = 24
	maxTypeTokens = 120
	// A named function of this many lines is a unit even inside a closure.
	longFunctionLines = 12
	// A paragraph of this many lines is a block of its own; shorter ones join up to this many tokens.
	paragraphLines = 6
	maxBlockTokens = 2000
)

// Cut divides the tokens of src into its outermost functions, and the blocks between them.
func Cut(l *lang.Language, tokens []lang.Token, src []byte) []Unit {
	l.Prepare()
	c := cutting{Language: l, tokens: tokens, src: src}
	var units []Unit
	from := 0
	for _, function := range c.functions() {
		units = c.appendBlocks(units, from, function.First)
		units = append(units, function)
		from = function.End
	}
	return c.appendBlocks(units, from, len(tokens))
}

func (c *cutting) functions() []Unit {
	switch c.Cut {
	case lang.ByBraces:
		c.partner = pairBrackets(c.tokens, c.src)
		return c.bracedFunctions(0, len(c.tokens), 0)
	case lang.ByStatements:
		c.partner = pairBrackets(c.tokens, c.src)
		return c.declaredFunctions(scope{to: len(c.tokens)})
	case lang.ByIndentation:
		return c.indentedFunctions()
	case lang.ByEquations:
		return c.equations()
	}
	return nil
}

// A cutting is the work on one file.
type cutting struct {
	*lang.Language
	tokens  []lang.Token
	src     []byte
	partner []int32
}

func (c *cutting) mark(i int) byte {
	return lang.Mark(&c.tokens[i], c.src)
}

func (c *cutting) says(i int, text string) bool {
	return c.tokens[i].Hash == lang.Hash(text)
}

func (c *cutting) is(i int, r lang.Role) bool {
	return c.Has(c.tokens, i, c.src, r)
}

// appendBlocks cuts tokens[from:to] into paragraphs, which start at the margin after a blank line.
func (c *cutting) appendBlocks(units []Unit, from, to int) []Unit {
	joins := false // Whether the last unit is a run of short paragraphs.
	for from < to {
		if kind := c.tokens[from].Kind; kind == lang.Comment || kind == lang.Import {
			from++
			continue
		}
		end := c.paragraphEnd(from, to)
		short := c.tokens[end-1].Line-c.tokens[from].Line+1 < paragraphLines
		if last := len(units) - 1; short && joins && end-units[last].First <= maxBlockTokens {
			units[last].End = end
		} else {
			units = append(units, Unit{from, end, -1})
		}
		from, joins = end, short
	}
	return units
}

func (c *cutting) paragraphEnd(from, to int) int {
	end := from + 1
	for i := end; i < to; i++ {
		t := &c.tokens[i]
		if t.Kind == lang.Comment {
			continue
		}
		atMargin := c.src[t.Start-1] == '\n' && !lang.IsCloser(c.mark(i))
		if atMargin && t.Line > c.tokens[end-1].Line+1 || i-from > maxBlockTokens && t.Line > c.tokens[i-1].Line {
			break
		}
		end = i + 1
	}
	return end
}

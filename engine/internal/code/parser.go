package code

import (
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/token"
)

// A Parser holds the buffers for parsing one file after another. The zero value is ready.
type Parser struct {
	all, kept []token.Token
}

var parsers = sync.Pool{New: func() any { return new(Parser) }}

// NewParser returns a Parser whose buffers may have been used before.
func NewParser() *Parser {
	return parsers.Get().(*Parser)
}

// Release gives the buffers up for others to use.
func (p *Parser) Release() {
	parsers.Put(p)
}

// Parse returns a file whose tokens are valid until the Parser is used again or released.
func (p *Parser) Parse(path string, src []byte, wantFunctions bool) File {
	language := token.ForFile(path, src)
	f := File{Path: path, Language: language, Src: src}
	p.all = language.Tokens(p.all[:0], src)
	marked := markedLines(p.all, src, language)
	if wantFunctions || marked != nil {
		f.readUnits(p.all, marked)
	}
	p.kept = p.kept[:0]
	for _, t := range p.all {
		if t.Kind == token.String {
			p.kept = t.Parts(p.kept, src)
		} else if t.Kind > token.Import {
			p.kept = append(p.kept, t)
		}
	}
	if language.IsPlain() {
		language.MarkComments(p.kept, src)
		p.kept = slices.DeleteFunc(p.kept, func(t token.Token) bool { return t.Kind == token.Comment })
	}
	f.Tokens = p.kept
	return f
}

// readUnits notes the functions, and the lines that markers silence.
func (f *File) readUnits(tokens []token.Token, marked []int32) {
	units := f.Language.Units(tokens, f.Src)
	linesOf := func(u token.Unit) Lines { return Lines{tokens[u.First].Line, tokens[u.End-1].Line} }
	for _, u := range SilencedUnits(units, tokens, f.Src, f.Language) {
		f.silenced = append(f.silenced, linesOf(u))
	}
	for _, line := range marked {
		f.silenced = append(f.silenced, Lines{line, line + 1})
	}
	for _, u := range units {
		if u.Name >= 0 {
			f.Functions = append(f.Functions, Function{linesOf(u), tokens[u.Name].Start})
		}
	}
}

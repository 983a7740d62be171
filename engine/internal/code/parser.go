package code

import (
	"math"
	"sync"

	"github.com/kindred-diff/kindred/engine/token"
)

// A Parser holds the buffers for parsing one file after another. The zero value is ready. What it returns is valid
// until it is used again or released.
type Parser struct {
	cut  Cut
	kept []token.Token
}

var parsers = sync.Pool{New: func() any { return new(Parser) }}

// NewParser returns a Parser whose buffers may have been used before.
func NewParser() *Parser {
	return parsers.Get().(*Parser)
}

// Release gives the buffers up for others to use.
func (p *Parser) Release() {
	p.cut.Document = token.Document{}
	parsers.Put(p)
}

// A Cut is all tokens of a document, its units, and what its markers say.
type Cut struct {
	token.Document
	Tokens      []token.Token
	SectionEnds []int // In Tokens.
	Units       []Unit
	Marked      []int32 // The lines on which a plain marker's comment ends.
	Ignored     []Lines // In order.

	ignoresFile bool
}

// A Unit counts in all tokens of its document.
type Unit struct {
	token.Unit
	Section  int
	Silenced bool
}

// Cut reads a document. It may leave the units out unless they are wanted.
func (p *Parser) Cut(d token.Document, wantUnits bool) *Cut {
	c := &p.cut
	*c = Cut{Document: d, Tokens: c.Tokens[:0], SectionEnds: c.SectionEnds[:0], Units: c.Units[:0]}
	for _, section := range d.Sections {
		first := len(c.Tokens)
		c.Tokens = section.Tokens(c.Tokens, d.Src)
		section.Language.MarkComments(c.Tokens[first:], d.Src[:section.End])
		c.readMarkers(c.Tokens[first:], section)
		c.SectionEnds = append(c.SectionEnds, len(c.Tokens))
	}
	if c.ignoresFile {
		c.Ignored = []Lines{{0, math.MaxInt32}}
	}
	if wantUnits || c.Marked != nil {
		c.cutUnits()
	}
	if c.Marked != nil {
		c.silenceUnits()
	}
	return c
}

func (c *Cut) cutUnits() {
	first := 0
	for i, end := range c.SectionEnds {
		for _, u := range c.Sections[i].Language.Units(c.Tokens[first:end], c.Src) {
			u.First += first
			u.End += first
			if u.Name >= 0 {
				u.Name += first
			}
			c.Units = append(c.Units, Unit{Unit: u, Section: i})
		}
		first = end
	}
}

// Parse returns a file as searches read it.
func (p *Parser) Parse(path string, language *token.Language, d token.Document, wantOutline bool) File {
	c := p.Cut(d, wantOutline)
	f := File{Path: path, Language: language, Src: d.Src, sections: d.Sections, silenced: c.Ignored}
	p.kept = p.kept[:0]
	for i := range c.Tokens {
		t := &c.Tokens[i]
		if t.Kind == token.String {
			first := len(p.kept)
			p.kept = t.Parts(p.kept, d.Src)
			if len(p.kept) > first+1 {
				f.Opened = append(f.Opened, Span{int32(first), int32(len(p.kept))})
			}
		} else if t.Kind > token.Import {
			p.kept = append(p.kept, *t)
		}
	}
	f.Tokens = p.kept
	if wantOutline || c.Marked != nil {
		p.Outline(&f)
	}
	return f
}

// Outline adds the functions, imports and markers to the file that was parsed last.
func (p *Parser) Outline(f *File) {
	c := &p.cut
	if f.hasOutline {
		return
	}
	f.hasOutline = true
	if len(c.Units) == 0 {
		c.cutUnits()
	}
	f.Imports = c.imports()
	for _, line := range c.Marked {
		f.silenced = append(f.silenced, Lines{line, line + 1})
	}
	for _, u := range c.Units {
		lines := Lines{c.Tokens[u.First].Line, c.Tokens[u.End-1].Line}
		if u.Silenced {
			f.silenced = append(f.silenced, lines)
		}
		if u.Name >= 0 {
			name := c.Tokens[u.Name]
			f.Functions = append(f.Functions, Function{lines, string(c.Src[name.Start:name.End]), name.Start})
		}
	}
}

// imports returns those of the first section that has any.
func (c *Cut) imports() token.Imports {
	var imports token.Imports
	first := 0
	for i, end := range c.SectionEnds {
		imports = c.Sections[i].Language.Imports(c.Tokens[first:end], c.Src)
		if len(imports.Bindings) > 0 {
			break
		}
		first = end
	}
	return imports
}

// AsStored returns a document whose text is the file's own, as a fix needs it. So a notebook stays data.
func AsStored(language *token.Language, src []byte) token.Document {
	if language.IsNotebook() {
		return language.Whole(src)
	}
	return language.Read(src)
}

// LanguageOf returns the language of the section that holds some lines, or else that of the whole file.
func LanguageOf(sections []token.Section, lines Lines, whole *token.Language) *token.Language {
	for i, section := range sections {
		// A section begins on the line of its opening tag, and ends on that of its closing one.
		if section.Line <= lines.First && (i+1 == len(sections) || lines.Last < sections[i+1].Line) {
			return section.Language
		}
	}
	return whole
}

// FileLines returns the first and last of some lines of a document as lines of its file.
func FileLines(fileLines []int32, line, count int) (first, last int) {
	if len(fileLines) == 0 {
		return line, line + count - 1
	}
	at := func(line int) int { return int(fileLines[min(line, len(fileLines)-1)]) }
	return at(line), at(line + count - 1)
}

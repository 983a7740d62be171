package token

import (
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/paint"
	"github.com/kindred-diff/kindred/engine/internal/units"
)

// A Document is a file as it is best read: a component or a page with its script and style blocks in their own
// languages, and a notebook as the code of its cells.
type Document struct {
	Src      []byte
	Sections []Section // In order; together they are all of Src.
	// Lines gives the line of the file for each line of Src, from 0. It is nil if Src is the file.
	Lines []int32
}

// A Section is Src[Start:End] of a Document, which begins on line number Line of that.
type Section struct {
	Language   *Language
	Start, End int32
	Line       int32
}

// Read divides a file of this language into its sections.
func (l *Language) Read(src []byte) Document {
	return documentOf(l.table().Read(src))
}

// Whole returns a file as one section of this language.
func (l *Language) Whole(src []byte) Document {
	return documentOf(l.table().Whole(src))
}

func documentOf(d lang.Document) Document {
	return Document{d.Src, recast[Section](d.Sections), d.Lines}
}

// Excerpt returns the code on count lines of the file, from line number first, and the language that most of it is in.
// Within a notebook, that is the text of its cells and not how they are stored.
func (d Document) Excerpt(first, count int) ([]byte, *Language) {
	document := lang.Document{Src: d.Src, Sections: recast[lang.Section](d.Sections), Lines: d.Lines}
	code, language := document.Excerpt(first, count)
	return code, faceOf(language)
}

// Tokens appends the tokens of a section of src, with their places in all of src.
func (s Section) Tokens(dst []Token, src []byte) []Token {
	section := lang.Section{Language: s.Language.table(), Start: s.Start, End: s.End, Line: s.Line}
	return recast[Token](section.Tokens(inner(dst), src))
}

// Tokens appends the tokens of src, which must be under 2 GiB, to dst.
func (l *Language) Tokens(dst []Token, src []byte) []Token {
	return recast[Token](l.table().Tokens(inner(dst), src))
}

// MarkComments gives the kind Comment to what most formats take for a comment, and to lines that import something.
// It does nothing unless the language is plain.
func (l *Language) MarkComments(tokens []Token, src []byte) {
	l.table().MarkComments(inner(tokens), src)
}

// A Scanner reads the tokens of parts of a text, such as the hunks of a diff. It passes over the rest several times
// faster, minding only where strings and comments begin and end.
type Scanner lang.Scanner

// NewScanner returns a Scanner at the start of src, which must be under 2 GiB.
func (l *Language) NewScanner(src []byte) *Scanner {
	return (*Scanner)(l.table().NewScanner(src))
}

// Range appends the tokens that overlap src[from:to]. Ranges must rise, and begin and end with lines.
// Imports and documentation strings are not told from other code.
func (s *Scanner) Range(dst []Token, from, to int) []Token {
	return recast[Token]((*lang.Scanner)(s).Range(inner(dst), from, to))
}

// A Unit is a function or a block of other code: tokens[First:End].
type Unit struct {
	First, End int
	Name       int // The token that names it, or -1.
}

// Units cuts the tokens of src into its outermost functions, and the blocks between them. They are in order and do not
// overlap, and every token but comments and imports is in one.
func (l *Language) Units(tokens []Token, src []byte) []Unit {
	return recast[Unit](units.Cut(l.table(), inner(tokens), src))
}

// Tests returns, in order, the tests that stand among the other code of src.
func (l *Language) Tests(tokens []Token, src []byte) []Unit {
	return recast[Unit](units.Tests(l.table(), inner(tokens), src))
}

// Heading returns the first line, trimmed, of the innermost function or type around the line that starts at
// src[offset], or nil. It goes by indentation and reads little, so it suits files that are not tokenized whole.
func (l *Language) Heading(src []byte, offset int) []byte {
	return units.Heading(l.table(), src, offset)
}

// A Painter finds what to colour in the lines of a text. Beyond a [Scanner] it tells keys, tags and headings from
// other words, by guesses that are good enough for a colour and for nothing else.
type Painter paint.Painter

// NewPainter returns a Painter for the text of a file with that name, or nil if nothing is known of its syntax.
func (l *Language) NewPainter(name string, src []byte) *Painter {
	return (*Painter)(paint.NewPainter(l.table(), name, src))
}

// Line appends tokens for the line src[start:end], of which a later one covers an earlier one. Their kinds stand for
// colours: a key is a Name, a tag a Keyword. Lines must be asked for from the top down.
func (p *Painter) Line(dst []Token, start, end int) []Token {
	return recast[Token]((*paint.Painter)(p).Line(inner(dst), start, end))
}

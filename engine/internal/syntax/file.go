// Package syntax tells what can be told of a file's brackets, blocks, functions and names without a grammar.
package syntax

import (
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A File is parsed code with what can be told of its structure without a grammar. It is safe for concurrent use.
type File struct {
	code.File
	Openers []int32                    // For each token, and for the end, the innermost open bracket or -1.
	closers []int32                    // For each opening bracket that is closed, its closing one; else 0.
	Depths  []int16                    // Where indentation has meaning: for a token that begins a statement its block's depth, else -1.
	Names   func() map[NameKey][]int32 // Where each word stands.
}

// Parse keeps src.
func Parse(path string, src []byte, languages *token.Mapping) *File {
	return ParseAs(path, src, languages.ForFile(path, src))
}

// ParseAs is Parse for a known language.
func ParseAs(path string, src []byte, language *token.Language) *File {
	parser := code.NewParser()
	defer parser.Release()
	return NewFile(parser.Parse(path, language, code.AsStored(language, src), true))
}

// NewFile copies the tokens out of the parser's buffer.
func NewFile(parsed code.File) *File {
	f := &File{File: parsed}
	f.Tokens = slices.Clone(f.Tokens)
	f.Openers, f.closers = f.pairBrackets()
	if hasDepths(f.Language) {
		f.Depths = f.findDepths()
	}
	f.Names = sync.OnceValue(f.findNames)
	return f
}

func hasDepths(language *token.Language) bool {
	return language.IndentationMatters() && language.Content() != token.Prose
}

// Is reports whether there is a token with that text.
func (f *File) Is(i int32, text string) bool {
	return i >= 0 && i < f.All().To && string(f.Text(i)) == text
}

// LineOf returns the tokens on the line of one.
func (f *File) LineOf(i int32) code.Span { return f.OnLines(f.Line(i), 1) }

// StartOfLine returns the offset at which a token's line starts.
func (f *File) StartOfLine(i int32) int { return f.LineStart(f.Tokens[i].Start) }

// Bracket returns 1 for an opening bracket, -1 for a closing one, and else 0.
func (f *File) Bracket(i int32) int {
	if f.Tokens[i].Kind != token.Punctuation {
		return 0
	}
	switch f.Src[f.Tokens[i].Start] {
	case '(', '[', '{':
		return 1
	case ')', ']', '}':
		return -1
	}
	return 0
}

// Balance returns how many more brackets some tokens open than they close.
func (f *File) Balance(s code.Span) int {
	open := 0
	for i := s.From; i < s.To; i++ {
		if !f.IsInString(i) {
			open += f.Bracket(i)
		}
	}
	return open
}

func (f *File) pairBrackets() (openers, closers []int32) {
	openers = make([]int32, len(f.Tokens)+1)
	closers = make([]int32, len(f.Tokens))
	strings := f.Opened
	open := int32(-1)
	for i := range f.All().To {
		openers[i] = open
		if len(strings) > 0 && i >= strings[0].From {
			if i+1 == strings[0].To {
				strings = strings[1:]
			}
			continue
		}
		switch bracket := f.Bracket(i); {
		case bracket > 0:
			open = i
		case bracket < 0 && open >= 0:
			closers[open] = i
			open = openers[open]
		}
	}
	openers[len(f.Tokens)] = open
	return openers, closers
}

// Opener returns the innermost bracket that is open before a token, or 0.
func (f *File) Opener(i int32) byte {
	if f.Openers[i] < 0 {
		return 0
	}
	return f.Text(f.Openers[i])[0]
}

// Closer returns the bracket that closes one, or else the end of the tokens.
func (f *File) Closer(opener int32) int32 {
	if opener >= 0 && opener < f.All().To && f.closers[opener] > 0 {
		return f.closers[opener]
	}
	i := opener + 1
	for i < f.All().To && f.Openers[i+1] >= opener {
		i++
	}
	return i
}

// StringAt returns the tokens of the opened string that a token is part of.
func (f *File) StringAt(i int32) (code.Span, bool) {
	at, _ := slices.BinarySearchFunc(f.Opened, i+1, func(s code.Span, end int32) int { return int(s.To - end) })
	if at == len(f.Opened) || f.Opened[at].From > i {
		return code.Span{}, false
	}
	return f.Opened[at], true
}

// IsInString reports whether a token is a part of an opened string.
func (f *File) IsInString(i int32) bool {
	_, ok := f.StringAt(i)
	return ok
}

// ContinuesString reports whether the gap before a token lies within a string.
func (f *File) ContinuesString(i int32) bool {
	s, ok := f.StringAt(i)
	return ok && s.From < i
}

func (f *File) findDepths() []int16 {
	depths := make([]int16, len(f.Tokens))
	var widths []int // Of the blocks that are open.
	for i := range f.All().To {
		depths[i] = -1
		if !f.StartsLine(i) || f.Openers[i] >= 0 || f.ContinuesString(i) || f.Is(i-1, `\`) {
			continue
		}
		width := len(f.Indent(i))
		for len(widths) > 0 && widths[len(widths)-1] >= width {
			widths = widths[:len(widths)-1]
		}
		depths[i] = int16(len(widths))
		widths = append(widths, width)
	}
	return depths
}

// Depth returns -1 unless the token's indentation has meaning.
func (f *File) Depth(i int32) int16 {
	if int(i) >= len(f.Depths) {
		return -1
	}
	return f.Depths[i]
}

// Step returns by how many blocks a statement lies deeper than the one before, and 0 for any other token.
func (f *File) Step(i int32) int16 {
	for before := i - 1; before >= 0 && f.Depth(i) >= 0; before-- {
		if f.Depths[before] >= 0 {
			return f.Depths[i] - f.Depths[before]
		}
	}
	return 0
}

// Range returns the tokens from one up to another.
func Range(from, to int32) code.Span {
	return code.Span{From: from, To: to}
}

// Within returns the part of bounds that is within reach of a span, and the span in any case.
func Within(bounds, s code.Span, reach int32) code.Span {
	return Range(min(max(bounds.From, s.From-reach), s.From), max(min(bounds.To, s.To+reach), s.To))
}

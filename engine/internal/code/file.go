// Package code holds a file as tokens, and what copies, drift and snippet search all do with those.
package code

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/token"
)

// A File is the tokens of a file without comments and imports, and with some strings opened up.
type File struct {
	Path     string
	Language *token.Language
	Src      []byte
	Tokens   []token.Token
	Opened   []Span // The tokens of each string that was opened up.

	// These are known only if an outline was asked for.
	Functions []Function // In order.
	Imports   token.Imports

	sections   []token.Section
	silenced   []Lines
	hasOutline bool
}

// Lines are a range of line numbers, from 0, that includes its end.
type Lines struct {
	First, Last int32
}

// A Function is a unit with a name.
type Function struct {
	Lines
	Name      string
	NameStart int32 // In the text of the whole file.
}

// Slice returns some of the tokens.
func (f *File) Slice(s Span) []token.Token {
	return f.Tokens[s.From:s.To]
}

// All returns the span of all tokens.
func (f *File) All() Span {
	return Span{0, int32(len(f.Tokens))}
}

// OnLines returns the tokens that start on count lines from the first.
func (f *File) OnLines(first, count int) Span {
	return Span{f.firstFromLine(first), f.firstFromLine(first + count)}
}

func (f *File) firstFromLine(line int) int32 {
	i, _ := slices.BinarySearchFunc(f.Tokens, line, func(t token.Token, line int) int { return int(t.Line) - line })
	return int32(i)
}

// Text returns the text of a token.
func (f *File) Text(i int32) []byte {
	return f.Src[f.Tokens[i].Start:f.Tokens[i].End]
}

// Line returns the line on which a token starts.
func (f *File) Line(i int32) int {
	return int(f.Tokens[i].Line)
}

// StartsLine reports whether a token is the first on its line. That holds for the end of the tokens too.
func (f *File) StartsLine(i int32) bool {
	return i == 0 || int(i) == len(f.Tokens) || f.Tokens[i].Line != f.Tokens[i-1].Line
}

// StartsParagraph reports whether a blank line parts a token from the one before.
func (f *File) StartsParagraph(i int32) bool {
	if i == 0 {
		return false
	}
	gap := f.GapBefore(i)
	return bytes.Contains(gap, []byte("\n\n")) || bytes.Contains(gap, []byte("\n\r\n"))
}

// IsAtMargin reports whether a token, other than the first, stands in the first column.
func (f *File) IsAtMargin(i int32) bool {
	return f.Src[f.Tokens[i].Start-1] == '\n'
}

// GapBefore returns the white space and comments between a token and the one before.
func (f *File) GapBefore(i int32) []byte {
	return f.Src[f.Tokens[i-1].End:f.Tokens[i].Start]
}

// Indent returns the white space that a token's line begins with.
func (f *File) Indent(i int32) []byte {
	line := f.Src[f.LineStart(f.Tokens[i].Start):]
	return line[:len(line)-len(bytes.TrimLeft(line, " \t"))]
}

// LineStart returns where the line that holds a byte starts.
func (f *File) LineStart(offset int32) int {
	return bytes.LastIndexByte(f.Src[:offset], '\n') + 1
}

// LineEnd returns where the line that holds a byte ends, its line break included.
func (f *File) LineEnd(offset int32) int {
	if n := bytes.IndexByte(f.Src[offset:], '\n'); n >= 0 {
		return int(offset) + n + 1
	}
	return len(f.Src)
}

// LanguageOn returns the language of a line, which in a component is not that of the file.
func (f *File) LanguageOn(line int) *token.Language {
	return LanguageOf(f.sections, Lines{int32(line), int32(line)}, f.Language)
}

// IsSilenced reports whether a marker covers a line of the place.
func (f *File) IsSilenced(p place.Place) bool {
	return slices.ContainsFunc(f.silenced, func(lines Lines) bool {
		return p.Line <= int(lines.Last) && int(lines.First) < place.End(p)
	})
}

// LastLine returns the line on which a token ends.
func LastLine(t token.Token, src []byte) int32 {
	return t.Line + lang.CountLines(src[t.Start:t.End])
}

package token

import (
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/spacing"
)

// A Layout tells which white space of a text the language ignores. Its answers are numbers that mean nothing alone: two
// places with the same number, in this text or another, mean the same. It is safe for concurrent use.
type Layout spacing.Layout

// Layout reads as much of src as it takes to answer for the lines in asked, which must be in order. If src is not a
// whole file, excerpts lists the stretches that it consists of. The Language of neither is used.
func (l *Language) Layout(src []byte, excerpts, asked []Section) *Layout {
	return (*Layout)(spacing.NewLayout(l.table(), src, recast[lang.Section](excerpts), recast[lang.Section](asked)))
}

// IsCertain reports whether the answers about an offset are more than a guess. They are not in an unknown language, in
// an excerpt that may have begun inside a string, or after a string that was left open.
func (y *Layout) IsCertain(offset int) bool {
	return (*spacing.Layout)(y).IsCertain(offset)
}

// Zone tells code, for which it returns 0, from strings and from each style of comment.
func (y *Layout) Zone(offset int) uint32 {
	return (*spacing.Layout)(y).Zone(offset)
}

// Gap returns the meaning of src[start:end], which holds only white space and fillers, or nothing. It is all that lies
// between two words or marks, or after the last one of a line up to the start of the next line.
func (y *Layout) Gap(start, end int) uint32 {
	return (*spacing.Layout)(y).Gap(start, end)
}

// Margin returns what the indentation of the line that starts at an offset means, whatever the other lines have.
// [Layout.Outline] has the rest.
func (y *Layout) Margin(start int) uint32 {
	return (*spacing.Layout)(y).Margin(start)
}

// IsFiller reports whether the mark at an offset is there only because of where the lines break: the leader of a
// comment or a quotation, a backslash that joins two lines, an optional comma or semicolon, or brackets around all of a
// value.
func (y *Layout) IsFiller(offset int) bool {
	return (*spacing.Layout)(y).IsFiller(offset)
}

// IsPlainQuote reports whether the byte at an offset opens or closes a string that would mean the same in the other
// kind of quotes.
func (y *Layout) IsPlainQuote(offset int) bool {
	return (*spacing.Layout)(y).IsPlainQuote(offset)
}

// WithoutComments returns the line src[start:end] with a NUL in place of each comment, or with nothing if the comment
// ends the line. Two lines for which it is the same differ only in comments. Whatever may be more than a comment stays.
func (y *Layout) WithoutComments(start, end int) []byte {
	return (*spacing.Layout)(y).WithoutComments(start, end)
}

// IsSpare reports whether the line src[start:end] is blank or holds only comments, and the text means the same without
// it.
func (y *Layout) IsSpare(start, end int) bool {
	return (*spacing.Layout)(y).IsRemovable(start, end)
}

// An Indent is the place of a line among those whose indentation has meaning, or may have.
type Indent struct {
	Line    int    // From 0, in the whole file.
	Text    []byte // Without its indentation.
	Columns int
	Depth   int
	// Parent is the line that it is under, Sibling the last one before it under the same, and Previous the one right
	// before it. Each may be nil.
	Parent, Sibling, Previous *Indent
	IsParent                  bool
	// Stance is whatever else about its indentation has meaning.
	Stance     int
	Misaligned bool // It is not indented as its sibling is.
	Rigid      bool // How far it is from its parent has meaning too.
	InDoc      bool // It is a later line of a doc string, whose first line is its parent.
}

// Outline returns the lines whose indentation has meaning, or may have, from the top down. It has those that were asked
// for, and all around them up to the next lines at the margin.
func (y *Layout) Outline() []*Indent {
	return recast[*Indent]((*spacing.Layout)(y).Outline())
}

// CommentAbove returns one line of text as a comment that can be put above a line of a file of this language, with that
// line's indentation. It returns "" unless the file would certainly mean the same: not within a string, a continued
// line, a tag, the text of an element or front matter, nor above what must come first, nor in a notebook.
func (l *Language) CommentAbove(src []byte, line int, text string) string {
	return spacing.CommentAbove(l.table(), src, line, text)
}

package view

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/diff"
)

// The sides of a file.
const (
	Old = iota
	New
)

// A Class says what a reviewer has to do with a line. Its values are the words that the server sends.
type Class string

// The classes.
const (
	Unchanged   Class = "kept" // Also a line that is part of an edit only for lying within a rewrite.
	Added       Class = "new"
	Removed     Class = "removed"
	Edited      Class = "edited"
	Relocated   Class = "moved"       // As it was, or re-indented.
	Reformatted Class = "reformatted" // In place, and only in what the language ignores.
)

// ClassOf returns the class of a deleted or an inserted line.
func ClassOf(line *diff.Line, side int) Class {
	switch {
	case line.Change == diff.Whole:
		return [...]Class{Removed, Added}[side]
	case line.Change == diff.Edited || len(line.Spans) > 0:
		return Edited
	case line.Move != nil || line.Displaced:
		return Relocated
	case line.Change != diff.Same:
		return Reformatted
	}
	return Unchanged
}

func isChange(line *diff.Line) bool {
	return ClassOf(line, New) != Unchanged
}

// A Tint is the colour that a line is drawn in. It follows the block, so it can be louder than the line's class: a
// brace that was only re-indented is drawn like the rewrite around it.
type Tint uint8

// The tints.
const (
	NoTint Tint = iota
	DeletedTint
	InsertedTint
	MovedTint
	QuietTint
)

// TintOf returns the tint of one of the block's lines.
func (b *Block) TintOf(side int, line *Line) Tint {
	switch {
	case b.Kind == Kept:
		return NoTint
	case b.Kind == Moved || b.Kind == Changed && line.movedAlone():
		return MovedTint
	case b.Kind == Reindented || b.Kind == Repeated || line.Change == diff.Rewrapped:
		return QuietTint
	}
	return [...]Tint{DeletedTint, InsertedTint}[side]
}

// movedAlone reports whether a line stands elsewhere too, unedited, but is part of no move.
func (l *Line) movedAlone() bool {
	return l.Displaced && l.Change != diff.Edited
}

var changeSigns = map[Tint][2]string{MovedTint: {"-»", "+»"}, QuietTint: {"-~", "+~"}}

// SignOf returns the two characters that tell, without colour, what happened to one of the block's lines.
func (b *Block) SignOf(side int, line, partner *Line, tabWidth int) string {
	switch b.Kind {
	case Kept:
		return "  "
	case Moved:
		return "» "
	case Repeated:
		if partner == nil {
			return [...]string{"-≡", "+≡"}[side]
		}
		return "≡ "
	case Changed:
		if signs, ok := changeSigns[b.TintOf(side, line)]; ok {
			return signs[side]
		}
		return [...]string{"- ", "+ "}[side]
	}
	switch {
	case side == Old || bytes.Equal(line.Text, partner.Text):
		return "  "
	case indentOf(line.Text, tabWidth) < indentOf(partner.Text, tabWidth):
		return "← "
	}
	return "→ "
}

func indentOf(line []byte, tabWidth int) (columns int) {
	for _, c := range line {
		switch c {
		case ' ':
			columns++
		case '\t':
			columns += tabWidth - columns%tabWidth
		default:
			return columns
		}
	}
	return columns
}

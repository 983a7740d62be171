package layout

import (
	"bytes"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/engine/diff"
)

// Sign returns the two characters that tell, without colour, what happened to a line of a block.
func Sign(b *Block, side int, line, partner *Line, tabWidth int) string {
	switch {
	case b.Kind == Moved:
		return "» "
	case b.Kind == Changed && line.Stray:
		return [...]string{"-»", "+»"}[side]
	case b.Kind == Changed && line.Change == diff.Rewrapped:
		return [...]string{"-~", "+~"}[side]
	case b.Kind == Changed:
		return [...]string{"- ", "+ "}[side]
	case b.Kind == Kept || side == Old || bytes.Equal(line.Text, partner.Text):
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

// ShowTrailingSpace flags the white space at the end of a new line, as git does. On an old line that was only
// reformatted it is spelled out, since it may be all that differs.
func ShowTrailingSpace(dst *cells.Line, b *Block, side int, line *Line) {
	switch {
	case b.Kind == Kept:
	case side == New:
		dst.FlagTrailingSpace()
	case line.Change == diff.Rewrapped:
		dst.SpellTrailingSpace()
	}
}

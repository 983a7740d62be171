package match

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/place"
)

// A Seam is where, at one end of an edit, the twin's own text meets the new text.
type Seam struct {
	Token      int32 // The twin's outermost token whose line is rewritten.
	TwinOffset int32
	NewOffset  int32
}

// StartSeam keeps the twin's text up to the last token before the edit, and its spacing too if the edit kept its own.
func (c Candidate) StartSeam() Seam {
	twin := c.Twin.Tokens
	switch {
	case c.Deleted.From == c.OldLines.From: // The edit begins its line.
		start := Seam{Token: c.At, TwinOffset: twin[c.At].Start}
		if !c.DeletesLines() {
			start.NewOffset = c.New.Tokens[c.NewLines.From].Start
		}
		return start
	case keepsGapBefore(c.Edit, c.Deleted.From, c.Inserted.From):
		return Seam{c.At, twin[c.At].Start, c.New.Tokens[c.Inserted.From].Start}
	}
	return Seam{c.At - 1, twin[c.At-1].End, c.New.Tokens[c.Inserted.From-1].End}
}

// EndSeam is the mirror image of StartSeam.
func (c Candidate) EndSeam() Seam {
	twin := c.Twin.Tokens
	next := c.Counterpart(c.Deleted).To
	switch {
	case c.Deleted.To == c.OldLines.To: // The edit ends its line.
		end := Seam{Token: next - 1, TwinOffset: twin[next-1].End}
		if !c.DeletesLines() {
			end.NewOffset = c.New.Tokens[c.NewLines.To-1].End
		}
		return end
	case keepsGapBefore(c.Edit, c.Deleted.To, c.Inserted.To):
		return Seam{next - 1, twin[next-1].End, c.New.Tokens[c.Inserted.To-1].End}
	}
	return Seam{next, twin[next].Start, c.New.Tokens[c.Inserted.To].Start}
}

// keepsGapBefore reports whether the edit replaces tokens, and leaves the space before one of them as it was.
func keepsGapBefore(e *edit.Edit, oldToken, newToken int32) bool {
	replaces := e.Deleted.Len() > 0 && e.Inserted.Len() > 0
	return replaces && bytes.Equal(e.Old.GapBefore(oldToken), e.New.GapBefore(newToken))
}

// TwinPlace returns the lines that would have to change; for added lines, the one that they would go before.
func (c Candidate) TwinPlace() place.Place {
	name := c.scope().Name()
	switch {
	case !c.AddsLines():
		first, last := c.Twin.Line(c.StartSeam().Token), c.Twin.Line(c.EndSeam().Token)
		return place.Place{Path: c.Twin.Path, Line: first, Count: last - first + 1, Name: name}
	case c.IsAtEnd():
		return place.Place{Path: c.Twin.Path, Line: c.Twin.Line(c.At - 1), Count: 1, Name: name}
	}
	return place.Place{Path: c.Twin.Path, Line: c.InsertionLine(), Count: 1, Name: name}
}

// IsAtEnd reports whether the candidate follows its file's last token.
func (c Candidate) IsAtEnd() bool {
	return c.At == c.Twin.All().To
}

// InsertionLine returns the twin's line that added lines go before. Where blank lines or comments part the
// neighbours, that is as far down among them as the edit went.
func (c Candidate) InsertionLine() int {
	if !c.HasCodeAbove() {
		return c.Twin.Line(c.At)
	}
	above := c.Twin.Line(c.At - 1)
	if c.IsAtEnd() {
		return above + 1
	}
	below := c.Twin.Line(c.At)
	line := min(above+c.Raw.Old.Line-c.Old.Line(c.Deleted.From-1), below)
	mayBeInComment := line < below && bytes.Contains(c.Twin.GapBefore(c.At), []byte(lang.BlockCommentEnd))
	if mayBeInComment {
		return above + 1
	}
	return line
}

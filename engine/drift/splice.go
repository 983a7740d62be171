package drift

import (
	"bytes"
	"slices"
)

// A seam is where, at one end of an edit, the twin's own text meets the new text.
type seam struct {
	token      int32 // The twin's outermost token whose line is rewritten.
	twinOffset int32
	newOffset  int32
}

// startSeam keeps the twin's text up to the last token before the edit, and its spacing too if the edit kept its own.
func (c candidate) startSeam() seam {
	twin := c.twin.Tokens
	switch {
	case c.deleted.From == c.oldLines.From: // The edit begins its line.
		start := seam{token: c.at, twinOffset: twin[c.at].Start}
		if c.newLines.Len() > 0 {
			start.newOffset = c.new.Tokens[c.newLines.From].Start
		}
		return start
	case c.keepsGapBefore(c.deleted.From, c.inserted.From):
		return seam{c.at, twin[c.at].Start, c.new.Tokens[c.inserted.From].Start}
	}
	return seam{c.at - 1, twin[c.at-1].End, c.new.Tokens[c.inserted.From-1].End}
}

// endSeam is the mirror image of startSeam.
func (c candidate) endSeam() seam {
	twin := c.twin.Tokens
	next := c.counterpart(c.deleted).To
	switch {
	case c.deleted.To == c.oldLines.To: // The edit ends its line.
		end := seam{token: next - 1, twinOffset: twin[next-1].End}
		if c.newLines.Len() > 0 {
			end.newOffset = c.new.Tokens[c.newLines.To-1].End
		}
		return end
	case c.keepsGapBefore(c.deleted.To, c.inserted.To):
		return seam{next - 1, twin[next-1].End, c.new.Tokens[c.inserted.To-1].End}
	}
	return seam{next, twin[next].Start, c.new.Tokens[c.inserted.To].Start}
}

// keepsGapBefore reports whether the edit replaces tokens, and leaves the space before one of them as it was.
func (e *edit) keepsGapBefore(oldToken, newToken int32) bool {
	replaces := e.deleted.Len() > 0 && e.inserted.Len() > 0
	return replaces && bytes.Equal(e.old.GapBefore(oldToken), e.new.GapBefore(newToken))
}

// twinPlace returns the lines that would have to change; for added lines, the one that they would go before.
func (c candidate) twinPlace() Place {
	name := c.scope().name()
	switch {
	case !c.addsLines():
		first, last := c.twin.Line(c.startSeam().token), c.twin.Line(c.endSeam().token)
		return Place{Path: c.twin.Path, Line: first, Count: last - first + 1, Name: name}
	case c.isAtEnd():
		return Place{Path: c.twin.Path, Line: c.twin.Line(c.at - 1), Count: 1, Name: name}
	}
	return Place{Path: c.twin.Path, Line: c.insertionLine(), Count: 1, Name: name}
}

func (c candidate) isAtEnd() bool {
	return c.at == c.twin.All().To
}

// splice carries one edit over to the twin.
func (m *match) splice(c candidate) Fix {
	if c.addsLines() {
		return m.insertion(c)
	}
	lines, twin := c.twinPlace(), c.twin
	fix := Fix{Line: lines.Line, Count: lines.Count}
	if c.newLines.Len() == 0 && twin.StartsLine(c.at) && twin.StartsLine(c.counterpart(c.deleted).To) {
		return c.withCommentsAbove(fix)
	}
	start, end := c.startSeam(), c.endSeam()
	shift := newShift(c.old, c.deleted.From+start.token-c.at, twin, start.token)
	shift = shift.after(c.revision)
	head := twin.Src[twin.LineStart(start.twinOffset):start.twinOffset]
	if c.deleted.From == c.oldLines.From && twin.StartsLine(c.at) && c.newLines.Len() > 0 {
		head = shift.indent(c.new.Indent(c.newLines.From))
	}
	written := shift.apply(m.respelled(c, int(start.newOffset), int(end.newOffset)), false)
	tail := twin.Src[end.twinOffset:twin.LineEnd(end.twinOffset)]
	fix.Text = slices.Concat(head, withLineEndsOf(twin.Src, written), tail)
	return c.withCommentsAbove(c.withCommentAfter(fix))
}

// insertion carries whole lines over, with their comments.
func (m *match) insertion(c candidate) Fix {
	twin, neighbour := c.twin, c.neighbour()
	shift := newShift(c.old, c.deleted.From+neighbour, twin, c.at+neighbour).after(c.revision)
	text := shift.apply(m.respelled(c, c.raw.New.Start, c.raw.New.End), true)
	if !bytes.HasSuffix(text, []byte("\n")) {
		text = append(text, '\n')
	}
	if c.isAtEnd() && !bytes.HasSuffix(twin.Src, []byte("\n")) { // The last line needs a line break first.
		last := twin.Src[twin.LineStart(int32(len(twin.Src))):]
		return Fix{c.insertionLine() - 1, 1, slices.Concat(last, withLineEndsOf(twin.Src, append([]byte("\n"), text...)))}
	}
	return Fix{c.insertionLine(), 0, withLineEndsOf(twin.Src, text)}
}

func (e *edit) hasCodeAbove() bool {
	return e.deleted.From > e.surroundings.From
}

// neighbour tells which token the indentation of added lines goes by: 0 for the one below, and -1 for the one above.
func (c candidate) neighbour() int32 {
	hasCodeBelow := c.deleted.From < c.surroundings.To && !c.isAtEnd()
	if !c.hasCodeAbove() || hasCodeBelow && len(c.old.Indent(c.deleted.From)) == len(c.new.Indent(c.inserted.From)) {
		return 0
	}
	return -1
}

// insertionLine returns the twin's line that added lines go before. Where blank lines or comments part the
// neighbours, that is as far down among them as the edit went.
func (c candidate) insertionLine() int {
	if !c.hasCodeAbove() {
		return c.twin.Line(c.at)
	}
	above := c.twin.Line(c.at - 1)
	if c.isAtEnd() {
		return above + 1
	}
	below := c.twin.Line(c.at)
	line := min(above+c.raw.Old.Line-c.old.Line(c.deleted.From-1), below)
	if line > above+1 && line < below && c.hasBlockCommentAbove() {
		return above + 1
	}
	return line
}

// hasBlockCommentAbove reports whether the lines between the candidate and the code above hold a comment that added
// lines could land in.
func (c candidate) hasBlockCommentAbove() bool {
	twin := c.twin
	between := twin.Src[twin.LineEnd(twin.Tokens[c.at-1].End):twin.LineStart(twin.Tokens[c.at].Start)]
	return bytes.Contains(between, []byte("*/"))
}

// respelled returns new.Src[from:to] in the twin's names.
func (m *match) respelled(c candidate, from, to int) []byte {
	var out []byte
	for i := c.inserted.From; i < c.inserted.To; i++ {
		if t := c.new.Tokens[i]; int(t.Start) >= from && int(t.End) <= to {
			out = append(out, c.new.Src[from:t.Start]...)
			out = append(out, m.spelling(c, i)...)
			from = int(t.End)
		}
	}
	return append(out, c.new.Src[from:to]...)
}

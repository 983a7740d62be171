package fix

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
)

// splice carries one edit over to the twin.
func splice(c match.Candidate, names *Names) Hunk {
	if c.AddsLines() {
		return insertion(c, names)
	}
	lines, twin := c.TwinPlace(), c.Twin
	fix := Hunk{Line: lines.Line, Count: lines.Count}
	if c.DeletesLines() && twin.StartsLine(c.At) && twin.StartsLine(c.Counterpart(c.Deleted).To) {
		return withCommentsAbove(c, fix)
	}
	start, end := c.StartSeam(), c.EndSeam()
	shift := newShift(c.Old, c.Deleted.From+start.Token-c.At, twin, start.Token).after(c.Revision)
	head := twin.Src[twin.LineStart(start.TwinOffset):start.TwinOffset]
	if c.Deleted.From == c.OldLines.From && twin.StartsLine(c.At) && !c.DeletesLines() {
		head = shift.indent(c.New.Indent(c.NewLines.From))
	}
	written := shift.apply(respelled(c, names, int(start.NewOffset), int(end.NewOffset)), false)
	tail := twin.Src[end.TwinOffset:twin.LineEnd(end.TwinOffset)]
	fix.Text = slices.Concat(head, withLineEndsOf(twin.Src, written), tail)
	return withCommentsAbove(c, withCommentAfter(c, fix))
}

// insertion carries whole lines over, with their comments.
func insertion(c match.Candidate, names *Names) Hunk {
	twin, neighbour := c.Twin, neighbour(c)
	shift := newShift(c.Old, c.Deleted.From+neighbour, twin, c.At+neighbour).after(c.Revision)
	text := shift.apply(respelled(c, names, c.Raw.New.Start, c.Raw.New.End), true)
	if !bytes.HasSuffix(text, []byte("\n")) {
		text = append(text, '\n')
	}
	if c.IsAtEnd() && !bytes.HasSuffix(twin.Src, []byte("\n")) { // The last line needs a line break first.
		last := twin.Src[twin.LineStart(int32(len(twin.Src))):]
		text = withLineEndsOf(twin.Src, append([]byte("\n"), text...))
		return Hunk{c.InsertionLine() - 1, 1, slices.Concat(last, text)}
	}
	return Hunk{c.InsertionLine(), 0, withLineEndsOf(twin.Src, text)}
}

// neighbour tells which token the indentation of added lines goes by: 0 for the one below, and -1 for the one above.
func neighbour(c match.Candidate) int32 {
	hasCodeBelow := c.Deleted.From < c.Surroundings.To && !c.IsAtEnd()
	if !c.HasCodeAbove() || hasCodeBelow && len(c.Old.Indent(c.Deleted.From)) == len(c.New.Indent(c.Inserted.From)) {
		return 0
	}
	return -1
}

// respelled returns new.Src[from:to] in the twin's names.
func respelled(c match.Candidate, names *Names, from, to int) []byte {
	var out []byte
	for i := c.Inserted.From; i < c.Inserted.To; i++ {
		if t := c.New.Tokens[i]; int(t.Start) >= from && int(t.End) <= to {
			out = append(out, c.New.Src[from:t.Start]...)
			out = append(out, names.spelling(c, i)...)
			from = int(t.End)
		}
	}
	return append(out, c.New.Src[from:to]...)
}

// withCommentsAbove extends a fix to the comment lines that the edit changed above its code, if the twin has the same.
func withCommentsAbove(c match.Candidate, fix Hunk) Hunk {
	first := c.Counterpart(c.OldLines).From
	if first < 0 || !c.Twin.StartsLine(first) || c.Twin.Line(first) != fix.Line {
		return fix
	}
	before := c.Old.Src[c.Raw.Old.Start:max(c.Old.StartOfLine(c.OldLines.From), c.Raw.Old.Start)]
	after := c.New.Src[c.Raw.New.Start:c.Raw.New.End]
	if !c.DeletesLines() {
		after = after[:max(c.New.StartOfLine(c.NewLines.From)-c.Raw.New.Start, 0)]
	}
	count := bytes.Count(before, []byte("\n"))
	end := c.Twin.StartOfLine(first)
	start := end
	for k := 0; k < count && start > 0; k++ {
		start = c.Twin.LineStart(int32(start - 1))
	}
	if count > fix.Line || !sameWords(before, c.Twin.Src[start:end]) || sameWords(before, after) {
		return fix
	}
	shift := newShift(c.Old, c.OldLines.From, c.Twin, first).after(c.Revision)
	comments := withLineEndsOf(c.Twin.Src, shift.apply(after, true))
	return Hunk{fix.Line - count, fix.Count + count, slices.Concat(comments, fix.Text)}
}

// withCommentAfter does the same for the comment at the end of the last line.
func withCommentAfter(c match.Candidate, fix Hunk) Hunk {
	last := c.Counterpart(c.OldLines).To - 1
	endsLine := last < c.Twin.All().To && c.Twin.StartsLine(last+1)
	if c.DeletesLines() || !endsLine || c.Twin.Line(last) != fix.Line+fix.Count-1 {
		return fix
	}
	before, after := restOfLine(c.Old, c.OldLines.To-1), restOfLine(c.New, c.NewLines.To-1)
	theirs := restOfLine(c.Twin, last)
	code, ok := bytes.CutSuffix(fix.Text, theirs)
	if ok && sameWords(before, theirs) && !sameWords(before, after) {
		lineEnd := theirs[len(bytes.TrimRight(theirs, "\r\n")):]
		fix.Text = slices.Concat(code, bytes.TrimRight(after, "\r\n"), lineEnd)
	}
	return fix
}

func restOfLine(f *syntax.File, i int32) []byte {
	return f.Src[f.Tokens[i].End:f.LineEnd(f.Tokens[i].End)]
}

func sameWords(a, b []byte) bool {
	return slices.EqualFunc(bytes.Fields(a), bytes.Fields(b), bytes.Equal)
}

// losesComment reports whether the twin has a comment of its own among the tokens that the edit replaces.
func losesComment(c match.Candidate) bool {
	for i := c.Deleted.From + 1; i < c.Deleted.To; i++ {
		if theirs := c.Twin.GapBefore(c.InTwin(i)); !sameWords(theirs, nil) && !sameWords(theirs, c.Old.GapBefore(i)) {
			return true
		}
	}
	return false
}

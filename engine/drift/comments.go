package drift

import (
	"bytes"
	"slices"
)

// withCommentsAbove extends a fix to the comment lines that the edit changed above its code, if the twin has the same.
func (c candidate) withCommentsAbove(fix Fix) Fix {
	first := c.counterpart(c.oldLines).From
	if first < 0 || !c.twin.StartsLine(first) || c.twin.Line(first) != fix.Line {
		return fix
	}
	before := c.old.Src[c.raw.Old.Start:max(c.old.LineStart(c.old.Tokens[c.oldLines.From].Start), c.raw.Old.Start)]
	after := c.new.Src[c.raw.New.Start:c.raw.New.End]
	if c.newLines.Len() > 0 {
		after = after[:max(c.new.LineStart(c.new.Tokens[c.newLines.From].Start)-c.raw.New.Start, 0)]
	}
	count := bytes.Count(before, []byte("\n"))
	end := c.twin.LineStart(c.twin.Tokens[first].Start)
	start := end
	for k := 0; k < count && start > 0; k++ {
		start = c.twin.LineStart(int32(start - 1))
	}
	if count > fix.Line || !sameWords(before, c.twin.Src[start:end]) || sameWords(before, after) {
		return fix
	}
	shift := newShift(c.old, c.oldLines.From, c.twin, first).after(c.revision)
	comments := withLineEndsOf(c.twin.Src, shift.apply(after, true))
	return Fix{fix.Line - count, fix.Count + count, slices.Concat(comments, fix.Text)}
}

// withCommentAfter does the same for the comment at the end of the last line.
func (c candidate) withCommentAfter(fix Fix) Fix {
	last := c.counterpart(c.oldLines).To - 1
	if c.newLines.Len() == 0 || last >= c.twin.All().To || !c.twin.StartsLine(last+1) || c.twin.Line(last) != fix.Line+fix.Count-1 {
		return fix
	}
	before, after, theirs := c.old.restOfLine(c.oldLines.To-1), c.new.restOfLine(c.newLines.To-1), c.twin.restOfLine(last)
	code, ok := bytes.CutSuffix(fix.Text, theirs)
	if ok && sameWords(before, theirs) && !sameWords(before, after) {
		lineEnd := theirs[len(bytes.TrimRight(theirs, "\r\n")):]
		fix.Text = slices.Concat(code, bytes.TrimRight(after, "\r\n"), lineEnd)
	}
	return fix
}

func (f *file) restOfLine(i int32) []byte {
	return f.Src[f.Tokens[i].End:f.LineEnd(f.Tokens[i].End)]
}

func sameWords(a, b []byte) bool {
	return bytes.Equal(withoutSpace(a), withoutSpace(b))
}

// losesComment reports whether the twin has a comment of its own among the tokens that the edit replaces.
func (c candidate) losesComment() bool {
	theirs := c.twin.commentsBetween(c.counterpart(c.deleted))
	return len(theirs) > 0 && !bytes.Equal(theirs, c.old.commentsBetween(c.deleted))
}

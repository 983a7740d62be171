package fix

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
)

// A trial is a part of the twin's file, read again before and after a fix. So a fix costs what its function does.
type trial struct {
	*match.Match
	part          code.Span // Of the twin's tokens.
	before, fixed *syntax.File
}

// newTrial takes the twin's function, or else the whole file: where that reads otherwise alone, or a fix reaches out.
func newTrial(m *match.Match, fixes []Hunk) trial {
	f, last := m.Twin, m.Carried[len(m.Carried)-1]
	part := syntax.Range(f.LineOf(m.Theirs.From).From, f.LineOf(max(m.Theirs.To-1, 0)).To)
	firstLine := f.Line(part.From)
	src := f.Src[f.StartOfLine(part.From):f.LineEnd(f.Tokens[part.To-1].End)]
	before := syntax.ParseAs(f.Path, src, f.Language)
	holdsFixes := fixes[0].Line >= firstLine && last.Counterpart(last.Deleted).To < part.To
	if m.Theirs.Function == nil || !holdsFixes || !syntax.SameTexts(before.Tokens, f.Slice(part)) {
		part, firstLine, src, before = f.All(), 0, f.Src, f
	}
	lines := bytes.SplitAfter(src, []byte("\n"))
	for _, fix := range slices.Backward(fixes) {
		from := min(fix.Line-firstLine, len(lines))
		lines = slices.Replace(lines, from, min(from+fix.Count, len(lines)), fix.Text)
	}
	return trial{m, part, before, syntax.ParseAs(f.Path, bytes.Join(lines, nil), f.Language)}
}

package drift

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// An edit turns the deleted tokens of the old text into the inserted tokens of the new.
type edit struct {
	*revision
	raw                diff.Edit // The whole lines.
	oldLines, newLines code.Span // The tokens of those lines.
	deleted, inserted  code.Span
	surroundings       code.Span // Of the old text, around oldLines.
	site               *site
}

func (e *edit) deletedTokens() []token.Token {
	return e.old.Slice(e.deleted)
}

func (e *edit) insertedTokens() []token.Token {
	return e.new.Slice(e.inserted)
}

// isEmpty reports whether only layout and comments change.
func (e *edit) isEmpty() bool {
	return e.deleted.Len()+e.inserted.Len() == 0
}

// addsLines reports whether the edit writes whole lines, and touches no old one.
func (e *edit) addsLines() bool {
	return e.oldLines.Len() == 0
}

// tokenEdits returns the edits that change more than layout and comments.
func (r *revision) tokenEdits() []*edit {
	var edits []*edit
	for _, lines := range r.lines {
		e := r.narrow(lines)
		if e.isEmpty() {
			continue
		}
		if n := len(edits); n > 0 && edits[n-1].joins(e) {
			first := edits[n-1].raw
			e = r.narrow(diff.Edit{Old: through(first.Old, lines.Old), New: through(first.New, lines.New)})
			edits = edits[:n-1]
		}
		if !e.isEmpty() {
			edits = append(edits, e)
		}
	}
	return edits
}

// joins reports whether the next edit is part of this one: it is very near, or may close a bracket that this opens.
func (e *edit) joins(next *edit) bool {
	gap := next.deleted.From - e.deleted.To
	return gap <= joiningGap || gap <= maxEditTokens && e.imbalance() != 0
}

func through(first, last diff.Range) diff.Range {
	return diff.Range{Line: first.Line, Count: last.Line + last.Count - first.Line, Start: first.Start, End: last.End}
}

// narrow turns changed lines into the tokens that changed.
func (r *revision) narrow(lines diff.Edit) *edit {
	e := &edit{revision: r, raw: lines}
	e.oldLines = r.old.OnLines(lines.Old.Line, lines.Old.Count)
	e.newLines = r.new.OnLines(lines.New.Line, lines.New.Count)
	e.trim(false)
	if r.new.Language.IndentationMatters() && !e.isEmpty() {
		e.trim(true)
	}
	return e
}

// trim leaves out the tokens at either end of the lines that stay as they are, and perhaps as they are indented.
func (e *edit) trim(mindIndentation bool) {
	stays := func(i, k int32) bool {
		return e.old.Tokens[i].Hash == e.new.Tokens[k].Hash && (!mindIndentation || bytes.Equal(e.old.Indent(i), e.new.Indent(k)))
	}
	deleted, inserted := e.oldLines, e.newLines
	for min(deleted.Len(), inserted.Len()) > 0 && stays(deleted.From, inserted.From) {
		deleted.From++
		inserted.From++
	}
	for min(deleted.Len(), inserted.Len()) > 0 && stays(deleted.To-1, inserted.To-1) {
		deleted.To--
		inserted.To--
	}
	e.deleted, e.inserted = deleted, inserted
}

// imbalance is how many more brackets the edit opens than it closes.
func (e *edit) imbalance() int {
	if max(e.deleted.Len(), e.inserted.Len()) > maxEditTokens {
		return 0
	}
	return depth(&e.new, e.inserted) - depth(&e.old, e.deleted)
}

func depth(file *code.File, s code.Span) int {
	open := 0
	for _, t := range file.Slice(s) {
		if t.Kind != token.Punctuation {
			continue
		}
		switch file.Src[t.Start] {
		case '(', '[', '{':
			open++
		case ')', ']', '}':
			open--
		}
	}
	return open
}

// findSurroundings lays them around the whole lines, so that typing on in those does not move them. Where the function
// ends on one side, the other side gets the rest.
func (e *edit) findSurroundings() code.Span {
	bounds := e.function()
	if language := e.language(); language.IsWords() && language.Content() != token.Prose {
		bounds = e.section()
	}
	above := max(e.oldLines.From-bounds.From, 0)
	below := max(bounds.To-e.oldLines.To, 0)
	return code.Span{
		From: e.oldLines.From - min(above, 2*contextTokens-min(below, contextTokens)),
		To:   e.oldLines.To + min(below, 2*contextTokens-min(above, contextTokens)),
	}
}

// function returns the old tokens of the function that the edit is in, or else of the whole file.
func (e *edit) function() code.Span {
	line := int32(e.raw.Old.Line)
	at, _ := slices.BinarySearchFunc(e.old.Functions, line, func(f code.Function, line int32) int { return int(f.Last - line) })
	if at == len(e.old.Functions) {
		return e.old.All()
	}
	f := e.old.Functions[at]
	if f.First < line || f.First == line && e.raw.Old.Count > 0 {
		return e.old.OnLines(int(f.First), int(f.Last-f.First)+1)
	}
	return e.old.All()
}

// section returns, in a configuration file, the lines around the edit up to a blank line or a [section].
func (e *edit) section() code.Span {
	file := &e.old
	isBoundary := func(i int32) bool {
		if i == 0 || i == file.All().To {
			return true
		}
		return file.StartsParagraph(i) || file.IsAtMargin(i) && file.Text(i)[0] == '['
	}
	s := e.oldLines
	if s.Len() == 0 && s.From > 0 { // What is added at a section's end belongs to it.
		s.From--
	}
	for !isBoundary(s.From) && e.oldLines.From-s.From < 2*contextTokens {
		s.From--
	}
	for !isBoundary(s.To) && s.To-e.oldLines.To < 2*contextTokens {
		s.To++
	}
	if s.Len() < leastSectionTokens {
		return file.All()
	}
	return s
}

// changed returns the edited lines in the new text; for a deletion, the line that now stands there.
func (e *edit) changed() Place {
	if e.inserted.Len() > 0 {
		first, last := e.new.Line(e.inserted.From), e.new.Line(e.inserted.To-1)
		return Place{Path: e.new.Path, Line: first, Count: last - first + 1}
	}
	line := e.raw.New.Line
	if e.newLines.Len() > 0 {
		line = e.new.Line(min(e.inserted.From, e.newLines.To-1))
	} else if e.raw.New.Start == len(e.new.Src) {
		line = max(line-1, 0)
	}
	return Place{Path: e.new.Path, Line: line, Count: 1}
}

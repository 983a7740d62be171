package drift

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// An edit turns the deleted tokens of the old text into the inserted tokens of the new.
type edit struct {
	*revision
	*update
	raw                diff.Edit // The whole lines.
	oldLines, newLines code.Span // The tokens of those lines.
	deleted, inserted  code.Span
	surroundings       code.Span // Of the old text, around oldLines.
	dismissedAlone     *rule     // Why no twin needs it, as far as its own file tells; or nil.

	// These hold for one round.
	dismissed *rule
	site      *site
}

func span(from, to int32) code.Span {
	return code.Span{From: from, To: to}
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
	e.trim()
	return e
}

// trim leaves out the tokens at either end of the lines that stay as they are, and in their block.
func (e *edit) trim() {
	stays := func(i, k int32) bool {
		before, after := e.old.depth(i), e.new.depth(k)
		return e.old.Tokens[i].Hash == e.new.Tokens[k].Hash && (min(before, after) < 0 || before+e.depthShift == after)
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
	return e.new.balance(e.inserted) - e.old.balance(e.deleted)
}

// onlyIndents reports whether the edit does no more than move statements to another block.
func (e *edit) onlyIndents() bool {
	return slices.EqualFunc(e.deletedTokens(), e.insertedTokens(), sameText)
}

// shape is equal for edits that differ only in their variables.
func (e *edit) shape() uint64 {
	var symbols []uint32
	for _, t := range slices.Concat(e.deletedTokens(), []token.Token{{}}, e.insertedTokens()) {
		if t.Kind == token.Local {
			t.Hash = 1
		}
		symbols = append(symbols, t.Hash)
	}
	return code.Fingerprint(symbols)
}

// findSurroundings lays them around the whole lines, so that typing on in those does not move them. Where the function
// ends on one side, the other side gets the rest.
func (e *edit) findSurroundings() code.Span {
	bounds := e.old.All()
	if e.before.function != nil {
		bounds = e.before.Span
	}
	if language := e.language(); language.IsWords() && language.Content() != token.Prose {
		bounds = e.section()
	}
	return around(e.oldLines, bounds)
}

func around(lines, bounds code.Span) code.Span {
	above := max(lines.From-bounds.From, 0)
	below := max(bounds.To-lines.To, 0)
	return code.Span{
		From: lines.From - min(above, 2*contextTokens-min(below, contextTokens)),
		To:   lines.To + min(below, 2*contextTokens-min(above, contextTokens)),
	}
}

// section returns, in a configuration file, the lines around the edit up to a blank line or a [section].
func (e *edit) section() code.Span {
	file := e.old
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
		return Place{Path: e.new.Path, Line: first, Count: last - first + 1, Name: e.after.name()}
	}
	line := e.raw.New.Line
	if e.newLines.Len() > 0 {
		line = e.new.Line(min(e.inserted.From, e.newLines.To-1))
	} else if e.raw.New.Start == len(e.new.Src) {
		line = max(line-1, 0)
	}
	return Place{Path: e.new.Path, Line: line, Count: 1, Name: e.after.name()}
}

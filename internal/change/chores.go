package change

import (
	"bytes"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/source"
)

// Chores is a set of the kinds of change that a reader may choose not to see.
type Chores uint8

// The kinds.
const (
	Layout Chores = 1 << iota
	Moves
	Comments
	Generated // Of whole files.

	lineChores = Layout | Moves | Comments
)

// IsGenerated reports whether a tool wrote both versions of a file, so that a new name or notice hides nothing.
func (f *File) IsGenerated() bool {
	heads := [...][]byte{f.Old.Data, f.New.Data}
	if len(f.Parts) > 0 && f.Parts[0].OldLine+f.Parts[0].NewLine > 0 {
		heads = [2][]byte{}
	}
	for i, side := range f.Sides() {
		if side.Exists() && (!side.IsFile() || !source.IsMachineWritten(side.Name, heads[i])) {
			return false
		}
	}
	return f.Status != Unreadable && f.Status != Unmerged && !f.ModeChanged()
}

// ChoresOf returns the kinds that each would hide one of the file's changed lines, once [Set.FindChores] has run.
func (f *File) ChoresOf(line *diff.Line) Chores {
	return f.chores[line]
}

// FindChores tells of each changed line which kinds of chore it is. Partners, and the lines of a move, are hidden
// together or not at all.
func (s *Set) FindChores() {
	if len(s.Files) == 0 || s.Files[0].chores != nil {
		return
	}
	workers.Each(len(s.Files), func(i int) { s.Files[i].findChores() })
	ofMove := map[*diff.Move]Chores{}
	for settled := false; !settled; {
		settled = true
		narrow := func(f *File, line *diff.Line, to Chores) {
			settled = settled && f.chores[line]&^to == 0
			f.chores[line] &= to
		}
		s.eachChangedLine(func(f *File, line *diff.Line, isNew bool) {
			if other, partner := s.partnerOf(line, isNew); partner != nil {
				narrow(f, line, other.chores[partner])
				narrow(other, partner, f.chores[line])
			}
			if line.Move == nil {
				return
			}
			shared, seen := ofMove[line.Move]
			if !seen {
				shared = lineChores
			}
			narrow(f, line, shared)
			settled = settled && shared == f.chores[line]
			ofMove[line.Move] = f.chores[line]
		})
	}
}

func (s *Set) eachChangedLine(visit func(f *File, line *diff.Line, isNew bool)) {
	for _, f := range s.Files {
		for _, edit := range f.Diff.Edits {
			for i := range edit.Deleted {
				visit(f, &edit.Deleted[i], false)
			}
			for i := range edit.Inserted {
				visit(f, &edit.Inserted[i], true)
			}
		}
	}
}

func (s *Set) partnerOf(line *diff.Line, isNew bool) (*File, *diff.Line) {
	if line.Change == diff.Whole {
		return nil, nil
	}
	other := s.Files[line.Partner.File]
	if isNew {
		return other, other.DeletedLine(line.Partner.Line)
	}
	return other, other.InsertedLine(line.Partner.Line)
}

// A readLine is a changed line as its language reads it.
type readLine struct {
	*diff.Line
	code    []byte // Without comments.
	isSpare bool
}

func (l *readLine) isSpareBlank() bool {
	return l.isSpare && isBlank(l.Text)
}

// A readText is one side of a file.
type readText struct {
	text   []byte
	layout func() *token.Layout
}

func (f *File) readTexts() (before, after readText) {
	read := func(text []byte, side func(diff.Hunk) diff.Range) readText {
		return readText{text, sync.OnceValue(func() *token.Layout {
			var excerpts []token.Section
			for _, hunk := range f.Diff.Excerpts {
				r := side(hunk)
				excerpts = append(excerpts, token.Section{Start: int32(r.Start), End: int32(r.End), Line: int32(r.Line)})
			}
			return f.Language().Layout(text, excerpts, []token.Section{{End: int32(len(text))}})
		})}
	}
	return read(f.Diff.Old, func(h diff.Hunk) diff.Range { return h.Old }), read(f.Diff.New, func(h diff.Hunk) diff.Range { return h.New })
}

func (t readText) read(lines []diff.Line, start int) []readLine {
	read := make([]readLine, len(lines))
	for i := range lines {
		end := start + len(lines[i].Text)
		read[i] = readLine{&lines[i], t.layout().WithoutComments(start, end), t.layout().IsSpare(start, end)}
		start = end + 1
	}
	return read
}

func (f *File) findChores() {
	f.chores = map[*diff.Line]Chores{}
	if len(f.Diff.Edits) == 0 || f.Status == Unmerged {
		return
	}
	before, after := f.readTexts()
	commentsAreSafe := f.keptLinesKeepCode(before, after)
	for _, edit := range f.Diff.Edits {
		deleted, inserted := before.read(edit.Deleted, edit.Old.Start), after.read(edit.Inserted, edit.New.Start)
		f.doubtsComments = f.doubtsComments || edit.New.Count > 0 && !after.layout().IsCertain(edit.New.End-1)
		lines := slices.Concat(deleted, inserted)
		for i := range lines {
			f.chores[lines[i].Line] = choresOf(&lines[i])
		}
		commentsAreSafe = f.findCommentEdits(deleted, inserted, edit.New.Line) && commentsAreSafe
		f.joinBlanks(lines)
	}
	if !commentsAreSafe {
		for line := range f.chores {
			f.chores[line] &^= Comments
		}
	}
}

// choresOf judges a line alone.
func choresOf(l *readLine) (chores Chores) {
	if l.isSpare && !isBlank(l.Text) {
		chores = Comments
	}
	switch {
	case l.Change == diff.Edited || len(l.Spans) > 0 || l.Displaced:
	case l.Move != nil:
		if l.Move.Similarity == 1 && (l.Change != diff.Whole || isBlank(l.Text)) {
			chores |= Moves
		}
	case l.Change == diff.Same:
		chores = lineChores
	case l.Change != diff.Whole || l.isSpareBlank():
		chores |= Layout
	}
	return chores
}

// findCommentEdits finds the lines of code of an edit in which only a comment changed. It returns false if a line
// went into or out of a comment unedited.
func (f *File) findCommentEdits(deleted, inserted []readLine, firstNew int) (isSafe bool) {
	isSafe = true
	hasComment := func(l readLine) bool { return len(l.code) != len(l.Text) }
	for i := range deleted {
		a := &deleted[i]
		j := a.Partner.Line - firstNew
		if a.Change == diff.Whole || a.Move != nil || a.Displaced || j < 0 || j >= len(inserted) {
			continue
		}
		b := &inserted[j]
		sameCode := bytes.Equal(a.code, b.code) && a.isSpare == b.isSpare
		switch {
		case a.Change == diff.Same:
			isSafe = isSafe && sameCode
		case sameCode && (hasComment(*a) || hasComment(*b)):
			f.chores[a.Line] |= Comments
			f.chores[b.Line] |= Comments
		}
	}
	// A comment can change so much that its two lines are no partners.
	lines := slices.Concat(deleted, inserted)
	if slices.ContainsFunc(lines, hasComment) && slices.EqualFunc(codeOf(deleted), codeOf(inserted), bytes.Equal) {
		for _, l := range lines {
			f.chores[l.Line] |= Comments
		}
	}
	return isSafe
}

func codeOf(lines []readLine) (code [][]byte) {
	for _, l := range lines {
		if !l.isSpare {
			code = append(code, l.code)
		}
	}
	return code
}

// joinBlanks lets the blank lines of an edit go with all its other lines, as those around a function that moved.
func (f *File) joinBlanks(lines []readLine) {
	shared, others := lineChores, 0
	for i := range lines {
		if !lines[i].isSpareBlank() {
			shared &= f.chores[lines[i].Line]
			others++
		}
	}
	for i := range lines {
		if lines[i].isSpareBlank() && others > 0 {
			f.chores[lines[i].Line] |= shared
		}
	}
}

// keptLinesKeepCode reports whether no unchanged line went into or out of a comment.
func (f *File) keptLinesKeepCode(before, after readText) bool {
	var oldAt, newAt int
	last := diff.Edit{Old: diff.Range{Start: len(before.text)}, New: diff.Range{Start: len(after.text)}}
	for _, edit := range append(slices.Clip(f.Diff.Edits), last) {
		for oldAt < edit.Old.Start && newAt < edit.New.Start {
			oldEnd := oldAt + bytes.IndexByte(before.text[oldAt:], '\n')
			newEnd := newAt + bytes.IndexByte(after.text[newAt:], '\n')
			oldCode, newCode := before.layout().WithoutComments(oldAt, oldEnd), after.layout().WithoutComments(newAt, newEnd)
			if (len(oldCode) == oldEnd-oldAt) != (len(newCode) == newEnd-newAt) ||
				bytes.Equal(before.text[oldAt:oldEnd], after.text[newAt:newEnd]) && !bytes.Equal(oldCode, newCode) {
				return false
			}
			oldAt, newAt = oldEnd+1, newEnd+1
		}
		oldAt, newAt = edit.Old.End, edit.New.End
	}
	return true
}

// ShownChores returns the kinds of chore that the set still shows, once [Set.FindChores] has run.
func (s *Set) ShownChores() (shown Chores) {
	for _, f := range s.Files {
		if f.IsGenerated() {
			shown |= Generated
		}
		for _, edit := range f.shownEdits() {
			for _, lines := range [...][]diff.Line{edit.Deleted, edit.Inserted} {
				for i := range lines {
					if isChange(&lines[i]) {
						shown |= f.chores[&lines[i]]
					}
				}
			}
		}
	}
	return shown
}

// isChange is false for a line that is only part of an edit for lying within a rewrite.
func isChange(line *diff.Line) bool {
	return line.Change != diff.Same || line.Move != nil || line.Displaced || len(line.Spans) > 0
}

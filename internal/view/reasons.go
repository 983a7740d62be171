package view

import (
	"bytes"
	"iter"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
)

// Reasons is a set of the grounds on which a reader may choose not to see a change.
type Reasons uint8

// The reasons.
const (
	Layout Reasons = 1 << iota
	Moves
	Comments
	Generated // Of whole files.
	repeated  // A policy has a switch of its own for it.

	lineLevel = Layout | Moves | Comments
)

// Names yields each of the reasons with the word for it.
func (r Reasons) Names() iter.Seq2[Reasons, string] {
	return func(yield func(Reasons, string) bool) {
		for i, name := range [...]string{"layout", "moves", "comments", "generated"} {
			if r&(1<<i) != 0 && !yield(1<<i, name) {
				return
			}
		}
	}
}

// lineReasons has the reasons that each would hide a changed line of one file.
type lineReasons struct {
	of             map[*diff.Line]Reasons
	doubtsComments bool // Some may have been taken for code.
}

// findReasons judges the lines of each file. Partners, and the lines of a move, are hidden together or not at all.
func findReasons(set *change.Set) []lineReasons {
	files := make([]lineReasons, len(set.Files))
	workers.Each(len(files), func(i int) { files[i].judge(set.Files[i]) })
	ofMove := map[*diff.Move]Reasons{}
	code := outlines{set, map[[2]int]*outline{}}
	for _, move := range set.Moves {
		if move.Similarity == 1 && !code.isOfDeclarations(move) {
			ofMove[move] = lineLevel &^ Moves
		}
	}
	for settled := false; !settled; {
		settled = true
		narrow := func(file int, line *diff.Line, to Reasons) {
			settled = settled && files[file].of[line]&^to == 0
			files[file].of[line] &= to
		}
		for i, f := range set.Files {
			for line, side := range changedLines(f.Diff.Edits) {
				if partner := partnerOf(set, line, side); partner != nil {
					narrow(i, line, files[line.Partner.File].of[partner])
					narrow(line.Partner.File, partner, files[i].of[line])
				}
				if line.Move == nil {
					continue
				}
				shared, seen := ofMove[line.Move]
				if !seen {
					shared = lineLevel
				}
				narrow(i, line, shared)
				settled = settled && shared == files[i].of[line]
				ofMove[line.Move] = files[i].of[line]
			}
		}
	}
	return files
}

// changedLines yields the lines of edits, each with its side.
func changedLines(edits []diff.Edit) iter.Seq2[*diff.Line, int] {
	return func(yield func(*diff.Line, int) bool) {
		for k := range edits {
			for side, lines := range [...][]diff.Line{edits[k].Deleted, edits[k].Inserted} {
				for i := range lines {
					if !yield(&lines[i], side) {
						return
					}
				}
			}
		}
	}
}

// PartnerOf returns the line that a changed one became or came from, or nil.
func (f *File) PartnerOf(line *diff.Line, side int) *diff.Line {
	return partnerOf(f.view.set, line, side)
}

func partnerOf(set *change.Set, line *diff.Line, side int) *diff.Line {
	switch {
	case line.Change == diff.Whole:
		return nil
	case side == New:
		return set.Files[line.Partner.File].DeletedLine(line.Partner.Line)
	}
	return set.Files[line.Partner.File].InsertedLine(line.Partner.Line)
}

// A readLine is a changed line as its language reads it.
type readLine struct {
	*diff.Line
	code       []byte // Without comments.
	isCodeless bool   // It has only white space and comments, and the program is the same without it.
}

func (l *readLine) isIdleBlank() bool {
	return l.isCodeless && text.IsBlank(l.Text)
}

// A readText is one side of a file.
type readText struct {
	text   []byte
	layout func() *token.Layout
}

func readTexts(f *change.File) (before, after readText) {
	read := func(text []byte, side func(diff.Hunk) diff.Range) readText {
		return readText{text, sync.OnceValue(func() *token.Layout {
			var excerpts []token.Section
			for _, hunk := range f.Diff.Excerpts {
				r := side(hunk)
				section := token.Section{Start: int32(r.Start), End: int32(r.End), Line: int32(r.Line)}
				excerpts = append(excerpts, section)
			}
			return f.Language().Layout(text, excerpts, []token.Section{{End: int32(len(text))}})
		})}
	}
	before = read(f.Diff.Old, func(h diff.Hunk) diff.Range { return h.Old })
	after = read(f.Diff.New, func(h diff.Hunk) diff.Range { return h.New })
	return before, after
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

func (r *lineReasons) judge(f *change.File) {
	r.of = map[*diff.Line]Reasons{}
	if len(f.Diff.Edits) == 0 || f.Status == change.Unmerged {
		return
	}
	before, after := readTexts(f)
	commentsAreSafe := keptLinesKeepCode(f.Diff.Edits, before, after)
	for _, edit := range f.Diff.Edits {
		deleted, inserted := before.read(edit.Deleted, edit.Old.Start), after.read(edit.Inserted, edit.New.Start)
		if edit.New.Count > 0 && !after.layout().IsCertain(edit.New.End-1) {
			r.doubtsComments = true
		}
		lines := slices.Concat(deleted, inserted)
		for i := range lines {
			r.of[lines[i].Line] = reasonsOf(&lines[i])
		}
		commentsAreSafe = r.findCommentEdits(deleted, inserted, edit.New.Line) && commentsAreSafe
		r.joinBlanks(lines)
	}
	if !commentsAreSafe {
		for line := range r.of {
			r.of[line] &^= Comments
		}
	}
	if f.OnlySorted {
		for line := range r.of {
			r.of[line] |= Layout
		}
	}
}

// reasonsOf judges a line alone.
func reasonsOf(l *readLine) (reasons Reasons) {
	if l.isCodeless && !text.IsBlank(l.Text) {
		reasons = Comments
	}
	switch {
	case l.Change == diff.Edited || len(l.Spans) > 0 || l.Displaced:
	case l.Move != nil:
		if l.Move.Similarity == 1 && (l.Change != diff.Whole || text.IsBlank(l.Text)) {
			reasons |= Moves
		}
	case l.Change == diff.Same:
		reasons = lineLevel
	case l.Change != diff.Whole || l.isIdleBlank():
		reasons |= Layout
	}
	return reasons
}

// findCommentEdits finds the lines of code of an edit in which only a comment changed. It returns false if a line
// went into or out of a comment unedited.
func (r *lineReasons) findCommentEdits(deleted, inserted []readLine, firstNew int) (isSafe bool) {
	isSafe = true
	hasComment := func(l readLine) bool { return len(l.code) != len(l.Text) }
	for i := range deleted {
		a := &deleted[i]
		j := a.Partner.Line - firstNew
		if a.Change == diff.Whole || a.Move != nil || a.Displaced || j < 0 || j >= len(inserted) {
			continue
		}
		b := &inserted[j]
		sameCode := bytes.Equal(a.code, b.code) && a.isCodeless == b.isCodeless
		switch {
		case a.Change == diff.Same:
			isSafe = isSafe && sameCode
		case sameCode && (hasComment(*a) || hasComment(*b)):
			r.of[a.Line] |= Comments
			r.of[b.Line] |= Comments
		}
	}
	// A comment can change so much that its two lines are no partners.
	lines := slices.Concat(deleted, inserted)
	if slices.ContainsFunc(lines, hasComment) && slices.EqualFunc(codeOf(deleted), codeOf(inserted), bytes.Equal) {
		for _, l := range lines {
			r.of[l.Line] |= Comments
		}
	}
	return isSafe
}

func codeOf(lines []readLine) (code [][]byte) {
	for _, l := range lines {
		if !l.isCodeless {
			code = append(code, l.code)
		}
	}
	return code
}

// joinBlanks lets the blank lines of an edit go with all its other lines, as those around a function that moved.
func (r *lineReasons) joinBlanks(lines []readLine) {
	shared, others := lineLevel, 0
	for i := range lines {
		if !lines[i].isIdleBlank() {
			shared &= r.of[lines[i].Line]
			others++
		}
	}
	for i := range lines {
		if lines[i].isIdleBlank() && others > 0 {
			r.of[lines[i].Line] |= shared
		}
	}
}

// keptLinesKeepCode reports whether no unchanged line went into or out of a comment.
func keptLinesKeepCode(edits []diff.Edit, before, after readText) bool {
	var oldAt, newAt int
	last := diff.Edit{Old: diff.Range{Start: len(before.text)}, New: diff.Range{Start: len(after.text)}}
	for _, edit := range append(slices.Clip(edits), last) {
		for oldAt < edit.Old.Start && newAt < edit.New.Start {
			oldEnd := oldAt + bytes.IndexByte(before.text[oldAt:], '\n')
			newEnd := newAt + bytes.IndexByte(after.text[newAt:], '\n')
			oldLine, oldCode := before.text[oldAt:oldEnd], before.layout().WithoutComments(oldAt, oldEnd)
			newLine, newCode := after.text[newAt:newEnd], after.layout().WithoutComments(newAt, newEnd)
			wasAllCode, isAllCode := len(oldCode) == len(oldLine), len(newCode) == len(newLine)
			if wasAllCode != isAllCode || bytes.Equal(oldLine, newLine) && !bytes.Equal(oldCode, newCode) {
				return false
			}
			oldAt, newAt = oldEnd+1, newEnd+1
		}
		oldAt, newAt = edit.Old.End, edit.New.End
	}
	return true
}

// Package layout arranges the lines of a compared file as all views show them: a move once, at the place where it
// arrived, and a line that was only re-indented once.
package layout

import (
	"bytes"
	"iter"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
)

// A Kind says what the lines of a block are.
type Kind uint8

// The kinds. In the first four, Old and New are as long as each other, and have the same content line for line.
const (
	Kept Kind = iota
	Reindented
	Moved
	Folded    // Moved lines that are too far from any edit to be shown.
	Changed   // Old was replaced by New.
	MovedAway // Old is folded away; it shows where the move arrives.
	MovedHere // No lines: the blocks of a move follow.
)

// A Line is a line of one side.
type Line struct {
	diff.Line
	Number int // From 1.
	Offset int // In its side's text, or -1 if it is shown away from its place.
	// Stray is set on a line of a Changed block that stands elsewhere too, unedited, but is part of no move.
	Stray bool
}

// A Block is lines of one kind that are shown together.
type Block struct {
	Kind     Kind
	Old, New []Line
	Move     *diff.Move // The move that the block is part of, if any.
}

// A File lays out one file of a set. Its blocks are valid until the next is yielded.
type File struct {
	*change.File
	set   *change.Set
	index int

	yield    func(*Block)
	block    Block
	old, new []Line
	arriving *diff.Move
	source   []Line // The lines of that move that are still to be shown.
}

// Of returns the layout of the index-th file.
func Of(set *change.Set, index int) *File {
	return &File{File: set.Files[index], set: set, index: index}
}

// Hunk hands the blocks of a hunk to visit. Hunks are to be laid out in order.
func (f *File) Hunk(hunk *diff.Hunk, visit func(*Block)) {
	f.yield = visit
	before := diff.Range{Line: hunk.Old.Line, End: hunk.Old.Start}
	after := diff.Range{Line: hunk.New.Line, End: hunk.New.Start}
	for i := range hunk.Edits {
		edit := &hunk.Edits[i]
		f.Between(before, after, edit.Old.Line-before.Line-before.Count, visit)
		f.edit(edit, hunk)
		before, after = edit.Old, edit.New
	}
	f.Between(before, after, hunk.Old.Line+hunk.Old.Count-before.Line-before.Count, visit)
}

// Between hands visit the block of count kept lines that follow two ranges, unless there are none.
func (f *File) Between(before, after diff.Range, count int, visit func(*Block)) {
	f.yield = visit
	f.old = appendKept(f.old[:0], f.Diff.Old, before, count)
	f.new = appendKept(f.new[:0], f.Diff.New, after, count)
	f.emit(Kept, f.old, f.new, nil)
}

// KeptLines returns the lines in a range of a text.
func KeptLines(text []byte, r diff.Range) []Line {
	return appendKept(make([]Line, 0, r.Count), text, diff.Range{Line: r.Line, End: r.Start}, r.Count)
}

func appendKept(lines []Line, text []byte, above diff.Range, count int) []Line {
	for k, at := 0, above.End; k < count; k++ {
		end := at + bytes.IndexByte(text[at:], '\n')
		lines = append(lines, Line{Line: diff.Line{Text: text[at:end]}, Number: above.Line + above.Count + k + 1, Offset: at})
		at = end + 1
	}
	return lines
}

func appendChanged(lines []Line, changed []diff.Line, r diff.Range) []Line {
	at := r.Start
	for k := range changed {
		lines = append(lines, Line{Line: changed[k], Number: r.Line + k + 1, Offset: at})
		at += len(changed[k].Text) + 1
	}
	return lines
}

func (f *File) emit(kind Kind, oldLines, newLines []Line, move *diff.Move) {
	if len(oldLines)+len(newLines) > 0 || kind == MovedHere {
		f.block = Block{kind, oldLines, newLines, move}
		f.yield(&f.block)
	}
}

func (f *File) edit(edit *diff.Edit, hunk *diff.Hunk) {
	f.old = appendChanged(f.old[:0], edit.Deleted, edit.Old)
	f.new = appendChanged(f.new[:0], edit.Inserted, edit.New)
	relate(f.old, hunk.New)
	relate(f.new, hunk.Old)
	var i, j int
	for _, run := range runsInPlace(edit) {
		f.rewrite(f.old[i:run.old], f.new[j:run.new])
		i, j = run.old+run.count, run.new+run.count
		f.emit(run.kind, f.old[run.old:i], f.new[run.new:j], nil)
	}
	f.rewrite(f.old[i:], f.new[j:])
}

// relate marks the stray lines. It also unmarks the words of those whose partner is out of sight, in another hunk,
// as a reader could not tell what they differ from.
func relate(lines []Line, otherSide diff.Range) {
	for i := range lines {
		l := &lines[i]
		l.Stray = l.Displaced && l.Change != diff.Edited
		partnerInSight := l.Partner.Line >= otherSide.Line && l.Partner.Line < otherSide.Line+otherSide.Count
		if l.Move == nil && !partnerInSight {
			l.Spans = nil
		}
	}
}

// Rows lays a block out side by side, with partners on one row. It yields nil for an empty side.
func (f *File) Rows(b *Block) iter.Seq2[*Line, *Line] {
	at := func(lines []Line, i int) *Line {
		if i < 0 || i >= len(lines) {
			return nil
		}
		return &lines[i]
	}
	return func(yield func(*Line, *Line) bool) {
		if b.Kind != Changed || len(b.Old) == 0 || len(b.New) == 0 || len(b.Old)+len(b.New) == 2 {
			for i := range max(len(b.Old), len(b.New)) {
				if !yield(at(b.Old, i), at(b.New, i)) {
					return
				}
			}
			return
		}
		edit := diff.Edit{
			New:      diff.Range{Line: b.New[0].Number - 1},
			Deleted:  make([]diff.Line, len(b.Old)),
			Inserted: make([]diff.Line, len(b.New)),
		}
		for i := range b.Old {
			edit.Deleted[i] = b.Old[i].Line
		}
		for i, j := range edit.Rows(f.index) {
			if !yield(at(b.Old, i), at(b.New, j)) {
				return
			}
		}
	}
}

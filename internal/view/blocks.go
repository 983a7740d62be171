package view

import (
	"bytes"
	"iter"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
)

// A Kind says what the lines of a block are.
type Kind uint8

// The kinds. In the first four, Old and New are as long as each other, and have the same content line for line.
const (
	Kept Kind = iota
	Reindented
	Moved
	Folded    // Moved lines that are too far from any edit to be shown.
	Repeated  // Old was replaced by New as repeats say, and they are there only as context.
	Changed   // Old was replaced by New.
	MovedAway // Old is folded away; it shows where the move arrives.
	MovedHere // No lines: the blocks of a move follow.
)

// A Line is a line of one side.
type Line struct {
	diff.Line
	Number int // From 1; 0 in a rule.
	Offset int // In its side's text, or -1 if it is shown away from its place.
	// Echoes are the changed words that a repeat accounts for. They are not among its spans.
	Echoes []diff.Span
}

// A Block is lines of one kind that are shown together.
type Block struct {
	Kind     Kind
	Old, New []Line
	Move     *diff.Move // The move that the block is part of, if any.

	file int
}

// An Arranger puts the lines of a file into blocks: a move once, at the place where it arrived, and a line that was
// only re-indented once.
type Arranger struct {
	*File
	visit    func(*Block)
	piece    Block // The lines that are being arranged.
	block    Block
	arriving *diff.Move
	source   []Line // The lines of that move that are still to be shown.
}

// Arranger returns an Arranger, which is to be given the entries in order.
func (f *File) Arranger() *Arranger {
	return &Arranger{File: f}
}

// Reset starts on another file, in the memory that the Arranger has.
func (a *Arranger) Reset(f *File) {
	*a = Arranger{File: f, piece: a.piece}
}

// Blocks hands the blocks of an entry to visit. Each is valid until the next.
func (a *Arranger) Blocks(entry int, visit func(*Block)) {
	a.visit = visit
	hunk := &a.Entries[entry].Hunk
	for piece, isKept := range pieces(hunk) {
		a.piece.load(a.Diff, piece, isKept)
		switch {
		case isKept:
			a.emit(Kept, a.piece.Old, a.piece.New, nil)
		case a.IsFolded(piece):
			unmarkLonely(a.piece.Old, diff.Range{})
			unmarkLonely(a.piece.New, diff.Range{})
			a.emit(Repeated, a.piece.Old, a.piece.New, nil)
		default:
			a.edit(piece, hunk)
		}
	}
}

// load makes the block of one of a hunk's pieces, in the memory that the block has.
func (b *Block) load(d *diff.File, piece *diff.Edit, isKept bool) {
	if isKept {
		b.Kind = Kept
		b.Old, b.New = appendKept(b.Old[:0], d.Old, piece.Old), appendKept(b.New[:0], d.New, piece.New)
		return
	}
	b.Kind = Changed
	b.Old = appendChanged(b.Old[:0], piece.Deleted, piece.Old)
	b.New = appendChanged(b.New[:0], piece.Inserted, piece.New)
}

func appendKept(lines []Line, text []byte, r diff.Range) []Line {
	lines = slices.Grow(lines, r.Count)
	for k, at := 0, r.Start; k < r.Count; k++ {
		end := at + bytes.IndexByte(text[at:], '\n')
		lines = append(lines, Line{Line: diff.Line{Text: text[at:end]}, Number: r.Line + k + 1, Offset: at})
		at = end + 1
	}
	return lines
}

func appendChanged(lines []Line, changed []diff.Line, r diff.Range) []Line {
	lines = slices.Grow(lines, len(changed))
	at := r.Start
	for k := range changed {
		lines = append(lines, Line{Line: changed[k], Number: r.Line + k + 1, Offset: at})
		at += len(changed[k].Text) + 1
	}
	return lines
}

func (a *Arranger) emit(kind Kind, oldLines, newLines []Line, move *diff.Move) {
	if len(oldLines)+len(newLines) > 0 || kind == MovedHere {
		a.block = Block{kind, oldLines, newLines, move, a.Index}
		a.visit(&a.block)
	}
}

func (a *Arranger) edit(edit *diff.Edit, hunk *diff.Hunk) {
	deleted, inserted := a.piece.Old, a.piece.New
	unmarkLonely(deleted, hunk.New)
	unmarkLonely(inserted, hunk.Old)
	if a.view.Fold {
		a.markEchoes(deleted, edit.Deleted)
		a.markEchoes(inserted, edit.Inserted)
	}
	var i, j int
	for _, run := range runsInPlace(edit) {
		a.rewrite(deleted[i:run.old], inserted[j:run.new])
		i, j = run.old+run.count, run.new+run.count
		a.emit(run.kind, deleted[run.old:i], inserted[run.new:j], nil)
	}
	a.rewrite(deleted[i:], inserted[j:])
}

// unmarkLonely unmarks the words of the lines whose partner is out of sight, in another entry, as a reader could not
// tell what they differ from.
func unmarkLonely(lines []Line, otherSide diff.Range) {
	for i := range lines {
		l := &lines[i]
		partnerInSight := l.Partner.Line >= otherSide.Line && l.Partner.Line < otherSide.Line+otherSide.Count
		if l.Move == nil && !partnerInSight {
			l.Spans, l.Echoes = nil, nil
		}
	}
}

// Rows yields the lines of a block side by side, or else inline.
func (b *Block) Rows(sideBySide bool) iter.Seq2[*Line, *Line] {
	if sideBySide {
		return b.SideBySide()
	}
	return b.Inline()
}

// Inline yields deleted lines above the inserted ones, and both sides of a line that is shown once.
func (b *Block) Inline() iter.Seq2[*Line, *Line] {
	delay := 0
	if b.Kind == Changed {
		delay = len(b.Old)
	}
	return b.staggered(delay)
}

// staggered yields the sides line for line, with the new one beginning so many rows later.
func (b *Block) staggered(delay int) iter.Seq2[*Line, *Line] {
	return func(yield func(before, after *Line) bool) {
		for i := range max(len(b.Old), delay+len(b.New)) {
			if !yield(lineAt(b.Old, i), lineAt(b.New, i-delay)) {
				return
			}
		}
	}
}

// SideBySide yields partners on one row, and nil for an empty side.
func (b *Block) SideBySide() iter.Seq2[*Line, *Line] {
	hasChoice := b.Kind == Changed && min(len(b.Old), len(b.New)) > 0 && len(b.Old)+len(b.New) > 2
	if !hasChoice {
		return b.staggered(0)
	}
	edit := diff.Edit{
		New:      diff.Range{Line: b.New[0].Number - 1},
		Deleted:  make([]diff.Line, len(b.Old)),
		Inserted: make([]diff.Line, len(b.New)),
	}
	for i := range b.Old {
		edit.Deleted[i] = b.Old[i].Line
	}
	return func(yield func(before, after *Line) bool) {
		for i, j := range edit.Rows(b.file) {
			if !yield(lineAt(b.Old, i), lineAt(b.New, j)) {
				return
			}
		}
	}
}

func lineAt(lines []Line, i int) *Line {
	if i < 0 || i >= len(lines) {
		return nil
	}
	return &lines[i]
}

// Unfolded returns the lines that a Folded or MovedAway block stands for.
func (b *Block) Unfolded() *Block {
	return &Block{Moved, b.Old, b.New, b.Move, b.file}
}

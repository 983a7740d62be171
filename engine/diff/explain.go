package diff

import (
	"bytes"
	"hash/maphash"
	"iter"

	"github.com/kindred-diff/kindred/engine/lcs"
	"github.com/kindred-diff/kindred/engine/workers"
)

// A Change says how a deleted or inserted line relates to its partner.
type Change uint8

// The kinds of change.
const (
	Whole      Change = iota // It has no partner: all of it is gone, or new.
	Edited                   // Its spans, or its partner's, say how they differ.
	Same                     // It moved, or was folded into the rewrite around it.
	Reindented               // Only the white space before it differs.
	Rewrapped                // Its words are on other lines now: split, joined or re-flowed. Spans mark any that changed.
)

// A Line is a deleted or inserted line.
type Line struct {
	Text    []byte // Without its "\n".
	Spans   []Span // What changed in it, in order.
	Move    *Move  // The moved block that it is part of, or nil.
	Partner Place  // The line that it became or came from, unless Change is Whole. It may be in another edit.
	Change  Change
}

// A Span is Text[Start:End] of a line.
type Span struct {
	Start, End int
}

// A Place is Count lines from line number Line, counted from 0, on one side of the File-th file given to Explain.
type Place struct {
	File, Line, Count int
}

// A Move is a block that was deleted in one place and inserted, perhaps re-indented or edited, in another.
type Move struct {
	From, To   Place
	Similarity float64 // From 0 to 1.
}

// A row is a Line with what is needed to find its partner.
type row struct {
	*Line
	partner            *row
	words              []word // Split on demand.
	key                uint64 // The hash of its trimmed text.
	signature          uint64 // A bit for each word that is not punctuation.
	file, edit, number int32
	numberNow          int32 // For a deleted line, about where it would stand in the new text.
	ink, weight        int32 // Of its text, and of its words.
	likeness           float32
	settled            bool // A move or a re-wrap has claimed it.
}

// rows are the changed lines of one file.
type rows struct {
	deleted, inserted []row
}

// A file with more lines than this both deleted and inserted is beyond reading, so they get no partners.
const maxExplainedLines = 150_000

// Explain fills in the lines of every edit of the files, which make up one change, and returns the moves in the order
// of where they came from. It uses all processors.
func Explain(files []*File) []*Move {
	all := make([]rows, len(files))
	workers.EachWith(len(files), func(_ *pairer, i int) { all[i] = listRows(files[i], i) })
	moves := findMoves(files, all)
	workers.EachWith(len(files), func(p *pairer, i int) { p.pairFile(files[i], all[i]) })
	return moves
}

func listRows(f *File, file int) rows {
	deleted, inserted := 0, 0
	for _, edit := range f.Edits {
		deleted, inserted = deleted+edit.Old.Count, inserted+edit.New.Count
	}
	lines := make([]Line, deleted+inserted)
	out := rows{make([]row, 0, deleted), make([]row, 0, inserted)}
	list := func(side *[]row, text []byte, r Range, edit int) []Line {
		now := f.Edits[edit].New
		mine := lines[:r.Count:r.Count]
		lines = lines[r.Count:]
		for k, at := 0, r.Start; k < r.Count; k++ {
			end := lineAfter(text, at)
			mine[k].Text = bytes.TrimSuffix(text[at:end], newline)
			content := trimSpace(mine[k].Text)
			*side = append(*side, row{
				Line: &mine[k], key: maphash.Bytes(seed, content), ink: int32(ink(content)),
				file: int32(file), edit: int32(edit), number: int32(r.Line + k), numberNow: int32(now.Line + min(k, now.Count)),
			})
			at = end
		}
		return mine
	}
	for i := range f.Edits {
		edit := &f.Edits[i]
		edit.Deleted, edit.Inserted = list(&out.deleted, f.Old, edit.Old, i), list(&out.inserted, f.New, edit.New, i)
	}
	if min(deleted, inserted) > maxExplainedLines {
		f.Exact = false
		return rows{}
	}
	return out
}

func (r *row) place() Place {
	return Place{int(r.file), int(r.number), 1}
}

// Rows lays an explained edit of the file-th file out side by side. It yields indexes into Deleted and Inserted, with
// partners on one row as far as their order allows, and -1 for an empty side.
func (e *Edit) Rows(file int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		x, y := make([]uint32, len(e.Deleted)), make([]uint32, len(e.Inserted))
		for j := range y {
			y[j] = uint32(j + 1)
		}
		for i, line := range e.Deleted {
			if j := line.Partner.Line - e.New.Line; line.Change != Whole && line.Partner.File == file && j >= 0 && j < len(y) {
				x[i] = y[j]
			}
		}
		var i, j int
		for _, run := range append(lcs.Align(x, y), lcs.Run{X: len(x), Y: len(y)}) {
			for _, to := range [...]lcs.Run{run, {X: run.X + run.Len, Y: run.Y + run.Len}} {
				for i < to.X || j < to.Y {
					if !yield(step(&i, to.X), step(&j, to.Y)) {
						return
					}
				}
			}
		}
	}
}

// step returns *at and moves it on, or -1 once it has reached end.
func step(at *int, end int) int {
	if *at == end {
		return -1
	}
	*at++
	return *at - 1
}

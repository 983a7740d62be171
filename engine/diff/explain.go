package diff

import (
	"bytes"
	"hash/maphash"
	"iter"

	"github.com/kindred-diff/kindred/engine/workers"
)

// A Change says how a deleted or inserted line relates to its partner.
type Change uint8

// The kinds of change. In a file that has a Language, a line is Edited wherever the others would hide a change of
// meaning.
const (
	Whole      Change = iota // It has no partner: all of it was deleted, or inserted.
	Edited                   // Its spans, or its partner's, say how they differ.
	Same                     // It moved, or was folded into the rewrite around it.
	Reindented               // Only the white space before it differs.
	// It was split, joined, re-flowed or spaced otherwise. Without a Language, spans mark words that changed too.
	Rewrapped
)

// A Line is a deleted or inserted line.
type Line struct {
	Text    []byte // Without its "\n".
	Spans   []Span // What changed in it, in order.
	Move    *Move  // The moved block that it is part of, or nil.
	Partner Place  // The line that it became or came from, unless Change is Whole. It may be in another edit.
	Change  Change
	// Displaced is set if it passed other lines on the way to its partner, but is part of no Move.
	Displaced bool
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
	partner   *row
	group     *group // The re-wrap that it is part of, in which case it has no partner.
	*wording         // Nil until it is split, and again once its file is done.
	key       uint64 // The hash of its trimmed text.
	file      int32
	edit      int32
	index     int32 // Among the rows of its side.
	start     int32 // In its text.
	number    int32
	newNumber int32   // For a deleted line, about where it would stand in the new text.
	size      int32   // Of its text, without white space.
	likeness  float32 // To its partner. For a re-wrapped line, the weight that they share.
	settled   bool    // A move or a re-wrap has claimed it.
	stays     bool    // Its own edit has the same text, laid out otherwise, so it has not come from anywhere else.
	hasValue  bool    // One of its words is a version, a date or a hash.
	isWordy   bool    // It has more words than a re-wrap may.
	reworded  bool    // Its words differ from its partner's.
	respaced  bool    // So does the white space between some words that they share.
}

// A group is deleted lines whose words flowed into some inserted lines.
type group struct {
	deleted, inserted []*row
	isProven          bool // Its two sides are known to differ in layout alone.
}

// counterpart returns a row's partner, or for the first row of a group the first on its other side.
func (r *row) counterpart() *row {
	switch {
	case r.group == nil:
		return r.partner
	case r == r.group.deleted[0]:
		return r.group.inserted[0]
	case r == r.group.inserted[0]:
		return r.group.deleted[0]
	}
	return nil
}

// rows are the changed lines of one file.
type rows struct {
	deleted, inserted []row
}

// byEdit yields the rows of each edit that both deletes and inserts.
func (all rows) byEdit(f *File) iter.Seq2[[]row, []row] {
	return func(yield func(deleted, inserted []row) bool) {
		deleted, inserted := all.deleted, all.inserted
		for _, edit := range f.Edits {
			if edit.replaces() && !yield(deleted[:edit.Old.Count], inserted[:edit.New.Count]) {
				return
			}
			deleted, inserted = deleted[edit.Old.Count:], inserted[edit.New.Count:]
		}
	}
}

// forgetWords saves memory in a large change: few rows need their words again. The pairer must have split no rows but
// these since it last forgot some, for the next ones take their place in its chunks.
func (p *pairer) forgetWords(all rows) {
	p.chunk, p.wordings = p.chunk[:0], p.wordings[:0]
	for _, side := range [...][]row{all.deleted, all.inserted} {
		for i := range side {
			side[i].wording = nil
		}
	}
}

// Explain fills in the lines of every edit of the files, which make up one change, and returns the moves in the order
// of where they came from. It uses all processors.
func Explain(files []*File) []*Move {
	all := make([]rows, len(files))
	readings := make([]reading, len(files))
	workers.EachWith(len(files), func(p *pairer, i int) {
		all[i] = listRows(files[i], i)
		readings[i] = newReading(files[i], all[i])
		p.settleReformatted(&readings[i])
	})
	moves := findMoves(files, all)
	workers.EachWith(len(files), func(p *pairer, i int) {
		p.pairFile(files[i], all[i])
		p.forgetWords(all[i])
	})
	workers.EachWith(len(files), func(p *pairer, i int) { p.judgeFile(readings, i) })
	limitSimilarity(readings)
	workers.EachWith(len(files), func(p *pairer, i int) { p.refineMarks(files[i], all[i]) })
	workers.EachWith(len(files), func(p *pairer, i int) { p.followFile(files[i], all[i]) })
	return moves
}

// listRows gives the edits of the file-th file their lines, and returns a row for each.
func listRows(f *File, file int) rows {
	deleted, inserted := 0, 0
	for _, edit := range f.Edits {
		deleted += edit.Old.Count
		inserted += edit.New.Count
	}
	unused := make([]Line, deleted+inserted)
	out := rows{make([]row, 0, deleted), make([]row, 0, inserted)}
	list := func(side *[]row, text []byte, r Range, edit int) []Line {
		newRange := f.Edits[edit].New
		lines := unused[:r.Count:r.Count]
		unused = unused[r.Count:]
		at := r.Start
		for k := range lines {
			end := lineAfter(text, at)
			lines[k].Text = bytes.TrimSuffix(text[at:end], newline)
			content := trimSpace(lines[k].Text)
			*side = append(*side, row{
				Line:      &lines[k],
				key:       maphash.Bytes(hashSeed, content),
				size:      int32(sizeOf(content)),
				file:      int32(file),
				edit:      int32(edit),
				index:     int32(len(*side)),
				start:     int32(at),
				number:    int32(r.Line + k),
				newNumber: int32(newRange.Line + min(k, newRange.Count)),
			})
			at = end
		}
		return lines
	}
	for i := range f.Edits {
		edit := &f.Edits[i]
		edit.Deleted = list(&out.deleted, f.Old, edit.Old, i)
		edit.Inserted = list(&out.inserted, f.New, edit.New, i)
		if edit.replaces() {
			oldStart, newStart := len(out.deleted)-edit.Old.Count, len(out.inserted)-edit.New.Count
			markStaying(f, edit, out.deleted[oldStart:], out.inserted[newStart:])
		}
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

package view

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"iter"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/change"
)

// An Entry is changed lines that are shown together, with their context: a hunk, or what hiding has left of one.
type Entry struct {
	diff.Hunk
	whole int // The file's hunk that it is, or is part of.
}

// IDs returns an id for each entry. It is made of the path and the changed text, so it outlasts edits elsewhere that
// shift the lines. Entries with the same text are told apart by their order.
func (f *File) IDs() []string {
	ids := make([]string, len(f.Entries))
	seen := map[string]int{}
	for k := range f.Entries {
		hash := sha256.New()
		hash.Write([]byte(f.Name()))
		if f.Section != nil {
			hash.Write([]byte(f.Section.Label(New)))
		}
		for _, edit := range f.Entries[k].Edits {
			deleted, inserted := f.Diff.Old[edit.Old.Start:edit.Old.End], f.Diff.New[edit.New.Start:edit.New.End]
			_, _ = fmt.Fprintf(hash, "\x00%d %d\x00%s%s", len(deleted), len(inserted), deleted, inserted)
		}
		id := fmt.Sprintf("%.6x", hash.Sum(nil))
		seen[id]++
		if seen[id] > 1 {
			id = fmt.Sprintf("%s-%d", id, seen[id])
		}
		ids[k] = id
	}
	return ids
}

// Heading returns the first line of the function or section that an entry's first edit is in, or nil.
func (f *File) Heading(language *token.Language, entry int) []byte {
	if f.IsExcerpt() {
		return f.Parts[f.Entries[entry].whole].Heading
	}
	edit := &f.Entries[entry].Edits[0]
	if edit.New.Count == 0 {
		return change.HeadingAt(language, f.Diff.Old, edit.Old.Start)
	}
	return change.HeadingAt(language, f.Diff.New, edit.New.Start)
}

// pieces goes down a hunk. It yields its edits, and the kept lines around them as edits without lines.
func pieces(hunk *diff.Hunk) iter.Seq2[*diff.Edit, bool] {
	return func(yield func(piece *diff.Edit, isKept bool) bool) {
		kept := diff.Edit{Old: startOf(hunk.Old), New: startOf(hunk.New)}
		keepUpTo := func(oldEnd, newEnd diff.Range) bool {
			kept.Old, kept.New = between(kept.Old, oldEnd), between(kept.New, newEnd)
			return kept.New.Count == 0 || yield(&kept, true)
		}
		for i := range hunk.Edits {
			edit := &hunk.Edits[i]
			if !keepUpTo(edit.Old, edit.New) || !yield(edit, false) {
				return
			}
			kept.Old, kept.New = edit.Old, edit.New
		}
		keepUpTo(endOf(hunk.Old), endOf(hunk.New))
	}
}

// Lines yields the lines of an entry in the order of a patch. A kept line has both sides; of any other, one is nil.
func (f *File) Lines(entry int) iter.Seq2[*Line, *Line] {
	return func(yield func(before, after *Line) bool) {
		var b Block
		for piece, isKept := range pieces(&f.Entries[entry].Hunk) {
			b.load(f.Diff, piece, isKept)
			for before, after := range b.Inline() {
				if !yield(before, after) {
					return
				}
			}
		}
	}
}

// A Gap is the lines between two entries, or between one and an end of the file.
type Gap struct {
	Old, New diff.Range
	// Differs says that it holds changes which are ignored or hidden, so only its new side can be shown as it is.
	Differs bool
}

// GapAbove returns the gap above an entry, or below the last for len(f.Entries). In an excerpt, it has no text.
func (f *File) GapAbove(entry int) Gap {
	var above, below diff.Hunk
	if entry > 0 {
		above = f.Entries[entry-1].Hunk
	}
	switch {
	case entry < len(f.Entries):
		below = f.Entries[entry].Hunk
	case f.IsExcerpt():
		return Gap{}
	default:
		below = diff.Hunk{Old: endOfText(f.Diff.Old, above.Old), New: endOfText(f.Diff.New, above.New)}
	}
	g := Gap{Old: between(above.Old, below.Old), New: between(above.New, below.New)}
	g.Differs = !f.IsExcerpt() && !bytes.Equal(f.Diff.Old[g.Old.Start:g.Old.End], f.Diff.New[g.New.Start:g.New.End])
	return g
}

// Split cuts a gap below its first lines.
func (f *File) Split(g Gap, lines int) (head, tail Gap) {
	head, tail = g, g
	head.New = change.LinesAt(f.Diff.New, g.New.Start, g.New.Line, lines)
	head.Old.Count, head.Old.End = lines, g.Old.Start+head.New.End-head.New.Start
	tail.Old, tail.New = between(head.Old, endOf(g.Old)), between(head.New, endOf(g.New))
	return head, tail
}

// Open returns the lines of a gap.
func (f *File) Open(g Gap) *Block {
	b := &Block{Kind: Kept, New: appendKept(nil, f.Diff.New, g.New)}
	if !g.Differs {
		b.Old = appendKept(nil, f.Diff.Old, g.Old)
	}
	return b
}

func startOf(r diff.Range) diff.Range {
	return diff.Range{Line: r.Line, Start: r.Start, End: r.Start}
}

func endOf(r diff.Range) diff.Range {
	return diff.Range{Line: r.Line + r.Count, Start: r.End, End: r.End}
}

func endOfText(text []byte, last diff.Range) diff.Range {
	lines := endOf(last).Line + bytes.Count(text[last.End:], []byte{'\n'})
	return diff.Range{Line: lines, Start: len(text), End: len(text)}
}

func between(above, below diff.Range) diff.Range {
	return through(endOf(above), startOf(below))
}

func through(first, last diff.Range) diff.Range {
	return diff.Range{Line: first.Line, Count: last.Line + last.Count - first.Line, Start: first.Start, End: last.End}
}

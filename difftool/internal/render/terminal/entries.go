package terminal

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/difftool/internal/render/layout"
	"github.com/kindred-diff/kindred/engine/diff"
)

// An EntryKind says what an entry of a sheet is.
type EntryKind uint8

// The kinds.
const (
	Header  EntryKind = iota
	Code              // A line, or two that stand side by side.
	Gap               // Lines between hunks that are left out.
	Caption           // One end of a move.
	Fold              // The middle of a move.
	Blank             // The end of the file.
)

// An Entry is the least part of a sheet that can be drawn alone. It takes one row or more.
type Entry struct {
	Kind         EntryKind
	StartsChange bool
	Line         int          // Of the new text, from 1: its own, or the one that it stands above.
	Old, New     *layout.Line // Of Code. Either may be nil.
	Block        *layout.Block

	hunk int // That it is in, or above.
	gap  *gap
}

// A gap is lines outside the hunks.
type gap struct {
	old, new diff.Range
	differs  bool // It holds changes that were ignored or hidden, so only the new side can be shown as it is.
	endsHunk bool // It reaches down to the next hunk.
}

// Folds are what a reader has opened in a file. They count in old lines, which an edit of the file leaves alone.
type Folds struct {
	All   bool
	lines map[int]bool
	moves map[moveKey]bool
}

type moveKey struct {
	kind layout.Kind
	line int
}

func keyOf(b *layout.Block) moveKey {
	return moveKey{b.Kind, b.Old[0].Number}
}

// A long gap opens by this many lines at each end that touches a hunk: about a function.
const openedAtOnce = 20

// Open opens what an entry of the sheet has folded, and reports whether there was anything. The sheet is then out of date.
func (s *Sheet) Open(e *Entry) bool {
	f := s.folds
	if f.lines == nil {
		f.lines, f.moves = map[int]bool{}, map[moveKey]bool{}
	}
	switch {
	case e.Kind == Gap && len(s.file.Parts) == 0:
		count := e.gap.new.Count
		for k := range count {
			followsHunk := k < openedAtOnce && e.gap.new.Line > 0
			precedesHunk := k >= count-openedAtOnce && e.hunk < len(s.file.Hunks)
			if followsHunk || precedesHunk || count <= 2*openedAtOnce || len(s.file.Hunks) == 0 {
				f.lines[e.gap.old.Line+k] = true
			}
		}
	case e.Kind == Fold || e.Kind == Caption && e.Block.Kind == layout.MovedAway:
		f.moves[keyOf(e.Block)] = !f.moves[keyOf(e.Block)]
	default:
		return false
	}
	return true
}

// layOut lists the entries. It draws nothing.
func (s *Sheet) layOut() {
	s.add(Entry{Kind: Header, StartsChange: len(s.file.Hunks) == 0})
	var before, after diff.Range
	for k := range s.file.Hunks {
		hunk := &s.file.Hunks[k]
		s.hunk = k
		s.addGap(between(before, hunk.Old), between(after, hunk.New))
		s.file.Hunk(hunk, s.addBlock)
		before, after = hunk.Old, hunk.New
	}
	s.hunk = len(s.file.Hunks)
	if len(s.file.Parts) == 0 {
		s.addGap(below(before, s.file.Diff.Old), below(after, s.file.Diff.New))
	}
	s.add(Entry{Kind: Blank})
}

func between(above, next diff.Range) diff.Range {
	first := above.Line + above.Count
	return diff.Range{Line: first, Count: next.Line - first, Start: above.End, End: next.Start}
}

func below(above diff.Range, text []byte) diff.Range {
	return diff.Range{Line: above.Line + above.Count, Count: bytes.Count(text[above.End:], []byte{'\n'}), Start: above.End, End: len(text)}
}

func (s *Sheet) add(e Entry) {
	e.hunk, e.Line = s.hunk, s.passed+1
	if e.New != nil {
		e.Line, s.passed = e.New.Number, e.New.Number
	}
	inChange := e.Block != nil && e.Block.Kind != layout.Kept
	e.StartsChange = e.StartsChange || inChange && !s.inChange || e.Kind == Caption
	s.inChange = inChange
	s.Entries = append(s.Entries, e)
}

// addGap adds the lines between two hunks: those that were opened, and an entry for each run of the others.
func (s *Sheet) addGap(before, after diff.Range) {
	if after.Count <= 0 {
		return
	}
	texts := s.file.Diff
	if len(s.file.Parts) > 0 {
		s.addClosed(&gap{old: before, new: after, endsHunk: true})
		return
	}
	differs := !bytes.Equal(texts.Old[before.Start:before.End], texts.New[after.Start:after.End])
	isOpen := func(k int) bool { return s.folds.All || s.folds.lines[before.Line+k] }
	for after.Count > 0 {
		count := after.Count
		if len(s.folds.lines) > 0 {
			count = 1
			for count < after.Count && isOpen(count) == isOpen(0) {
				count++
			}
		}
		size := after.End - after.Start
		if count < after.Count {
			size = sizeOfLines(texts.New[after.Start:], count)
		}
		run := &gap{old: head(before, count, size), new: head(after, count, size), differs: differs, endsHunk: count == after.Count}
		if isOpen(0) {
			s.addOpened(run)
		} else {
			s.addClosed(run)
		}
		before, after = tail(before, count, size), tail(after, count, size)
	}
}

func sizeOfLines(text []byte, count int) (size int) {
	for range count {
		size += bytes.IndexByte(text[size:], '\n') + 1
	}
	return size
}

func head(r diff.Range, count, size int) diff.Range {
	return diff.Range{Line: r.Line, Count: count, Start: r.Start, End: r.Start + size}
}

func tail(r diff.Range, count, size int) diff.Range {
	return diff.Range{Line: r.Line + count, Count: r.Count - count, Start: r.Start + size, End: r.End}
}

func (s *Sheet) addClosed(g *gap) {
	s.passed = g.new.Line
	s.add(Entry{Kind: Gap, gap: g})
	s.passed += g.new.Count
}

func (s *Sheet) addOpened(g *gap) {
	b := &layout.Block{Kind: layout.Kept, New: layout.KeptLines(s.file.Diff.New, g.new)}
	if !g.differs {
		b.Old = layout.KeptLines(s.file.Diff.Old, g.old)
	}
	s.addLines(b)
}

func (s *Sheet) addBlock(passing *layout.Block) {
	b := &layout.Block{Kind: passing.Kind, Old: slices.Clone(passing.Old), New: slices.Clone(passing.New), Move: passing.Move}
	canOpen := b.Kind == layout.Folded || b.Kind == layout.MovedAway
	isOpen := canOpen && (s.folds.moves[keyOf(b)] || s.folds.All && b.Kind == layout.Folded)
	switch {
	case b.Kind == layout.MovedAway || b.Kind == layout.MovedHere:
		s.add(Entry{Kind: Caption, Block: b})
	case b.Kind != layout.Folded:
		s.addLines(b)
	case !isOpen:
		s.add(Entry{Kind: Fold, Block: b})
		s.passed += len(b.New)
	}
	if isOpen {
		s.addLines(&layout.Block{Kind: layout.Moved, Old: b.Old, New: b.New, Move: b.Move})
	}
}

func (s *Sheet) addLines(b *layout.Block) {
	s.Entries = slices.Grow(s.Entries, max(len(b.Old), len(b.New)))
	if b.Kind != layout.Changed || s.side {
		for before, after := range s.file.Rows(b) {
			s.add(Entry{Kind: Code, Block: b, Old: before, New: after})
		}
		return
	}
	for i := range b.Old {
		s.add(Entry{Kind: Code, Block: b, Old: &b.Old[i]})
	}
	for i := range b.New {
		s.add(Entry{Kind: Code, Block: b, New: &b.New[i]})
	}
}

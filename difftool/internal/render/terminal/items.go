package terminal

import (
	"slices"

	"github.com/kindred-diff/kindred/internal/view"
)

// An ItemKind says what an item of a sheet is.
type ItemKind uint8

// The kinds.
const (
	Header  ItemKind = iota
	Code             // A line, or two that stand side by side.
	Gap              // Lines between hunks that are left out.
	Caption          // One end of a move.
	Fold             // The middle of a move.
	Note             // A remark on the lines above.
	Blank            // The end of the file.
)

// An Item is the least part of a sheet that can be drawn alone. It takes one row or more.
type Item struct {
	Kind         ItemKind
	StartsChange bool
	Line         int        // Of the new text, from 1: its own, or the one that it stands above.
	Old, New     *view.Line // Of Code. Either may be nil.
	Block        *view.Block
	Remark       *Remark // Of a Note.
	Entry        int     // Of the view: that it is in, or above.
	IsInEntry    bool

	gap          view.Gap
	touchesEntry bool // The gap reaches down to that one.
}

// A Remark is a text that stands below a new line.
type Remark struct {
	ID, Text string
	Line     int // From 1.
}

// Folds are what a reader has opened in a file. They count in old lines, which an edit of the file leaves alone.
type Folds struct {
	All   bool
	lines map[int]bool
	moves map[moveKey]bool
}

type moveKey struct {
	kind view.Kind
	line int
}

func keyOf(b *view.Block) moveKey {
	return moveKey{b.Kind, b.Old[0].Number}
}

// A long gap opens by this many lines at each end that touches a hunk: about a function.
const openedAtOnce = 20

// Open opens what an item of the sheet has folded, and reports whether there was anything. The sheet is then out of
// date.
func (s *Sheet) Open(e *Item) bool {
	f := s.folds
	if f.lines == nil {
		f.lines, f.moves = map[int]bool{}, map[moveKey]bool{}
	}
	switch {
	case e.Kind == Gap && !s.file.IsExcerpt():
		count := e.gap.New.Count
		for k := range count {
			followsHunk := k < openedAtOnce && e.gap.New.Line > 0
			precedesHunk := k >= count-openedAtOnce && e.Entry < len(s.file.Entries)
			if followsHunk || precedesHunk || count <= 2*openedAtOnce || len(s.file.Entries) == 0 {
				f.lines[e.gap.Old.Line+k] = true
			}
		}
	case e.Kind == Fold || e.Kind == Caption && e.Block.Kind == view.MovedAway:
		f.moves[keyOf(e.Block)] = !f.moves[keyOf(e.Block)]
	default:
		return false
	}
	return true
}

// layOut lists the items. It draws nothing.
func (s *Sheet) layOut() {
	s.add(Item{Kind: Header, StartsChange: len(s.file.Entries) == 0})
	arranger := s.file.Arranger()
	for s.entry = 0; s.entry < len(s.file.Entries); s.entry++ {
		s.addGap(s.file.GapAbove(s.entry))
		s.isInEntry = true
		arranger.Blocks(s.entry, s.addBlock)
		s.isInEntry = false
	}
	s.addGap(s.file.GapAbove(s.entry))
	s.add(Item{Kind: Blank})
}

func (s *Sheet) add(e Item) {
	e.Entry, e.IsInEntry, e.Line = s.entry, s.isInEntry, s.passed+1
	if e.New != nil {
		e.Line, s.passed = e.New.Number, e.New.Number
	}
	inChange := e.Block != nil && e.Block.Kind != view.Kept
	e.StartsChange = e.StartsChange || inChange && !s.inChange || e.Kind == Caption
	s.inChange = inChange
	s.Items = append(s.Items, e)
	for i := range s.remarks {
		if e.New != nil && e.Line == s.remarks[i].Line {
			s.Items = append(s.Items, Item{Kind: Note, Line: e.Line, Remark: &s.remarks[i], Entry: e.Entry, IsInEntry: e.IsInEntry})
		}
	}
}

// addGap adds the lines between two hunks: those that were opened, and an item for each run of the others.
func (s *Sheet) addGap(rest view.Gap) {
	isOpen := func(k int) bool { return !s.file.IsExcerpt() && (s.folds.All || s.folds.lines[rest.Old.Line+k]) }
	for rest.New.Count > 0 {
		count := rest.New.Count
		if len(s.folds.lines) > 0 {
			count = 1
			for count < rest.New.Count && isOpen(count) == isOpen(0) {
				count++
			}
		}
		run, below := rest, view.Gap{}
		if count < rest.New.Count {
			run, below = s.file.Split(rest, count)
		}
		if isOpen(0) {
			s.addLines(s.file.Open(run))
		} else {
			s.passed = run.New.Line
			s.add(Item{Kind: Gap, gap: run, touchesEntry: below.New.Count == 0})
			s.passed += count
		}
		rest = below
	}
}

func (s *Sheet) addBlock(passing *view.Block) {
	b := new(*passing)
	b.Old, b.New = slices.Clone(b.Old), slices.Clone(b.New)
	canOpen := b.Kind == view.Folded || b.Kind == view.MovedAway
	isOpen := canOpen && (s.folds.moves[keyOf(b)] || s.folds.All && b.Kind == view.Folded)
	switch {
	case b.Kind == view.MovedAway || b.Kind == view.MovedHere:
		s.add(Item{Kind: Caption, Block: b})
	case b.Kind != view.Folded:
		s.addLines(b)
	case !isOpen:
		s.add(Item{Kind: Fold, Block: b})
		s.passed += len(b.New)
	}
	if isOpen {
		s.addLines(b.Unfolded())
	}
}

func (s *Sheet) addLines(b *view.Block) {
	s.Items = slices.Grow(s.Items, max(len(b.Old), len(b.New)))
	for before, after := range b.Rows(s.side) {
		s.add(Item{Kind: Code, Block: b, Old: before, New: after})
	}
}

package view

import "slices"

// Switches are the ways in which a reader can hide more of a view. A page holds them all, so that its switches give
// just what the flags give.
type Switches struct {
	Offered Reasons
	// Views has one for each choice among the offered reasons, at the index of those reasons; the others are nil.
	Views [Generated << 1]*View

	repeats map[*View][]Repeat
}

// Choices is a set of indexes into [Switches.Views].
type Choices uint16

// Switches returns those that would hide something.
func (v *View) Switches() *Switches {
	s := &Switches{repeats: map[*View][]Repeat{}}
	for _, f := range v.Changed {
		s.Offered |= f.heldReasons() &^ v.Hide
	}
	s.Views[0] = v
	for choice := Reasons(1); int(choice) < len(s.Views); choice++ {
		if choice&^s.Offered == 0 {
			policy := v.Policy
			policy.Hide |= choice
			s.Views[choice] = v.With(policy)
			s.repeats[s.Views[choice]] = s.Views[choice].Folded()
		}
	}
	return s
}

func (f *File) heldReasons() (held Reasons) {
	if f.IsGenerated() {
		held = Generated
	}
	reasons := f.view.reasons()[f.Index].of
	for line := range changedLines(f.Diff.Edits) {
		if isChange(line) {
			held |= reasons[line]
		}
	}
	return held
}

func (s *Switches) where(f *File, holds func(*File) bool) (choices Choices) {
	for choice, v := range s.Views {
		if choice > 0 && v != nil && holds(v.all[f.Index]) {
			choices |= 1 << choice
		}
	}
	return choices
}

// HidingFile returns the choices that leave a file out.
func (s *Switches) HidingFile(f *File) Choices {
	return s.where(f, func(f *File) bool { return f.isLeftOut })
}

// HidingRepeat returns the choices that hide all places of a repeat.
func (s *Switches) HidingRepeat(r Repeat) Choices {
	return s.where(r.FileOf(r.Places[0]), func(f *File) bool {
		return !slices.ContainsFunc(s.repeats[f.view], func(other Repeat) bool { return other.Number == r.Number })
	})
}

// HidingRow returns the choices that leave out one row of a block, of which a side may be nil. With both nil, it is the
// row that stands for the block.
func (s *Switches) HidingRow(f *File, b *Block, before, after *Line) Choices {
	if before == nil && after == nil {
		before, after = lineAt(b.Old, 0), lineAt(b.New, 0)
	}
	if after == nil && (before == nil || before.Offset < 0) { // It goes with the move that it heads, or is part of.
		after = &Line{Number: b.Move.To.Line + 1}
	}
	return s.where(f, func(f *File) bool {
		showsOld := before != nil && before.Offset >= 0 && f.Shows(Old, before.Number)
		return !showsOld && (after == nil || !f.Shows(New, after.Number))
	})
}

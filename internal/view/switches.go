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

// A Variant is a file as some choices leave it.
type Variant struct {
	*File
	Choices Choices
}

// Variants returns the other ways in which the choices show a file.
func (s *Switches) Variants(f *File) (variants []Variant) {
	for choice, v := range s.Views {
		if v == nil || v.all[f.Index].isLeftOut || v.all[f.Index].showsSameAs(f) {
			continue
		}
		other := v.all[f.Index]
		at := slices.IndexFunc(variants, func(known Variant) bool { return known.showsSameAs(other) })
		if at < 0 {
			at, variants = len(variants), append(variants, Variant{File: other})
		}
		variants[at].Choices |= 1 << choice
	}
	return variants
}

func (f *File) showsSameAs(other *File) bool {
	hasSameLines := func(a, b Entry) bool { return a.Old == b.Old && a.New == b.New }
	hasSameWords := f.Tally == other.Tally && slices.Equal(f.Notes, other.Notes)
	return hasSameWords && slices.EqualFunc(f.Entries, other.Entries, hasSameLines)
}

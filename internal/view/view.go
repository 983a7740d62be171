// Package view decides what a reader is shown of a change: each line's class, what is folded or hidden, and the counts.
// The terminal, the viewer, the page, JSON and the server only draw it.
//
//	change.Set ─► repeats, and reasons to hide each line ─► the entries that a Policy leaves ─► blocks of lines
//
// A [View] has files, and a [File] has entries: changed lines that stand close together, with their context. Between
// the entries are gaps. A view never changes, nor does it change its set, so [View.With] can bring back what it hid.
package view

import (
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/change"
)

// A Policy says what a reader wants left out. The zero Policy shows everything.
type Policy struct {
	Hide Reasons
	Fold bool // Say each repeat once.
	// InReadingOrder puts tests after their code, and generated files last.
	InReadingOrder bool
}

// A View is a change as a policy shows it.
type View struct {
	Policy
	Changed []*File      // Those that are not hidden.
	Files   []*File      // Those of them in which something is left to show, besides repeats.
	Moves   []*diff.Move // Those that are not hidden. [View.FileAt] finds their files.
	// Hidden is nil unless something was to be hidden.
	Hidden *Hidden

	*subject
	all         []*File // One for each file of the set.
	trims       bool    // Some lines may be left out.
	hidesChange bool
}

// A subject is what all views of one set share.
type subject struct {
	set *change.Set
	// reasons has the reasons to hide the lines of each file. Finding them takes a lexer, so it waits for a need.
	reasons func() []lineReasons
	repeats func() *repeats
}

// A File is one file of a view.
type File struct {
	*change.File
	Index   int // In the set, where a diff.Place counts.
	Notes   []string
	Entries []Entry
	Tally   Tally
	// Sections are those of a notebook that are shown. They follow it in [View.Files], and its tally has theirs.
	Sections []*File

	view        *View
	notebook    *File // Of a section.
	hidesCells  bool  // Some lines of its sections are hidden.
	isLeftOut   bool  // It is hidden, or has nothing but repeats.
	hidden      Hidden
	hidesChange bool
}

// Build compares pairs, and returns their view. It sets Err in those that it cannot read.
func Build(pairs []change.Pair, options change.Options, policy Policy) *View {
	options.SkipGenerated = policy.Hide&Generated != 0
	return Of(change.Compare(pairs, options), policy)
}

// Of returns a view of a set.
func Of(set *change.Set, policy Policy) *View {
	s := &subject{set: set, reasons: sync.OnceValue(func() []lineReasons { return findReasons(set) })}
	s.repeats = sync.OnceValue(func() *repeats { return findRepeats(set) })
	return s.view(policy)
}

// With returns the same change under another policy.
func (v *View) With(policy Policy) *View {
	if policy.Hide&Generated == 0 && len(v.set.Skipped) > 0 {
		return Of(v.set.WithSkipped(), policy)
	}
	return v.view(policy)
}

func (s *subject) view(policy Policy) *View {
	v := &View{Policy: policy, Moves: s.set.Moves, subject: s, all: make([]*File, len(s.set.Files))}
	for i, f := range s.set.Files {
		v.all[i] = &File{File: f, Index: i, Notes: f.Notes, view: v}
		v.all[i].isLeftOut = f.IsAside || v.all[i].isHiddenAsGenerated()
	}
	v.trims = policy.Hide&lineLevel != 0 || policy.Fold && len(s.repeats().list) > 0
	if policy.Hide != 0 {
		v.Hidden = &Hidden{Generated: v.generatedNames()}
		v.hidesChange = len(v.Hidden.Generated) > 0
	}
	v.Moves = slices.DeleteFunc(slices.Clone(v.Moves), v.hidesMove)
	workers.EachWith(len(v.all), func(m *rowMaker, i int) { v.all[i].chooseEntries(m) })
	v.gatherSections()
	for _, f := range v.all {
		v.Hidden.add(f.hidden)
		v.hidesChange = v.hidesChange || f.hidesChange
		if !f.isLeftOut {
			v.Files = append(v.Files, f)
		}
		if f.Section == nil && (!f.isLeftOut || f.Tally.Repeated > 0) {
			v.Changed = append(v.Changed, f)
		}
	}
	if policy.InReadingOrder {
		sortForReading(v.Files)
		sortForReading(v.Changed)
	}
	return v
}

// Compared returns the files that were compared, whatever the policy leaves of them.
func (v *View) Compared() []*change.File {
	return v.set.Files
}

// FileAt returns the file that a place is in, even if that is left out.
func (v *View) FileAt(place diff.Place) *File {
	return v.all[place.File]
}

// Differs reports whether there is a change. What is hidden is one, but for comments, which are ignored.
func (v *View) Differs() bool {
	return len(v.Changed) > 0 || v.hidesChange
}

// View returns the view that the file is part of.
func (f *File) View() *View {
	return f.view
}

// IsExcerpt reports whether the texts hold only the hunks of a patch, and not the lines between them.
func (f *File) IsExcerpt() bool {
	return len(f.Parts) > 0
}

// IsWhole reports whether every changed line is shown, or folded into a repeat: none is hidden, and none ignored.
func (f *File) IsWhole() bool {
	mayIgnoreLines := f.view.set.Options.IgnoresLines() && !f.Binary && !f.SameBytes()
	return f.hidden.IsEmpty() && !f.hidesCells && !f.isHiddenAsGenerated() && !mayIgnoreLines
}

// HasTwoSides is false for a file with no old lines, or no new ones.
func (f *File) HasTwoSides() bool {
	return len(f.Diff.Old) > 0 && len(f.Diff.New) > 0
}

// Package match finds the twins of edits, and aligns each edited function with a copy that it has missed.
package match

import (
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// A Match is an update and one copy that it has missed: the three texts of a merge, with the old copy as the base.
type Match struct {
	Candidate          // Where the two were found to meet.
	Evidence  evidence // Of that place.

	Revised   *edit.Revision // Of the twin's file, if the change has one.
	Theirs    syntax.Scope   // The twin's function.
	Whole     wholeAlignment
	Carried   []Candidate // Where each edit that the twin lacks would go, in order.
	LeftOver  string      // Which edit of the update cannot be carried over.
	IsTest    bool        // The edited code is.
	IsFixture bool        // Either file is data for a test.
}

// Match places all the edits of a twin's update in the copy that the twin is in.
func (f *Finder) Match(t *Miss) *Match {
	m := &Match{Candidate: t.Candidate, Evidence: t.evidence, Theirs: t.scope()}
	m.Revised = f.Round.Change.Revisions[t.Twin.Path]
	own, theirs := f.Round.belowRoot(t.New.Path), f.Round.belowRoot(t.Twin.Path)
	m.IsFixture = lang.IsFixture(own) || lang.IsFixture(theirs)
	m.IsTest = token.IsTestFile(own) || slices.Contains(syntax.PartsOf([]byte(t.After.Name())), lang.TestWord)
	m.Whole = alignWhole(t.Candidate, m.Theirs)
	for _, e := range t.Update.Parts {
		isInCopy := m.Whole.alike.Overlap(m.Old.Widened(e.Deleted, 1)) > 0
		isRepeat := syntax.SameTexts(e.DeletedTokens(), t.DeletedTokens()) &&
			syntax.SameTexts(e.InsertedTokens(), t.InsertedTokens()) && !e.OnlyIndents()
		switch {
		case e == t.Edit:
			m.Carried = append(m.Carried, t.Candidate)
		case !e.ChangesMeaning(), m.IsInSameFunction() && !isInCopy:
		case !f.carry(m, e) && m.LeftOver == "" && !isRepeat:
			m.LeftOver = fmt.Sprintf("the edit at line %d has no counterpart in the twin", e.Changed().Line+1)
		}
	}
	return m
}

// IsInSameFunction reports whether the twin is another part of the edited function.
func (c Candidate) IsInSameFunction() bool {
	return c.IsInSameFile() && c.After.Holds(c.At)
}

// carry looks for another edit's counterpart where the alignment of the whole functions puts it.
func (f *Finder) carry(m *Match, e *edit.Edit) (found bool) {
	positions := m.Whole.positionsOf(e.Deleted)
	if slices.ContainsFunc(positions, m.wasEditedAt) {
		return true
	}
	for _, at := range positions {
		c := Candidate{e, m.Twin, at}
		if _, isSought := f.Round.Regions[e]; !isSought || !c.fits() {
			continue
		}
		v := f.weighed(c)
		if v.hasNewText() {
			return true
		}
		if !v.lacksOldText() {
			m.Carried = append(m.Carried, c)
			return true
		}
	}
	return false
}

// wasEditedAt reports whether the change edited the twin at a token too, in whatever way.
func (m *Match) wasEditedAt(at int32) bool {
	if at < 0 || at >= m.Twin.All().To {
		return false
	}
	line := m.Twin.Line(at)
	return slices.ContainsFunc(m.Revised.EditsOn(line, line+1), func(e *edit.Edit) bool {
		isNear := e.Inserted.From-tuned.Anchor <= at && at <= e.Inserted.To+tuned.Anchor
		return isNear && e.ChangesMeaning() && !e.HoldsFunction()
	})
}

// TakesIn reports whether another twin of the update is part of this one.
func (m *Match) TakesIn(other *Miss) bool {
	if other.Twin.Path != m.Twin.Path {
		return false
	}
	if m.Any(func(c Candidate) bool { return place.Overlap(c.TwinPlace(), other.place) }) {
		return true
	}
	isCarried := m.Any(func(c Candidate) bool { return c.Edit == other.Edit })
	isCopied := m.Whole.alike.Overlap(m.Old.Widened(other.Deleted, 1)) > 0
	return !isCarried && isCopied && m.Theirs.Holds(other.At) && !m.IsInSameFunction()
}

// IsTwinEdited reports whether the change has edited the twin's function elsewhere, so that its author has seen it.
func (m *Match) IsTwinEdited() bool {
	if m.Theirs.Len() == 0 || m.IsInSameFunction() {
		return false
	}
	edits := m.Revised.EditsOn(m.Twin.Line(m.Theirs.From), m.Twin.Line(m.Theirs.To-1))
	return slices.ContainsFunc(edits, (*edit.Edit).ChangesMeaning)
}

// Any reports whether a test holds for one of the carried edits.
func (m *Match) Any(test func(Candidate) bool) bool { return slices.ContainsFunc(m.Carried, test) }

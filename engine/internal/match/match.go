// Package match finds the twins of edits, and aligns each edited function with a copy that it has missed.
package match

import (
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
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

	Revised  *edit.Revision // Of the twin's file, if the change has one.
	Theirs   syntax.Scope   // The twin's function.
	Whole    wholeAlignment
	Carried  []Candidate // Where each edit that the twin lacks would go, in order.
	LeftOver string      // Why an edit of the update can be neither carried over nor left out.
	IsTest   bool        // The edited code is.
}

// Through returns the match as seen from another of its twins. It fails unless the match carries that.
func (m *Match) Through(t *Miss) (*Match, bool) {
	isSame := func(c Candidate) bool { return c.Edit == t.Edit && c.At == t.At && c.Twin.Path == t.Twin.Path }
	if !slices.ContainsFunc(m.Carried, isSame) {
		return nil, false
	}
	other := *m
	other.Candidate, other.Evidence = t.Candidate, t.evidence
	return &other, true
}

// Match places all the edits of a twin's update in the copy that the twin is in.
func (f *Finder) Match(t *Miss) *Match {
	m := &Match{Candidate: t.Candidate, Evidence: t.evidence, Theirs: t.scope()}
	m.Revised = f.Round.Change.Revisions[t.Twin.Path]
	m.IsTest = f.Round.isTestFile(t.New.Path) || slices.Contains(syntax.PartsOf([]byte(t.After.Name())), lang.TestWord)
	m.Whole = alignWhole(t.Candidate, m.Theirs)
	var absent []*edit.Edit
	for _, e := range t.Update.Parts {
		switch {
		case e == t.Edit:
			m.Carried = append(m.Carried, t.Candidate)
		case !e.ChangesMeaning() || m.isShared(e):
		case !f.carry(m, e):
			absent = append(absent, e)
		}
	}
	for _, e := range absent {
		if m.LeftOver == "" && !m.canDoWithout(e) {
			m.LeftOver = fmt.Sprintf("the edit at line %d has no counterpart in the twin", e.Changed().Line+1)
		}
	}
	return m
}

// IsInSameFunction reports whether the twin is another part of the edited function.
func (c Candidate) IsInSameFunction() bool {
	return c.IsInSameFile() && c.After.Holds(c.At)
}

// isShared reports whether an edit lies outside both copies, in the function that holds the two.
func (m *Match) isShared(e *edit.Edit) bool {
	inOwn := e.Deleted.From >= m.Whole.alike.From && e.Deleted.To <= m.Whole.alike.To
	return m.IsInSameFunction() && !inOwn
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
	return slices.ContainsFunc(positions, func(at int32) bool { return m.hasAlready(Candidate{e, m.Twin, at}) })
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

// hasAlready reports whether the twin reads at a place as the new text does.
func (m *Match) hasAlready(c Candidate) bool {
	wanted := c.New.Widened(c.Inserted, tuned.Anchor)
	for _, start := range [...]int32{c.At, c.At + c.Deleted.Len() - c.Inserted.Len()} {
		start -= c.Inserted.From - wanted.From
		theirs := syntax.Range(start, start+wanted.Len())
		if start >= 0 && theirs.To <= c.Twin.All().To && !c.OnlyIndents() && m.readsAs(theirs, wanted) {
			return true
		}
	}
	return false
}

func (m *Match) readsAs(theirs, newText code.Span) bool {
	for k := range newText.Len() {
		own, twin := m.New.Tokens[newText.From+k], m.Twin.Tokens[theirs.From+k]
		if own.Hash != twin.Hash && !m.Whole.pairsUp(own, twin) {
			return false
		}
	}
	return true
}

// canDoWithout reports whether the carried edits are whole without one that has no counterpart. They are if it is the
// same edit once more. Else it must lie outside what was copied, and have nothing to do with them.
func (m *Match) canDoWithout(e *edit.Edit) bool {
	isTelling := e.Touches(func(t token.Token) bool { return t.Kind != token.Local })
	if isTelling && slices.ContainsFunc(m.Carried, func(c Candidate) bool { return c.Shape() == e.Shape() }) {
		return true
	}
	if m.Whole.alike.Overlap(m.Old.Widened(e.Deleted, tuned.ContextTokens/2)) > 0 {
		return false
	}
	return !slices.ContainsFunc(m.Carried, func(c Candidate) bool { return goesWith(c.Edit, e) })
}

// goesWith reports whether two edits may be the halves of one: both add or both delete statements, as with a lock and
// its unlock; one changes how many arguments a call has and the other is in that call, as its format is; or they bring
// in or drop the same word.
func goesWith(e *edit.Edit, other *edit.Edit) bool {
	at := e.Deleted.From
	isInSameCall := e.Old.Opener(at) == '(' && e.Old.Openers[at] == other.Old.Openers[other.Deleted.From]
	if isInSameCall && e.ChangesItemCount() {
		return true
	}
	if min(e.OldLines.Len(), e.NewLines.Len()) == 0 && min(other.OldLines.Len(), other.NewLines.Len()) == 0 {
		return true
	}
	for _, t := range e.InsertedTokens() {
		if t.IsWord() && other.Inserts(t) && !syntax.Contains(e.Old.Slice(e.Before.Span), t) {
			return true
		}
	}
	for _, t := range e.DeletedTokens() {
		if t.IsWord() && other.Deletes(t) && !syntax.Contains(e.New.Slice(e.After.Span), t) {
			return true
		}
	}
	return false
}

// TakesIn reports whether another twin of the update is part of this one.
func (m *Match) TakesIn(other *Miss) bool {
	if other.Twin.Path != m.Twin.Path {
		return false
	}
	for _, c := range m.Carried {
		if place.Overlap(c.TwinPlace(), other.place) {
			return true
		}
	}
	isCarried := slices.ContainsFunc(m.Carried, func(c Candidate) bool { return c.Edit == other.Edit })
	isCopied := m.Whole.alike.Overlap(m.Old.Widened(other.Deleted, 1)) > 0
	return !isCarried && isCopied && m.Theirs.Holds(other.At) && !m.IsInSameFunction()
}

// All reports whether a test holds for every carried edit.
func (m *Match) All(test func(Candidate) bool) bool {
	return !slices.ContainsFunc(m.Carried, func(c Candidate) bool { return !test(c) })
}

// IsTwinEdited reports whether the change has edited the twin's function elsewhere, so that its author has seen it.
func (m *Match) IsTwinEdited() bool {
	if m.Theirs.Len() == 0 || m.IsInSameFunction() {
		return false
	}
	edits := m.Revised.EditsOn(m.Twin.Line(m.Theirs.From), m.Twin.Line(m.Theirs.To-1))
	return slices.ContainsFunc(edits, (*edit.Edit).ChangesMeaning)
}

package drift

import (
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/token"
)

// A match is an update and one copy that it has missed: the three texts of a merge, with the old copy as the base.
type match struct {
	*missed // Where the two were found to meet.
	judge   *judge

	theirs  scope // The twin's function.
	whole   wholeAlignment
	carried []candidate // Where each edit that the twin lacks would go, in order.
	// leftOver says why an edit of the update can be neither carried over nor left out.
	leftOver string

	dictionary dictionary
	nameFault  nameFault
	imports    []token.Binding // That the fix brings.
}

func (j *judge) newMatch(t *missed) *match {
	m := &match{missed: t, judge: j, theirs: t.scope()}
	m.whole = alignWhole(t.candidate, m.theirs)
	var absent []*edit
	for _, e := range t.parts {
		switch {
		case e == t.edit:
			m.carried = append(m.carried, t.candidate)
		case e.keepsMeaning() || m.isShared(e):
		case !m.carry(e):
			absent = append(absent, e)
		}
	}
	m.dictionary = m.newDictionary()
	m.nameFault = m.checkNames()
	for _, e := range absent {
		if m.leftOver == "" && !m.canDoWithout(e) {
			m.leftOver = fmt.Sprintf("the edit at line %d has no counterpart in the twin", e.changed().Line+1)
		}
	}
	return m
}

// isInSameFunction reports whether the twin is another part of the edited function.
func (c candidate) isInSameFunction() bool {
	return c.twin.Path == c.new.Path && c.after.holds(c.at)
}

// isShared reports whether an edit lies outside both copies, in the function that holds the two.
func (m *match) isShared(e *edit) bool {
	inOwn := e.deleted.From >= m.whole.alike.From && e.deleted.To <= m.whole.alike.To
	return m.isInSameFunction() && !inOwn
}

// carry looks for another edit's counterpart where the alignment of the whole functions puts it.
func (m *match) carry(e *edit) (found bool) {
	positions := m.whole.positionsOf(e.deleted)
	if slices.ContainsFunc(positions, m.wasEditedAt) {
		return true
	}
	for _, at := range positions {
		c := candidate{e, m.twin, at}
		if e.dismissed != nil || !c.fits() {
			continue
		}
		v := m.judge.weighed(c)
		if v.hasNewText() {
			return true
		}
		if !v.lacksOldText() {
			m.carried = append(m.carried, c)
			return true
		}
	}
	return slices.ContainsFunc(positions, func(at int32) bool { return m.hasAlready(candidate{e, m.twin, at}) })
}

// wasEditedAt reports whether the change edited the twin at a token too, in whatever way.
func (m *match) wasEditedAt(at int32) bool {
	if at < 0 || at >= m.twin.All().To {
		return false
	}
	line := m.twin.Line(at)
	return slices.ContainsFunc(m.revised.editsOn(line, line+1), func(e *edit) bool {
		return !e.keepsMeaning() && e.inserted.From-anchorTokens <= at && at <= e.inserted.To+anchorTokens && !e.holdsFunction()
	})
}

// hasAlready reports whether the twin reads at a place as the new text does.
func (m *match) hasAlready(c candidate) bool {
	wanted := c.new.widened(c.inserted, anchorTokens)
	for _, start := range [...]int32{c.at, c.at + c.deleted.Len() - c.inserted.Len()} {
		start -= c.inserted.From - wanted.From
		if start >= 0 && start+wanted.Len() <= c.twin.All().To && !c.onlyIndents() && m.readsAs(span(start, start+wanted.Len()), wanted) {
			return true
		}
	}
	return false
}

func (m *match) readsAs(theirs, newText code.Span) bool {
	for k := range newText.Len() {
		own, twin := m.new.Tokens[newText.From+k], m.twin.Tokens[theirs.From+k]
		if own.Hash != twin.Hash && !m.whole.pairsUp(own, twin) {
			return false
		}
	}
	return true
}

// canDoWithout reports whether the carried edits are whole without one that has no counterpart. They are if it is the
// same edit once more. Else it must lie outside what was copied, and have nothing to do with them.
func (m *match) canDoWithout(e *edit) bool {
	isTelling := slices.ContainsFunc(slices.Concat(e.deletedTokens(), e.insertedTokens()), func(t token.Token) bool { return t.Kind != token.Local })
	if isTelling && slices.ContainsFunc(m.carried, func(c candidate) bool { return c.shape() == e.shape() }) {
		return true
	}
	if m.whole.alike.Overlap(m.old.widened(e.deleted, contextTokens/2)) > 0 {
		return false
	}
	return !slices.ContainsFunc(m.carried, func(c candidate) bool { return c.goesWith(e) })
}

// goesWith reports whether two edits may be the halves of one: both add or both delete statements, as with a lock and
// its unlock; one changes how many arguments a call has and the other is in that call, as its format is; or they bring
// in or drop the same word.
func (e *edit) goesWith(other *edit) bool {
	isInSameCall := e.old.opener(e.deleted.From) == '(' && e.old.openers[e.deleted.From] == other.old.openers[other.deleted.From]
	if isInSameCall && e.old.commas(e.deleted) != e.new.commas(e.inserted) {
		return true
	}
	if min(e.oldLines.Len(), e.newLines.Len()) == 0 && min(other.oldLines.Len(), other.newLines.Len()) == 0 {
		return true
	}
	for _, t := range e.insertedTokens() {
		if t.IsWord() && holds(other.insertedTokens(), t) && !holds(e.old.Slice(e.before.Span), t) {
			return true
		}
	}
	for _, t := range e.deletedTokens() {
		if t.IsWord() && holds(other.deletedTokens(), t) && !holds(e.new.Slice(e.after.Span), t) {
			return true
		}
	}
	return false
}

// takesIn reports whether another twin of the update is part of this one.
func (m *match) takesIn(other *missed) bool {
	if other.twin.Path != m.twin.Path {
		return false
	}
	for _, c := range m.carried {
		if place.Overlap(c.twinPlace(), other.place) {
			return true
		}
	}
	isCarried := slices.ContainsFunc(m.carried, func(c candidate) bool { return c.edit == other.edit })
	isCopied := m.whole.alike.Overlap(m.old.widened(other.deleted, 1)) > 0
	return !isCarried && isCopied && m.theirs.holds(other.at) && !m.isInSameFunction()
}

package drift

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/token"
)

// twinRules know the candidates that are no twins. The first that applies dismisses one.
var twinRules = []struct {
	*rule
	applies func(*evidence) bool
}{
	{&rule{"unlike", "its surroundings are less similar than the threshold"}, func(v *evidence) bool { return v.similarity < v.threshold }},
	{&rule{"edited-too", "the change edited it as well"}, (*evidence).isEditedToo},
	{&rule{"itself", "it is the edited code itself"}, (*evidence).isItself},
	{&rule{"beside", "it is only next to the edit's counterpart"}, (*evidence).isBeside},
	{&rule{"differed", "the copies differed there already"}, (*evidence).lacksOldText},
	{&rule{"has-new-text", "it has what the edit adds"}, (*evidence).hasNewText},
	{&rule{"same-list", "it is in the very list that got the new row"}, (*evidence).isInSameList},
}

// firstRule returns the first that applies, or nil.
func (v *evidence) firstRule() *rule {
	for _, r := range twinRules {
		if r.applies(v) {
			return r.rule
		}
	}
	return nil
}

// twinEdits returns the change's own edits at the candidate.
func (v *evidence) twinEdits() []*edit {
	theirs := v.theirAnchored()
	return v.revised.editsOn(v.twin.Line(theirs.From), v.twin.Line(max(theirs.To-1, theirs.From)))
}

// isEditedToo passes over an edit that kept the meaning, and one that wrote the twin's whole function.
func (v *evidence) isEditedToo() bool {
	return slices.ContainsFunc(v.twinEdits(), func(e *edit) bool { return !e.keepsMeaning() }) && !v.isNewCopy()
}

// isNewCopy reports whether the change added the twin's function as a copy of the edited one. A function that took over
// only a part of that, or that it now calls, was extracted from it.
func (v *evidence) isNewCopy() bool {
	theirs := v.scope()
	function := theirs.function
	if function == nil || v.revised == nil || v.before.name() != v.after.name() || v.new.has(v.after.Span, nameKey{hash: token.Hash(function.Name)}) && function.Name != v.after.name() {
		return false
	}
	shorter, longer := min(theirs.Len(), v.before.Len()), max(theirs.Len(), v.before.Len())
	if shorter < leastCopyTokens || float64(shorter) < sameFunctions*float64(longer) || 2*v.deleted.Len() > shorter {
		return false
	}
	hadIt := slices.ContainsFunc(v.revised.old.Functions, func(f code.Function) bool { return f.Name == function.Name })
	return !hadIt && slices.ContainsFunc(v.twinEdits(), func(e *edit) bool { return e.addsLines() && e.holdsFunction() })
}

// isItself reports whether the twin's surroundings are, to a good part, the very lines that surround the edit.
func (v *evidence) isItself() bool {
	if v.twin.Path != v.new.Path {
		return false
	}
	same := 0
	for _, pair := range v.pairs {
		if v.lineNow(v.old.Line(pair.own)) == v.twin.Line(pair.twin) {
			same++
		}
	}
	return itselfOneIn*same > len(v.pairs)
}

// isBeside reports whether the same tokens align better when they are not made to pass through the candidate.
// That holds also where the true counterpart has been mended.
func (v *evidence) isBeside() bool {
	reached := v.reached()
	if reached.Len() <= 0 {
		return true
	}
	if v.hasSameLines() && v.oldLines.Len() >= loneAnchorTokens && timesIn(v.old.Slice(v.surroundings), v.old.Slice(v.oldLines)) == 1 {
		return false
	}
	var forced int32
	for _, pair := range v.pairs {
		forced += pairScore(&v.old.Tokens[pair.own], &v.twin.Tokens[pair.twin])
	}
	// Where the function or file ends on one side, the counterpart may lie past what was reached.
	own := v.old.Slice(v.surroundings)
	free := v.bestScore(own, v.twin.Slice(v.twin.widened(reached, twinSlack/2)))
	unmatched := int32(totalScore(own)) - free // The more differs, the more there is for chance to match.
	return free > forced+chanceScore+unmatched/4
}

// lacksOldText allows a name to differ if it is a local one, or if the surroundings show that it was renamed.
func (v *evidence) lacksOldText() bool {
	for k, own := range v.deletedTokens() {
		twin := v.twin.Tokens[int(v.at)+k]
		switch {
		case own.Kind >= token.String && v.translated(v.old, v.deleted.From+int32(k)).Hash != twin.Hash:
			return true
		case own.Hash == twin.Hash, holds(v.insertedTokens(), own):
		case own.Kind == token.Local && twin.Kind == token.Local && v.deleted.Len() > anchorTokens:
		case !own.IsWord() || !v.surroundingsPair(own, twin):
			return true
		}
	}
	return false
}

func (v *evidence) surroundingsPair(own, twin token.Token) bool {
	return slices.ContainsFunc(v.pairs[v.deleted.Len():], func(p tokenPair) bool {
		return v.old.Tokens[p.own].Hash == own.Hash && v.twin.Tokens[p.twin].Hash == twin.Hash
	})
}

// hasNewText reports whether the twin has, nearby, what the edit adds: the very tokens, or for an edit that only adds,
// every word of it that is new to the edit's own surroundings.
func (v *evidence) hasNewText() bool {
	ownNearby, twinNearby := v.old.Slice(v.old.widened(v.surroundings, twinSlack)), v.twinNearby()
	var wanted []token.Token
	newWords, present := 0, 0
	for k, t := range v.insertedTokens() {
		wanted = append(wanted, v.translated(v.new, v.inserted.From+int32(k)))
		if t.IsWord() && !holds(ownNearby, t) {
			newWords++
			if holds(twinNearby, t) {
				present++
			}
		}
	}
	switch {
	case slices.EqualFunc(wanted, v.twin.Slice(v.counterpart(v.deleted)), sameText):
		return !v.onlyIndents()
	case v.onlyAdds() && newWords > 0 && present == newWords:
		return true
	}
	return len(wanted) > anchorTokens && timesIn(twinNearby, wanted) > timesIn(ownNearby, v.insertedTokens())
}

// onlyAdds reports whether the edit keeps every token that it touches, as when it wraps them.
func (e *edit) onlyAdds() bool {
	kept := e.deletedTokens()
	for _, t := range e.insertedTokens() {
		if len(kept) > 0 && sameText(kept[0], t) {
			kept = kept[1:]
		}
	}
	return len(kept) == 0
}

// twinNearby returns the twin's surroundings, without the edit itself, which may be that near.
func (v *evidence) twinNearby() []token.Token {
	nearby := v.twin.Slice(v.twin.widened(v.counterpart(v.surroundings), twinSlack))
	changed := v.changed()
	if v.twin.Path != changed.Path {
		return nearby
	}
	return slices.DeleteFunc(slices.Clone(nearby), func(t token.Token) bool {
		return int(t.Line) >= changed.Line && int(t.Line) < place.End(changed)
	})
}

func timesIn(tokens, wanted []token.Token) int {
	count := 0
	for i := 0; i+len(wanted) <= len(tokens); i++ {
		if slices.EqualFunc(tokens[i:i+len(wanted)], wanted, sameText) {
			count++
		}
	}
	return count
}

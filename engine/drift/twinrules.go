package drift

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/token"
)

// A twinRule looks at the evidence for one candidate.
type twinRule struct {
	rule
	applies func(*evidence) bool
}

// twinRules know the candidates that are no twins. The first that applies dismisses one.
var twinRules = []twinRule{
	{rule{"unlike", "its surroundings are less similar than the threshold"}, func(v *evidence) bool { return v.similarity < v.threshold }},
	{rule{"edited-too", "the change edited it as well"}, (*evidence).isEditedToo},
	{rule{"itself", "it is the edited code itself"}, (*evidence).isItself},
	{rule{"beside", "it is only next to the edit's counterpart"}, (*evidence).isBeside},
	{rule{"differed", "the copies differed there already"}, (*evidence).lacksOldText},
	{rule{"has-new-text", "it has what the edit adds"}, (*evidence).hasNewText},
	{rule{"lacks-variable", "it lacks a variable that the edit needs"}, (*evidence).lacksVariable},
}

// dismissedBy returns the first of the rules that applies, or nil.
func (v *evidence) dismissedBy(rules []twinRule) *rule {
	for i := range rules {
		if rules[i].applies(v) {
			return &rules[i].rule
		}
	}
	return nil
}

func (v *evidence) isEditedToo() bool {
	theirs := v.counterpart(v.anchored())
	return v.revised != nil && v.revised.touches(v.twin.Line(theirs.From), v.twin.Line(theirs.To-1))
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
	var forced int32
	for _, pair := range v.pairs {
		forced += pairScore(&v.old.Tokens[pair.own], &v.twin.Tokens[pair.twin])
	}
	// Where the function or file ends on one side, the counterpart may lie past what was reached.
	own := v.old.Slice(v.surroundings)
	free := v.bestScore(own, widened(&v.twin.File, reached, twinSlack/2))
	unmatched := int32(totalScore(own)) - free // The more differs, the more there is for chance to match.
	return free > forced+chanceScore+unmatched/4
}

// lacksOldText allows a name to differ if it is a local one, or if the surroundings show that it was renamed.
func (v *evidence) lacksOldText() bool {
	for k, own := range v.deletedTokens() {
		twin := v.twin.Tokens[int(v.at)+k]
		switch {
		case own.Kind >= token.String && v.translated(own).Hash != twin.Hash:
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

// hasNewText reports whether the twin has, nearby, what the edit adds: every word of it that is new to the edit's own
// surroundings, or else the very tokens.
func (v *evidence) hasNewText() bool {
	ownNearby, twinNearby := widened(&v.old, v.surroundings, twinSlack), v.twinNearby()
	var wanted []token.Token
	newWords, present := 0, 0
	for _, t := range v.insertedTokens() {
		wanted = append(wanted, v.translated(t))
		if t.IsWord() && !holds(ownNearby, t) {
			newWords++
			if holds(twinNearby, t) {
				present++
			}
		}
	}
	switch {
	case slices.EqualFunc(wanted, v.twin.Slice(v.counterpart(v.deleted)), sameText):
		return true
	case newWords > 0 && present == newWords:
		return true
	}
	return len(wanted) > anchorTokens && occurrences(twinNearby, wanted) > occurrences(ownNearby, v.insertedTokens())
}

// twinNearby returns the twin's surroundings, without the edit itself, which may be that near.
func (v *evidence) twinNearby() []token.Token {
	nearby := widened(&v.twin.File, v.counterpart(v.surroundings), twinSlack)
	changed := v.changed()
	if v.twin.Path != changed.Path {
		return nearby
	}
	return slices.DeleteFunc(slices.Clone(nearby), func(t token.Token) bool {
		return int(t.Line) >= changed.Line && int(t.Line) < place.End(changed)
	})
}

func sameText(a, b token.Token) bool {
	return a.Hash == b.Hash
}

func occurrences(tokens, wanted []token.Token) int {
	count := 0
	for i := 0; i+len(wanted) <= len(tokens); i++ {
		if slices.EqualFunc(tokens[i:i+len(wanted)], wanted, sameText) {
			count++
		}
	}
	return count
}

// lacksVariable reports whether the edit takes a variable from the code above it that the twin has nothing for.
func (v *evidence) lacksVariable() bool {
	above := v.old.Tokens[max(v.oldLines.From-regionMargin, 0):v.oldLines.From]
	from := max(v.at-2*regionMargin, v.twin.within.From-regionMargin, 0)
	twinNearby := v.twin.Tokens[from:min(v.at+regionMargin, v.twin.All().To)]
	return slices.ContainsFunc(v.insertedTokens(), func(t token.Token) bool {
		_, isRenamed := v.renaming[keyOf(t)]
		return t.Kind == token.Local && !isRenamed && holds(above, t) && !holds(twinNearby, t)
	})
}

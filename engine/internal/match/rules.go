package match

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// Rules know the candidates that are no twins. The first that applies dismisses one.
var Rules = []rule.Check[*comparison]{
	unlike,
	rule.New("itself", (*comparison).isItself, "it is the edited code itself"),
	rule.New("beside", (*comparison).isBeside, "it is only next to the edit's counterpart"),
	rule.New("differed", (*comparison).lacksOldText, "the copies differed there already"),
	rule.New("has-new-text", (*comparison).hasNewText, "it has what the edit adds"),
	rule.New("same-list", (*comparison).isInSameList, "it is in the very list that got the new row"),
}

// unlike must be the first rule, and need no text of the twin: Screen applies it to files that are never read.
var unlike = rule.New("unlike", (*comparison).isUnlike, "its surroundings are less similar than the threshold")

// The rules that are in no table.
var (
	EditedToo = &rule.Rule{Name: "edited-too", Reason: "the change edited it as well"}
	InIdiom   = &rule.Rule{Name: "idiom", Reason: "it has far more twins than max-twins"}
	CutShort  = &rule.Rule{Name: "cut-short", Reason: "a file has so many places like it that not all were searched"}
)

// twinEdits returns the change's own edits at the candidate.
func (c Candidate) twinEdits(revised *edit.Revision) []*edit.Edit {
	theirs := c.TheirAnchored()
	return revised.EditsOn(c.Twin.Line(theirs.From), c.Twin.Line(max(theirs.To-1, theirs.From)))
}

// isEditedToo passes over an edit that kept the meaning, and one that wrote the twin's whole function.
func (c Candidate) isEditedToo(revised *edit.Revision) bool {
	return slices.ContainsFunc(c.twinEdits(revised), (*edit.Edit).ChangesMeaning) && !c.IsNewCopy(revised)
}

// IsNewCopy reports whether the change added the twin's function as a copy of the whole edited one.
func (c Candidate) IsNewCopy(revised *edit.Revision) bool {
	addsFunction := func(e *edit.Edit) bool { return e.AddsLines() && e.HoldsFunction() }
	name := token.Token{Hash: token.Hash(c.scope().Name())}
	isNew := slices.ContainsFunc(c.twinEdits(revised), addsFunction) && !revised.Old.Mentions(name.Hash)
	isCalled := c.scope().Name() != c.After.Name() && syntax.Contains(c.New.Slice(c.After.Span), name)
	return isNew && !isCalled && c.Before.Name() == c.After.Name() && c.copiesFunction()
}

func (v *comparison) isUnlike() bool {
	return v.Similarity < v.threshold
}

// isItself reports whether the twin's surroundings are, to a good part, the very lines that surround the edit.
func (v *comparison) isItself() bool {
	if !v.IsInSameFile() {
		return false
	}
	same := 0
	for _, pair := range v.pairs {
		if v.Revision.LineNow(v.Old.Line(pair.Own)) == v.Twin.Line(pair.Twin) {
			same++
		}
	}
	return tuned.ItselfOneIn*same > len(v.pairs)
}

// isBeside reports whether the same tokens align better when they are not made to pass through the candidate.
// That holds also where the true counterpart has been mended.
func (v *comparison) isBeside() bool {
	reached := v.reached()
	if reached.Len() <= 0 {
		return true
	}
	own := v.Old.Slice(v.Surroundings)
	if v.HasSameLines() && v.OldLines.Len() >= tuned.TellingLine && timesIn(own, v.Old.Slice(v.OldLines)) == 1 {
		return false
	}
	var forced int32
	for _, pair := range v.pairs {
		forced += pairScore(&v.Old.Tokens[pair.Own], &v.Twin.Tokens[pair.Twin])
	}
	// Where the function or file ends on one side, the counterpart may lie past what was reached.
	free := v.aligner.bestScore(own, v.Twin.Slice(v.Twin.Widened(reached, tuned.TwinSlack/2)))
	unmatched := int32(totalScore(own)) - free // The more differs, the more there is for chance to match.
	return free > forced+tuned.ChanceScore+unmatched/4
}

// lacksOldText allows a name to differ if it is a local one, or if the surroundings show that it was renamed.
func (v *comparison) lacksOldText() bool {
	for k, own := range v.DeletedTokens() {
		twin := v.Twin.Tokens[int(v.At)+k]
		switch {
		case own.Kind >= token.String && v.translated(v.Old, v.Deleted.From+int32(k)).Hash != twin.Hash:
			return true
		case own.Hash == twin.Hash, v.Inserts(own):
		case own.Kind == token.Local && twin.Kind == token.Local && v.Deleted.Len() > tuned.Anchor:
		case !own.IsWord() || !v.surroundingsPair(own, twin):
			return true
		}
	}
	return false
}

func (v *comparison) surroundingsPair(own, twin token.Token) bool {
	return slices.ContainsFunc(v.pairs[v.Deleted.Len():], func(p TokenPair) bool {
		return v.Old.Tokens[p.Own].Hash == own.Hash && v.Twin.Tokens[p.Twin].Hash == twin.Hash
	})
}

// hasNewText reports whether the twin has, nearby, what the edit adds: the very tokens, or for an edit that only adds,
// every word of it that is new to the edit's own surroundings.
func (v *comparison) hasNewText() bool {
	ownNearby, twinNearby := v.Old.Slice(v.Old.Widened(v.Surroundings, tuned.TwinSlack)), v.twinNearby()
	var wanted []token.Token
	newWords, present := 0, 0
	for k, t := range v.InsertedTokens() {
		wanted = append(wanted, v.translated(v.New, v.Inserted.From+int32(k)))
		if t.IsWord() && !syntax.Contains(ownNearby, t) {
			newWords++
			if syntax.Contains(twinNearby, t) {
				present++
			}
		}
	}
	switch {
	case syntax.SameTexts(wanted, v.Twin.Slice(v.Counterpart(v.Deleted))):
		return !v.OnlyIndents()
	case onlyAdds(v.Edit) && newWords > 0 && present == newWords:
		return true
	}
	return len(wanted) > tuned.Anchor && timesIn(twinNearby, wanted) > timesIn(ownNearby, v.InsertedTokens())
}

// onlyAdds reports whether the edit keeps every token that it touches, as when it wraps them.
func onlyAdds(e *edit.Edit) bool {
	kept := e.DeletedTokens()
	for _, t := range e.InsertedTokens() {
		if len(kept) > 0 && syntax.SameText(kept[0], t) {
			kept = kept[1:]
		}
	}
	return len(kept) == 0
}

// twinNearby returns the twin's surroundings, without the edit itself, which may be that near.
func (v *comparison) twinNearby() []token.Token {
	nearby := v.Twin.Slice(v.Twin.Widened(v.Counterpart(v.Surroundings), tuned.TwinSlack))
	changed := v.Changed()
	if v.Twin.Path != changed.Path {
		return nearby
	}
	return slices.DeleteFunc(slices.Clone(nearby), func(t token.Token) bool {
		return int(t.Line) >= changed.Line && int(t.Line) < place.End(changed)
	})
}

func timesIn(tokens, wanted []token.Token) int {
	count := 0
	for i := 0; i+len(wanted) <= len(tokens); i++ {
		if syntax.SameTexts(tokens[i:i+len(wanted)], wanted) {
			count++
		}
	}
	return count
}

// isInSameList reports whether the edit adds a row to a list, or a member to a type, that the candidate is in too.
func (v *comparison) isInSameList() bool {
	opener := v.New.Openers[v.Inserted.From]
	isRow := v.AddsLines() && (v.After.Function == nil || v.New.Is(v.Inserted.To-1, ","))
	return isRow && v.IsInSameFile() && opener >= 0 && opener == v.Twin.Openers[v.At]
}

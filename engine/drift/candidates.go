package drift

import (
	"maps"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
)

// A candidate is a place where an edit fits. It is a twin unless a rule dismisses it.
type candidate struct {
	*edit
	twin *file
	at   int32 // The twin's token that stands for the first deleted one, or that an insertion would go before.
}

// candidates returns the places where the edit fits, a list for each file in the order of their paths. It gives up if
// they are so many that the edit is plainly in an idiom.
func (e *edit) candidates() (byFile [][]candidate, ok bool) {
	count := 0
	for _, path := range slices.Sorted(maps.Keys(e.site.regions)) {
		var inFile []candidate
		for _, r := range e.site.regions[path] {
			inFile = e.appendCandidates(inFile, r)
			if count+len(inFile) > maxCandidates {
				return nil, false
			}
		}
		count += len(inFile)
		byFile = append(byFile, inFile)
	}
	return byFile, true
}

func (e *edit) appendCandidates(found []candidate, r region) []candidate {
	for at := r.within.From; at+e.deleted.Len() <= r.within.To; at++ {
		c := candidate{e, r.file, at}
		if c.fits() {
			found = append(found, c)
		}
	}
	return found
}

// anchored returns the deleted tokens with those beside them that a twin must have too: the ones on their own lines,
// and for added lines the ones on any.
func (e *edit) anchored() code.Span {
	bounds := e.oldLines
	if e.addsLines() {
		bounds = e.surroundings
	}
	return code.Span{From: max(e.deleted.From-anchorTokens, bounds.From), To: min(e.deleted.To+anchorTokens, bounds.To)}
}

// theirAnchored returns the twin's tokens at the edit, as far as it has any.
func (c candidate) theirAnchored() code.Span {
	return c.twin.widened(c.counterpart(c.anchored()), 0)
}

// counterpart returns the twin's tokens that stand, one for one, for old tokens around the edit.
func (c candidate) counterpart(old code.Span) code.Span {
	shift := c.at - c.deleted.From
	return code.Span{From: old.From + shift, To: old.To + shift}
}

// canPair reports whether the twin's tokens can stand, one for one, for some old tokens around the edit.
func (c candidate) canPair(old code.Span) bool {
	theirs := c.counterpart(old)
	if theirs.From < 0 || theirs.To > c.twin.All().To {
		return false
	}
	for k := range old.Len() {
		if pairScore(&c.old.Tokens[old.From+k], &c.twin.Tokens[theirs.From+k]) == 0 {
			return false
		}
	}
	return true
}

// followsOneSide reports whether added lines have the same neighbour at the twin above or below them, word for word.
func (c candidate) followsOneSide() bool {
	if c.at <= 0 || c.at >= c.twin.All().To {
		return false
	}
	at := c.deleted.From
	for _, side := range [...]code.Span{span(at-loneAnchorTokens, at), span(at, at+loneAnchorTokens)} {
		isWhole := side.From >= c.surroundings.From && side.To <= c.surroundings.To
		if isWhole && c.canPair(side) && slices.EqualFunc(c.old.Slice(side), c.twin.Slice(c.counterpart(side)), sameText) {
			return true
		}
	}
	return false
}

func (c candidate) fits() bool {
	anchored := c.anchored()
	if c.addsLines() {
		return (c.canPair(anchored) || c.followsOneSide()) && c.twin.StartsLine(c.at)
	}
	if !c.canPair(anchored) {
		return false
	}
	for k, own := range c.deletedTokens() { // A literal that the edit drops has to be the very same.
		if own.Hash != c.twin.Tokens[int(c.at)+k].Hash && !own.IsWord() && !holds(c.insertedTokens(), own) {
			return false
		}
	}
	return c.endsAlike(anchored.From, anchored.From-1) && c.endsAlike(anchored.To, anchored.To) && c.indentsAlike()
}

// endsAlike reports whether the twin's statement ends where the edited lines do, at the gap before an old token. The
// twin may wrap its lines otherwise, if it goes on with the same token outside.
func (c candidate) endsAlike(gap, outside int32) bool {
	shift := c.at - c.deleted.From
	if !c.old.StartsLine(gap) || c.twin.StartsLine(gap+shift) {
		return true
	}
	isInList := c.old.opener(gap) == '(' || c.old.opener(gap) == '['
	return outside >= 0 && outside < c.old.All().To && pairScore(&c.old.Tokens[outside], &c.twin.Tokens[outside+shift]) > 0 &&
		(isInList || !c.old.Tokens[outside].IsWord())
}

// hasSameLines reports whether the twin has the edited lines word for word.
func (c candidate) hasSameLines() bool {
	return c.oldLines.Len() > 0 && c.canPair(c.oldLines) && slices.EqualFunc(c.old.Slice(c.oldLines), c.twin.Slice(c.counterpart(c.oldLines)), sameText)
}

// indentsAlike reports whether the twin's statements lie in their blocks as the deleted ones did.
func (c candidate) indentsAlike() bool {
	first := c.deleted.From + 1
	if c.onlyIndents() {
		first = c.deleted.From
	}
	for i := first; i < c.deleted.To; i++ {
		if c.old.step(i) != c.twin.step(i+c.at-c.deleted.From) {
			return false
		}
	}
	return true
}

// scope returns the twin's function.
func (c candidate) scope() scope {
	if c.addsLines() && c.deleted.From == c.before.To {
		return c.twin.scopeAround(c.at - 1)
	}
	return c.twin.scopeAround(c.at)
}

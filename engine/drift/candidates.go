package drift

import (
	"iter"

	"github.com/kindred-diff/kindred/engine/internal/code"
)

// A candidate is a place where an edit fits. It is a twin unless a rule dismisses it.
type candidate struct {
	*edit
	twin *region
	at   int32 // The twin's token that stands for the first deleted one, or that an insertion would go before.
}

// candidatesIn yields the places in a region where the edit fits.
func (e *edit) candidatesIn(r *region) iter.Seq[candidate] {
	return func(yield func(candidate) bool) {
		for at := r.within.From; at+e.deleted.Len() <= r.within.To; at++ {
			c := candidate{e, r, at}
			if c.fits() && !yield(c) {
				return
			}
		}
	}
}

// hasTooManyCandidates is a cheap sign of an idiom.
func (e *edit) hasTooManyCandidates() bool {
	count := 0
	for _, regions := range e.site.regions {
		for i := range regions {
			for range e.candidatesIn(&regions[i]) {
				count++
			}
			if count > maxCandidates {
				return true
			}
		}
	}
	return false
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

// counterpart returns the twin's tokens that stand, one for one, for old tokens around the edit.
func (c candidate) counterpart(old code.Span) code.Span {
	shift := c.at - c.deleted.From
	return code.Span{From: old.From + shift, To: old.To + shift}
}

func (c candidate) fits() bool {
	anchored := c.anchored()
	theirs := c.counterpart(anchored)
	if theirs.From < 0 || theirs.To > c.twin.All().To {
		return false
	}
	for k := range anchored.Len() {
		if pairScore(&c.old.Tokens[anchored.From+k], &c.twin.Tokens[theirs.From+k]) == 0 {
			return false
		}
	}
	for k, own := range c.deletedTokens() { // A literal that the edit drops has to be the very same.
		if own.Hash != c.twin.Tokens[int(c.at)+k].Hash && !own.IsWord() && !holds(c.insertedTokens(), own) {
			return false
		}
	}
	return !c.addsLines() || c.twin.StartsLine(c.at)
}

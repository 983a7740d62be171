package match

import (
	"maps"
	"path"
	"path/filepath"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
)

// A Candidate is a place where an edit fits. It is a twin unless a rule dismisses it.
type Candidate struct {
	*edit.Edit
	Twin *syntax.File
	At   int32 // The twin's token that stands for the first deleted one, or that an insertion would go before.
}

// candidatesInFile are those of one edit.
type candidatesInFile struct {
	path   string
	list   []Candidate
	unlike int // In place of the list, if the file was only screened.
}

// candidates returns the places where the edit fits, by file in the order of their paths. It gives up if they are so
// many that the edit is plainly in an idiom.
func candidates(e *edit.Edit, regions map[string][]Region) (byFile []candidatesInFile, ok bool) {
	count := 0
	if len(regions) > tuned.MaxCandidates {
		return nil, false
	}
	for _, path := range slices.Sorted(maps.Keys(regions)) {
		first := regions[path][0]
		inFile := candidatesInFile{path: path, unlike: first.unlike[e]}
		if first.File != nil {
			inFile.list = appendCandidates(nil, e, first.File, regions[path])
		}
		if count += len(inFile.list) + inFile.unlike; count > tuned.MaxCandidates {
			return nil, false
		}
		byFile = append(byFile, inFile)
	}
	return byFile, true
}

// appendCandidates appends those in some regions of one file. It stops soon after they are too many.
func appendCandidates(list []Candidate, e *edit.Edit, file *syntax.File, regions []Region) []Candidate {
	for _, r := range regions {
		for at := r.Within.From; at+e.Deleted.Len() <= r.Within.To && len(list) <= tuned.MaxCandidates; at++ {
			if c := (Candidate{e, file, at}); c.fits() {
				list = append(list, c)
			}
		}
	}
	return list
}

// TheirAnchored returns the twin's tokens at the edit, as far as it has any.
func (c Candidate) TheirAnchored() code.Span {
	return c.Twin.Widened(c.Counterpart(c.Anchored()), 0)
}

// IsInSameFile reports whether the twin is in the edited file.
func (c Candidate) IsInSameFile() bool { return c.Twin.Path == c.New.Path }

// IsInSameFolder reports whether the twin's file lies beside the edited one, or is that.
func (c Candidate) IsInSameFolder() bool {
	return path.Dir(filepath.ToSlash(c.Twin.Path)) == path.Dir(filepath.ToSlash(c.New.Path))
}

// InTwin returns the twin's token that stands for an old one near the edit.
func (c Candidate) InTwin(old int32) int32 { return old + c.At - c.Deleted.From }

// Counterpart returns the twin's tokens that stand, one for one, for old tokens around the edit.
func (c Candidate) Counterpart(old code.Span) code.Span {
	return syntax.Range(c.InTwin(old.From), c.InTwin(old.To))
}

// CanPair reports whether the twin's tokens can stand, one for one, for some old tokens around the edit.
func (c Candidate) CanPair(old code.Span) bool {
	theirs := c.Counterpart(old)
	if theirs.From < 0 || theirs.To > c.Twin.All().To {
		return false
	}
	for k := range old.Len() {
		if pairScore(&c.Old.Tokens[old.From+k], &c.Twin.Tokens[theirs.From+k]) == 0 {
			return false
		}
	}
	return true
}

// followsOneSide reports whether added lines have the same neighbour at the twin above or below them, word for word.
func (c Candidate) followsOneSide() bool {
	at, around := c.Deleted.From, c.Surroundings
	above, below := syntax.Range(at-tuned.TellingLine, at), syntax.Range(at, at+tuned.TellingLine)
	isInside := 0 < c.At && c.At < c.Twin.All().To
	followsAbove := above.From >= around.From && c.hasSameTokens(above)
	return isInside && (followsAbove || below.To <= around.To && c.hasSameTokens(below))
}

func (c Candidate) fits() bool {
	anchored := c.Anchored()
	if c.AddsLines() {
		return (c.CanPair(anchored) || c.followsOneSide()) && c.Twin.StartsLine(c.At)
	}
	if !c.CanPair(anchored) {
		return false
	}
	for k, own := range c.DeletedTokens() { // A literal that the edit drops has to be the very same.
		if own.Hash != c.Twin.Tokens[int(c.At)+k].Hash && !own.IsWord() && !c.Inserts(own) {
			return false
		}
	}
	return c.endsAlike(anchored.From, anchored.From-1) && c.endsAlike(anchored.To, anchored.To) && c.indentsAlike()
}

// endsAlike reports whether the twin's statement ends where the edited lines do, at the gap before an old token. The
// twin may wrap its lines otherwise, if it goes on with the same token outside.
func (c Candidate) endsAlike(gap, outside int32) bool {
	if !c.Old.StartsLine(gap) || c.Twin.StartsLine(c.InTwin(gap)) {
		return true
	}
	isInList := c.Old.Opener(gap) == '(' || c.Old.Opener(gap) == '['
	return outside >= 0 && outside < c.Old.All().To && c.CanPair(syntax.Range(outside, outside+1)) &&
		(isInList || !c.Old.Tokens[outside].IsWord())
}

// HasSameLines reports whether the twin has the edited lines word for word.
func (c Candidate) HasSameLines() bool {
	return c.OldLines.Len() > 0 && c.hasSameTokens(c.OldLines)
}

func (c Candidate) hasSameTokens(old code.Span) bool {
	return c.CanPair(old) && syntax.SameTexts(c.Old.Slice(old), c.Twin.Slice(c.Counterpart(old)))
}

// indentsAlike reports whether the twin's statements lie in their blocks as the deleted ones did.
func (c Candidate) indentsAlike() bool {
	first := c.Deleted.From + 1
	if c.OnlyIndents() {
		first = c.Deleted.From
	}
	for i := first; i < c.Deleted.To; i++ {
		if c.Old.Step(i) != c.Twin.Step(c.InTwin(i)) {
			return false
		}
	}
	return true
}

// scope returns the twin's function.
func (c Candidate) scope() syntax.Scope {
	if c.AddsLines() && c.Deleted.From == c.Before.To {
		return c.Twin.ScopeAround(c.At - 1)
	}
	return c.Twin.ScopeAround(c.At)
}

package match

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// Options are drift.Options.
type Options struct {
	Threshold float64
	MaxTwins  int
	NoSketch  bool
	Languages *token.Mapping
	Roots     string
}

// A Round is what is known of the whole change.
type Round struct {
	Options Options
	Change  *edit.Set
	Regions Regions
}

func (r *Round) belowRoot(name string) string {
	for _, root := range filepath.SplitList(r.Options.Roots) {
		name = strings.TrimPrefix(name, root)
	}
	return filepath.ToSlash(name)
}

// A Finder turns the regions of one update after another into twins and matches. It serves one goroutine.
type Finder struct {
	Round     *Round
	Dismissed rule.Tally
	aligner   aligner
}

// A Miss is a candidate that no twin rule dismissed.
type Miss struct {
	Candidate
	evidence
	place  place.Place
	extent code.Span // What the alignment reached.
}

// Twins returns those of all the edits of an update, the most similar first.
func (f *Finder) Twins(u *edit.Update) []*Miss {
	var twins []*Miss
	for _, e := range u.Parts {
		twins = append(twins, f.twinsOf(e)...)
	}
	slices.SortFunc(twins, mostSimilarFirst)
	return twins
}

func mostSimilarFirst(a, b *Miss) int {
	byPlace := cmp.Or(int(a.Deleted.From-b.Deleted.From), place.Compare(a.place, b.place), int(a.At-b.At))
	return cmp.Or(cmp.Compare(b.Similarity, a.Similarity), byPlace)
}

// twinsOf returns those of an edit, unless they make an idiom.
func (f *Finder) twinsOf(e *edit.Edit) []*Miss {
	byFile, ok := candidates(e, f.Round.Regions[e])
	if !ok {
		f.Dismissed[InIdiom]++
		return nil
	}
	for _, regions := range f.Round.Regions[e] {
		if regions[len(regions)-1].isCutShort && e.IsCode() {
			f.Dismissed[CutShort]++
			break
		}
	}
	var twins []*Miss
	for _, inFile := range byFile {
		if inFile.unlike > 0 {
			f.Dismissed[unlike.Rule] += inFile.unlike
		}
		found := f.twinsAmong(inFile.list, f.Round.Change.Revisions[inFile.path], f.Dismissed)
		twins = append(twins, bestForEachCopy(found)...)
		if len(twins) > max(tuned.MaxTwinsWeighed, tuned.HintedIdiom*f.Round.Options.MaxTwins) {
			f.Dismissed[InIdiom]++
			return nil
		}
	}
	slices.SortFunc(twins, mostSimilarFirst)
	f.markIdiom(twins)
	if len(twins) <= tuned.HintedIdiom*f.Round.Options.MaxTwins {
		return twins
	}
	twins = slices.DeleteFunc(twins, func(t *Miss) bool { return t.IsInIdiom })
	if len(twins) == 0 {
		f.Dismissed[InIdiom]++
	}
	return twins
}

// markIdiom marks twins that are too many, but for copies of the whole function and those much nearer than the rest.
func (f *Finder) markIdiom(twins []*Miss) {
	most := f.Round.Options.MaxTwins
	others := slices.DeleteFunc(slices.Clone(twins), func(t *Miss) bool {
		return most >= tuned.LeastTwinsForCopies && t.copiesFunction()
	})
	for _, t := range others {
		t.IsInIdiom = len(others) > most && t.Similarity <= others[most].Similarity+tuned.IdiomMargin
	}
}

// copiesFunction reports whether the twin's function is the edited one, but for its name and its variables.
func (c Candidate) copiesFunction() bool {
	own, theirs := c.Before, c.scope()
	if own.Function == nil || theirs.Function == nil || own.Len() != theirs.Len() || own.Len() < tuned.LeastCopyTokens {
		return false
	}
	for k := range own.Len() {
		differs := c.Old.Tokens[own.From+k].Symbol() != c.Twin.Tokens[theirs.From+k].Symbol()
		if differs && !c.Old.NamesFunction(own.From+k) {
			return false
		}
	}
	return true
}

func (f *Finder) weighed(c Candidate) comparison {
	v := comparison{Candidate: c, aligner: &f.aligner, threshold: f.Round.Options.Threshold}
	v.weigh()
	return v
}

// twinsAmong takes the candidates of one file, and how the change has revised that.
func (f *Finder) twinsAmong(candidates []Candidate, revised *edit.Revision, dismissed rule.Tally) []*Miss {
	var twins []*Miss
	for _, c := range candidates {
		if c.isEditedToo(revised) {
			dismissed[EditedToo]++
			continue
		}
		v := f.weighed(c)
		if reason := rule.First(Rules, &v); reason != nil {
			dismissed[reason]++
			continue
		}
		twins = append(twins, &Miss{c, v.evidence, c.TwinPlace(), v.reached()})
	}
	return twins
}

// bestForEachCopy keeps, of the twins in one file that rest on mostly the same tokens, the most similar: an edit has
// one counterpart in each copy.
func bestForEachCopy(twins []*Miss) []*Miss {
	slices.SortFunc(twins, mostSimilarFirst)
	var kept []*Miss
	for _, t := range twins {
		isRival := func(better *Miss) bool {
			isOutdone := better.Similarity > t.Similarity || t.AddsLines()
			return place.Overlap(t.place, better.place) || t.extent.Coincides(better.extent) && isOutdone
		}
		if !slices.ContainsFunc(kept, isRival) {
			kept = append(kept, t)
		}
	}
	return kept
}

package drift

import (
	"cmp"
	"maps"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/place"
)

// levelRules know the twins that are not worth a warning. Those still count towards an idiom.
var levelRules = []twinRule{
	{rule{"weak-evidence", "too little besides its shape speaks for it"}, func(v *evidence) bool { return v.similarity < v.requiredSimilarity() }},
	{rule{"twin-silenced", "it is marked kindred:ignore"}, func(v *evidence) bool { return v.twin.IsSilenced(v.twinPlace()) }},
}

var inIdiom = rule{"idiom", "it has more twins than max-twins"}

// requiredSimilarity is the threshold, raised where little else speaks for a twin.
func (v *evidence) requiredSimilarity() float64 {
	fewNames := float64(max(enoughNames-v.agreeing, 0)) / enoughNames
	mismatch := float64(v.mismatched) / float64(max(v.agreeing+v.mismatched, 1))
	if v.guesses {
		mismatch = min(mismatch+guessShare, 1)
	}
	bulk := min(float64(max(v.inserted.Len()-fixTokens, 0))/(featureTokens-fixTokens), 1)
	// The conversions keep the compiler from fusing operations, which rounds otherwise on some processors.
	required := v.threshold + float64(fewNamesCost*fewNames) + float64(mismatchCost*mismatch) + float64(bulkCost*bulk)
	return min(required, highestRequired)
}

// A twin is a candidate that no twin rule dismissed.
type twin struct {
	Finding
	reached     code.Span
	dismissedBy *rule // A level rule, or nil.
}

// A judge turns the regions of one edit after another into findings. It serves one goroutine.
type judge struct {
	aligner
	options   Options
	revisions map[string]*revision
	dismissed tally
}

func (j *judge) findings(e *edit) []Finding {
	twins, ok := j.twinsOf(e)
	if !ok {
		j.dismissed[&inIdiom]++
		return nil
	}
	if len(twins) > j.options.MaxTwins {
		bar := twins[j.options.MaxTwins].Similarity
		twins = slices.DeleteFunc(twins, func(t twin) bool { return bar >= t.Similarity-idiomMargin })
		if len(twins) == 0 {
			j.dismissed[&inIdiom]++
		}
	}
	var findings []Finding
	for _, t := range twins {
		if t.dismissedBy != nil {
			j.dismissed[t.dismissedBy]++
		} else {
			findings = append(findings, t.Finding)
		}
	}
	return findings
}

// twinsOf returns the twins, the most similar first. It gives up once there are so many that none can stand out.
func (j *judge) twinsOf(e *edit) (twins []twin, ok bool) {
	if e.hasTooManyCandidates() {
		return nil, false
	}
	exact := 0
	for _, path := range slices.Sorted(maps.Keys(e.site.regions)) {
		var inFile []twin
		for i := range e.site.regions[path] {
			inFile = append(inFile, j.twinsIn(e, &e.site.regions[path][i])...)
		}
		for _, t := range bestForEachPlace(inFile) {
			twins = append(twins, t)
			if t.Similarity >= 1-idiomMargin {
				exact++
			}
		}
		if exact > j.options.MaxTwins {
			return nil, false
		}
	}
	return bestForEachPlace(twins), true
}

func (j *judge) twinsIn(e *edit, r *region) []twin {
	var twins []twin
	for c := range e.candidatesIn(r) {
		v := evidence{candidate: c, aligner: &j.aligner, revised: j.revisions[r.Path], threshold: j.options.Threshold}
		v.weigh()
		if reason := v.dismissedBy(twinRules); reason != nil {
			j.dismissed[reason]++
			continue
		}
		finding := Finding{
			Changed: e.changed(), Twin: v.twinPlace(), Similarity: v.similarity, Fix: v.fix(),
			Before: e.old.Src[e.raw.Old.Start:e.raw.Old.End], After: e.new.Src[e.raw.New.Start:e.raw.New.End],
		}
		twins = append(twins, twin{finding, v.reached(), v.dismissedBy(levelRules)})
	}
	// An edit has one counterpart in each copy: of those that rest on mostly the same tokens, the best.
	return slices.DeleteFunc(slices.Clone(twins), func(t twin) bool {
		return slices.ContainsFunc(twins, func(other twin) bool { return other.Similarity > t.Similarity && t.reached.Coincides(other.reached) })
	})
}

// bestForEachPlace keeps the most similar of those whose twins overlap, and puts the most similar first.
func bestForEachPlace[F interface{ finding() Finding }](list []F) []F {
	slices.SortFunc(list, func(x, y F) int {
		a, b := x.finding(), y.finding()
		return cmp.Or(cmp.Compare(b.Similarity, a.Similarity), inOrder(a, b))
	})
	taken := map[string][]Place{}
	return slices.DeleteFunc(list, func(f F) bool {
		own := f.finding().Twin
		if slices.ContainsFunc(taken[own.Path], func(better Place) bool { return place.Overlap(own, better) }) {
			return true
		}
		taken[own.Path] = append(taken[own.Path], own)
		return false
	})
}

func (f Finding) finding() Finding {
	return f
}

func inOrder(a, b Finding) int {
	return cmp.Or(place.Compare(a.Changed, b.Changed), place.Compare(a.Twin, b.Twin))
}

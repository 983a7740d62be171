package drift

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/token"
)

var (
	inIdiom      = &rule{"idiom", "it has far more twins than max-twins"}
	twinSilenced = &rule{"twin-silenced", "it is marked kindred:ignore"}
)

// A round is what is known of the whole change.
type round struct {
	options   Options
	revisions map[string]*revision
	shapes    map[uint64][]*edit
	editCount int
}

// isTestFile goes by the path below the root.
func (r *round) isTestFile(name string) bool {
	for _, root := range filepath.SplitList(r.options.Roots) {
		name = strings.TrimPrefix(name, root)
	}
	return token.IsTestFile(filepath.ToSlash(name))
}

// A judge turns the regions of one update after another into findings. It serves one goroutine.
type judge struct {
	round
	aligner
	dismissed   tally
	sparesHints bool // They get no fix.
}

// A missed place is a candidate that no twin rule dismissed.
type missed struct {
	evidence
	place     Place
	extent    code.Span // What the alignment reached.
	rivals    int       // The other twins of its edit.
	isInIdiom bool
}

// findings returns one for each copy that the update has missed.
func (j *judge) findings(u *update) []Finding {
	var twins []*missed
	for _, e := range u.parts {
		if e.dismissed == nil {
			twins = append(twins, j.twinsOf(e)...)
		}
	}
	slices.SortFunc(twins, mostSimilarFirst)
	var findings []Finding
	for len(twins) > 0 {
		m := j.newMatch(twins[0])
		m.chooseLead(twins)
		twins = slices.DeleteFunc(twins[1:], m.takesIn)
		if slices.ContainsFunc(m.carried, func(c candidate) bool { return c.twin.IsSilenced(c.twinPlace()) }) {
			j.dismissed[twinSilenced]++
			continue
		}
		finding, heldBackBy := m.finding()
		if heldBackBy != nil {
			j.dismissed[heldBackBy]++
		}
		if heldBackBy != implausible {
			findings = append(findings, finding)
		}
	}
	return findings
}

func mostSimilarFirst(a, b *missed) int {
	return cmp.Or(cmp.Compare(b.similarity, a.similarity), int(a.deleted.From-b.deleted.From), place.Compare(a.place, b.place), int(a.at-b.at))
}

// twinsOf returns those of an edit, unless they make an idiom.
func (j *judge) twinsOf(e *edit) []*missed {
	byFile, ok := e.candidates()
	if !ok {
		j.dismissed[inIdiom]++
		return nil
	}
	var twins []*missed
	for _, inFile := range byFile {
		twins = append(twins, bestForEachCopy(j.twinsAmong(inFile))...)
		if len(twins) > max(maxTwinsWeighed, hintedIdiom*j.options.MaxTwins) {
			j.dismissed[inIdiom]++
			return nil
		}
	}
	slices.SortFunc(twins, mostSimilarFirst)
	j.markIdiom(twins)
	if len(twins) <= hintedIdiom*j.options.MaxTwins {
		return twins
	}
	twins = slices.DeleteFunc(twins, func(t *missed) bool { return t.isInIdiom })
	if len(twins) == 0 {
		j.dismissed[inIdiom]++
	}
	return twins
}

// markIdiom marks twins that are too many. It spares copies of the whole function, and those much nearer than the rest.
func (j *judge) markIdiom(twins []*missed) {
	others := slices.DeleteFunc(slices.Clone(twins), func(t *missed) bool {
		return j.options.MaxTwins >= leastTwinsForCopies && t.copiesFunction()
	})
	for _, t := range others {
		t.rivals = len(others) - 1
		t.isInIdiom = len(others) > j.options.MaxTwins && t.similarity <= others[j.options.MaxTwins].similarity+idiomMargin
	}
}

// copiesFunction reports whether the twin's function is the edited one, but for its name and its variables.
func (c candidate) copiesFunction() bool {
	own, theirs := c.before, c.scope()
	if own.function == nil || theirs.function == nil || own.Len() != theirs.Len() || own.Len() < leastCopyTokens {
		return false
	}
	for k := range own.Len() {
		if c.old.Tokens[own.From+k].Symbol() != c.twin.Tokens[theirs.From+k].Symbol() && !c.old.namesFunction(own.From+k) {
			return false
		}
	}
	return true
}

func (j *judge) weighed(c candidate) evidence {
	v := evidence{candidate: c, aligner: &j.aligner, revised: j.revisions[c.twin.Path], threshold: j.options.Threshold}
	v.weigh()
	return v
}

func (j *judge) twinsAmong(candidates []candidate) []*missed {
	var twins []*missed
	for _, c := range candidates {
		v := j.weighed(c)
		if reason := v.firstRule(); reason != nil {
			j.dismissed[reason]++
			continue
		}
		twins = append(twins, &missed{evidence: v, place: v.twinPlace(), extent: v.reached()})
	}
	return twins
}

// bestForEachCopy keeps, of the twins in one file that rest on mostly the same tokens, the most similar: an edit has
// one counterpart in each copy.
func bestForEachCopy(twins []*missed) []*missed {
	slices.SortFunc(twins, mostSimilarFirst)
	var kept []*missed
	for _, t := range twins {
		isRival := func(better *missed) bool {
			return place.Overlap(t.place, better.place) || t.extent.Coincides(better.extent) && (better.similarity > t.similarity || t.addsLines())
		}
		if !slices.ContainsFunc(kept, isRival) {
			kept = append(kept, t)
		}
	}
	return kept
}

// inFinalOrder keeps the best of the findings whose twins overlap, and sorts them by place.
func inFinalOrder(findings []Finding) []Finding {
	inOrder := func(a, b Finding) int {
		return cmp.Or(place.Compare(a.Changed, b.Changed), place.Compare(a.Twin, b.Twin))
	}
	slices.SortFunc(findings, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(b.Level, a.Level), cmp.Compare(b.Score, a.Score), inOrder(a, b))
	})
	taken := map[string][]Place{}
	findings = slices.DeleteFunc(findings, func(f Finding) bool {
		for _, e := range f.Edits {
			if slices.ContainsFunc(taken[e.Twin.Path], func(better Place) bool { return place.Overlap(e.Twin, better) }) {
				return true
			}
		}
		for _, e := range f.Edits {
			taken[e.Twin.Path] = append(taken[e.Twin.Path], e.Twin)
		}
		return false
	})
	slices.SortFunc(findings, inOrder)
	tellApart(findings)
	return findings
}

// tellApart numbers the fingerprints of findings that are alike in all but their lines.
func tellApart(findings []Finding) {
	type identity struct {
		changed, twin string
		fingerprint   uint64
	}
	seen := map[identity]uint64{}
	for i := range findings {
		f := &findings[i]
		id := identity{f.Changed.Path, f.Twin.Path, f.Fingerprint}
		f.Fingerprint += seen[id]
		seen[id]++
	}
}

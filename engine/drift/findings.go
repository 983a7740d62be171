package drift

import (
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/level"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/token"
)

func findingsOf(verdicts []level.Verdict) []Finding {
	var findings []Finding
	for _, v := range verdicts {
		m := v.Match
		f := Finding{Edit: asEdit(m.Candidate), Similarity: m.Evidence.Similarity, Fingerprint: fingerprint(m)}
		f.Reasons, f.Score, f.WhyNoFix = v.Reasons, v.Score, v.WhyNoFix
		if v.HeldBackBy == nil {
			f.Level = Warning
		}
		for _, c := range m.Carried {
			f.Edits = append(f.Edits, asEdit(c))
		}
		for _, feature := range v.Features {
			f.Features = append(f.Features, Feature(feature))
		}
		for _, hunk := range v.Fixes {
			f.Fixes = append(f.Fixes, Fix(hunk))
		}
		findings = append(findings, f)
	}
	return inFinalOrder(findings)
}

func asEdit(c match.Candidate) Edit {
	before, after := c.Old.Src[c.Raw.Old.Start:c.Raw.Old.End], c.New.Src[c.Raw.New.Start:c.Raw.New.End]
	return Edit{c.Changed(), c.TwinPlace(), before, after}
}

// fingerprint hashes the carried edits, the two functions' names, and the twin's tokens at each edit. Users store it,
// so it must stay as it is.
func fingerprint(m *match.Match) uint64 {
	hashes := []uint32{token.Hash(m.After.Name()), token.Hash(m.Theirs.Name())}
	for _, c := range m.Carried {
		theirs := c.Twin.Slice(c.TheirAnchored())
		for _, tokens := range [...][]token.Token{c.DeletedTokens(), c.InsertedTokens(), theirs} {
			for _, t := range tokens {
				hashes = append(hashes, t.Hash)
			}
			hashes = append(hashes, 0)
		}
	}
	return code.Fingerprint(hashes)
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
			overlaps := func(better Place) bool { return place.Overlap(e.Twin, better) }
			if slices.ContainsFunc(taken[e.Twin.Path], overlaps) {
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

package drift

import (
	"fmt"
	"math"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

var (
	fitsBadly    = &rule{"no-fit", "the edit does not fit there as it is, and the functions differ"}
	weakEvidence = &rule{"weak-evidence", "too little speaks for it"}
	implausible  = &rule{"implausible", "next to nothing besides its shape speaks for it"}
)

// chooseLead lets the carried edit with the highest score speak for the match.
func (m *match) chooseLead(twins []*missed) {
	if len(m.carried) == 1 {
		return
	}
	best, bestScore := m.missed, 0.0
	for _, t := range twins {
		if !slices.ContainsFunc(m.carried, func(c candidate) bool { return c.edit == t.edit && c.at == t.at && c.twin.Path == t.twin.Path }) {
			continue
		}
		m.missed = t
		if s := score(m.features(m.readSigns())); s > bestScore {
			best, bestScore = t, s
		}
	}
	m.missed = best
}

// finding weighs a match. It also returns the rule that keeps it from being a warning, if any.
func (m *match) finding() (Finding, *rule) {
	f := Finding{Edit: m.asEdit(), Similarity: m.similarity, Fingerprint: m.fingerprint()}
	for _, c := range m.carried {
		f.Edits = append(f.Edits, c.asEdit())
	}
	s := m.readSigns()
	f.Features = m.features(s)
	f.Score = score(f.Features)
	if f.Score < hintScore {
		return Finding{}, implausible
	}
	f.Reasons = m.reasons(s)
	heldBackBy := m.senseRule()
	if heldBackBy == nil && f.Score >= warningScore || !m.judge.sparesHints {
		f.Fixes, f.WhyNoFix = m.fix()
	}
	if heldBackBy == nil && f.WhyNoFix != "" && m.whole.similarity < alikeFunctions {
		heldBackBy = fitsBadly
	}
	if heldBackBy != nil {
		f.Features = nil
	} else if f.Score < warningScore {
		heldBackBy = weakEvidence
	}
	if heldBackBy == nil {
		f.Level = Warning
	} else {
		f.Reasons = append(f.Reasons, "but "+heldBackBy.reason)
	}
	return f, heldBackBy
}

func (c candidate) asEdit() Edit {
	return Edit{c.changed(), c.twinPlace(), c.old.Src[c.raw.Old.Start:c.raw.Old.End], c.new.Src[c.raw.New.Start:c.raw.New.End]}
}

// score is a logistic model's. It is rounded, so that a last bit that differs between processors decides nothing.
func score(features []Feature) float64 {
	sum := bias
	for _, f := range features {
		sum += float64(weights[f.Name] * f.Value)
	}
	const steps = 1e4
	return math.Round(steps/(1+math.Exp(-sum))) / steps
}

// fingerprint hashes the carried edits, the two functions' names, and the twin's tokens at each edit. Users store it,
// so it must stay as it is.
func (m *match) fingerprint() uint64 {
	hashes := []uint32{token.Hash(m.after.name()), token.Hash(m.theirs.name())}
	for _, c := range m.carried {
		for _, tokens := range [...][]token.Token{c.deletedTokens(), c.insertedTokens(), c.twin.Slice(c.theirAnchored())} {
			for _, t := range tokens {
				hashes = append(hashes, t.Hash)
			}
			hashes = append(hashes, 0)
		}
	}
	return code.Fingerprint(hashes)
}

// reasons says in plain words what speaks for a match, the weightiest first.
func (m *match) reasons(s signs) []string {
	var reasons []string
	add := func(holds bool, format string, args ...any) {
		if holds {
			reasons = append(reasons, fmt.Sprintf(format, args...))
		}
	}
	isWhole := m.before.function != nil && m.theirs.function != nil && !m.isInSameFunction() && m.whole.similarity >= alikeFunctions
	add(isWhole, "the two functions were %s alike", percent(m.whole.similarity))
	add(min(s.above, s.below) == 1, "the %d lines above and below are the same word for word", literalLines)
	if better := max(s.above, s.below); min(s.above, s.below) < 1 && better >= tellingAgreement {
		where := [...]string{"above", "below"}[slices.Index([]float64{s.above, s.below}, better)]
		add(better == 1, "the %d lines %s are the same word for word", literalLines, where)
		add(better < 1, "%s of the words on the %d lines %s are the same", percent(better), literalLines, where)
	}
	add(len(reasons) == 0, "the code around it has %s the same shape", percent(m.similarity))
	add(s.sameLines, "the twin has the very text that was replaced")
	mended := m.countMended()
	add(mended == 1, "another copy got the same edit")
	add(mended > 1, "%d other copies got the same edit", mended)
	add(m.isNewCopy(), "this change added the twin, with the old text")
	return reasons
}

// percent never rounds up to the whole.
func percent(share float64) string {
	return fmt.Sprintf("%d%%", int(100*share))
}

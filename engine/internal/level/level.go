// Package level tells the matches that are warnings from those that are hints, and has their fixes made.
package level

import (
	"fmt"
	"math"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/fix"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/workers"
)

// The rules that are in no table.
var (
	TwinSilenced = &rule.Rule{Name: "twin-silenced", Reason: "it is marked kindred:ignore"}
	FitsBadly    = &rule.Rule{Name: "no-fit", Reason: "the edit does not fit there as it is, and the functions differ"}
	WeakEvidence = &rule.Rule{Name: "weak-evidence", Reason: "too little speaks for it"}
	Implausible  = &rule.Rule{Name: "implausible", Reason: "next to nothing besides its shape speaks for it"}
)

// A Verdict is a match that is worth a warning or a hint. drift.Finding describes the fields.
type Verdict struct {
	Match      *match.Match
	HeldBackBy *rule.Rule // Nil for a warning.
	Score      float64
	Features   []feature
	Reasons    []string
	Fixes      []fix.Hunk
	WhyNoFix   string
}

// Judge returns a verdict for each copy that an update has missed, and counts the rules that applied.
func Judge(r *match.Round, fixHints bool) ([]Verdict, rule.Tally) {
	byUpdate := make([][]Verdict, len(r.Change.Updates))
	finders := workers.EachWith(len(byUpdate), func(f *match.Finder, i int) {
		if f.Round == nil {
			f.Round, f.Dismissed = r, rule.Tally{}
		}
		byUpdate[i] = judgeUpdate(f, r.Change.Updates[i], fixHints)
	})
	dismissed := rule.Tally{}
	for i := range finders {
		dismissed.Add(finders[i].Dismissed)
	}
	return slices.Concat(byUpdate...), dismissed
}

func judgeUpdate(f *match.Finder, u *edit.Update, fixHints bool) []Verdict {
	var verdicts []Verdict
	for twins := f.Twins(u); len(twins) > 0; {
		m := f.Match(twins[0])
		names := fix.CheckNames(m)
		m = strongest(m, twins, names.Fault.Kind, f.Round)
		twins = slices.DeleteFunc(twins[1:], m.TakesIn)
		if slices.ContainsFunc(m.Carried, func(c match.Candidate) bool { return c.Twin.IsSilenced(c.TwinPlace()) }) {
			f.Dismissed[TwinSilenced]++
			continue
		}
		v := weigh(m, names, f.Round, fixHints)
		if v.HeldBackBy != nil {
			f.Dismissed[v.HeldBackBy]++
		}
		if v.HeldBackBy != Implausible {
			verdicts = append(verdicts, v)
		}
	}
	return verdicts
}

// strongest lets the carried edit with the highest score speak for a match.
func strongest(m *match.Match, twins []*match.Miss, fault fix.FaultKind, r *match.Round) *match.Match {
	if len(m.Carried) == 1 {
		return m
	}
	best, bestScore := m, 0.0
	for _, t := range twins {
		if other, ok := m.Through(t); ok {
			if s := score(features(other, readSigns(other), fault, r)); s > bestScore {
				best, bestScore = other, s
			}
		}
	}
	return best
}

func weigh(m *match.Match, names *fix.Names, r *match.Round, fixHints bool) Verdict {
	s := readSigns(m)
	v := Verdict{Match: m, Features: features(m, s, names.Fault.Kind, r)}
	v.Score = score(v.Features)
	if v.Score < tuned.HintScore {
		return Verdict{HeldBackBy: Implausible}
	}
	v.Reasons = reasons(m, s, r.Change)
	v.HeldBackBy = rule.First(Rules, subject{m, names.Fault.Kind})
	if mayWarn := v.HeldBackBy == nil && v.Score >= warningScore; mayWarn || fixHints {
		v.Fixes, v.WhyNoFix = fix.Make(m, names)
	}
	if v.HeldBackBy == nil && v.WhyNoFix != "" && m.Whole.Similarity < tuned.AlikeFunctions {
		v.HeldBackBy = FitsBadly
	}
	if v.HeldBackBy != nil {
		v.Features = nil
	} else if v.Score < warningScore {
		v.HeldBackBy = WeakEvidence
	}
	if v.HeldBackBy != nil {
		v.Reasons = append(v.Reasons, "but "+v.HeldBackBy.Reason)
	}
	return v
}

// score is a logistic model's. It is rounded, so that a last bit that differs between processors decides nothing.
func score(features []feature) float64 {
	sum := bias
	for _, f := range features {
		sum += float64(weights[f.Name] * f.Value)
	}
	const steps = 1e4
	return math.Round(steps/(1+math.Exp(-sum))) / steps
}

// reasons says in plain words what speaks for a match, the weightiest first.
func reasons(m *match.Match, s signs, change *edit.Set) []string {
	var reasons []string
	add := func(holds bool, format string, args ...any) {
		if holds {
			reasons = append(reasons, fmt.Sprintf(format, args...))
		}
	}
	areTwo := m.Before.Function != nil && m.Theirs.Function != nil && !m.IsInSameFunction()
	isWhole := areTwo && m.Whole.Similarity >= tuned.AlikeFunctions
	add(isWhole, "the two functions were %s alike", percent(m.Whole.Similarity))
	add(min(s.above, s.below) == 1, "the %d lines above and below are the same word for word", tuned.LiteralLines)
	if better := max(s.above, s.below); min(s.above, s.below) < 1 && better >= tuned.TellingAgreement {
		where := [...]string{"above", "below"}[slices.Index([]float64{s.above, s.below}, better)]
		add(better == 1, "the %d lines %s are the same word for word", tuned.LiteralLines, where)
		add(better < 1, "%s of the words on the %d lines %s are the same", percent(better), tuned.LiteralLines, where)
	}
	add(len(reasons) == 0, "the code around it has %s the same shape", percent(m.Evidence.Similarity))
	add(s.sameLines, "the twin has the very text that was replaced")
	mended := countMended(m, change)
	add(mended == 1, "another copy got the same edit")
	add(mended > 1, "%d other copies got the same edit", mended)
	add(m.IsNewCopy(m.Revised), "this change added the twin, with the old text")
	return reasons
}

// percent never rounds up to the whole.
func percent(share float64) string {
	return fmt.Sprintf("%d%%", int(100*share))
}

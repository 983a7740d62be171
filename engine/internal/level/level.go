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
	rulings := make([]ruling, len(r.Change.Updates))
	workers.EachWith(len(rulings), func(f *match.Finder, i int) {
		f.Round = r
		rulings[i] = rulingOn(f, r.Change.Updates[i], fixHints)
	})
	return sum(rulings)
}

// A ruling is what came of one update.
type ruling struct {
	verdicts  []Verdict
	dismissed rule.Tally
}

func rulingOn(f *match.Finder, u *edit.Update, fixHints bool) ruling {
	f.Dismissed = rule.Tally{}
	return ruling{judgeUpdate(f, u, fixHints), f.Dismissed}
}

func sum(rulings []ruling) (verdicts []Verdict, dismissed rule.Tally) {
	dismissed = rule.Tally{}
	for _, r := range rulings {
		verdicts = append(verdicts, r.verdicts...)
		dismissed.Add(r.dismissed)
	}
	return verdicts, dismissed
}

func judgeUpdate(f *match.Finder, u *edit.Update, fixHints bool) []Verdict {
	var verdicts []Verdict
	for twins := f.Twins(u); len(twins) > 0; {
		m := f.Match(twins[0])
		twins = slices.DeleteFunc(twins[1:], m.TakesIn)
		if m.Any(func(c match.Candidate) bool { return c.Twin.IsSilenced(c.TwinPlace()) }) {
			f.Dismissed[TwinSilenced]++
			continue
		}
		v := weigh(m, fixHints)
		if v.HeldBackBy != nil {
			f.Dismissed[v.HeldBackBy]++
		}
		if v.HeldBackBy != Implausible {
			verdicts = append(verdicts, v)
		}
	}
	return verdicts
}

func weigh(m *match.Match, fixHints bool) Verdict {
	names := fix.CheckNames(m)
	s := newSubject(m, names.Fault.Kind)
	v := Verdict{Match: m, Features: s.features()}
	v.Score = score(v.Features)
	if v.Score < tuned.HintScore {
		return Verdict{HeldBackBy: Implausible}
	}
	v.Reasons, v.HeldBackBy = s.reasons(), rule.First(Rules, s)
	isStrong := v.Score >= warningScore || s.deletesFromWholeCopy()
	if mayWarn := v.HeldBackBy == nil && isStrong; mayWarn || fixHints {
		v.Fixes, v.WhyNoFix = fix.Make(m, names)
	}
	if v.HeldBackBy == nil && v.WhyNoFix != "" && m.Whole.Similarity < tuned.AlikeFunctions {
		v.HeldBackBy = FitsBadly
	}
	if v.HeldBackBy != nil {
		v.Features = nil
	} else if !isStrong {
		v.HeldBackBy = WeakEvidence
	}
	if v.HeldBackBy != nil {
		v.Reasons = append(v.Reasons, "but "+v.HeldBackBy.Reason)
	}
	return v
}

// deletesFromWholeCopy is too rare for the model to learn, which distrusts every deletion.
func (s subject) deletesFromWholeCopy() bool {
	areTwo := s.Before.Function != nil && !s.IsInSameFunction()
	isWholeCopy := areTwo && s.Whole.Similarity >= tuned.WholeCopy && max(s.above, s.below) == 1
	return s.DeletesLines() && isWholeCopy && s.HasSameLines() && !s.IsTest
}

// score is a logistic model's. It is rounded, so that a last bit that differs between processors decides nothing.
func score(features []feature) float64 {
	total := bias
	for _, f := range features {
		total += float64(weights[f.Name] * f.Value)
	}
	const steps = 1e4
	return math.Round(steps/(1+math.Exp(-total))) / steps
}

// reasons says in plain words what speaks for a match, the weightiest first.
func (s subject) reasons() (reasons []string) {
	add := func(holds bool, format string, args ...any) {
		if holds {
			reasons = append(reasons, fmt.Sprintf(format, args...))
		}
	}
	areTwo := s.Before.Function != nil && s.Theirs.Function != nil && !s.IsInSameFunction()
	areAlike := areTwo && s.Whole.Similarity >= tuned.AlikeFunctions
	add(areAlike, "the two functions were %s alike", percent(s.Whole.Similarity))
	better, where := s.above, "above"
	if s.below > s.above {
		better, where = s.below, "below"
	} else if s.below == 1 {
		where = "above and below"
	}
	add(better == 1, "the %d lines %s are the same word for word", tuned.LiteralLines, where)
	isTelling := tuned.TellingAgreement <= better && better < 1
	add(isTelling, "%s of the words on the %d lines %s are the same", percent(better), tuned.LiteralLines, where)
	add(len(reasons) == 0, "the code around it has %s the same shape", percent(s.Evidence.Similarity))
	add(s.HasSameLines(), "the twin has the very text that was replaced")
	add(s.IsNewCopy(s.Revised), "this change added the twin, with the old text")
	return reasons
}

// percent never rounds up to the whole.
func percent(share float64) string {
	return fmt.Sprintf("%d%%", int(100*share))
}

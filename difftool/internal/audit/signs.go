package audit

import (
	"math"
	"regexp"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/token"
)

// A subject that speaks of tidying or of something new counts as that, even if it says "fix".
var (
	speaksOfFix = regexp.MustCompile(`(?i)\b(fix|bug|crash|panic|leak|rac[ey]|deadlock|hang|overflow|underflow|corrupt|wrong|incorrect|` +
		`invalid|illegal|regress|prevent|avoid|guard|handle|missing|correct|don't|do not|null\b|nil\b|cve-|secur|sanitiz)`)
	speaksOfOther = regexp.MustCompile(`(?i)\b(refactor|clean ?up|clean\b|renam|simplif|tidy|style|lint|clippy|format(ting)?\b|typo|chore|` +
		`ci\b|docs?\b|feat\b|port\b|bump|upgrade|deprecat|moderniz|migrat)`)
)

// An age says when some lines at HEAD were written, next to a fix.
type age struct {
	lines, withFix, later int
}

func (l *lineage) ageOf(from, to, fix int) age {
	var a age
	for line := max(from, 0); line < to; line++ {
		a.lines++
		switch writer := l.writerOf(line); {
		case writer == fix:
			a.withFix++
		case writer < fix:
			a.later++
		}
	}
	return a
}

// weigh ranks a finding by the engine's score and by what only history knows, in log odds. It may make a warning a hint.
func (s *search) weigh(f *finding) {
	commit := &s.commits[f.commit]
	score := min(max(f.Score, 1-surestScore), surestScore)
	f.rank = math.Round(1000*math.Log(score/(1-score))) / 1000 // A last bit that differs between processors decides nothing.
	isFix := false
	switch {
	case speaksOfOther.MatchString(commit.Subject):
		f.rank += forOtherSubject
	case speaksOfFix.MatchString(commit.Subject):
		f.rank += forFixSubject
		isFix = true
	}
	for files := len(commit.Changes); files > smallCommitFiles; files /= 2 {
		f.rank += perDoublingOfFiles
	}
	if token.IsTestFile(f.Twin.Path) || token.IsTestFile(f.Changed.Path) {
		f.rank += forTest
	}
	if s.adaptsFreshCopy(f) {
		f.rank += forFreshCopy
	}
	s.weighTwinsAge(f, isFix)
}

func (s *search) weighTwinsAge(f *finding, isFix bool) {
	file, end := s.lineages[f.Twin.Path], f.Twin.Line+f.Twin.Count
	own := file.ageOf(f.Twin.Line, end, f.commit)
	around := file.ageOf(f.Twin.Line-nearLines, end+nearLines, f.commit)
	isNew := 2*(around.later+around.withFix) > around.lines
	switch {
	case own.withFix > 0:
		f.doubt(forWrittenLater, !isFix || !isNew, "the same commit wrote the twin as it is")
	case own.later > 0 && !isNew:
		f.doubt(forWrittenLater, true, "a later commit edited the twin at that very place")
	case own.later > 0:
		f.doubt(forWrittenLater, !isFix && len(s.commits[f.commit].Changes) > 1, "the twin was written, or moved there, after this edit")
	case around.later+around.withFix > 0:
		f.rank += forEditedNearby
	}
}

// doubt lowers a finding's rank, and says why.
func (f *finding) doubt(weight float64, makesHint bool, reason string) {
	f.rank += weight
	f.Reasons = append(f.Reasons, "but "+reason)
	if makesHint {
		f.Level = drift.Hint
	}
}

// adaptsFreshCopy reports whether the edited code had just been written, and the twin before that. The edit then more
// likely fits a copy to its new purpose than mends the original.
func (s *search) adaptsFreshCopy(f *finding) bool {
	file := s.lineages[f.Changed.Path]
	above, below := file.writerOf(f.Changed.Line-1), file.writerOf(f.Changed.Line+f.Changed.Count)
	written := max(above, below)
	return written > f.commit && written-f.commit <= freshCommits && s.lineages[f.Twin.Path].writerOf(f.Twin.Line) > written
}

package audit

import (
	"math"
	"path"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/token"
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

// weigh ranks a finding by the engine's score and by what history adds, in log odds. It may make a warning a hint.
func (s *search) weigh(f *finding) {
	commit := &s.commits[f.commit]
	score := min(max(f.Score, 1-surestScore), surestScore)
	// A last bit that differs between processors decides nothing.
	f.rank = math.Round(1000*math.Log(score/(1-score))) / 1000
	isFix := speaksOfFix(commit.Subject)
	isOther := speaksOfOther().MatchString(commit.Subject)
	isNamesake := f.Changed.Name != "" && strings.HasSuffix(f.Twin.Name, f.Changed.Name)
	isCode := s.languages.ForFile(f.Twin.Path, nil).Content() == token.Code
	isTest := token.IsTestFile(f.Twin.Path) || token.IsTestFile(f.Changed.Path)
	for _, sign := range [...]struct {
		holds  bool
		weight float64
	}{
		{isFix, forFixSubject},
		{isOther, forOtherSubject},
		{namesOnlyEditedCopy(commit.Subject, f.Edit), forOwnName},
		{isNamesake && path.Dir(f.Twin.Path) != path.Dir(f.Changed.Path), forSameName},
		{isNamesake && f.Twin.Path == f.Changed.Path, forSameFunction},
		{isTest, forTest},
		{!isCode || f.Changed.Name == "", forNoFunction},
		{f.Level == drift.Warning && len(f.Fixes) == 0, forNoPatch},
		{onlyRemoves(f.Edits), forRemoval},
		{s.adaptsCopy(f), forAdaptedCopy},
	} {
		if sign.holds {
			f.rank += sign.weight
		}
	}
	for files := len(commit.Changes); files > smallCommitFiles; files /= 2 {
		f.rank += perDoublingOfFiles
	}
	s.weighTwinsAge(f, isFix)
	if f.Level == drift.Warning && f.rank < leastRank && (isOther || len(commit.Changes) > smallCommitFiles) {
		f.doubt(0, true, "its commit does not look like a fix")
	}
}

// onlyRemoves reports whether the edits write no word that their old lines lacked, and drop some.
func onlyRemoves(edits []drift.Edit) bool {
	return !slices.ContainsFunc(edits, func(e drift.Edit) bool {
		before, after := wordsOf(string(e.Before)), wordsOf(string(e.After))
		isNew := func(word string) bool { return !slices.Contains(before, word) }
		return len(after) >= len(before) || slices.ContainsFunc(after, isNew)
	})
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
		const reason = "the twin was written, or moved there, after this edit"
		f.doubt(forWrittenLater, !isFix && len(s.commits[f.commit].Changes) > 1, reason)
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

// adaptsCopy reports whether the edited code is younger than the twin, and either had just been written or only got
// one word for another. The edit then more likely fits a copy to its new purpose than mends the original.
func (s *search) adaptsCopy(f *finding) bool {
	file := s.lineages[f.Changed.Path]
	written := max(file.writerOf(f.Changed.Line-1), file.writerOf(f.Changed.Line+f.Changed.Count))
	if written <= f.commit || s.lineages[f.Twin.Path].writerOf(f.Twin.Line) <= written {
		return false
	}
	return written-f.commit <= freshCommits || len(wordsOf(string(f.Before))) == len(wordsOf(string(f.After)))
}

package audit

import (
	"cmp"
	"slices"
)

// inOrder puts the likeliest bugs first, and tells each twin once.
func (s *search) inOrder(findings []finding) []finding {
	for i := range findings {
		s.weigh(&findings[i])
	}
	likeliestFirst := func(a, b finding) int {
		return cmp.Or(cmp.Compare(b.Level, a.Level), cmp.Compare(b.rank, a.rank))
	}
	slices.SortStableFunc(findings, likeliestFirst)
	findings = eachTwinOnce(findings)
	earlier := map[int]int{}
	for i := range findings {
		f := &findings[i]
		f.rank -= float64(earlier[f.commit]) * perEarlierTwin
		earlier[f.commit]++
	}
	slices.SortStableFunc(findings, likeliestFirst)
	return findings
}

// eachTwinOnce keeps the first of the findings whose twins share a line.
func eachTwinOnce(findings []finding) []finding {
	type line struct {
		path   string
		number int
	}
	isTold := map[line]bool{}
	return slices.DeleteFunc(findings, func(f finding) bool {
		var lines []line
		for _, e := range f.Edits {
			for k := range max(e.Twin.Count, 1) {
				lines = append(lines, line{e.Twin.Path, e.Twin.Line + k})
			}
		}
		if slices.ContainsFunc(lines, func(l line) bool { return isTold[l] }) {
			return true
		}
		for _, l := range lines {
			isTold[l] = true
		}
		return false
	})
}

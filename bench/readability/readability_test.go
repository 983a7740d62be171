package main

import (
	"strings"
	"testing"
)

const header = "--- a/f\n+++ b/f\n@@ -1 +1 @@\n"

func TestCounts(t *testing.T) {
	rewrite := strings.Repeat("-old one\n", 6)
	for name, c := range map[string]struct {
		body string
		want counts
	}{
		"a brace cuts a rewrite":  {rewrite + " }\n+new\n", counts{lines: 7, bytes: 39, runs: 2, cuts: 1}},
		"a word does not":         {rewrite + " end\n+new\n", counts{lines: 7, bytes: 39, runs: 2}},
		"nor is a deletion one":   {rewrite + " }\n-old\n", counts{lines: 7, bytes: 39, runs: 2}},
		"no newline is not a run": {" a\n-b\n\\ No newline at end of file\n+c\n", counts{lines: 2, bytes: 2, runs: 1}},
	} {
		var got counts
		got.add(splitRuns(header + c.body))
		if got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestSliderIsJudgedFromItsLowestPlace(t *testing.T) {
	s, ok := parseSlider("c1:f c2:f + 3 -1\n")
	if !ok {
		t.Fatal("the rating was not read")
	}
	for body, want := range map[string][2]bool{
		" top\n+/*\n+new\n /*\n old\n":       {true, true},
		" top\n /*\n+new\n+/*\n old\n":       {true, false},
		" top\n /*\n-old\n+new\n+/*\n+old\n": {false, false},
	} {
		isFound, isGood := s.judge(splitRuns(header + body))
		if got := [2]bool{isFound, isGood}; got != want {
			t.Errorf("%q: found and good are %v, want %v", body, got, want)
		}
	}
}

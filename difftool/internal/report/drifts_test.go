package report

import (
	"regexp"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/token"
)

// pastFix wrote a line over the first of a file, and missed a twin in another.
func pastFix(commit, twin, line string) Drift {
	edit := drift.Edit{
		Changed: drift.Place{Path: "fixed", Count: 1}, Twin: drift.Place{Path: twin, Count: 1},
		Before: []byte("return 1\n"), After: []byte(line),
	}
	return Drift{ID: "id-" + twin, Commit: commit, Subject: "Mend <b>\x1b[2J", Finding: drift.Finding{
		Edit: edit, Edits: []drift.Edit{edit}, Level: drift.Warning, Reasons: []string{"alike"}, Fixes: []drift.Fix{{Count: 1, Text: edit.After}},
	}}
}

func written(t *testing.T, format, content string, languages *token.Mapping, list ...Drift) string {
	t.Helper()
	found := NewDrifts(list, DriftOptions{Read: func(string) []byte { return []byte(content) }, Languages: languages})
	var out strings.Builder
	if err := Write(&out, found, format, Look{TabWidth: 4}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestPastFixesKeepTheirOrderAndTheirCommits(t *testing.T) {
	list := []Drift{pastFix("beef", "z", "return 2\n"), pastFix("cafe", "a", "return 2\n"), pastFix("beef", "m", "return 2\n")}
	for format, want := range map[string]string{
		Text:  `2 twins.*beef changed.*subject: Mend <b>␛.*id-z.*id-m.*its twin.*cafe changed.*id-a.*3 twins may have been missed`,
		HTML:  `beef changed.*subject: Mend &lt;b&gt;␛.*id-z.*id-m.*cafe changed.*id-a`,
		JSON:  `id-z.*"commit":"beef","subject":"Mend <b>\\u001b\[2J".*id-a.*id-m`,
		SARIF: `Commit beef \(Mend <b>␛.*id-z.*"properties":\{"commit":"beef".*id-a.*id-m`,
	} {
		if got := written(t, format, "return 1\n", nil, list...); !regexp.MustCompile("(?s)"+want).MatchString(got) || strings.Contains(got, "\x1b") {
			t.Errorf("%s: got\n%s", format, got)
		}
	}
}

func TestACharacterThatTheTwinCannotHoldMeansNoFix(t *testing.T) {
	for _, format := range []string{Text, HTML, JSON, SARIF} {
		got := written(t, format, "return 1\n# \xe0\n", nil, pastFix("", "a.py", "return '日'\n"))
		if !strings.Contains(got, "Windows-1252, lacks") || strings.Contains(got, "diff --git") || strings.Contains(got, `"fixes"`) {
			t.Errorf("%s: got\n%s", format, got)
		}
	}
}

func TestTwinsAreColouredInTheLanguageOfTheSettings(t *testing.T) {
	rowsOn := func(path string, languages *token.Mapping) string {
		page := written(t, HTML, "return 1\n", languages, pastFix("", path, "return 2\n"))
		return strings.Join(regexp.MustCompile(`<code>.*</code>`).FindAllString(page, -1), "\n")
	}
	mapping := &token.Mapping{Lookup: func(string) *token.Language { return token.Named("python") }}
	if mapped := rowsOn("a.build", mapping); mapped != rowsOn("a.py", nil) || mapped == rowsOn("a.build", nil) {
		t.Errorf("got\n%s", mapped)
	}
}

package report

import (
	"context"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
)

func parsedAs[T any](t *testing.T, findings Findings, format string, look Look) (parsed T) {
	t.Helper()
	var out strings.Builder
	if err := Write(&out, findings, format, look); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal([]byte(out.String()), &parsed); err != nil {
		t.Fatal(err)
	}
	return parsed
}

func readOneLine(string) []byte { return []byte("return 1\n") }

func copies(families, members int) *Families {
	list := make([]similar.Family, families)
	for i := range list {
		list[i] = similar.Family{ID: "same", Similarity: 1}
		for k := range members {
			list[i].Members = append(list[i].Members, similar.Place{Path: fmt.Sprint(k, ".py"), Count: 1})
		}
	}
	return NewFamilies(context.Background(), list, readOneLine, nil)
}

func TestSARIFKeepsWithinGitHubsLimits(t *testing.T) {
	run := parsedAs[sarifLog](t, copies(1, 1200), SARIF, Look{}).Runs[0]
	result := run.Results[0]
	if n := len(result.Locations) + len(result.RelatedLocations); n != 1000 {
		t.Errorf("%d locations", n)
	}
	if want := "This code has 1199 near-copies, 100% alike: [1.py:1](1), [2.py:1](2), [3.py:1](3) and 1196 more."; result.Message.Text != want {
		t.Errorf("got %q, want %q", result.Message.Text, want)
	}
	for _, rule := range run.Tool.Driver.Rules {
		for _, description := range []sarifText{rule.ShortDescription, rule.FullDescription, rule.Help} {
			if description.Text == "" || len(description.Text) > 1024 {
				t.Errorf("%s has the description %q", rule.ID, description.Text)
			}
		}
	}

	many := copies(1, 2)
	for range 25000 {
		many.list = append(many.list, many.list[0])
	}
	var remark error
	run = parsedAs[sarifLog](t, many, SARIF, Look{Remark: func(err error) { remark = err }}).Runs[0]
	if len(run.Results) != 25000 || !strings.Contains(fmt.Sprint(remark), "25000 of 25001") {
		t.Errorf("%d results, and the remark %v", len(run.Results), remark)
	}
}

func TestNoTwoIssuesShareAFingerprint(t *testing.T) {
	seen := map[string]bool{}
	for _, issue := range parsedAs[[]gitlabIssue](t, copies(3, 2), GitLab, Look{}) {
		seen[issue.Fingerprint] = true
	}
	if len(seen) != 6 {
		t.Errorf("got %v", seen)
	}
}

// Whatever a path or a subject holds, it adds no link to a message and no command to a log.
func FuzzUsersTextInAlerts(f *testing.F) {
	f.Add(`a\[x](1),b:c.py`, "See [this](https://example.com) {0} 100%0A\n::error::no")
	f.Add("a\r\n::add-mask::b", `\`)
	f.Add("\xff]", "\x1b[2J\\]")
	escapes := regexp.MustCompile(`\\.|\{\{|\}\}`)
	oneLink := regexp.MustCompile(`^[^][{}\\]*\[[^][{}\\]+\]\(1\)[^][{}\\]*$`)
	oneCommand := regexp.MustCompile(`^::notice file=[^:,\r\n]+,line=1,endLine=1,title=[\w ]+::Hint: [^\r\n]+\n$`)
	f.Fuzz(func(t *testing.T, path, subject string) {
		one := pastFix("beef", "f"+path, "return 2\n")
		one.Changed.Path = "g" + path
		one.Subject = subject
		one.Level = drift.Hint
		found := NewDrifts([]Drift{one}, DriftOptions{Read: readOneLine, Hints: true})
		result := parsedAs[sarifLog](t, found, SARIF, Look{}).Runs[0].Results[0]
		if !oneLink.MatchString(escapes.ReplaceAllString(result.Message.Text, "_")) || result.Level != "note" {
			t.Errorf("SARIF has the %s %q", result.Level, result.Message.Text)
		}
		if issue := parsedAs[[]gitlabIssue](t, found, GitLab, Look{})[0]; issue.Severity != "info" {
			t.Errorf("a hint is %s", issue.Severity)
		}
		var log strings.Builder
		if err := Write(&log, found, GitHub, Look{}); err != nil || !oneCommand.MatchString(log.String()) {
			t.Errorf("the log is %q: %v", log.String(), err)
		}
	})
}

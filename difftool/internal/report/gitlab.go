package report

import (
	"io"

	"github.com/kindred-diff/kindred/internal/jsonout"
)

// GitLab's Code Quality report is a list of these.
type (
	gitlabIssue struct {
		Description string         `json:"description"`
		CheckName   string         `json:"check_name"`
		Fingerprint string         `json:"fingerprint"`
		Severity    string         `json:"severity"`
		Location    gitlabLocation `json:"location"`
	}
	gitlabLocation struct {
		Path  string      `json:"path"`
		Lines gitlabLines `json:"lines"`
	}
	gitlabLines struct {
		Begin int `json:"begin"`
		End   int `json:"end"`
	}
)

func writeGitLab(w io.Writer, alerts []alert) error {
	issues := make([]gitlabIssue, len(alerts))
	for i, a := range alerts {
		issues[i] = gitlabIssue{
			Description: a.plainMessage(),
			CheckName:   "kindred/" + rules[a.rule].id,
			Fingerprint: a.id,
			Severity:    "info",
			Location:    gitlabLocation{a.at.Path, gitlabLines{a.at.Line + 1, lastLine(a.at)}},
		}
		if a.isWarning {
			issues[i].Severity = "minor"
		}
	}
	return jsonout.Write(w, issues)
}

package patch

import (
	"strings"

	"github.com/kindred-diff/kindred/internal/text"
)

// commitStart matches the first line of a commit in git's log, beside a graph or not. Its groups are the word "commit",
// which --oneline lacks, the short id, and the rest of the line.
var commitStart = text.Pattern(`(?m)^(?:` + graphOfCommit + `)?(commit )?([0-9a-f]{7})[0-9a-f]*(?: (.*))?$`)

// StartsCommit reports whether a line of git's log is the first of a commit.
func StartsCommit(line []byte) bool {
	const shortestID = 7
	return len(line) >= shortestID && commitStart().Match(line)
}

// CommitTitle returns the short id and the subject of the first commit in a piece of git's log, or "" if it has none.
func CommitTitle(prose string) string {
	groups := commitStart().FindStringSubmatch(prose)
	if groups == nil {
		return ""
	}
	start, word, id, subject := groups[0], groups[1], groups[2], groups[3]
	if word != "" {
		_, rest, _ := strings.Cut(prose, start+"\n")
		subject = subjectIn(rest)
	}
	return strings.TrimSpace(id + " " + subject)
}

// subjectIn returns the first line of text after the empty one that ends a commit's header.
func subjectIn(lines string) string {
	const graphSigns = `|\/_ `
	isPastHeader := false
	for line := range strings.SplitSeq(lines, "\n") {
		if strings.Trim(line, graphSigns) == "" {
			isPastHeader = true
		} else if isPastHeader {
			return strings.TrimLeft(line, "| ")
		}
	}
	return ""
}

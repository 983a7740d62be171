package report

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/text"
)

// The rules, as indexes into rules.
const (
	ruleSimilar = iota
	ruleDrift
	ruleMatch
	ruleDeclared
)

var rules = [...]struct{ id, level, title, short, full, help string }{
	{
		"similar", "note", "Near-copies", "This code has near-copies.",
		"This code is nearly the same as code in other places, so a fix to one of them may have to be made in all.",
		"Share the code, or accept the copies with kindred scan --write-baseline, " +
			"or mark them with a kindred:ignore comment.",
	},
	{
		"drift", "warning", "Possible twin", "An edit reached this code, and may have missed its twin.",
		"Another place looked like the edited one, still has the old text, and was not changed alike. " +
			"It may need the same edit.",
		"Read the twin. If it needs the edit, kindred drift --format patch offers it. " +
			"If not, run the same command with " +
			"--dismiss and the finding's id in place of --format, and commit .kindred-dismissed.",
	},
	{
		"match", "note", "Like the snippet", "This code is like the snippet that was looked for.",
		"This code shares most of its tokens, in order, with the snippet that kindred find was given.",
		"Compare it with the snippet. A higher --threshold leaves out the less alike.",
	},
	{
		"declared", "warning", "Declared twin", "A region changed without its target, or its marker is broken.",
		"The comments LINT.IfChange and LINT.ThenChange declare that other places must change with this one.",
		"Change the target too, or mend the marker. If no change is needed there, " +
			"add a line NO_IFTTT=reason to a commit's message.",
	},
}

// An alert is a finding as a code host shows it: one message at one place.
type alert struct {
	rule      int
	isWarning bool // Else it is only for information.
	at        similar.Place
	message   []phrase
	related   []relatedPlace
	id        string // It stays while lines move.

	// For SARIF alone.
	idName     string
	fixes      []sarifFix
	properties map[string]string
}

// A phrase is text, and then a place if that has a path.
type phrase struct {
	text  string
	place similar.Place
}

type relatedPlace struct {
	similar.Place
	relation string
}

// alertOptions say how findings become alerts.
type alertOptions struct {
	fromTop func(path string) string
	// eachMember gives every member of a family an alert, for the formats that have no related places.
	eachMember bool
}

func (o alertOptions) place(p similar.Place) similar.Place {
	if o.fromTop != nil {
		p.Path = o.fromTop(p.Path)
	}
	return p
}

// alertsOf returns the warnings first, since hosts show only so many, and gives no two alerts one id, since hosts would
// take them for one.
func alertsOf(findings Findings, options alertOptions) []alert {
	var warnings, others []alert
	seen := map[string]int{}
	for _, one := range findings.alerts(options) {
		seen[one.id]++
		if seen[one.id] > 1 {
			one.id += fmt.Sprint(":", seen[one.id])
		}
		if one.isWarning {
			warnings = append(warnings, one)
		} else {
			others = append(others, one)
		}
	}
	return slices.Concat(warnings, others)
}

// plainMessage returns the message on one line, with no links.
func (a *alert) plainMessage() string {
	var out strings.Builder
	for _, p := range a.message {
		out.WriteString(p.text)
		if p.place.Path != "" {
			out.WriteString(label(p.place))
		}
	}
	return text.Visible(out.String())
}

// idOfCode returns an id for some code in a file, whatever its lines and its layout.
func idOfCode(path string, code []byte) string {
	sum := sha256.Sum256([]byte(path + "\x00" + strings.Join(strings.Fields(string(code)), "")))
	return hex.EncodeToString(sum[:8])
}

func lastLine(p similar.Place) int {
	return p.Line + max(p.Count, 1)
}

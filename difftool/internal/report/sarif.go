package report

import (
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/twins"
	"github.com/kindred-diff/kindred/internal/version"
)

// GitHub rejects a whole upload that has more results than this, or a result with over 1,000 locations.
const (
	mostResults = 25000
	mostRelated = 999
)

// The part of SARIF 2.1.0 that is written.
type (
	sarifLog struct {
		Schema  string     `json:"$schema"`
		Runs    []sarifRun `json:"runs"`
		Version string     `json:"version"`
	}
	sarifRun struct {
		ColumnKind string        `json:"columnKind"`
		Results    []sarifResult `json:"results"`
		Tool       sarifTool     `json:"tool"`
	}
	sarifTool struct {
		Driver sarifDriver `json:"driver"`
	}
	sarifDriver struct {
		Name    string      `json:"name"`
		Rules   []sarifRule `json:"rules"`
		Version string      `json:"version"`
	}
	sarifRule struct {
		DefaultConfiguration sarifConfiguration `json:"defaultConfiguration"`
		ID                   string             `json:"id"`
		ShortDescription     sarifText          `json:"shortDescription"`
		FullDescription      sarifText          `json:"fullDescription"`
		Help                 sarifText          `json:"help"`
	}
	sarifConfiguration struct {
		Level string `json:"level"`
	}
	sarifResult struct {
		RuleID              string            `json:"ruleId"`
		RuleIndex           int               `json:"ruleIndex"`
		Level               string            `json:"level"`
		Message             sarifText         `json:"message"`
		Locations           []sarifLocation   `json:"locations"`
		RelatedLocations    []sarifLocation   `json:"relatedLocations,omitempty"`
		PartialFingerprints map[string]string `json:"partialFingerprints,omitempty"`
		Fixes               []sarifFix        `json:"fixes,omitempty"`
		Properties          map[string]string `json:"properties,omitempty"`
	}
	sarifText struct {
		Text string `json:"text"`
	}
	sarifLocation struct {
		ID               int                   `json:"id,omitzero"`
		Message          sarifText             `json:"message,omitzero"`
		PhysicalLocation sarifPhysicalLocation `json:"physicalLocation"`
	}
	sarifPhysicalLocation struct {
		ArtifactLocation sarifArtifact `json:"artifactLocation"`
		Region           sarifRegion   `json:"region"`
	}
	sarifArtifact struct {
		URI string `json:"uri"`
	}
	sarifRegion struct {
		EndColumn   int `json:"endColumn,omitzero"`
		EndLine     int `json:"endLine"`
		StartColumn int `json:"startColumn,omitzero"`
		StartLine   int `json:"startLine"`
	}
	sarifFix struct {
		Description     sarifText     `json:"description"`
		ArtifactChanges []sarifChange `json:"artifactChanges"`
	}
	sarifChange struct {
		ArtifactLocation sarifArtifact      `json:"artifactLocation"`
		Replacements     []sarifReplacement `json:"replacements"`
	}
	sarifReplacement struct {
		DeletedRegion   sarifRegion `json:"deletedRegion"`
		InsertedContent sarifText   `json:"insertedContent"`
	}
)

func newResult(a *alert) sarifResult {
	result := sarifResult{
		RuleID:              rules[a.rule].id,
		RuleIndex:           a.rule,
		Level:               "note",
		Message:             linkedMessage(a),
		Locations:           []sarifLocation{{PhysicalLocation: location(a.at)}},
		PartialFingerprints: map[string]string{a.idName: a.id},
		Fixes:               a.fixes,
		Properties:          a.properties,
	}
	if a.isWarning {
		result.Level = "warning"
	}
	for i, related := range a.related[:min(len(a.related), mostRelated)] {
		one := sarifLocation{ID: i + 1, Message: message(related.relation), PhysicalLocation: location(related.Place)}
		result.RelatedLocations = append(result.RelatedLocations, one)
	}
	return result
}

// linkedMessage links each place that the message names: GitHub shows no other related location.
func linkedMessage(a *alert) sarifText {
	var out strings.Builder
	for _, p := range a.message {
		out.WriteString(message(p.text).Text)
		if p.place.Path != "" {
			index := slices.IndexFunc(a.related, func(related relatedPlace) bool { return related.Place == p.place })
			fmt.Fprintf(&out, "[%s](%d)", message(label(p.place)).Text, index+1)
		}
	}
	return sarifText{out.String()}
}

// messageEscapes covers what SARIF would take for links, placeholders and escapes.
var messageEscapes = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`, "{", "{{", "}", "}}")

func message(says string) sarifText {
	return sarifText{messageEscapes.Replace(text.Visible(says))}
}

func location(p similar.Place) sarifPhysicalLocation {
	region := sarifRegion{StartLine: p.Line + 1, EndLine: lastLine(p)}
	return sarifPhysicalLocation{artifact(p.Path), region}
}

func artifact(path string) sarifArtifact {
	address := url.URL{Path: filepath.ToSlash(path)}
	if filepath.IsAbs(path) {
		address.Scheme, address.Path = "file", "/"+strings.TrimPrefix(address.Path, "/")
	}
	return sarifArtifact{address.String()}
}

// positionOf returns where a line starts. After a last line that has no break, that is the end of this.
func positionOf(lines text.Lines, line int) (number, column int) {
	last := lines.Line(lines.Count() - 1)
	if line < lines.Count() || len(last) == 0 || last[len(last)-1] == '\n' {
		return min(line, lines.Count()) + 1, 1
	}
	return lines.Count(), utf8.RuneCount(last) + 1
}

func newFix(path string, lines text.Lines, hunks []drift.Fix) sarifFix {
	var replacements []sarifReplacement
	for _, h := range twins.JoinFixes(hunks) {
		var region sarifRegion
		region.StartLine, region.StartColumn = positionOf(lines, h.Line)
		region.EndLine, region.EndColumn = positionOf(lines, h.Line+h.Count)
		replacements = append(replacements, sarifReplacement{region, sarifText{string(h.Text)}})
	}
	return sarifFix{
		Description:     message("Make the same edit in the twin."),
		ArtifactChanges: []sarifChange{{artifact(path), replacements}},
	}
}

// gitHubIdentity is the only fingerprint that GitHub reads. Where it is missing, the upload makes one from a result's
// first line, and results with the same lineKey become one.
const gitHubIdentity = "primaryLocationLineHash"

type lineKey struct {
	rule, line int
	path       string
}

func keyOf(a *alert) lineKey {
	return lineKey{a.rule, a.at.Line, a.at.Path}
}

func writeSARIF(w io.Writer, alerts []alert, remark func(error)) error {
	driver := sarifDriver{Name: "Kindred", Version: version.String()}
	for _, rule := range rules {
		driver.Rules = append(driver.Rules, sarifRule{
			DefaultConfiguration: sarifConfiguration{rule.level}, ID: rule.id,
			ShortDescription: message(rule.short), FullDescription: message(rule.full), Help: message(rule.help),
		})
	}
	if len(alerts) > mostResults && remark != nil {
		const cutShort = "SARIF has only the first %d of %d results, as GitHub takes no more; --format json has all"
		remark(fmt.Errorf(cutShort, mostResults, len(alerts)))
	}
	results := make([]sarifResult, min(len(alerts), mostResults))
	onLine := map[lineKey]int{}
	for i := range results {
		onLine[keyOf(&alerts[i])]++
	}
	for i := range results {
		a := &alerts[i]
		results[i] = newResult(a)
		// An edit may come to miss a second twin, and its first result must then stay what it was.
		if a.rule == ruleDrift || a.rule == ruleDeclared || onLine[keyOf(a)] > 1 {
			results[i].PartialFingerprints[gitHubIdentity] = a.id
		}
	}
	return jsonout.Write(w, sarifLog{
		Schema:  "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
		Runs:    []sarifRun{{ColumnKind: "unicodeCodePoints", Results: results, Tool: sarifTool{driver}}},
		Version: "2.1.0",
	})
}

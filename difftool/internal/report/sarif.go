package report

import (
	"io"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/version"
)

// The rules, as indexes into rules.
const (
	ruleSimilar = iota
	ruleDrift
	ruleMatch
)

var rules = [...]struct{ id, level, description string }{
	{"similar", "note", "This code has near-copies."},
	{"drift", "warning", "An edit reached this code, but not its twin."},
	{"match", "note", "This code is like the snippet that was looked for."},
}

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

func newResult(rule int, says string, at similar.Place, related []similar.Place, relation string) sarifResult {
	result := sarifResult{
		RuleID:    rules[rule].id,
		RuleIndex: rule,
		Level:     rules[rule].level,
		Message:   message(says),
		Locations: []sarifLocation{{PhysicalLocation: location(at)}},
	}
	for i, place := range related {
		one := sarifLocation{ID: i + 1, Message: message(relation), PhysicalLocation: location(place)}
		result.RelatedLocations = append(result.RelatedLocations, one)
	}
	return result
}

// messageEscapes covers the brackets and braces that SARIF would take for links and placeholders.
var messageEscapes = strings.NewReplacer("[", `\[`, "]", `\]`, "{", "{{", "}", "}}")

func message(says string) sarifText {
	return sarifText{messageEscapes.Replace(text.Visible(says))}
}

func location(p similar.Place) sarifPhysicalLocation {
	region := sarifRegion{StartLine: p.Line + 1, EndLine: p.Line + max(p.Count, 1)}
	return sarifPhysicalLocation{artifact(p.Path), region}
}

func artifact(path string) sarifArtifact {
	address := url.URL{Path: filepath.ToSlash(path)}
	if filepath.IsAbs(path) {
		address.Scheme, address.Path = "file", "/"+strings.TrimPrefix(address.Path, "/")
	}
	return sarifArtifact{address.String()}
}

func newFix(path string, hunks []drift.Fix) sarifFix {
	var replacements []sarifReplacement
	for _, h := range change.JoinFixes(hunks) {
		replacements = append(replacements, sarifReplacement{
			DeletedRegion:   sarifRegion{StartLine: h.Line + 1, StartColumn: 1, EndLine: h.Line + h.Count + 1, EndColumn: 1},
			InsertedContent: sarifText{string(h.Text)},
		})
	}
	return sarifFix{
		Description:     message("Make the same edit in the twin."),
		ArtifactChanges: []sarifChange{{artifact(path), replacements}},
	}
}

func writeSARIF(w io.Writer, results []sarifResult) error {
	driver := sarifDriver{Name: "Kindred", Version: version.String()}
	for _, rule := range rules {
		driver.Rules = append(driver.Rules, sarifRule{sarifConfiguration{rule.level}, rule.id, message(rule.description)})
	}
	if results == nil { // SARIF takes null for a run that failed.
		results = []sarifResult{}
	}
	return jsonout.Write(w, sarifLog{
		Schema:  "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
		Runs:    []sarifRun{{ColumnKind: "unicodeCodePoints", Results: results, Tool: sarifTool{driver}}},
		Version: "2.1.0",
	})
}

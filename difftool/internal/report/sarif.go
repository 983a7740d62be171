package report

import (
	"io"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/kindred-diff/kindred/engine/similar"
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

type object = map[string]any

type sarifResult struct {
	RuleID              string            `json:"ruleId"`
	RuleIndex           int               `json:"ruleIndex"`
	Level               string            `json:"level"`
	Message             object            `json:"message"`
	Locations           []object          `json:"locations"`
	RelatedLocations    []object          `json:"relatedLocations,omitempty"`
	PartialFingerprints map[string]string `json:"partialFingerprints,omitempty"`
	Fixes               []sarifFix        `json:"fixes,omitempty"`
}

type sarifFix struct {
	Description     object   `json:"description"`
	ArtifactChanges []object `json:"artifactChanges"`
}

func newResult(rule int, says string, at similar.Place, related []similar.Place, relation string) sarifResult {
	result := sarifResult{RuleID: rules[rule].id, RuleIndex: rule, Level: rules[rule].level, Message: message(says), Locations: []object{location(at)}}
	for i, place := range related {
		l := location(place)
		l["id"], l["message"] = i+1, message(relation)
		result.RelatedLocations = append(result.RelatedLocations, l)
	}
	return result
}

// message escapes the brackets and braces that SARIF would take for links and placeholders.
func message(says string) object {
	return object{"text": strings.NewReplacer("[", `\[`, "]", `\]`, "{", "{{", "}", "}}").Replace(text.Visible(says))}
}

func location(p similar.Place) object {
	region := object{"startLine": p.Line + 1, "endLine": p.Line + max(p.Count, 1)}
	return object{"physicalLocation": object{"artifactLocation": artifact(p.Path), "region": region}}
}

func artifact(path string) object {
	address := url.URL{Path: filepath.ToSlash(path)}
	if filepath.IsAbs(path) {
		address.Scheme, address.Path = "file", "/"+strings.TrimPrefix(address.Path, "/")
	}
	return object{"uri": address.String()}
}

func newFix(path string, fix similar.Fix) sarifFix {
	replacement := object{
		"deletedRegion":   object{"startLine": fix.Line + 1, "startColumn": 1, "endLine": fix.Line + fix.Count + 1, "endColumn": 1},
		"insertedContent": object{"text": string(fix.Text)},
	}
	return sarifFix{message("Make the same edit in the twin."), []object{{"artifactLocation": artifact(path), "replacements": []object{replacement}}}}
}

func writeSARIF(w io.Writer, results []sarifResult) error {
	var described []object
	for _, rule := range rules {
		described = append(described, object{"id": rule.id, "shortDescription": message(rule.description), "defaultConfiguration": object{"level": rule.level}})
	}
	return jsonout.Write(w, object{
		"$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
		"version": "2.1.0",
		"runs": []object{{
			"tool":       object{"driver": object{"name": "Kindred", "version": version.String(), "rules": described}},
			"columnKind": "unicodeCodePoints",
			"results":    append([]sarifResult{}, results...),
		}},
	})
}

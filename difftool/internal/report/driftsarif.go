package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/text"
)

func (d *Drifts) results() []sarifResult {
	var results []sarifResult
	for i := range d.list {
		results = append(results, d.result(&d.list[i]))
	}
	return results
}

func (d *Drifts) result(one *Drift) sarifResult {
	twin := similar.Place(one.Twin)
	at, related := similar.Place(one.Changed), []similar.Place{twin}
	says := fmt.Sprintf("This was changed, but not its twin at %s", label(twin))
	if one.Commit != "" { // The edit's lines may be long gone, while the twin is there to be mended.
		at = twin
		says = fmt.Sprintf("Commit %s (%s) changed %s, but not this twin", shortened(one.Commit), one.Subject, label(similar.Place(one.Changed)))
	}
	for _, e := range one.Edits {
		if place := similar.Place(e.Twin); !slices.Contains(related, place) {
			related = append(related, place)
		}
	}
	says += fmt.Sprintf(" (%s alike). Why: %s.", text.Percent(one.Similarity), strings.Join(one.Reasons, "; "))
	whyNoFix := one.WhyNoFix
	if _, err := d.files[twin.Path].Apply(one.Fixes); err != nil {
		whyNoFix = err.Error()
	}
	if whyNoFix != "" {
		says += " No fix: " + whyNoFix + "."
	}
	result := newResult(ruleDrift, says, at, related, "The twin")
	if whyNoFix == "" {
		result.Fixes = []sarifFix{newFix(twin.Path, one.Fixes)}
	}
	if one.Level == drift.Hint {
		result.Level = "note"
	}
	result.PartialFingerprints = map[string]string{"drift/v1": one.ID}
	if one.Commit != "" {
		result.Properties = map[string]string{"commit": one.Commit, "subject": one.Subject}
	}
	return result
}

package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/text"
)

func (d *Drifts) alerts(alertOptions) []alert {
	var alerts []alert
	for i := range d.list {
		alerts = append(alerts, d.alert(&d.list[i]))
	}
	for _, fault := range d.broken {
		alerts = append(alerts, faultAlert(fault))
	}
	return alerts
}

// alert takes the paths as they are: those of a drift count from the top of the repository already.
func (d *Drifts) alert(one *Drift) alert {
	changed, twin := similar.Place(one.Changed), similar.Place(one.Twin)
	a := alert{rule: ruleDrift, isWarning: one.Level == drift.Warning, id: one.ID, idName: "drift/v1"}
	if one.Commit == "" {
		a.at = changed
		a.message = []phrase{{"This edit may have missed its twin at ", twin}}
		a.related = []relatedPlace{{twin, "The twin"}}
	} else { // The edit is long past, while the twin is there to be mended.
		a.at = twin
		opening := fmt.Sprintf("Commit %s (%s) changed ", shortened(one.Commit), one.Subject)
		a.message = []phrase{{opening, changed}, {text: ", and may have missed this twin"}}
		a.related = []relatedPlace{{changed, "The edit"}}
		a.properties = map[string]string{"commit": one.Commit, "subject": one.Subject}
	}
	if one.Declared {
		a.rule, a.properties = ruleDeclared, map[string]string{"declared": "true"}
		a.message[0].text = "This was changed, but not its declared twin at "
		if !a.isWarning {
			a.message[0].text = "This was changed in another way than its declared twin at "
		}
	}
	if !a.isWarning {
		a.message[0].text = "Hint: " + a.message[0].text
	}
	for _, e := range one.Edits {
		related := relatedPlace{similar.Place(e.Twin), "The twin"}
		if !slices.Contains(a.related, related) {
			a.related = append(a.related, related)
		}
	}
	rest := fmt.Sprintf(" (%s alike). Why: %s.", text.Percent(one.Similarity), strings.Join(one.Reasons, "; "))
	if one.Declared {
		rest = ". Why: " + strings.Join(one.Reasons, "; ") + "."
	}
	whyNoFix := one.WhyNoFix
	if _, err := d.files[twin.Path].Apply(one.Fixes); err != nil {
		whyNoFix = err.Error()
	}
	if whyNoFix == "" {
		a.fixes = []sarifFix{newFix(twin.Path, d.files[twin.Path].Lines, one.Fixes)}
	} else {
		rest += " No fix: " + whyNoFix + "."
	}
	a.message = append(a.message, phrase{text: rest + " Id, for --dismiss: " + one.ID})
	return a
}

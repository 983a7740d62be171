package report

import (
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/text"
)

// mostRegionRows is how much of a declared twin is shown where there is no fix to show. It may be a whole file.
const mostRegionRows = 20

func declaredHeading(group []*Drift) card {
	missed := 0
	for _, one := range group {
		if one.Level == drift.Warning {
			missed++
		}
	}
	switch missed {
	case 0:
		return card{title: "Hint: a declared twin was edited in another way"}
	case 1:
		return card{title: "An edit missed its declared twin", isWarning: true}
	}
	return card{title: "An edit missed " + text.Plural(missed, "declared twin"), isWarning: true}
}

func declaredPanel(p panel, one *Drift) panel {
	if one.Level == drift.Hint {
		p.before = "and in another way"
	}
	if len(one.Fixes) == 0 {
		return p.cut(mostRegionRows)
	}
	return p
}

func placeOfFault(f drift.Fault) similar.Place {
	return similar.Place{Path: f.Path, Line: f.Line, Count: 1}
}

func faultID(f drift.Fault) string {
	return idOfCode(f.Path, []byte(f.Message))
}

func faultCard(f drift.Fault) card {
	p := panel{before: "at", place: placeOfFault(f), notes: []string{f.Message}}
	return card{title: "A marker of declared twins is broken", isWarning: true, panels: []panel{p}}
}

func faultAlert(f drift.Fault) alert {
	return alert{
		rule: ruleDeclared, isWarning: true, at: placeOfFault(f), id: faultID(f), idName: "marker/v1",
		message: []phrase{{text: "This marker is broken: " + f.Message + "."}},
	}
}

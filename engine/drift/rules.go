package drift

import "slices"

// A rule is one reason to say nothing of an edit or of a place that resembles it, or to give no more than a hint.
type rule struct {
	name   string
	reason string
}

// A Dismissal tells how often a rule has kept Kindred from warning.
type Dismissal struct {
	Rule   string
	Reason string
	Of     string // What it counts: "edit", "place" or "hint".
	Count  int
}

// A tally counts dismissals by rule.
type tally map[*rule]int

func (t tally) add(other tally) {
	for r, count := range other {
		t[r] += count
	}
}

// dismissals lists the rules that have applied, in the order in which they are tried.
func (t tally) dismissals() []Dismissal {
	var all []Dismissal
	list := func(of string, r *rule) { all = append(all, Dismissal{r.name, r.reason, of, t[r]}) }
	for _, r := range editRules {
		list("edit", r.rule)
	}
	list("edit", moved)
	for _, r := range twinRules {
		list("place", r.rule)
	}
	list("edit", inIdiom)
	list("place", twinSilenced)
	list("place", implausible)
	for _, r := range senseRules {
		list("hint", r.rule)
	}
	list("hint", fitsBadly)
	list("hint", weakEvidence)
	return slices.DeleteFunc(all, func(d Dismissal) bool { return d.Count == 0 })
}

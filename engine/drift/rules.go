package drift

import "slices"

// A rule is one reason to say nothing of an edit, or of a place that resembles it.
type rule struct {
	name   string
	reason string
}

// A Dismissal tells how often a rule has kept Kindred silent.
type Dismissal struct {
	Rule   string
	Reason string
	Of     string // What it counts: "edit" or "place".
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
	list("edit", &inConflict)
	for i := range editRules {
		list("edit", &editRules[i].rule)
	}
	list("edit", &moved)
	for i := range twinRules {
		list("place", &twinRules[i].rule)
	}
	for i := range levelRules {
		list("place", &levelRules[i].rule)
	}
	list("edit", &inIdiom)
	return slices.DeleteFunc(all, func(d Dismissal) bool { return d.Count == 0 })
}

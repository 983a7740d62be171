// Package rule names the reasons for which drift keeps quiet, and counts how often each applied.
package rule

// A Rule is one reason to say nothing of an edit or of a place that resembles it, or to give no more than a hint.
type Rule struct {
	Name   string
	Reason string
}

// A Tally counts dismissals by rule.
type Tally map[*Rule]int

// Add counts those of another tally too.
func (t Tally) Add(other Tally) {
	for r, count := range other {
		t[r] += count
	}
}

// A Check is a rule, and the test for whether it applies. To switch a rule off, take its check out of its table.
type Check[T any] struct {
	Rule    *Rule
	applies func(T) bool
}

// New returns a row for a table of rules.
func New[T any](name string, applies func(T) bool, reason string) Check[T] {
	return Check[T]{&Rule{name, reason}, applies}
}

// First returns the rule of the first check that applies, or nil.
func First[T any](checks []Check[T], subject T) *Rule {
	for _, c := range checks {
		if c.applies(subject) {
			return c.Rule
		}
	}
	return nil
}

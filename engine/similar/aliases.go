package similar

import (
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/snippet"
	"github.com/kindred-diff/kindred/engine/token"
)

// These names stand for those of packages drift and snippet. They are types of their own, as apidiff takes an alias
// into another package for a break.

// DriftOptions are [drift.Options].
type DriftOptions drift.Options

// A Change is a [drift.Change].
type Change drift.Change

// A Fix is a [drift.Fix].
type Fix drift.Fix

// A Summary is a [drift.Summary].
type Summary drift.Summary

// Summarize is [drift.Summarize].
func Summarize(path string, src []byte) *Summary {
	return (*Summary)(drift.Summarize(path, src, nil))
}

// A Drift is a [drift.Finding].
type Drift struct {
	Changed, Twin Place
	Similarity    float64
	Before, After []byte
	Fix           Fix
}

// A Tracker is a [drift.Tracker].
type Tracker struct {
	tracker *drift.Tracker
}

// NewTracker is [drift.NewTracker].
func NewTracker(options DriftOptions) *Tracker {
	return &Tracker{drift.NewTracker(drift.Options(options))}
}

// Begin is [drift.Tracker.Begin].
func (t *Tracker) Begin(changes []Change) {
	t.tracker.Begin(converted(changes, func(c Change) drift.Change { return drift.Change(c) }))
}

// Idle is [drift.Tracker.Idle].
func (t *Tracker) Idle() bool {
	return t.tracker.Idle()
}

// Wants is [drift.Tracker.Wants].
func (t *Tracker) Wants(path string) bool {
	return t.tracker.Wants(path)
}

// Visit is [drift.Tracker.Visit].
func (t *Tracker) Visit(path string, src []byte) {
	t.tracker.Visit(path, src)
}

// VisitSummary is [drift.Tracker.VisitSummary].
func (t *Tracker) VisitSummary(summary *Summary, read func() []byte) {
	t.tracker.VisitSummary((*drift.Summary)(summary), read)
}

// Stats is [drift.Tracker.Stats].
func (t *Tracker) Stats() Stats {
	return Stats(t.tracker.Stats())
}

// Drifts returns the warnings of [drift.Tracker.Findings]. A Fix that would not be whole, or that would have to touch
// several places, changes nothing.
func (t *Tracker) Drifts() []Drift {
	var drifts []Drift
	for _, f := range t.tracker.Findings() {
		d := Drift{Place(f.Changed), Place(f.Twin), f.Similarity, f.Before, f.After, Fix{Line: f.Twin.Line}}
		if len(f.Fixes) == 1 {
			d.Fix = Fix(f.Fixes[0])
		}
		if f.Level == drift.Warning {
			drifts = append(drifts, d)
		}
	}
	return drifts
}

// A Query is a [snippet.Query].
type Query snippet.Query

// NewQuery is [snippet.NewQuery].
func NewQuery(path string, text []byte, threshold float64) (*Query, error) {
	query, err := snippet.NewQuery(token.ForFile(path, text), text, threshold, nil)
	return (*Query)(query), err
}

// Wants is [snippet.Query.Wants].
func (q *Query) Wants(path string) bool {
	return (*snippet.Query)(q).Wants(path)
}

// MayMatch is [snippet.Query.MayMatch].
func (q *Query) MayMatch(summary *Summary) bool {
	return (*snippet.Query)(q).MayMatch((*snippet.Summary)(summary))
}

// Search is [snippet.Query.Search].
func (q *Query) Search(path string, src []byte) []Match {
	convert := func(m snippet.Match) Match { return Match{Place(m.Place), m.Similarity} }
	return converted((*snippet.Query)(q).Search(path, src), convert)
}

func converted[From, To any](list []From, convert func(From) To) []To {
	var all []To
	for _, one := range list {
		all = append(all, convert(one))
	}
	return all
}

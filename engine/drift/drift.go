package drift

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/level"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/internal/probe"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/token"
)

type (
	// A Place is Count lines of the file at Path, from line number Line, counted from 0.
	Place = place.Place
	// Stats tell what the stages of the pre-filter cascade did.
	Stats = cascade.Stats
	// A Summary is a few bits for each line of a file, enough to rule it out of most searches without reading it.
	Summary = probe.Summary
)

// Summarize returns the Summary of a file of UTF-8 text. The mapping may be nil.
func Summarize(path string, src []byte, languages *token.Mapping) *Summary {
	return probe.Summarize(path, languages.ForFile(path, src), src)
}

// Options say what counts as a missed twin.
type Options struct {
	Threshold float64        // How similar its surroundings must be to the edit's, from 0.3 to 1.
	MaxTwins  int            // An edit with more is in an idiom. From 4 on, copies of its function do not count.
	NoSketch  bool           // Leaves that stage of the cascade out, which changes no answer.
	Languages *token.Mapping // May be nil.
	Roots     string         // Where absolute paths start, listed as in PATH. Tests are known by the rest of a path.
}

// A Change is a file, as UTF-8 text, before and after. Old is empty for an added file, and New for a deleted one.
type Change struct {
	Path     string // After the change.
	Old, New []byte
}

// A Level says how sure a finding is.
type Level uint8

// The levels.
const (
	Hint    Level = iota // It is plausible.
	Warning              // The edit makes sense at the twin, and much speaks for it.
)

func (l Level) String() string {
	return [...]string{Hint: "hint", Warning: "warning"}[l]
}

// A Finding is a twin that the change to one function has missed.
type Finding struct {
	Edit         // The one that says most for it.
	Edits []Edit // All that the twin lacks, in order.

	Level      Level
	Reasons    []string // What speaks for it, and for a hint what speaks against it, in plain words.
	Similarity float64  // Of the surroundings.
	Score      float64  // From 0 to 1, by the model. It orders findings, and is no probability.
	Features   []Feature

	// Fixes, together, make the same change in the twin's file. They are in order and do not overlap. There are none
	// unless the change would come out whole, and WhyNoFix then says why.
	Fixes    []Fix
	WhyNoFix string

	// Fingerprint stays the same while lines move, and changes with the edits. No two findings with the same two
	// paths share one.
	Fingerprint uint64

	// Declared says that markers tie the two together. Each Twin is then the whole region, or a file's first line.
	Declared bool
}

// An Edit is one place where the code was changed, and its counterpart in the twin.
type Edit struct {
	Changed Place  // In the new text. For a deletion, the line that now stands there.
	Twin    Place  // The lines that would have to change. For an insertion, the line that it would go before.
	Before  []byte // The whole lines that the edit replaced,
	After   []byte // and those that it wrote.
}

// A Fix replaces Count lines of the twin's file, which may be none, from line number Line with the whole lines in Text.
type Fix struct {
	Line, Count int
	Text        []byte
}

// A Feature is one input of the model. It is there to refit the model by; names and values may change in any release.
// A finding that a rule keeps a hint, whatever its score, has none.
type Feature struct {
	Name  string
	Value float64
}

// A Dismissal tells how often a rule has kept Kindred from warning.
type Dismissal struct {
	Rule   string
	Reason string
	Of     string // What it counts: "edit", "place" or "hint".
	Count  int
}

// dismissalsOf lists the rules that have applied, in the order in which they are tried.
func dismissalsOf(ofEdits, ofTwins rule.Tally) []Dismissal {
	var all []Dismissal
	list := func(of string, rules ...*rule.Rule) {
		for _, r := range rules {
			all = append(all, Dismissal{r.Name, r.Reason, of, ofEdits[r] + ofTwins[r]})
		}
	}
	list("edit", append(rulesOf(edit.Rules), edit.Moved)...)
	list("place", append(rulesOf(match.Rules), match.EditedToo)...)
	list("edit", match.InIdiom, match.CutShort)
	list("place", level.TwinSilenced, level.Implausible)
	list("hint", append(rulesOf(level.Rules), level.FitsBadly, level.WeakEvidence)...)
	return slices.DeleteFunc(all, func(d Dismissal) bool { return d.Count == 0 })
}

func rulesOf[T any](checks []rule.Check[T]) (rules []*rule.Rule) {
	for _, c := range checks {
		rules = append(rules, c.Rule)
	}
	return rules
}

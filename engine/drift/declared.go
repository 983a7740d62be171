package drift

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/declared"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/token"
)

// Declarations are the twins that comments declare with LINT.IfChange and LINT.ThenChange. Paths count from the top of
// the repository, with slashes.
type Declarations struct {
	// Read returns a file as UTF-8 text, before and after the change. A side that is not there is nil.
	Read      func(path string) (before, after []byte)
	Languages *token.Mapping // May be nil.
}

// A Fault is a marker that could not be checked.
type Fault struct {
	Path     string
	Line     int // From 0.
	Message  string
	IsBroken bool // Else it only names a target outside the repository.
}

// MayDeclare is false for a text that has no marker. A file need not be checked if that holds before and after.
func MayDeclare(src []byte) bool {
	return declared.MayHaveMarker(src)
}

// Check returns, in order, a warning for each target that an edited region in the changed files has left as it was,
// and a hint for each near-copy among them that was edited in another way.
func (d Declarations) Check(changed []string) (findings []Finding, faults []Fault) {
	misses, found := declared.NewTree(d.Read, d.Languages).Check(changed)
	for _, fault := range found {
		faults = append(faults, Fault(fault))
	}
	guesses := map[[2]string][]Finding{}
	for _, m := range misses {
		f := asDeclared(&m)
		paths := [2]string{m.Region.Path, m.Twin.Path}
		if _, ok := guesses[paths]; !ok && m.CanFix() {
			guesses[paths] = d.guess(paths[0], paths[1])
		}
		f.Fixes, f.WhyNoFix = mend(&m, guesses[paths])
		findings = append(findings, f)
	}
	tellApart(findings)
	return findings, faults
}

func asDeclared(m *declared.Miss) Finding {
	f := Finding{Declared: true, Level: Warning, Score: 1, Similarity: m.Similarity, Fingerprint: m.Fingerprint}
	f.Reasons = []string{fmt.Sprintf("the LINT.ThenChange on line %d names it", m.Marker+1)}
	if m.IsOtherwise {
		f.Level, f.Reasons = Hint, append(f.Reasons, "the twin was edited in another way")
	}
	for _, e := range m.Edits {
		f.Edits = append(f.Edits, Edit{e.Changed, m.Twin, e.Before, e.After})
	}
	f.Edit = f.Edits[0]
	return f
}

// guess searches one file for the twins of another's edits, as if nothing were declared.
func (d Declarations) guess(path, twin string) []Finding {
	const leastThreshold, mostTwins = 0.3, 100 // The markers have settled that the two belong together.
	tracker := NewTracker(Options{Threshold: leastThreshold, MaxTwins: mostTwins, Languages: d.Languages})
	before, after := d.Read(path)
	tracker.Begin([]Change{{Path: path, Old: before, New: after}})
	_, after = d.Read(twin)
	tracker.Visit(twin, after)
	return tracker.Findings()
}

// mend prefers the fixes of guesses, which know of scopes and imports. Those need a function, and pass over some edits.
func mend(m *declared.Miss, guesses []Finding) (fixes []Fix, whyNot string) {
	var hunks []declared.Hunk
	for _, g := range guesses {
		if m.CanFix() && place.Overlap(g.Changed, m.Region) && place.Overlap(g.Twin, m.Twin) {
			whyNot = cmp.Or(whyNot, g.WhyNoFix)
			for _, fix := range g.Fixes {
				hunks = append(hunks, declared.Hunk(fix))
			}
		}
	}
	if whyNot != "" {
		return nil, whyNot
	}
	slices.SortStableFunc(hunks, func(a, b declared.Hunk) int { return a.Line - b.Line })
	hunks = slices.CompactFunc(hunks, func(a, b declared.Hunk) bool { // Two functions may need one import.
		return a.Line == b.Line && string(a.Text) == string(b.Text)
	})
	if len(hunks) > 0 && m.IsMendedBy(hunks) {
		return asFixes(hunks), ""
	}
	hunks, err := m.Fix()
	if err != nil {
		return nil, err.Error()
	}
	return asFixes(hunks), ""
}

func asFixes(hunks []declared.Hunk) (fixes []Fix) {
	for _, h := range hunks {
		fixes = append(fixes, Fix(h))
	}
	return fixes
}

// Targets returns those of the region that has a marker on a line, counted from 0. A whole file has its first line.
func (d Declarations) Targets(path string, line int) []Place {
	return declared.NewTree(d.Read, d.Languages).Targets(path, line)
}

// Link returns, for each file and in order, the markers that declare some places to be twins. It fails unless each is
// sure to be a comment.
func (d Declarations) Link(places []Place) (map[string][]Fix, error) {
	hunks, err := declared.NewTree(d.Read, d.Languages).Link(places)
	fixes := map[string][]Fix{}
	for path, own := range hunks {
		fixes[path] = asFixes(own)
	}
	return fixes, err
}

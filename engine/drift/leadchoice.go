package drift

import (
	"cmp"
	"maps"
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

var (
	inLargeChange = &rule{"large-change", "its commit is too large to be a fix"}
	inPort        = &rule{"port", "its commit sets many copies apart, and so does that on purpose"}
	faintLead     = &rule{"faint-lead", "others are likelier to have missed a twin"}
)

// A pastChange is the leads of one change that are to be followed.
type pastChange struct {
	number int
	leads  []*lead
}

// leadsOfSmallChanges returns them in a fixed order.
func (a *Audit) leadsOfSmallChanges() []*lead {
	var leads []*lead
	counts := map[int]int{}
	for _, path := range slices.Sorted(maps.Keys(a.edited)) {
		for _, l := range a.edited[path].leads {
			leads = append(leads, l)
			counts[l.change]++
		}
	}
	for _, l := range leads {
		l.handicap = forTestLead*oneIf(token.IsTestFile(l.path)) + forTextLead*oneIf(l.language.Content() != token.Code) +
			forBusyLead*oneIf(counts[l.change] > busyChangeLeads)
	}
	return a.without(inLargeChange, leads, func(l *lead) bool { return counts[l.change] > maxChangeLeads })
}

// without drops the leads that a rule applies to, and counts them.
func (a *Audit) without(r *rule, leads []*lead, applies func(*lead) bool) []*lead {
	return slices.DeleteFunc(leads, func(l *lead) bool {
		isDropped := applies(l)
		if isDropped {
			a.dismissed[r]++
		}
		return isDropped
	})
}

// pastChanges returns those with a lead that is worth following: a strong one, or else one of the best few.
func (a *Audit) pastChanges() []pastChange {
	leads := slices.DeleteFunc(slices.Clone(a.leads().leads), func(l *lead) bool { return len(l.sightings) == 0 })
	leads = a.without(inIdiom, leads, (*lead).isInIdiom)
	slices.SortStableFunc(leads, func(a, b *lead) int { return cmp.Compare(b.strength(), a.strength()) })
	leads = withoutRepeats(leads)
	if len(leads) > leadsFollowed {
		faintest := min(leads[leadsFollowed-1].strength(), strongLead)
		leads = a.without(faintLead, leads, func(l *lead) bool { return l.strength() < faintest })
	}
	byNumber := map[int][]*lead{}
	for _, l := range leads {
		byNumber[l.change] = append(byNumber[l.change], l)
	}
	var changes []pastChange
	for _, number := range slices.Sorted(maps.Keys(byNumber)) {
		if count := len(byNumber[number]); count > maxSightedLeads {
			a.dismissed[inPort] += count
		} else {
			changes = append(changes, pastChange{number, byNumber[number]})
		}
	}
	return changes
}

// withoutRepeats drops the leads that go only where earlier ones of their change go: the same edit, in another copy.
func withoutRepeats(leads []*lead) []*lead {
	type goal struct {
		change int
		path   string
		at     int32
	}
	isReached := map[goal]bool{}
	return slices.DeleteFunc(leads, func(l *lead) bool {
		before := len(isReached)
		for _, s := range l.sightings {
			isReached[goal{l.change, s.path, s.lines.From}] = true
		}
		return len(isReached) == before
	})
}

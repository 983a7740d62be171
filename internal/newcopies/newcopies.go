// Package newcopies finds the copies that a change has added.
package newcopies

import (
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/workspace"
)

// Find returns each function or block of the changed files that has more copies than it had in the base, as a family
// with them.
func Find(s *workspace.Snapshot) []similar.Family {
	changes := s.Changes()
	had := countCopies(s.IndexBefore(changes), changes)
	var fresh, grown []similar.Copies
	for _, c := range changes {
		for _, unit := range s.Copies(c.Name()) {
			byName := had.byName[unitName{unit.Path, unit.Name}]
			switch {
			case unit.Total <= max(byName, had.byCode[unit.Fingerprint]):
			case byName == 0:
				fresh = append(fresh, unit)
			default:
				grown = append(grown, unit)
			}
		}
	}
	// A copy adds to the count of its original too, and it is the copy that should head their family.
	return familiesOf(slices.Concat(fresh, grown))
}

type unitName struct{ path, name string }

// counts are how many copies units have. A unit is the same one if it has kept its name or its code.
type counts struct {
	byName map[unitName]int
	byCode map[uint64]int
}

func countCopies(index *similar.Index, files []change.Pair) counts {
	c := counts{map[unitName]int{}, map[uint64]int{}}
	var finder similar.Finder
	for _, file := range files {
		for _, unit := range finder.Copies(index, file.Name()) {
			name := unitName{file.Name(), unit.Name}
			c.byName[name] = max(c.byName[name], unit.Total)
			c.byCode[unit.Fingerprint] = max(c.byCode[unit.Fingerprint], unit.Total)
		}
	}
	return c
}

// familiesOf gives each unit a family with its copies, unless it is in an earlier one.
func familiesOf(units []similar.Copies) []similar.Family {
	var families []similar.Family
	listed := map[similar.Place]bool{}
	for _, unit := range units {
		if listed[unit.Place] {
			continue
		}
		family := similar.Family{ID: fmt.Sprintf("%016x", unit.Fingerprint), Members: []similar.Place{unit.Place}}
		for _, match := range unit.Matches {
			family.Members = append(family.Members, match.Place)
			family.Similarity = match.Similarity // The last is the least alike.
			listed[match.Place] = true
		}
		families = append(families, family)
	}
	return families
}

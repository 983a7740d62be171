// Package newcopies finds the copies that a change has added.
package newcopies

import (
	"fmt"
	"maps"
	"slices"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/workspace"
)

// A Finder follows a workspace, and searches again only the files that a save can have given or taken a copy. The zero
// Finder is ready. It serves one goroutine.
type Finder struct {
	last   *workspace.Snapshot
	before *similar.Index // Of the base.
	// These have the copies in each changed file, in the base and in the last snapshot.
	had, has map[string][]similar.Copies
}

// Find returns each function or block of the changed files that has more copies than it had in the base, as a family
// with them.
func (f *Finder) Find(s *workspace.Snapshot) []similar.Family {
	changes := s.Changes()
	f.forgetOutdated(s, changes)
	f.last = s
	f.had = searched(changes, f.had, func(path string) []similar.Copies {
		return new(similar.Finder).Copies(f.before, path)
	})
	f.has = searched(changes, f.has, s.Copies)

	had := countCopies(f.had)
	var fresh, grown []similar.Copies
	for _, c := range changes {
		for _, unit := range f.has[c.Name()] {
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

// CopiesIn returns all copies, new or not, that the last Find saw in a changed file.
func (f *Finder) CopiesIn(path string) []similar.Copies {
	return f.has[path]
}

func (f *Finder) forgetOutdated(s *workspace.Snapshot, changes []change.Pair) {
	var written []string
	isComparable := false
	if f.last != nil {
		written, isComparable = s.WrittenSince(f.last)
	}
	if !isComparable || !s.HasSameBase(f.last, written) {
		f.before, f.had = s.IndexBefore(changes), nil
	}
	// Each written file costs two searches here.
	if !isComparable || 2*len(written) > len(changes) {
		f.has = nil
		return
	}
	for _, path := range written {
		delete(f.has, path)
		for _, unit := range slices.Concat(f.last.Copies(path), s.Copies(path)) {
			if unit.Total > len(unit.Matches) { // The list is cut, so any file may have one of the copies.
				f.has = nil
			}
			for _, match := range unit.Matches {
				delete(f.has, match.Path)
			}
		}
	}
	// A block's copy need not find that block in turn.
	isWritten := func(m similar.Match) bool { return slices.Contains(written, m.Path) }
	maps.DeleteFunc(f.has, func(_ string, units []similar.Copies) bool {
		return slices.ContainsFunc(units, func(u similar.Copies) bool { return slices.ContainsFunc(u.Matches, isWritten) })
	})
}

// searched returns the copies of each changed file, and searches for those that are not known.
func searched(
	changes []change.Pair, known map[string][]similar.Copies, search func(path string) []similar.Copies,
) map[string][]similar.Copies {
	all := make(map[string][]similar.Copies, len(changes))
	var unknown []string
	for i := range changes {
		path := changes[i].Name()
		if units, isKnown := known[path]; isKnown {
			all[path] = units
		} else {
			unknown = append(unknown, path)
		}
	}
	found := make([][]similar.Copies, len(unknown))
	workers.Each(len(unknown), func(i int) { found[i] = search(unknown[i]) })
	for i, path := range unknown {
		all[path] = found[i]
	}
	return all
}

type unitName struct{ path, name string }

// counts are how many copies units have. A unit is the same one if it has kept its name or its code.
type counts struct {
	byName map[unitName]int
	byCode map[uint64]int
}

func countCopies(byPath map[string][]similar.Copies) counts {
	c := counts{map[unitName]int{}, map[uint64]int{}}
	for path, units := range byPath {
		for _, unit := range units {
			name := unitName{path, unit.Name}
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

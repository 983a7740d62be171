package baseline

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/similar"
)

// A Match is a baseline whose entries have been located among the families of a scan.
type Match struct {
	baseline *Baseline
	files    map[string]*file // By the path that the scan has.
	byEntry  map[string]*file // By the path that entries have.
	unused   []entry
	unknown  []candidate
	accepted map[similar.Place]bool
	edited   map[similar.Place]bool // Those that are known only by their name.
}

// A candidate is a place, with the entry that it would have.
type candidate struct {
	similar.Place
	entry entry
}

// A key is as much of an entry as one pass compares.
type key struct {
	path, name, fingerprint string
}

// Match locates the entries. It must be given all families of the scan.
//
// Each entry vouches for one place. It looks first for the same code in the same file, then for the same code
// anywhere, as after a move, and last for the same function or most of the same lines in the same file, as after an
// edit.
func (b *Baseline) Match(families []similar.Family, read Reader) *Match {
	all := places(families)
	m := &Match{
		baseline: b, files: readFiles(all, read), byEntry: map[string]*file{}, unused: b.entries,
		accepted: map[similar.Place]bool{}, edited: map[similar.Place]bool{},
	}
	for _, p := range all {
		e := b.entryOf(p)
		m.unknown = append(m.unknown, candidate{p, e})
		m.byEntry[e.Path] = m.files[p.Path]
	}
	m.pair(func(e entry) key { return key{e.Path, e.Name, e.Fingerprint} }, m.acceptSame)
	m.pair(func(e entry) key { return key{path: e.Path, fingerprint: e.Fingerprint} }, m.acceptSame)
	m.pair(func(e entry) key { return key{name: e.Name, fingerprint: e.Fingerprint} }, m.acceptSame)
	m.pair(func(e entry) key { return key{fingerprint: e.Fingerprint} }, m.acceptSame)
	if b.version == 1 {
		m.locateVersion1(read)
	} else {
		m.pair(functionKey, m.acceptEdited)
		m.locateByLines()
	}
	m.acceptCovered(families)
	return m
}

func functionKey(e entry) key {
	if e.Name == "" {
		return key{}
	}
	return key{path: e.Path, name: e.Name}
}

// pair gives each unknown place an unused entry with the same key, if there is one. The zero key pairs with nothing.
func (m *Match) pair(keyOf func(entry) key, accept func(similar.Place, entry)) {
	byKey := map[key][]int{} // Indexes into m.unused.
	for i, e := range m.unused {
		byKey[keyOf(e)] = append(byKey[keyOf(e)], i)
	}
	delete(byKey, key{})
	used := map[int]bool{}
	m.unknown = slices.DeleteFunc(m.unknown, func(c candidate) bool {
		left := byKey[keyOf(c.entry)]
		if len(left) > 0 {
			used[left[0]] = true
			byKey[keyOf(c.entry)] = left[1:]
			accept(c.Place, m.unused[left[0]])
		}
		return len(left) > 0
	})
	var unused []entry
	for i, e := range m.unused {
		if !used[i] {
			unused = append(unused, e)
		}
	}
	m.unused = unused
}

func (m *Match) acceptSame(p similar.Place, e entry) {
	m.accepted[p] = true
	m.files[p.Path].locate(e, p)
}

// acceptEdited locates only the lines that the function had, since those that it gained may be a new copy.
func (m *Match) acceptEdited(p similar.Place, e entry) {
	m.accepted[p], m.edited[p] = true, true
	f := m.files[p.Path]
	reach := p // The place may be one piece of what an edit has split.
	reach.Line -= len(e.Lines) / 2
	reach.Count += len(e.Lines)
	f.accepted = append(f.accepted, location{findLines(f.linesOf(reach), e.Lines), e.Fingerprint})
}

func (m *Match) locateByLines() {
	for _, e := range m.unused {
		if f := m.byEntry[e.Path]; f != nil {
			f.accepted = append(f.accepted, location{findLines(f.withoutTwinsOf(e), e.Lines), e.Fingerprint})
		}
	}
}

// acceptCovered accepts the places that are located copies with other bounds. What an edit added to a function counts
// only within the family of that function.
func (m *Match) acceptCovered(families []similar.Family) {
	for _, family := range families {
		own := places([]similar.Family{family})
		edited := map[string][]location{}
		for _, p := range own {
			if m.edited[p] {
				edited[p.Path] = append(edited[p.Path], location{lines: m.files[p.Path].linesOf(p)})
			}
		}
		for _, p := range slices.Concat(own, family.Members) {
			f := m.files[p.Path]
			m.accepted[p] = m.accepted[p] || f.covers(p, slices.Concat(f.accepted, edited[p.Path]))
		}
	}
}

// New returns those of the matched families, or of their parts, that have a member which the baseline lacks. Of a
// family that is partly accepted, it returns the other parts.
func (m *Match) New(families []similar.Family) []similar.Family {
	var fresh []similar.Family
	for _, family := range families {
		parts := slices.DeleteFunc(slices.Clone(partsOf(family)), func(part similar.Family) bool {
			return !slices.ContainsFunc(part.Members, m.lacks)
		})
		if len(parts) == len(partsOf(family)) && slices.ContainsFunc(family.Members, m.lacks) {
			fresh = append(fresh, family)
		} else {
			fresh = append(fresh, outermost(parts)...)
		}
	}
	return fresh
}

func (m *Match) lacks(p similar.Place) bool {
	return !m.accepted[p]
}

// outermost makes each family that lies within another a part of that.
func outermost(families []similar.Family) []similar.Family {
	slices.SortStableFunc(families, func(a, b similar.Family) int { return b.Members[0].Count - a.Members[0].Count })
	var kept []similar.Family
	for _, family := range families {
		at := slices.IndexFunc(kept, func(outer similar.Family) bool { return liesWithin(family, outer) })
		if at < 0 {
			kept = append(kept, family)
		} else {
			kept[at].Parts = append(partsOf(kept[at]), family)
		}
	}
	return kept
}

func liesWithin(inner, outer similar.Family) bool {
	return !slices.ContainsFunc(inner.Members, func(p similar.Place) bool {
		return !slices.ContainsFunc(outer.Members, func(q similar.Place) bool { return liesIn(p, q) })
	})
}

// liesIn reports whether most of a place lies in another.
func liesIn(p, outer similar.Place) bool {
	shared := min(p.Line+p.Count, outer.Line+outer.Count) - max(p.Line, outer.Line)
	return p.Path == outer.Path && isMost(shared, p.Count)
}

package diff

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

const (
	// A move grows from a line with this much ink that was inserted in few places.
	seedInk    = 8
	seedPlaces = 6
	// It goes on past this many added or dropped lines if an equal line follows, and through lines this alike.
	maxSkippedLines = 6
	movedLikeness   = 0.55
	// It ends after this many edited lines in a row: in a table, every line is like every other.
	maxEditedRun = 24
	// The search may follow this many pairs of lines for each deleted line, and a fixed number more.
	followsPerLine = 4
	leastFollows   = 300_000
	// It may span this many lines that the line diff happened to keep.
	maxKeptLines = 2
	// It needs this much ink on three lines, or twice that on two. Lines that were changed in more places than
	// commonPlaces, or that stand in their file more often, are boilerplate and do not count.
	moveInk      = 40
	commonPlaces = 3
	// Up to this much ink, it is worth searching the file for that, this many bytes up and down.
	doubtfulInk = 160
	searchReach = 32 << 10
	// A block that passed less kept ink than this has not moved: the diff only lined up on a brace inside it.
	passedInk = 12
)

// A mover finds the moves of one change.
type mover struct {
	pairer
	files  []*File
	all    []rows
	copies map[uint64]copies
	next   [][]at   // By file and inserted row: the next one with the same key.
	budget int      // How many more pairs the search for seeds may follow.
	pairs  [][2]int // The deleted and inserted rows of the block last grown.
}

// An at is an index into the rows of a file.
type at struct {
	file, index int32
}

// copies are the changed lines that have one key.
type copies struct {
	first             at // Among the inserted.
	deleted, inserted int32
}

type moveSeed struct {
	from, to at
	ink      int
}

func findMoves(files []*File, all []rows) []*Move {
	if len(files) == 1 && len(files[0].Edits) == 1 {
		return nil
	}
	m := mover{files: files, all: all, next: make([][]at, len(all))}
	m.countCopies()
	var moves []*Move
	for _, seed := range m.seeds() {
		deleted, inserted := all[seed.from.file].deleted, all[seed.to.file].inserted
		// A heavier move may have taken part of this one.
		if deleted[seed.from.index].settled || inserted[seed.to.index].settled {
			continue
		}
		if ink := m.grow(seed); ink >= doubtfulInk || ink >= moveInk && m.inkOf(deleted, inserted, true) >= moveInk {
			if move := m.settle(deleted, inserted); move != nil {
				moves = append(moves, move)
			}
		}
	}
	slices.SortFunc(moves, func(a, b *Move) int {
		return cmp.Or(cmp.Compare(a.From.File, b.From.File), cmp.Compare(a.From.Line, b.From.Line))
	})
	return moves
}

func (m *mover) countCopies() {
	total := 0
	for _, list := range m.all {
		total += len(list.deleted)
	}
	m.copies, m.budget = make(map[uint64]copies, total), leastFollows+followsPerLine*total
	for _, list := range m.all {
		for i := range list.deleted {
			if r := &list.deleted[i]; r.ink >= seedInk {
				c := m.copies[r.key]
				c.deleted++
				m.copies[r.key] = c
			}
		}
	}
	for file, list := range slices.Backward(m.all) {
		m.next[file] = make([]at, len(list.inserted))
		for j := len(list.inserted) - 1; j >= 0; j-- {
			if r := &list.inserted[j]; r.ink >= seedInk {
				if c, ok := m.copies[r.key]; ok {
					m.next[file][j] = c.first
					m.copies[r.key] = copies{at{int32(file), int32(j)}, c.deleted, c.inserted + 1}
				}
			}
		}
	}
}

// seeds returns a pair of equal lines for each block that may have moved, the heaviest block first.
func (m *mover) seeds() []moveSeed {
	var seeds []moveSeed
	grown := map[[2]at]bool{}
	for file, list := range m.all {
		for i := range list.deleted {
			a := &list.deleted[i]
			c := m.copies[a.key]
			if max(c.deleted, c.inserted) > seedPlaces {
				continue
			}
			if m.budget < 0 && c.inserted > 0 {
				m.files[file].Exact = false
				break
			}
			for n, to := int32(0), c.first; n < c.inserted; n, to = n+1, m.next[to.file][to.index] {
				seed := moveSeed{from: at{int32(file), int32(i)}, to: to}
				if b := &m.all[to.file].inserted[to.index]; a.file == b.file && a.edit == b.edit || grown[[2]at{seed.from, to}] {
					continue
				}
				if seed.ink = m.grow(seed); seed.ink >= moveInk {
					seeds = append(seeds, seed)
				}
				m.spend(seed, grown)
			}
		}
		clear(grown)
	}
	staysInFile := func(s moveSeed) int8 { return count(s.from.file == s.to.file) }
	slices.SortStableFunc(seeds, func(a, b moveSeed) int { return cmp.Or(b.ink-a.ink, int(staysInFile(b)-staysInFile(a))) })
	return seeds
}

// spend pays for the block last grown, and notes the other seeds within it.
func (m *mover) spend(seed moveSeed, grown map[[2]at]bool) {
	m.budget -= len(m.pairs)
	for _, pair := range m.pairs {
		if m.all[seed.from.file].deleted[pair[0]].key == m.all[seed.to.file].inserted[pair[1]].key {
			grown[[2]at{{seed.from.file, int32(pair[0])}, {seed.to.file, int32(pair[1])}}] = true
		}
	}
}

// grow extends a seed up and down into m.pairs, and returns the ink that speaks for a move.
func (m *mover) grow(seed moveSeed) int {
	deleted, inserted := m.all[seed.from.file].deleted, m.all[seed.to.file].inserted
	start := [2]int{int(seed.from.index), int(seed.to.index)}
	m.pairs = append(m.pairs[:0], start)
	for _, direction := range [...]int{-1, 1} {
		for pair, edited := start, 0; edited < maxEditedRun; {
			var ok bool
			if pair, ok = m.follow(deleted, inserted, pair, direction); !ok {
				break
			}
			m.pairs = append(m.pairs, pair)
			if edited++; deleted[pair[0]].key == inserted[pair[1]].key {
				edited = 0
			}
		}
		for m.endsLoose(deleted, inserted) {
			m.pairs = m.pairs[:len(m.pairs)-1]
		}
		if direction < 0 {
			slices.Reverse(m.pairs)
		}
	}
	return m.inkOf(deleted, inserted, false)
}

// endsLoose reports whether the last pair is blank, or is an edited line that kept lines cut off from the rest.
func (m *mover) endsLoose(deleted, inserted []row) bool {
	if len(m.pairs) < 2 {
		return false
	}
	last, previous := m.pairs[len(m.pairs)-1], m.pairs[len(m.pairs)-2]
	a, b := &deleted[last[0]], &inserted[last[1]]
	return a.ink == 0 || a.key != b.key && (a.edit != deleted[previous[0]].edit || b.edit != inserted[previous[1]].edit)
}

// follow returns the next pair of lines that belong together, the nearest first.
func (m *mover) follow(deleted, inserted []row, from [2]int, direction int) (pair [2]int, ok bool) {
	reachA, reachB := reach(deleted, from[0], direction), reach(inserted, from[1], direction)
	for skipped := 0; skipped <= reachA+reachB-2; skipped++ {
		for da := max(0, skipped-reachB+1); da <= min(skipped, reachA-1); da++ {
			pair = [2]int{from[0] + (1+da)*direction, from[1] + (1+skipped-da)*direction}
			a, b := &deleted[pair[0]], &inserted[pair[1]]
			switch {
			case a.key == b.key && (skipped == 0 || a.ink >= seedInk):
				return pair, true
			case a.key == b.key && skipped <= 2 && a.ink > 0 && bytes.Equal(a.Text, b.Text) && direction > 0:
				return pair, true // The closer of a block whose last lines were rewritten.
			case skipped <= 2 && a.ink >= seedInk && m.likeness(a, b, movedLikeness) >= movedLikeness:
				return pair, true
			}
		}
	}
	return pair, false
}

// reach returns how many of the next rows a move could take.
func reach(list []row, from, direction int) int {
	n := 0
	for i := from + direction; n <= maxSkippedLines && i >= 0 && i < len(list) && !list[i].settled; i += direction {
		if int(list[i].number-list[i-direction].number)*direction > 1+maxKeptLines {
			break
		}
		n++
	}
	return n
}

// inkOf returns the ink of m.pairs that is not boilerplate; an edited line counts half.
func (m *mover) inkOf(deleted, inserted []row, searchFile bool) int {
	total, comments, lines, telling, isLicence := 0, 0, 0, 0, false
	for _, pair := range m.pairs {
		a, b := &deleted[pair[0]], &inserted[pair[1]]
		content, c := token.Line(trimSpace(a.Text)), m.copies[a.key]
		lines += int(count(a.ink > 0))
		if a.ink < seedInk || max(c.deleted, c.inserted) > commonPlaces && len(m.pairs) < 2*maxSkippedLines || content.IsImport() ||
			searchFile && bytes.Count(m.surroundings(a), content) > commonPlaces {
			continue
		}
		ink := int(a.ink)
		if a.key != b.key {
			ink /= 2
		}
		if total, telling = total+ink, telling+1; content.IsComment() {
			comments += ink
			isLicence = isLicence || mentionsLicence(content)
		}
	}
	if isLicence {
		total -= comments
	}
	if telling < 2 || lines < 3 && total < 2*moveInk {
		return 0
	}
	return total
}

// surroundings returns the old text near a deleted row.
func (m *mover) surroundings(r *row) []byte {
	f := m.files[r.file]
	at := f.Edits[r.edit].Old.Start
	return f.Old[max(at-searchReach, 0):min(at+searchReach, len(f.Old))]
}

func mentionsLicence(content []byte) bool {
	return bytes.Contains(content, []byte("Copyright")) || bytes.Contains(content, []byte("icense")) ||
		bytes.Contains(content, []byte("LICENSE"))
}

// settle makes partners of m.pairs and of the like lines between them. It returns nil if the block stayed in place.
func (m *mover) settle(deleted, inserted []row) *Move {
	for k, pair := range m.pairs {
		a, b := &deleted[pair[0]], &inserted[pair[1]]
		link(a, b, m.likeness(a, b, 0))
		if k > 0 {
			if gone, come := deleted[m.pairs[k-1][0]+1:pair[0]], inserted[m.pairs[k-1][1]+1:pair[1]]; len(gone) > 0 && len(come) > 0 {
				m.findRewraps(gone, come)
				m.pairByTable(gone, come)
				m.pairNeighbours(gone, come)
			}
		}
	}
	first, last := m.pairs[0], m.pairs[len(m.pairs)-1]
	from, to := deleted[first[0]:last[0]+1], inserted[first[1]:last[1]+1]
	var move *Move
	if m.hasMoved(from, to) {
		move = &Move{From: extent(from), To: extent(to)}
	}
	for i := range from {
		if r := &from[i]; r.partner != nil {
			m.mark(r, r.partner)
		}
	}
	var shared, total float64
	for _, block := range [...][]row{from, to} {
		for i := range block {
			r := &block[i]
			r.settled, r.Move = true, move
			shared, total = shared+float64(float64(r.ink)*float64(min(r.likeness, 1))), total+float64(r.ink)
		}
	}
	if move != nil {
		move.Similarity = shared / total
	}
	return move
}

func extent(block []row) Place {
	return Place{int(block[0].file), int(block[0].number), int(block[len(block)-1].number-block[0].number) + 1}
}

// hasMoved reports whether most of a block changed files, or passed kept lines that say something.
func (m *mover) hasMoved(from, to []row) bool {
	a := &from[len(from)/2]
	for i := len(from) / 2; a.partner == nil; i++ {
		a = &from[i]
	}
	if a.file != to[0].file {
		return true
	}
	f, passed := m.files[a.file], 0
	for k := min(a.edit, a.partner.edit); k < max(a.edit, a.partner.edit) && passed < passedInk; k++ {
		kept := f.Old[f.Edits[k].Old.End:f.Edits[k+1].Old.Start]
		passed += ink(kept[:min(len(kept), 1024)])
	}
	return passed >= passedInk
}

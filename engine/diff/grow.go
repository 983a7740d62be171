package diff

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// A block is deleted and inserted lines that belong together, and may be a move.
type block struct {
	deleted, inserted []row     // All those of the file that it left, and of the file that it went to.
	pairs             []rowPair // From the top down.
}

// A rowPair is an index into the deleted rows of a block, and one into the inserted.
type rowPair struct {
	old, new int
}

func (b *block) rowsOf(pair rowPair) (deleted, inserted *row) {
	return &b.deleted[pair.old], &b.inserted[pair.new]
}

// isEqual reports whether a pair's lines differ at most in the white space around them.
func (b *block) isEqual(pair rowPair) bool {
	return b.deleted[pair.old].key == b.inserted[pair.new].key
}

// grow extends a seed up and down into m.block.
func (m *mover) grow(s seed) {
	start := rowPair{int(s.from.index), int(s.to.index)}
	m.block.deleted = m.all[s.from.file].deleted
	m.block.inserted = m.all[s.to.file].inserted
	m.block.pairs = append(m.block.pairs[:0], start)
	m.extend(up)
	slices.Reverse(m.block.pairs)
	m.extend(down)
}

// extend appends the pairs that follow the block's last in a direction.
func (m *mover) extend(direction int) {
	b := &m.block
	for edited := 0; edited < maxEditedRun; {
		pair, ok := m.follow(b.pairs[len(b.pairs)-1], direction)
		if !ok {
			break
		}
		b.pairs = append(b.pairs, pair)
		edited++
		if b.isEqual(pair) {
			edited = 0
		}
	}
	for b.endsLoose() {
		b.pairs = b.pairs[:len(b.pairs)-1]
	}
}

// endsLoose reports whether the last pair is blank, or is an edited line that kept lines cut off from the rest.
func (b *block) endsLoose() bool {
	if len(b.pairs) < 2 {
		return false
	}
	lastOld, lastNew := b.rowsOf(b.pairs[len(b.pairs)-1])
	previousOld, previousNew := b.rowsOf(b.pairs[len(b.pairs)-2])
	isCutOff := lastOld.edit != previousOld.edit || lastNew.edit != previousNew.edit
	return lastOld.size == 0 || isCutOff && lastOld.key != lastNew.key
}

// follow returns the next pair of lines that belong together, skipping as few on both sides as it can.
func (m *mover) follow(from rowPair, direction int) (pair rowPair, ok bool) {
	oldReach := reach(m.block.deleted, from.old, direction)
	newReach := reach(m.block.inserted, from.new, direction)
	for skipped := 0; skipped <= oldReach+newReach-2; skipped++ {
		for oldSkipped := max(0, skipped-newReach+1); oldSkipped <= min(skipped, oldReach-1); oldSkipped++ {
			newSkipped := skipped - oldSkipped
			pair = rowPair{from.old + (1+oldSkipped)*direction, from.new + (1+newSkipped)*direction}
			a, b := m.block.rowsOf(pair)
			isEqual := a.key == b.key
			isNear := skipped <= maxSkippedToLike
			switch {
			case isEqual && (skipped == 0 || a.size >= seedSize):
				return pair, true
			case isEqual && isNear && direction == down && a.size > 0 && bytes.Equal(a.Text, b.Text):
				return pair, true // The closer of a block whose last lines were rewritten.
			case isNear && a.size >= seedSize && m.likeness(a, b, movedLikeness) >= movedLikeness:
				return m.block.equalBeside(pair, direction, oldSkipped+1 < oldReach, newSkipped+1 < newReach), true
			}
		}
	}
	return pair, false
}

// equalBeside returns a pair of like lines, unless one of them is equal to the line after the other. Else one line
// more in a list would set each later line against its neighbour. The flags say which sides have a next line.
func (b *block) equalBeside(like rowPair, direction int, oldGoesOn, newGoesOn bool) rowPair {
	next := rowPair{like.old + direction, like.new + direction}
	switch {
	case oldGoesOn && newGoesOn && b.isEqual(next):
		return like
	case oldGoesOn && b.isEqual(rowPair{next.old, like.new}):
		return rowPair{next.old, like.new}
	case newGoesOn && b.isEqual(rowPair{like.old, next.new}):
		return rowPair{like.old, next.new}
	}
	return like
}

// reach returns how many of the next rows a move could take.
func reach(list []row, from, direction int) int {
	n := 0
	for i := from + direction; i >= 0 && i < len(list); i += direction {
		kept := int(list[i].number-list[i-direction].number)*direction - 1
		if n > maxSkippedLines || kept > maxKeptLines || list[i].settled || list[i].stays {
			break
		}
		n++
	}
	return n
}

// isLargeEnough reports whether enough of the block is not boilerplate.
func (m *mover) isLargeEnough() bool {
	size := m.countedSize(false)
	if size >= moveSize && size < doubtfulSize {
		size = m.countedSize(true)
	}
	return size >= moveSize
}

// countedSize returns the size of the block without its boilerplate, or 0 if it has too few lines. An edited line
// counts half. With searchFile, a line that is common around its old place is boilerplate too.
func (m *mover) countedSize(searchFile bool) int {
	var total, inComments int
	var lines, countedLines int
	isLicence := false
	for _, pair := range m.block.pairs {
		a, b := m.block.rowsOf(pair)
		if a.size > 0 {
			lines++
		}
		if a.size < seedSize {
			continue
		}
		content := token.Line(trimSpace(a.Text))
		isStock := content.IsImport() || statesVersion(content)
		if isStock || m.isChangedOften(a) || searchFile && isCommonNearby(m.files[a.file], a, content) {
			continue
		}
		size := int(a.size)
		if a.key != b.key {
			size /= 2
		}
		total += size
		countedLines++
		if content.IsComment() {
			inComments += size
			isLicence = isLicence || mentionsLicence(content)
		}
	}
	if isLicence {
		total -= inComments
	}
	if countedLines < leastCountedLines || lines < leastMoveLines && total < 2*moveSize {
		return 0
	}
	return total
}

// isChangedOften reports whether a line of a short block was deleted or inserted in many places.
func (m *mover) isChangedOften(r *row) bool {
	if len(m.block.pairs) >= longBlock {
		return false
	}
	c := m.copies[r.key]
	return max(c.deleted, c.inserted) > commonPlaces
}

// isCommonNearby reports whether the old text near a deleted row has its content in many places.
func isCommonNearby(f *File, r *row, content []byte) bool {
	at := f.Edits[r.edit].Old.Start
	nearby := f.Old[max(at-searchReach, 0):min(at+searchReach, len(f.Old))]
	return countUpTo(nearby, content, commonPlaces+1) > commonPlaces
}

func mentionsLicence(content []byte) bool {
	return bytes.Contains(content, []byte("Copyright")) || bytes.Contains(content, []byte("icense")) ||
		bytes.Contains(content, []byte("LICENSE"))
}

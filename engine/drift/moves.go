package drift

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
)

// changedLines are the hashes of the lines that a whole change deletes and inserts.
type changedLines struct {
	deleted, inserted map[uint32]bool
}

func changedLinesOf(revisions []*revision) changedLines {
	all := changedLines{map[uint32]bool{}, map[uint32]bool{}}
	for _, r := range revisions {
		for _, hash := range r.deletedHashes {
			all.deleted[hash] = true
		}
		for _, hash := range r.insertedHashes {
			all.inserted[hash] = true
		}
	}
	return all
}

// appendLineHashes leaves out lines of punctuation alone.
func appendLineHashes(hashes []uint32, file *code.File, s code.Span) []uint32 {
	hash, weight := uint32(0), 0
	for i := s.From; i < s.To; i++ {
		hash = code.Mix(hash) + file.Tokens[i].Hash
		weight += file.Tokens[i].Weight()
		if file.StartsLine(i + 1) {
			if weight > 0 {
				hashes = append(hashes, hash)
			}
			hash, weight = 0, 0
		}
	}
	return hashes
}

// onlyMoves reports whether most of what the edit deletes, or else of what it inserts, stands elsewhere in the change.
func (e *edit) onlyMoves(all changedLines) bool {
	deleted := appendLineHashes(nil, &e.old, e.oldLines)
	inserted := appendLineHashes(nil, &e.new, e.newLines)
	if len(deleted) == 0 {
		return mostlyAmong(inserted, all.deleted, nil)
	}
	return mostlyAmong(deleted, all.inserted, inserted)
}

// mostlyAmong reports whether over two thirds of some lines are among all, the edit's own other side apart.
func mostlyAmong(lines []uint32, all map[uint32]bool, otherSide []uint32) bool {
	found := 0
	for _, hash := range lines {
		if all[hash] && !slices.Contains(otherSide, hash) {
			found++
		}
	}
	// A single replaced line that turns up elsewhere is more likely the same edit made twice.
	return 3*found > 2*len(lines) && (len(otherSide) == 0 || found > 1)
}

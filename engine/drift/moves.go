package drift

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/code"
)

// changedLines count, by their hashes, the lines of code that some edits delete and insert.
type changedLines struct {
	deleted, inserted map[uint32]int
}

func changedLinesOf(edits []*edit) changedLines {
	all := changedLines{map[uint32]int{}, map[uint32]int{}}
	for _, e := range edits {
		for _, hash := range lineHashes(e.old, e.oldLines) {
			all.deleted[hash]++
		}
		for _, hash := range lineHashes(e.new, e.newLines) {
			all.inserted[hash]++
		}
	}
	return all
}

// lineHashes leaves out lines of punctuation alone.
func lineHashes(file *file, s code.Span) []uint32 {
	var hashes []uint32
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

// onlyMoves reports whether most of what the edit deletes, or else of what it inserts, stands in another function of
// the change. Within its own, a new order is an edit like any other.
func (e *edit) onlyMoves(all, ownUpdate changedLines) bool {
	deleted, inserted := lineHashes(e.old, e.oldLines), lineHashes(e.new, e.newLines)
	if len(deleted) == 0 {
		return mostly(inserted, 1, func(line uint32) bool { return all.deleted[line] > 0 && ownUpdate.deleted[line] == 0 })
	}
	least := 1
	if len(inserted) > 0 { // A single replaced line that turns up elsewhere is more likely the same edit made twice.
		least = 2
	}
	return mostly(deleted, least, func(line uint32) bool { return all.inserted[line] > 0 && ownUpdate.inserted[line] == 0 })
}

// mostly reports whether something holds for over two thirds of some lines, and for at least so many.
func mostly(lines []uint32, least int, holds func(uint32) bool) bool {
	found := 0
	for _, hash := range lines {
		if holds(hash) {
			found++
		}
	}
	return 3*found > 2*len(lines) && found >= least
}

// A placedFunction is one that the line diff shows as deleted or as inserted, nearly all of it.
type placedFunction struct {
	*code.Function
	file *file
}

// movedFunctions returns a revision for each function that is deleted in one place and inserted, under the same name,
// in another.
func movedFunctions(revisions []*revision) []*revision {
	var deleted []placedFunction
	inserted := map[string][]placedFunction{}
	for _, r := range revisions {
		deleted = append(deleted, r.coveredFunctions(r.old, func(e *diff.Edit) diff.Range { return e.Old })...)
		for _, f := range r.coveredFunctions(r.new, func(e *diff.Edit) diff.Range { return e.New }) {
			inserted[f.Name] = append(inserted[f.Name], f)
		}
	}
	var moves []*revision
	for _, from := range deleted {
		if to := inserted[from.Name]; len(to) == 1 && to[0].file.Language.Family() == from.file.Language.Family() {
			moves = append(moves, newMove(from, to[0]))
		}
	}
	return slices.DeleteFunc(moves, func(r *revision) bool { return r == nil })
}

func (r *revision) coveredFunctions(f *file, side func(*diff.Edit) diff.Range) []placedFunction {
	var covered []placedFunction
	lines := r.lines
	for i := range f.Functions {
		first, end := int(f.Functions[i].First), int(f.Functions[i].Last)+1
		for len(lines) > 0 && side(&lines[0]).Line+side(&lines[0]).Count <= first {
			lines = lines[1:]
		}
		changed := 0
		for k := 0; k < len(lines) && side(&lines[k]).Line < end; k++ {
			changed += min(side(&lines[k]).Line+side(&lines[k]).Count, end) - max(side(&lines[k]).Line, first)
		}
		if !r.inConflict && float64(changed) >= movedShare*float64(end-first) {
			covered = append(covered, placedFunction{&f.Functions[i], f})
		}
	}
	return covered
}

// newMove returns nil if the two are different functions after all.
func newMove(from, to placedFunction) *revision {
	before, after := from.file.tokensOf(from.Function), to.file.tokensOf(to.Function)
	if before.Len() == 0 || after.Len() == 0 {
		return nil
	}
	r := &revision{old: from.file, new: to.file, lineShift: int(to.First - from.First)}
	r.oldMargin, r.newMargin = r.old.Indent(before.From), r.new.Indent(after.From)
	r.depthShift = r.new.depth(after.From) - r.old.depth(before.From)
	oldStart, newStart := r.old.LineStart(r.old.Tokens[before.From].Start), r.new.LineStart(r.new.Tokens[after.From].Start)
	oldText := r.old.Src[oldStart:r.old.LineEnd(r.old.Tokens[before.To-1].End)]
	newText := r.new.Src[newStart:r.new.LineEnd(r.new.Tokens[after.To-1].End)]
	options := diff.Options{IgnoreAllSpace: r.new.depths == nil || r.depthShift != 0, IgnoreTrailingCR: true}
	r.lines = diff.Compare(oldText, newText, options).Edits
	deleted := 0
	for i := range r.lines {
		e := &r.lines[i]
		e.Old = shifted(e.Old, int(from.First), oldStart)
		e.New = shifted(e.New, int(to.First), newStart)
		deleted += e.Old.Count
	}
	if 2*deleted > int(from.Last-from.First)+1 {
		return nil
	}
	r.readEdits()
	return r
}

func shifted(r diff.Range, lines, bytes int) diff.Range {
	return diff.Range{Line: r.Line + lines, Count: r.Count, Start: r.Start + bytes, End: r.End + bytes}
}

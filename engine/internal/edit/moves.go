package edit

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
)

// A placedFunction is one that the line diff shows as deleted or as inserted, nearly all of it.
type placedFunction struct {
	*code.Function
	file *syntax.File
}

// movedFunctions returns a revision for each function that is deleted in one place and inserted, under the same name,
// in another.
func movedFunctions(revisions []*Revision) []*Revision {
	var deleted []placedFunction
	inserted := map[string][]placedFunction{}
	for _, r := range revisions {
		deleted = append(deleted, r.coveredFunctions(r.Old, func(e *diff.Edit) diff.Range { return e.Old })...)
		for _, f := range r.coveredFunctions(r.New, func(e *diff.Edit) diff.Range { return e.New }) {
			inserted[f.Name] = append(inserted[f.Name], f)
		}
	}
	var moves []*Revision
	for _, from := range deleted {
		if to := inserted[from.Name]; len(to) == 1 && to[0].file.Language.Family() == from.file.Language.Family() {
			moves = append(moves, newMove(from, to[0]))
		}
	}
	return slices.DeleteFunc(moves, func(r *Revision) bool { return r == nil })
}

func (r *Revision) coveredFunctions(f *syntax.File, side func(*diff.Edit) diff.Range) []placedFunction {
	var covered []placedFunction
	lines := r.Lines
	for i := range f.Functions {
		first, end := int(f.Functions[i].First), int(f.Functions[i].Last)+1
		for len(lines) > 0 && endOf(side(&lines[0])) <= first {
			lines = lines[1:]
		}
		changed := 0
		for k := 0; k < len(lines) && side(&lines[k]).Line < end; k++ {
			changed += min(endOf(side(&lines[k])), end) - max(side(&lines[k]).Line, first)
		}
		if !r.inConflict && float64(changed) >= tuned.MovedShare*float64(end-first) {
			covered = append(covered, placedFunction{&f.Functions[i], f})
		}
	}
	return covered
}

// newMove returns nil if the two are different functions after all.
func newMove(from, to placedFunction) *Revision {
	before, after := from.file.TokensOf(from.Function), to.file.TokensOf(to.Function)
	if before.Len() == 0 || after.Len() == 0 {
		return nil
	}
	r := &Revision{Old: from.file, New: to.file, lineShift: int(to.First - from.First)}
	r.OldMargin, r.NewMargin = r.Old.Indent(before.From), r.New.Indent(after.From)
	r.depthShift = r.New.Depth(after.From) - r.Old.Depth(before.From)
	oldStart, newStart := r.Old.StartOfLine(before.From), r.New.StartOfLine(after.From)
	oldText := r.Old.Src[oldStart:r.Old.LineEnd(r.Old.Tokens[before.To-1].End)]
	newText := r.New.Src[newStart:r.New.LineEnd(r.New.Tokens[after.To-1].End)]
	options := diff.Options{IgnoreAllSpace: r.New.Depths == nil || r.depthShift != 0, IgnoreTrailingCR: true}
	r.Lines = diff.Compare(oldText, newText, options).Edits
	deleted := 0
	for i := range r.Lines {
		e := &r.Lines[i]
		e.Old = Shifted(e.Old, int(from.First), oldStart)
		e.New = Shifted(e.New, int(to.First), newStart)
		deleted += e.Old.Count
	}
	if 2*deleted > int(from.Last-from.First)+1 {
		return nil
	}
	r.ReadEdits()
	return r
}

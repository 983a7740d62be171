package diff

import (
	"iter"

	"github.com/kindred-diff/kindred/engine/lcs"
)

// Rows lays an explained edit of the file-th file out side by side. It yields indexes into Deleted and Inserted, with
// partners on one row as far as their order allows, and -1 for an empty side.
func (e *Edit) Rows(file int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		// A deleted line gets the symbol of its partner, so the longest alignment has the most partners on one row.
		x, y := make([]uint32, len(e.Deleted)), make([]uint32, len(e.Inserted))
		for j := range y {
			y[j] = uint32(j + 1)
		}
		for i, line := range e.Deleted {
			j := line.Partner.Line - e.New.Line
			partnerInFile := line.Change != Whole && line.Partner.File == file
			if partnerInFile && j >= 0 && j < len(y) {
				x[i] = y[j]
			}
		}
		runs := append(lcs.Align(x, y), lcs.Run{X: len(x), Y: len(y)})
		var i, j int
		for _, run := range runs {
			// First the lines before the run, then the run itself.
			for _, to := range [...]lcs.Run{run, {X: run.X + run.Len, Y: run.Y + run.Len}} {
				for i < to.X || j < to.Y {
					left := step(&i, to.X)
					right := step(&j, to.Y)
					if !yield(left, right) {
						return
					}
				}
			}
		}
	}
}

// step returns *at and moves it on, or -1 once it has reached end.
func step(at *int, end int) int {
	if *at == end {
		return -1
	}
	*at++
	return *at - 1
}

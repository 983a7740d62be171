package diff

import "github.com/kindred-diff/kindred/engine/lcs"

// An aligner turns lines into symbols and aligns those. Its buffers serve one comparison after another.
type aligner struct {
	pinner
	matcher              lcs.Matcher
	oldStarts, newStarts []int32  // Where each line starts, and where the last one ends.
	x, y                 []uint32 // The symbols of the old lines, and of the new.
	table                []slot
	weights              []int32 // By symbol; 0 until asked for.
	key                  []byte
}

// align returns the edits between two stretches, whose Count it does not need.
func (a *aligner) align(f *File, oldPart, newPart Range, options *Options) (edits []Edit, exact bool) {
	a.oldStarts = appendStarts(a.oldStarts[:0], f.Old, oldPart)
	if options.rewritesLines() {
		a.newStarts = appendStarts(a.newStarts[:0], f.New, newPart)
		a.internKeys(f, options)
	} else {
		a.internOld(f.Old)
		a.internNew(f, newPart)
	}
	a.weights = append(a.weights[:0], make([]int32, len(a.x)+1)...)
	runs, exact := a.match(func(symbol uint32) int {
		if options.Minimal {
			return 1
		}
		if a.weights[symbol] == 0 {
			line := a.oldLine(f.Old, int(symbol)-1)
			a.weights[symbol] = int32(options.weigh(line))
		}
		return int(a.weights[symbol])
	})

	edits = make([]Edit, 0, len(runs)+1)
	var i, j int // Where the last kept run ended.
	for k := range len(runs) + 1 {
		run := lcs.Run{X: len(a.x), Y: len(a.y)} // An empty run at the end closes the last edit.
		if k < len(runs) {
			run = runs[k]
		}
		if run.X > i || run.Y > j {
			edits = append(edits, Edit{
				Old: Range{oldPart.Line + i, run.X - i, int(a.oldStarts[i]), int(a.oldStarts[run.X])},
				New: Range{newPart.Line + j, run.Y - j, int(a.newStarts[j]), int(a.newStarts[run.Y])},
			})
		}
		i, j = run.X+run.Len, run.Y+run.Len
	}
	return edits, exact
}

package terminal

import "github.com/kindred-diff/kindred/difftool/internal/render/layout"

// half returns the width of the left side; a rule of one column follows it.
func (v *view) half() int {
	return max((v.Width-1)/2, v.gutter(1)+leastCodeWidth)
}

func (v *view) sideBlock(b *layout.Block) {
	switch b.Kind {
	case layout.MovedAway:
		v.caption(b, v.digits+1)
	case layout.MovedHere:
		v.caption(b, v.half()+1+v.digits+1)
	case layout.Folded:
		v.fold(b, v.half()+1+v.digits+1)
	default:
		for before, after := range v.file.Rows(b) {
			v.sideLines(b, before, after)
		}
	}
}

func (v *view) sideLines(b *layout.Block, before, after *layout.Line) {
	left, right := &v.panes[0], &v.panes[1]
	left.width = v.half() - v.gutter(1)
	right.width = left.width // Equal lines must wrap alike.
	v.load(left, b, layout.Old, before, after)
	v.load(right, b, layout.New, after, before)
	for !left.done() || !right.done() {
		v.sideRow(left, right)
	}
}

func (v *view) sideRow(left, right *pane) {
	left.absent = left.done()
	if left.absent {
		v.out = appendSpaces(v.out, v.half())
	} else {
		v.row(left, true)
	}
	v.divider()
	right.absent = right.done()
	if !right.absent {
		v.row(right, false)
	}
	v.out = append(v.out, '\n')
	if !v.needsCarets(left) && !v.needsCarets(right) {
		return
	}
	start := len(v.out)
	if v.needsCarets(left) {
		v.carets(left)
	}
	v.out = appendSpaces(v.out, v.half()-(len(v.out)-start))
	v.divider()
	if v.needsCarets(right) {
		v.carets(right)
	}
	v.out = append(v.out, '\n')
}

func (v *view) divider() {
	v.out = v.Palette.Append(v.out, v.Palette.Faint, "│")
}

package terminal

import "github.com/kindred-diff/kindred/internal/view"

// half returns the width of the left side; a rule of one column follows it.
func (d *drawer) half() int {
	return max((d.Width-1)/2, d.gutter(1)+leastCodeWidth)
}

func (d *drawer) sideLines(b *view.Block, before, after *view.Line) {
	left, right := &d.panes[0], &d.panes[1]
	left.width = d.half() - d.gutter(1)
	right.width = left.width // Equal lines must wrap alike.
	d.load(left, b, view.Old, before, after)
	d.load(right, b, view.New, after, before)
	for !left.done() || !right.done() {
		d.sideRow(left, right)
	}
}

func (d *drawer) sideRow(left, right *pane) {
	left.absent = left.done()
	if left.absent {
		d.out = appendSpaces(d.out, d.half())
	} else {
		d.row(left, true)
	}
	d.divider()
	right.absent = right.done()
	if !right.absent {
		d.row(right, false)
	}
	d.out = append(d.out, '\n')
	if !d.needsCarets(left) && !d.needsCarets(right) {
		return
	}
	start := len(d.out)
	if d.needsCarets(left) {
		d.carets(left)
	}
	d.out = appendSpaces(d.out, d.half()-(len(d.out)-start))
	d.divider()
	if d.needsCarets(right) {
		d.carets(right)
	}
	d.out = append(d.out, '\n')
}

func (d *drawer) divider() {
	d.out = d.Palette.Append(d.out, d.Palette.Faint, "│")
}

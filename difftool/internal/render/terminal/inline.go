package terminal

import "github.com/kindred-diff/kindred/internal/view"

func (d *drawer) numberColumns() int {
	if d.Width > 0 && d.Width < narrowWidth {
		return 1
	}
	return 2
}

func (d *drawer) inlineLine(b *view.Block, side int, line, partner *view.Line) {
	p := &d.panes[0]
	d.load(p, b, side, line, partner)
	if d.numberColumns() == 2 {
		p.numberStore = [2]int{}
		p.numberStore[side] = line.Number
		if partner != nil {
			p.numberStore[view.Old] = partner.Number
		}
		p.numbers = p.numberStore[:]
	}
	d.fullRows(p)
}

// fullRows draws a pane across the whole width.
func (d *drawer) fullRows(p *pane) {
	p.width = 0
	if d.Width > 0 {
		p.width = max(d.Width-d.margin(p), leastCodeWidth)
	}
	for !p.done() {
		d.row(p, false)
		d.out = append(d.out, '\n')
		if d.needsCarets(p) {
			d.carets(p)
			d.out = append(d.out, '\n')
		}
	}
}

package terminal

import "github.com/kindred-diff/kindred/difftool/internal/render/layout"

func (v *view) inlineBlock(b *layout.Block) {
	switch b.Kind {
	case layout.MovedAway, layout.MovedHere:
		v.caption(b, v.gutter(v.numberColumns())-signWidth)
	case layout.Folded:
		v.fold(b, v.gutter(v.numberColumns())-signWidth)
	case layout.Changed:
		for i := range b.Old {
			v.inlineLine(b, layout.Old, &b.Old[i], nil)
		}
		for i := range b.New {
			v.inlineLine(b, layout.New, &b.New[i], nil)
		}
	default:
		for i := range b.New {
			v.inlineLine(b, layout.New, &b.New[i], &b.Old[i])
		}
	}
}

func (v *view) numberColumns() int {
	if v.Width > 0 && v.Width < narrowWidth {
		return 1
	}
	return 2
}

func (v *view) inlineLine(b *layout.Block, side int, line, partner *layout.Line) {
	p := &v.panes[0]
	v.load(p, b, side, line, partner)
	if v.numberColumns() == 2 {
		p.numberStore = [2]int{}
		p.numberStore[side] = line.Number
		if partner != nil {
			p.numberStore[layout.Old] = partner.Number
		}
		p.numbers = p.numberStore[:]
	}
	v.fullRows(p)
}

// fullRows draws a pane across the whole width.
func (v *view) fullRows(p *pane) {
	p.width = 0
	if v.Width > 0 {
		p.width = max(v.Width-v.lead(p), leastCodeWidth)
	}
	for !p.done() {
		v.row(p, false)
		v.out = append(v.out, '\n')
		if v.needsCarets(p) {
			v.carets(p)
			v.out = append(v.out, '\n')
		}
	}
}

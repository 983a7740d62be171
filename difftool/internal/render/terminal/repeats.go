package terminal

import (
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/highlight"
	"github.com/kindred-diff/kindred/internal/view"
)

// appendRepeats appends what stands above the files of a folded view, with an empty line after each repeat.
func (o *Options) appendRepeats(dst []byte, v *view.View) []byte {
	dst = o.AppendRepeatsLabel(dst, v)
	for _, r := range v.Folded() {
		dst = o.AppendRepeatTitle(dst, r)
		for _, sample := range r.Samples(false) {
			dst = o.AppendSample(dst, sample)
		}
		dst = append(dst, '\n')
	}
	return dst
}

// AppendRepeatsLabel appends the sentence that counts the repeats, and an empty line, if there are any.
func (o *Options) AppendRepeatsLabel(dst []byte, v *view.View) []byte {
	label := v.RepeatsLabel()
	if label == "" {
		return dst
	}
	return append(o.appendWrapped(dst, "", o.Palette.Bold, label), '\n')
}

// AppendRepeatTitle appends the line that begins a repeat.
func (o *Options) AppendRepeatTitle(dst []byte, r view.Repeat) []byte {
	return o.appendHeader(dst, r.Title(), nil, "", nil)
}

// AppendSample appends a rule or one of its places. Its label has the line's number, so its lines have none.
func (o *Options) AppendSample(dst []byte, s view.Sample) []byte {
	const indent = "  "
	p := &o.Palette
	code := p.Faint
	if strings.HasPrefix(s.Label, "differs") {
		code = p.Warning
	}
	switch {
	case s.Place != "" && (o.Width == 0 || len(indent+s.Label+s.Place) <= o.Width):
		dst = append(p.Append(append(dst, indent...), code, s.Label+p.Link(s.Place, s.File.New.Path, s.Line)), '\n')
	case s.Label != "":
		dst = o.appendWrapped(dst, indent, code, s.Label+s.Place)
	}
	if s.Block == nil {
		return dst
	}
	d := drawer{Options: o, out: dst, file: s.File, digits: len(indent) - 1}
	d.highlighter = highlight.New(s.File, p.Colored(), o.TabWidth)
	pane := &d.panes[0]
	for side, lines := range [...][]view.Line{s.Block.Old, s.Block.New} {
		for i := range lines {
			d.load(pane, s.Block, side, &lines[i], nil)
			pane.numbers[0] = 0
			d.fullRows(pane)
		}
	}
	return d.out
}

package terminal

import (
	"bytes"
	"strconv"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/internal/view"
)

// A pane draws one line, on as many rows as it takes: numbers, a sign of two columns, and code.
type pane struct {
	cells      cells.Line
	numbers    []int // 0 leaves a number's place empty.
	sign       string
	tint, mark style.Tint
	width      int // Of the code.
	from, at   int // The bytes of the last row drawn.
	hang       int // Later rows are indented with the first.
	rows       int
	absent     bool

	numberStore [2]int
}

const signWidth = 2

// load starts a line of a block in a pane. Its partner is needed where the two are shown as one.
func (d *drawer) load(p *pane, b *view.Block, side int, line, partner *view.Line) {
	p.from, p.at = 0, 0
	p.hang = 0
	p.rows = 0
	p.absent = line == nil
	if p.absent {
		return
	}
	d.highlighter.Set(&p.cells, b, side, line)
	p.numbers = append(p.numberStore[:0], line.Number)
	p.sign = b.SignOf(side, line, partner, d.TabWidth)
	p.mark = [...]style.Tint{style.Deleted, style.Inserted}[side]
	p.tint = b.TintOf(side, line)
}

func (p *pane) done() bool {
	return p.absent || p.rows > 0 && p.at == len(p.cells.Text)
}

// row draws the next row of a pane, and fills it to its width if pad is set or it has a tint.
func (d *drawer) row(p *pane, pad bool) {
	palette := &d.Palette
	out := d.out
	out = append(out, palette.Back[p.tint]...)
	out = append(out, palette.Accent[p.tint]...)
	for _, number := range p.numbers {
		if p.rows > 0 {
			number = 0
		}
		out = appendNumber(out, number, d.digits)
	}
	if p.rows > 0 {
		p.hang = min(len(p.cells.Text)-len(bytes.TrimLeft(p.cells.Text, " ")), p.width/3)
		out = append(out, "↪"...)
		out = appendSpaces(out, utf8.RuneCountInString(p.sign)-1+p.hang)
	} else {
		out = append(out, p.sign...)
	}
	end, columns := p.cells.Fit(p.at, p.width-p.hang)
	out = palette.AppendCells(out, &p.cells, p.at, end, p.tint, p.mark)
	if pad || palette.Back[p.tint] != "" {
		out = appendSpaces(out, p.width-p.hang-columns)
	}
	out = append(out, palette.Reset...)
	d.out = out
	p.from, p.at = p.at, end
	p.rows++
}

// needsCarets reports whether the pane's last row has changed words that no colour shows.
func (d *drawer) needsCarets(p *pane) bool {
	return !d.Palette.Colored() && !p.absent && p.cells.HasChanges(p.from, p.at)
}

func (d *drawer) carets(p *pane) {
	d.out = appendSpaces(d.out, d.margin(p)+p.hang)
	d.out = p.cells.AppendCarets(d.out, p.from, p.at)
}

// margin returns the columns before a pane's code.
func (d *drawer) margin(p *pane) int {
	return d.gutter(len(p.numbers)) - signWidth + utf8.RuneCountInString(p.sign)
}

func (d *drawer) gutter(numbers int) int {
	return numbers*(d.digits+1) + signWidth
}

func appendNumber(dst []byte, number, digits int) []byte {
	if number == 0 {
		return appendSpaces(dst, digits+1)
	}
	for n := number; n > 0; n /= 10 {
		digits--
	}
	dst = appendSpaces(dst, digits)
	dst = strconv.AppendInt(dst, int64(number), 10)
	return append(dst, ' ')
}

func appendSpaces(dst []byte, n int) []byte {
	const spaces = "                                                                "
	for ; n > 0; n -= len(spaces) {
		dst = append(dst, spaces[:min(n, len(spaces))]...)
	}
	return dst
}

// Package terminal draws a change for people at a terminal: inline, side by side, or as a list of files.
package terminal

import (
	"bytes"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/highlight"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/parallel"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// Options say how a view looks.
type Options struct {
	Palette   style.Palette
	Width     int // With 0, the inline view neither wraps nor fills its lines.
	TabWidth  int
	Summary   bool           // End with the counts of the whole change.
	Languages *token.Mapping // For patches that are drawn line for line. May be nil.
}

const (
	// SideWidth is the least width at which side by side reads better than inline: some 75 columns of code a side.
	SideWidth = 160
	// Under this width, the inline view has room for one line number only.
	narrowWidth = 64
	// Rules are this long where the width is unknown.
	usualWidth = 80
	// Code gets this many columns, even if they do not fit.
	leastCodeWidth = 4
)

// HeaderPattern matches the line that begins a file, also beside the graph of a log.
const HeaderPattern = "^[ |]*━━ "

// Inline writes deleted lines above the lines that replace them.
func Inline(w io.Writer, v *view.View, options Options) error {
	return write(w, v, &options, false)
}

// Side writes the old text beside the new. A file that has only one side gets the full width.
func Side(w io.Writer, v *view.View, options Options) error {
	if options.Width == 0 {
		options.Width = SideWidth
	}
	return write(w, v, &options, true)
}

// A drawer draws one file.
type drawer struct {
	*Options
	out         []byte
	file        *view.File
	highlighter *highlight.Highlighter
	side        bool
	digits      int
	panes       [2]pane
}

func newDrawer(f *view.File, options *Options, side bool) drawer {
	return drawer{Options: options, file: f, side: side && f.HasTwoSides(), digits: digitsOf(f)}
}

func write(w io.Writer, v *view.View, options *Options, side bool) error {
	opening := options.appendRepeats(nil, v)
	if len(v.Files) == 0 {
		opening = bytes.TrimSuffix(opening, []byte("\n"))
	}
	if _, err := w.Write(opening); err != nil {
		return err
	}
	arrangers := sync.Pool{New: func() any { return new(view.Arranger) }}
	err := parallel.Write(w, len(v.Files), func(dst []byte, i int) []byte {
		d := newDrawer(v.Files[i], options, side)
		d.out = slices.Grow(dst, d.likelySize())
		d.highlighter = highlight.New(d.file, options.Palette.Colored(), options.TabWidth)
		if i > 0 && d.file.Section == nil {
			d.out = append(d.out, '\n')
		}
		d.header()
		arranger := arrangers.Get().(*view.Arranger)
		defer arrangers.Put(arranger)
		arranger.Reset(d.file)
		for k := range d.file.Entries {
			d.heading(d.file.Heading(d.highlighter.Language, k), k == 0)
			d.highlighter.Begin(&d.file.Entries[k].Hunk)
			arranger.Blocks(k, d.block)
		}
		if options.Summary && i == len(v.Files)-1 {
			d.out = options.appendSummary(append(d.out, '\n'), v)
		}
		return d.out
	})
	if err != nil || v.Hidden.IsEmpty() {
		return err
	}
	var out []byte
	if len(v.Changed) > 0 && !options.Summary {
		out = append(out, '\n')
	}
	_, err = w.Write(options.appendHidden(out, v))
	return err
}

// likelySize guesses the bytes of the file's drawing. To grow to those step by step would take five times the memory.
func (d *drawer) likelySize() (size int) {
	const besideCode = 64 // A row's numbers and colours.
	for k := range d.file.Entries {
		entry := &d.file.Entries[k]
		rows, code := entry.New.Count, entry.New.End-entry.New.Start
		for i := range entry.Edits {
			deleted := &entry.Edits[i].Old
			rows, code = rows+deleted.Count, code+deleted.End-deleted.Start
		}
		size += rows*besideCode + min(code, rows*usualWidth) // Very long lines are cut.
	}
	return size
}

// appendHidden appends the line that counts what was hidden, if anything was.
func (o *Options) appendHidden(dst []byte, v *view.View) []byte {
	return o.appendWrapped(dst, "", o.Palette.Faint, v.Hidden.Label())
}

// digitsOf returns the width of the highest line number that a file shows.
func digitsOf(f *view.File) int {
	highest := 0
	if len(f.Entries) > 0 {
		last := &f.Entries[len(f.Entries)-1]
		highest = max(highest, last.Old.Line+last.Old.Count, last.New.Line+last.New.Count)
	}
	for _, edit := range f.Diff.Edits {
		for i := range edit.Inserted {
			if move := edit.Inserted[i].Move; move != nil {
				highest = max(highest, move.From.Line+move.From.Count)
			}
		}
	}
	return digitsFor(highest)
}

func digitsFor(number int) int {
	return max(len(strconv.Itoa(number)), 3) // Most files then have gutters of one width.
}

func (o *Options) ruleWidth() int {
	if o.Width == 0 {
		return usualWidth
	}
	return o.Width
}

func (d *drawer) header() {
	f, status := d.file, ""
	if f.Status != change.Modified {
		status = string(f.Status)
	}
	if f.Section != nil {
		label := f.Section.Label(view.New)
		if status != "" {
			label += " (" + status + ")"
		}
		d.out = d.appendWrapped(d.out, "── ", d.Palette.Bold, label)
	} else {
		d.out = d.appendHeader(d.out, f.Title(), f, status, f.Tally.Figures())
	}
	for _, note := range f.Notes {
		d.out = d.appendWrapped(d.out, "   ", d.Palette.Warning, note)
	}
}

// firstChange returns the line of the new text, from 1, that a link to a file leads to.
func firstChange(f *view.File) int {
	if len(f.Entries) == 0 || len(f.Entries[0].Edits) == 0 {
		return 1
	}
	return f.Entries[0].Edits[0].New.Line + 1
}

// appendHeader appends "━━ name (status) ━━━━━━ 2 new, 1 edited", or as much of it as fits.
func (o *Options) appendHeader(dst []byte, title string, f *view.File, status string, figures []view.Figure) []byte {
	p := &o.Palette
	if status != "" {
		status = " (" + status + ")"
	}
	room := o.ruleWidth() - len("-- ") - cells.StringWidth(text.Visible(title)) - len(status)
	if room < 0 && o.Width > 0 {
		return o.appendWrapped(dst, "━━ ", p.Bold, title+status)
	}
	dst = p.Append(dst, p.Heading, "━━ ")
	path, line := "", 0
	if f != nil {
		path, line = f.New.Path, firstChange(f)
	}
	dst = p.Append(dst, p.Bold, p.Link(title, path, line))
	dst = p.Append(dst, p.Warning, status)
	need := figuresWidth(figures) + len(" -- ")
	if need > room && o.Width > 0 || len(figures) == 0 {
		figures = nil
	} else {
		room = max(room-need, 0) + len("-- ")
	}
	if room > 1 {
		dst = p.Append(append(dst, ' '), p.Heading, strings.Repeat("━", room-1))
	}
	if figures != nil {
		dst = o.appendFigures(append(dst, ' '), figures)
	}
	return append(dst, '\n')
}

// appendWrapped appends a sentence on as many lines as it takes, the first of which begins with prefix.
func (o *Options) appendWrapped(dst []byte, prefix, code, sentence string) []byte {
	var line cells.Line
	line.Set(&cells.Source{Text: []byte(text.Visible(sentence))})
	indent, width := cells.StringWidth(prefix), 0
	if o.Width > 0 {
		width = max(o.Width-indent, leastCodeWidth)
	}
	for from := 0; from < len(line.Text); prefix = strings.Repeat(" ", indent) {
		end, _ := line.Fit(from, width)
		dst = o.Palette.Append(dst, code, prefix+string(line.Text[from:end]))
		dst = append(dst, '\n')
		from = end
	}
	return dst
}

// heading marks the lines left out before a hunk, and names the function that it is in.
func (d *drawer) heading(heading []byte, first bool) {
	if first && len(heading) == 0 {
		return
	}
	d.out = d.appendHeading(d.out, heading, d.digits+1)
}

func (o *Options) appendHeading(dst, heading []byte, indent int) []byte {
	const dots = "┈"
	p := &o.Palette
	dst = p.Append(dst, p.Faint, strings.Repeat(dots, indent))
	room := o.ruleWidth() - indent
	if len(heading) > 0 {
		shown := text.Visible(strings.ReplaceAll(string(heading), "\t", " "))
		if o.Width > 0 {
			shown = cells.Truncate(shown, max(room-1, 1))
		}
		dst = p.Append(append(dst, ' '), p.Heading, shown)
		room -= cells.StringWidth(shown) + 2
		if room > 0 {
			dst = append(dst, ' ')
		}
	}
	if room > 0 {
		dst = p.Append(dst, p.Faint, strings.Repeat(dots, room))
	}
	return append(dst, '\n')
}

// block draws all rows of a block.
func (d *drawer) block(b *view.Block) {
	column := d.gutter(d.numberColumns()) - signWidth
	if d.side {
		column = d.digits + 1
		if b.Kind != view.MovedAway {
			column += d.half() + 1
		}
	}
	switch {
	case b.Kind == view.MovedAway || b.Kind == view.MovedHere:
		d.caption(b, column)
	case b.Kind == view.Folded:
		d.fold(b, column)
	case d.side:
		for before, after := range b.SideBySide() {
			d.lines(b, before, after)
		}
	default:
		for before, after := range b.Inline() { // Unlike Rows, it is inlined and allocates nothing.
			d.lines(b, before, after)
		}
	}
}

// lines draws what a block has on one row.
func (d *drawer) lines(b *view.Block, before, after *view.Line) {
	switch {
	case d.side:
		d.sideLines(b, before, after)
	case after != nil:
		d.inlineLine(b, view.New, after, before)
	default:
		d.inlineLine(b, view.Old, before, nil)
	}
}

// caption draws the line that tells of a move, from a column on.
func (d *drawer) caption(b *view.Block, column int) {
	p, c := &d.Palette, d.file.Caption(b)
	sign := "╭ "
	if b.Kind == view.MovedAway {
		sign = "« "
	}
	if d.Width > 0 && column+2+len(c.Before)+cells.StringWidth(text.Visible(c.Place))+len(c.After) > d.Width {
		prefix := strings.Repeat(" ", d.digits+1) + sign
		d.out = d.appendWrapped(d.out, prefix, p.Accent[style.Moved], c.Before+c.Place+c.After)
		return
	}
	d.out = appendSpaces(d.out, column)
	d.out = p.Append(d.out, p.Accent[style.Moved], sign+c.Before+p.Link(c.Place, c.Side.Path, c.Line)+c.After)
	d.out = append(d.out, '\n')
}

// fold draws the line that stands for the middle of a move, from a column on.
func (d *drawer) fold(b *view.Block, column int) {
	const sign = "⋮ "
	label := b.FoldLabel()
	if d.Width > 0 && column+signWidth+len(label) > d.Width {
		column = d.digits + 1
	}
	d.out = d.appendWrapped(d.out, strings.Repeat(" ", column)+sign, d.Palette.Accent[style.Moved], label)
}

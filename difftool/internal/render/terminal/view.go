// Package terminal draws a change for people at a terminal: inline, side by side, or as a list of files.
package terminal

import (
	"io"
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/layout"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/parallel"
	"github.com/kindred-diff/kindred/internal/text"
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
func Inline(w io.Writer, set *change.Set, options Options) error {
	return write(w, set, &options, false)
}

// Side writes the old text beside the new. A file that has only one side gets the full width.
func Side(w io.Writer, set *change.Set, options Options) error {
	if options.Width == 0 {
		options.Width = SideWidth
	}
	return write(w, set, &options, true)
}

// A view draws one file.
type view struct {
	*Options
	out         []byte
	file        *layout.File
	highlighter *layout.Highlighter
	digits      int
	panes       [2]pane
}

func write(w io.Writer, set *change.Set, options *Options, side bool) error {
	err := parallel.Write(w, len(set.Files), func(dst []byte, i int) []byte {
		v := view{Options: options, out: dst, file: layout.Of(set, i), digits: digitsOf(set, i)}
		v.highlighter = v.file.Highlighter(options.Palette.Colored(), options.TabWidth)
		if i > 0 {
			v.out = append(v.out, '\n')
		}
		v.header(set.Tally(i))
		draw := v.inlineBlock
		if side && len(v.file.Diff.Old) > 0 && len(v.file.Diff.New) > 0 {
			draw = v.sideBlock
		}
		for k := range v.file.Hunks {
			v.heading(v.file.Heading(v.highlighter.Language, k), k == 0)
			v.highlighter.Begin(&v.file.Hunks[k])
			v.file.Hunk(&v.file.Hunks[k], draw)
		}
		if options.Summary && i == len(set.Files)-1 {
			v.out = options.appendSummary(append(v.out, '\n'), set)
		}
		return v.out
	})
	if err != nil || set.Hidden.IsEmpty() {
		return err
	}
	var out []byte
	if len(set.Files) > 0 && !options.Summary {
		out = append(out, '\n')
	}
	_, err = w.Write(options.appendHidden(out, set))
	return err
}

// appendHidden appends the line that counts what was hidden, if anything was.
func (o *Options) appendHidden(dst []byte, set *change.Set) []byte {
	return o.appendWrapped(dst, "", o.Palette.Faint, layout.HiddenLabel(set.Hidden))
}

// digitsOf returns the width of the highest line number that a file shows.
func digitsOf(set *change.Set, index int) int {
	highest := 0
	if hunks := set.Files[index].Hunks; len(hunks) > 0 {
		last := &hunks[len(hunks)-1]
		highest = max(highest, last.Old.Line+last.Old.Count, last.New.Line+last.New.Count)
	}
	for _, edit := range set.Files[index].Diff.Edits {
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

func (v *view) header(tally change.Tally) {
	f, status := v.file.File, ""
	if f.Status != change.Modified {
		status = string(f.Status)
	}
	v.out = v.appendHeader(v.out, layout.Title(f), f.New.Path, status, layout.Figures(tally))
	for _, note := range f.Notes {
		v.out = v.appendWrapped(v.out, "   ", v.Palette.Warning, note)
	}
}

// appendHeader appends "━━ name (status) ━━━━━━ 2 new, 1 edited", or as much of it as fits.
func (o *Options) appendHeader(dst []byte, title, path, status string, figures []layout.Figure) []byte {
	p := &o.Palette
	if status != "" {
		status = " (" + status + ")"
	}
	room := o.ruleWidth() - len("-- ") - cells.StringWidth(text.Visible(title)) - len(status)
	if room < 0 && o.Width > 0 {
		return o.appendWrapped(dst, "━━ ", p.Bold, title+status)
	}
	dst = p.Append(dst, p.Heading, "━━ ")
	dst = p.Append(dst, p.Bold, p.Link(title, path))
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
func (v *view) heading(heading []byte, first bool) {
	if first && len(heading) == 0 {
		return
	}
	v.out = v.appendHeading(v.out, heading, v.digits+1)
}

func (o *Options) appendHeading(dst, heading []byte, lead int) []byte {
	const dots = "┈"
	p := &o.Palette
	dst = p.Append(dst, p.Faint, strings.Repeat(dots, lead))
	room := o.ruleWidth() - lead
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

// caption draws the line that tells of a move, from a column on.
func (v *view) caption(b *layout.Block, column int) {
	p, c := &v.Palette, v.file.Caption(b)
	sign := "╭ "
	if b.Kind == layout.MovedAway {
		sign = "« "
	}
	if v.Width > 0 && column+2+len(c.Before)+cells.StringWidth(text.Visible(c.Place))+len(c.After) > v.Width {
		v.out = v.appendWrapped(v.out, strings.Repeat(" ", v.digits+1)+sign, p.Accent[style.Moved], c.Before+c.Place+c.After)
		return
	}
	v.out = appendSpaces(v.out, column)
	v.out = p.Append(v.out, p.Accent[style.Moved], sign+c.Before+p.Link(c.Place, c.Side.Path)+c.After)
	v.out = append(v.out, '\n')
}

// fold draws the line that stands for the middle of a move, from a column on.
func (v *view) fold(b *layout.Block, column int) {
	const sign = "⋮ "
	label := layout.FoldLabel(b)
	if v.Width > 0 && column+signWidth+len(label) > v.Width {
		column = v.digits + 1
	}
	v.out = v.appendWrapped(v.out, strings.Repeat(" ", column)+sign, v.Palette.Accent[style.Moved], label)
}

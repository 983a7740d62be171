package terminal

import (
	"io"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// Stat writes a line of counts for each file, and the summary.
func Stat(w io.Writer, v *view.View, options Options) error {
	if len(v.Changed) == 0 {
		_, err := w.Write(options.appendHidden(nil, v))
		return err
	}
	p := &options.Palette
	titles := make([]string, len(v.Changed))
	widths := make([]int, len(v.Changed))
	column := 0
	for i, f := range v.Changed {
		titles[i] = f.Title()
		if f.Status != change.Modified {
			titles[i] += " (" + string(f.Status) + ")"
		}
		widths[i] = cells.StringWidth(text.Visible(titles[i]))
		// One long name does not push all the counts aside.
		if widths[i] <= options.ruleWidth()*2/3 {
			column = max(column, widths[i])
		}
	}
	var out []byte
	for i, f := range v.Changed {
		out = append(out, ' ')
		out = append(out, p.Link(titles[i], f.New.Path, firstChange(f))...)
		out = appendSpaces(out, column-widths[i])
		figures := f.Tally.Figures()
		if len(figures)+len(f.Notes) > 0 {
			out = p.Append(out, p.Faint, " │ ")
			out = options.appendFigures(out, figures)
		}
		if len(figures) > 0 && len(f.Notes) > 0 {
			out = append(out, "; "...)
		}
		out = p.Append(out, p.Warning, text.Visible(strings.Join(f.Notes, "; ")))
		out = append(out, '\n')
	}
	_, err := w.Write(options.appendHidden(options.appendSummary(out, v), v))
	return err
}

// appendSummary appends "3 files changed; lines: 12 new, 20 moved".
func (o *Options) appendSummary(dst []byte, v *view.View) []byte {
	files := text.Plural(len(v.Changed), "file") + " changed"
	figures := v.Total().Figures()
	const joint = "; lines: "
	if o.Width > 0 && len(files)+len(joint)+figuresWidth(figures) > o.Width && len(figures) > 0 {
		plain := Options{}
		return o.appendWrapped(dst, "", "", files+joint+string(plain.appendFigures(nil, figures)))
	}
	dst = o.Palette.Append(dst, o.Palette.Bold, files)
	if len(figures) > 0 {
		dst = o.appendFigures(append(dst, joint...), figures)
	}
	return append(dst, '\n')
}

func (o *Options) appendFigures(dst []byte, figures []view.Figure) []byte {
	p := &o.Palette
	for i, figure := range figures {
		if i > 0 {
			dst = append(dst, ", "...)
		}
		code := p.Faint
		switch figure.Class {
		case view.Added:
			code = p.Accent[style.Inserted]
		case view.Removed:
			code = p.Accent[style.Deleted]
		case view.Edited:
			code = p.Warning
		case view.Relocated:
			code = p.Accent[style.Moved]
		}
		dst = p.Append(dst, code, figure.Text)
	}
	return dst
}

func figuresWidth(figures []view.Figure) int {
	width := 0
	for _, figure := range figures {
		width += len(figure.Text) + len(", ")
	}
	return max(width-len(", "), 0)
}

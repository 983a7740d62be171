package terminal

import (
	"io"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/layout"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
)

// Stat writes a line of counts for each file, and the summary.
func Stat(w io.Writer, set *change.Set, options Options) error {
	if len(set.Files) == 0 {
		_, err := w.Write(options.appendHidden(nil, set))
		return err
	}
	p := &options.Palette
	titles := make([]string, len(set.Files))
	widths := make([]int, len(set.Files))
	column := 0
	for i, f := range set.Files {
		titles[i] = layout.Title(f)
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
	for i, f := range set.Files {
		out = append(out, ' ')
		out = append(out, p.Link(titles[i], f.New.Path)...)
		out = appendSpaces(out, column-widths[i])
		figures := layout.Figures(set.Tally(i))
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
	_, err := w.Write(options.appendHidden(options.appendSummary(out, set), set))
	return err
}

// appendSummary appends "3 files changed; lines: 12 new, 20 moved".
func (o *Options) appendSummary(dst []byte, set *change.Set) []byte {
	files := layout.Count(len(set.Files), "file") + " changed"
	figures := layout.Figures(set.Total())
	const lead = "; lines: "
	if o.Width > 0 && len(files)+len(lead)+figuresWidth(figures) > o.Width && len(figures) > 0 {
		plain := Options{}
		return o.appendWrapped(dst, "", "", files+lead+string(plain.appendFigures(nil, figures)))
	}
	dst = o.Palette.Append(dst, o.Palette.Bold, files)
	if len(figures) > 0 {
		dst = o.appendFigures(append(dst, lead...), figures)
	}
	return append(dst, '\n')
}

func (o *Options) appendFigures(dst []byte, figures []layout.Figure) []byte {
	p := &o.Palette
	for i, figure := range figures {
		if i > 0 {
			dst = append(dst, ", "...)
		}
		code := p.Faint
		switch figure.Sort {
		case "new":
			code = p.Accent[style.Inserted]
		case "removed":
			code = p.Accent[style.Deleted]
		case "edited":
			code = p.Warning
		case "moved":
			code = p.Accent[style.Moved]
		}
		dst = p.Append(dst, code, figure.Text)
	}
	return dst
}

func figuresWidth(figures []layout.Figure) int {
	width := 0
	for _, figure := range figures {
		width += len(figure.Text) + len(", ")
	}
	return max(width-len(", "), 0)
}

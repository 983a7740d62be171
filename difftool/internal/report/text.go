package report

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strconv"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/internal/parallel"
	"github.com/kindred-diff/kindred/internal/text"
)

func writeText(w io.Writer, findings Findings, look *Look) error {
	return parallel.Write(w, findings.Len(), func(dst []byte, i int) []byte {
		if i > 0 {
			dst = append(dst, '\n')
		}
		dst = look.appendCard(dst, findings.card(i, false))
		if i > 0 && i == findings.Len()-1 {
			dst = append(look.Palette.Append(append(dst, '\n'), look.Palette.Bold, findings.summary()), '\n')
		}
		return dst
	})
}

func (l *Look) appendCard(dst []byte, c card) []byte {
	palette, margin := &l.Palette, ""
	if c.title != "" {
		colour := palette.Bold
		if margin = "  "; c.isWarning {
			colour += palette.Warning
		}
		if dst = palette.Append(dst, colour, c.title); c.detail != "" {
			dst = palette.Append(append(dst, "  "...), palette.Faint, c.detail)
		}
		dst = append(dst, '\n')
	}
	digits := 1
	for _, p := range c.panels {
		for _, r := range p.rows {
			digits = max(digits, len(strconv.Itoa(r.number)))
		}
	}
	for _, p := range c.panels {
		dst = l.appendHeading(append(dst, margin...), &p)
		dst = l.appendRows(dst, p.rows, len(margin)+2+digits)
		if p.omitted > 0 {
			dst = append(palette.Append(dst, palette.Faint, fmt.Sprintf("%*s ⋯ %d more lines", len(margin)+2+digits, "", p.omitted)), '\n')
		}
	}
	return dst
}

func (l *Look) appendHeading(dst []byte, p *panel) []byte {
	dst = append(dst, p.before...)
	if p.place.Path != "" {
		if p.before != "" {
			dst = append(dst, ' ')
		}
		path := p.place.Path
		if !filepath.IsAbs(path) {
			path = filepath.Join(l.Root, path)
		}
		dst = l.Palette.Append(dst, l.Palette.Heading, l.Palette.Link(label(p.place), path))
	}
	if p.after != "" {
		dst = append(append(dst, ' '), text.Visible(p.after)...)
	}
	return append(dst, '\n')
}

// appendRows draws rows without the indentation that they all have, and wraps them to the width.
func (l *Look) appendRows(dst []byte, rows []row, numberWidth int) []byte {
	lines, shared := make([]cells.Line, len(rows)), -1
	for i := range rows {
		rows[i].TabWidth = l.TabWidth
		lines[i].Set(&rows[i].Source)
		if content := bytes.TrimLeft(lines[i].Text, " "); len(content) > 0 && (shared < 0 || len(lines[i].Text)-len(content) < shared) {
			shared = len(lines[i].Text) - len(content)
		}
	}
	palette, width := &l.Palette, 0
	if l.Width > 0 {
		width = max(l.Width-numberWidth-3, 8)
	}
	for i, r := range rows {
		line, number, sign := &lines[i], "", string(r.sign)
		if r.number > 0 {
			number = strconv.Itoa(r.number)
		}
		for from := min(max(shared, 0), len(line.Text)); ; number, sign = "", "↪" {
			end, _ := line.Fit(from, width)
			dst = palette.Append(dst, palette.Faint, fmt.Sprintf("%*s ", numberWidth, number))
			dst = append(append(append(dst, palette.Back[r.tint]...), palette.Accent[r.tint]...), sign+" "...)
			dst = palette.AppendCells(dst, line, from, end, r.tint, max(min(r.tint, style.Inserted), style.Deleted))
			if dst = append(append(bytes.TrimRight(dst, " "), palette.Reset...), '\n'); end == len(line.Text) {
				break
			}
			from = end
		}
	}
	return dst
}

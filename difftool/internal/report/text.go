package report

import (
	"bytes"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/internal/parallel"
	"github.com/kindred-diff/kindred/internal/text"
)

func writeText(w io.Writer, findings Findings, look *Look) error {
	err := parallel.Write(w, findings.Len(), func(dst []byte, i int) []byte {
		if i > 0 {
			dst = append(dst, '\n')
		}
		dst = look.appendCard(dst, findings.card(i, false))
		if i > 0 && i == findings.Len()-1 {
			dst = append(dst, '\n')
			dst = look.Palette.Append(dst, look.Palette.Bold, findings.summary())
			dst = append(dst, '\n')
		}
		return dst
	})
	if all, ok := findings.(overview); ok && err == nil {
		_, err = w.Write(all.appendText(nil, look))
	}
	return err
}

func (l *Look) appendCard(dst []byte, c card) []byte {
	dst = l.appendTitle(dst, c)
	digits := c.digits()
	for i := range c.panels {
		dst = l.appendPanel(dst, c, i, digits)
	}
	return dst
}

func (l *Look) appendTitle(dst []byte, c card) []byte {
	palette := &l.Palette
	if c.title != "" {
		colour := palette.Bold
		if c.isWarning {
			colour += palette.Warning
		}
		dst = palette.Append(dst, colour, c.title)
		if c.detail != "" {
			dst = palette.Append(append(dst, "  "...), palette.Faint, c.detail)
		}
		dst = append(dst, '\n')
	}
	return dst
}

func (l *Look) appendPanel(dst []byte, c card, index, digits int) []byte {
	margin := ""
	if c.title != "" {
		margin = "  "
	}
	p := &c.panels[index]
	dst = l.appendHeading(append(dst, margin...), p)
	dst = l.appendRows(dst, p.rows, len(margin)+2+digits)
	if p.omitted > 0 {
		more := fmt.Sprintf("%*s ⋯ %d more lines", len(margin)+2+digits, "", p.omitted)
		dst = l.Palette.Append(dst, l.Palette.Faint, more)
		dst = append(dst, '\n')
	}
	for _, note := range p.notes {
		dst = l.appendNote(dst, margin+"  ", note)
	}
	return dst
}

// digits returns the width of the card's highest line number.
func (c card) digits() int {
	highest := 0
	for _, p := range c.panels {
		for i := range p.rows {
			highest = max(highest, p.rows[i].number)
		}
	}
	return len(strconv.Itoa(highest))
}

// appendNote wraps a sentence between its words, and indents its later lines.
func (l *Look) appendNote(dst []byte, margin, note string) []byte {
	words := strings.Split(text.Visible(note), " ")
	line := margin + words[0]
	for _, word := range words[1:] {
		if l.Width > 0 && ansi.StringWidth(line+" "+word) > l.Width {
			dst = append(l.Palette.Append(dst, l.Palette.Faint, line), '\n')
			line = margin + " "
		}
		line += " " + word
	}
	return append(l.Palette.Append(dst, l.Palette.Faint, line), '\n')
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
		dst = l.Palette.Append(dst, l.Palette.Heading, l.Palette.Link(label(p.place), path, p.place.Line+1))
	}
	if p.after != "" {
		dst = append(dst, " "+text.Visible(p.after)...)
	}
	return append(dst, '\n')
}

// appendRows draws rows without the indentation that they all have, and wraps them to the width.
func (l *Look) appendRows(dst []byte, rows []row, numberWidth int) []byte {
	lines, shared := make([]cells.Line, len(rows)), -1
	for i := range rows {
		rows[i].TabWidth = l.TabWidth
		lines[i].Set(&rows[i].Source)
		content := bytes.TrimLeft(lines[i].Text, " ")
		indent := len(lines[i].Text) - len(content)
		if len(content) > 0 && (shared < 0 || indent < shared) {
			shared = indent
		}
	}
	palette, width := &l.Palette, 0
	if l.Width > 0 {
		width = max(l.Width-numberWidth-3, 8)
	}
	for i, r := range rows {
		line := &lines[i]
		number, sign := "", string(r.sign)
		if r.number > 0 {
			number = strconv.Itoa(r.number)
		}
		for from := min(max(shared, 0), len(line.Text)); ; number, sign = "", "↪" {
			end, _ := line.Fit(from, width)
			dst = palette.Append(dst, palette.Faint, fmt.Sprintf("%*s ", numberWidth, number))
			dst = append(dst, palette.Back[r.tint]...)
			dst = append(dst, palette.Accent[r.tint]...)
			dst = append(dst, sign+" "...)
			dst = palette.AppendCells(dst, line, from, end, r.tint, max(min(r.tint, style.Inserted), style.Deleted))
			dst = bytes.TrimRight(dst, " ")
			dst = append(dst, palette.Reset...)
			dst = append(dst, '\n')
			if end == len(line.Text) {
				break
			}
			from = end
		}
	}
	return dst
}

package report

import (
	_ "embed" // For the style sheet.
	"fmt"
	"io"
	"strconv"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/internal/parallel"
)

//go:embed report.css
var styleSheet string

// Cards after this many start closed, so that a long report opens at once.
const openCards = 50

func writeHTML(w io.Writer, findings Findings, tabWidth int) error {
	summary := findings.summary()
	if _, err := io.WriteString(w, page.Open("Kindred: "+summary, styleSheet)+"<header><h1>"+summary+"</h1>"+page.ThemeButton+"</header>\n<main>\n"); err != nil {
		return err
	}
	err := parallel.Write(w, findings.Len(), func(dst []byte, i int) []byte {
		return appendCardHTML(dst, findings.card(i, true), i < openCards, tabWidth)
	})
	if err == nil {
		_, err = io.WriteString(w, "</main>\n"+page.Close(""))
	}
	return err
}

func appendCardHTML(dst []byte, c card, open bool, tabWidth int) []byte {
	if c.title == "" || !open {
		c.detail = label(c.panels[0].place) + "  " + c.detail
	}
	attributes := `class="card"`
	if c.isWarning {
		attributes = `class="card warning"`
	}
	if open {
		attributes += " open"
	}
	dst = fmt.Appendf(dst, "<details %s><summary>%s<small>%s</small></summary>\n<div class=\"panels\" tabindex=\"0\">\n", attributes, page.Text(c.title), page.Text(c.detail))
	var rest []byte
	for _, p := range c.panels {
		heading := fmt.Sprintf("%s <b>%s</b> %s", page.Text(p.before), page.Text(label(p.place)), page.Text(p.after))
		if len(p.rows) == 0 {
			rest = append(rest, "<li>"+heading+"</li>\n"...)
			continue
		}
		dst = append(dst, `<section class="panel"><h2>`+heading+"</h2>\n"...)
		dst = appendRowsHTML(dst, p.rows, tabWidth)
		dst = append(dst, "</section>\n"...)
	}
	dst = append(dst, "</div>\n"...)
	if rest != nil {
		dst = fmt.Appendf(dst, "<ul class=\"rest\">\n%s</ul>\n", rest)
	}
	return append(dst, "</details>\n"...)
}

func appendRowsHTML(dst []byte, rows []row, tabWidth int) []byte {
	var line cells.Line
	for _, r := range rows {
		r.TabWidth = tabWidth
		line.Set(&r.Source)
		class, number := [...]string{style.Deleted: " del", style.Inserted: " ins", style.Moved: " departs"}[r.tint], ""
		if r.number > 0 {
			number = strconv.Itoa(r.number)
		}
		dst = fmt.Appendf(dst, `<div class="row%s" data-n="%s" data-s="%c"><code>`, class, number, r.sign)
		dst = append(page.AppendCode(dst, &line, "mark"), "</code></div>\n"...)
	}
	return dst
}

package report

import (
	"cmp"
	_ "embed" // For the style sheet and the script.
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/internal/parallel"
)

var (
	//go:embed report.css
	styleSheet string
	//go:embed report.js
	script string
)

const filterField = `<output id="shown"></output>` +
	`<input id="filter" type="search" aria-label="Filter" placeholder="Filter by path, name or kind (/)">`

// Cards after this many start closed, so that a long report opens at once.
const openCards = 50

func writeHTML(w io.Writer, findings Findings, tabWidth int) error {
	summary := findings.summary()
	header := "<header><h1>" + summary + "</h1>" + filterField + page.ThemeButton + "</header>\n<main>\n"
	top := []byte(page.Open("Kindred: "+summary, styleSheet) + header)
	if all, ok := findings.(overview); ok {
		top = all.appendHTML(top)
	}
	if _, err := w.Write(top); err != nil {
		return err
	}
	index := make([]string, findings.Len())
	err := parallel.Write(w, findings.Len(), func(dst []byte, i int) []byte {
		c := findings.card(i, true)
		index[i] = indexEntry(c, i)
		return appendCardHTML(dst, c, i, tabWidth)
	})
	if err == nil {
		nav := "<nav aria-label=\"Index\"><ol>\n" + strings.Join(index, "") + "</ol></nav>\n"
		var stale []byte
		if drifts, ok := findings.(*Drifts); ok {
			stale = drifts.Behind().AppendHTML(nil, tabWidth)
		}
		_, err = io.WriteString(w, string(stale)+"</main>\n"+nav+page.Close(script))
	}
	return err
}

func indexEntry(c card, i int) string {
	first := c.panels[0]
	short := first.place
	short.Path = path.Base(short.Path)
	name := strings.TrimSpace(label(short) + " " + short.Name)
	return fmt.Sprintf("<li value=\"%d\"><a href=\"#finding-%[1]d\" title=\"%s\">%s<small>%s</small></a></li>\n",
		i+1, page.Text(label(first.place)), page.Text(name), page.Text(cmp.Or(c.title, first.after)))
}

func appendCardHTML(dst []byte, c card, i, tabWidth int) []byte {
	open := i < openCards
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
	panels := `class="panels"`
	if c.isAligned {
		panels = fmt.Sprintf(`class="panels aligned" style="--rows:%d"`, 1+len(c.panels[0].rows))
	}
	const opening = "<details %s id=\"finding-%d\"><summary>%s<small>%s</small></summary>\n"
	dst = fmt.Appendf(dst, opening, attributes, i+1, page.Text(c.title), page.Text(c.detail))
	dst = fmt.Appendf(dst, "<div %s tabindex=\"0\">\n", panels)
	var rest []byte
	for _, p := range c.panels {
		heading := fmt.Sprintf("%s <b>%s</b> %s", page.Text(p.before), page.Text(label(p.place)), page.Text(p.after))
		if len(p.rows) == 0 {
			rest = append(rest, "<li>"+heading+"</li>\n"...)
			continue
		}
		dst = append(dst, `<section class="panel"><h2>`+heading+"</h2>\n"...)
		dst = appendRowsHTML(dst, p.rows, tabWidth)
		for _, note := range p.notes {
			dst = append(dst, `<p class="note">`+page.Text(note)+"</p>\n"...)
		}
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
		if r.isPadding {
			dst = append(dst, "<div class=\"row padding\"></div>\n"...)
			continue
		}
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

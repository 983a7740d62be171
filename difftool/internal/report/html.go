package report

import (
	"cmp"
	_ "embed" // For the style sheet and the script.
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/text"
)

var (
	//go:embed report.css
	styleSheet string
	//go:embed report.js
	script string
)

const filterField = `<output id="shown"></output>` +
	`<input id="filter" type="search" autocomplete="off" aria-label="Filter" placeholder="Path, name or kind">`

// Cards after this many start closed, so that a long report opens at once.
const openCards = 50

func writeHTML(w io.Writer, findings Findings, tabWidth int) error {
	var facts *Behind
	if drifts, ok := findings.(*Drifts); ok {
		facts = drifts.Behind()
	}
	boxes, index := cardsHTML(findings, facts)
	shell := page.Shell{
		Title:    findings.summary(),
		Style:    styleSheet + fmt.Sprintf("main { tab-size: %d; }\n", tabWidth),
		Index:    string(index),
		Keys:     "<kbd>/</kbd> filter<br>",
		Controls: filterField,
	}
	top := []byte(shell.Open())
	if all, ok := findings.(overview); ok {
		top = all.appendHTML(top)
	}
	for _, part := range slices.Concat([][]byte{top}, boxes, [][]byte{[]byte(page.Close(script))}) {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

// HTMLOfChange returns what a change missed and left behind, for the page of its diff, and the items for its index.
func HTMLOfChange(twins *Drifts, facts *Behind) (boxes, index []byte) {
	each, index := cardsHTML(twins, facts)
	return slices.Concat(append(each, twins.appendHTML(nil))...), index
}

// cardsHTML returns a box for each finding and each fact, and their items for the index.
func cardsHTML(findings Findings, behind *Behind) (boxes [][]byte, index []byte) {
	kinds, _ := behind.kinds()
	facts := slices.Concat(kinds[:]...)
	boxes = make([][]byte, findings.Len()+len(facts))
	items := make([][]byte, len(boxes))
	workers.Each(len(boxes), func(i int) {
		var c card
		class := "card"
		if k := i - findings.Len(); k < 0 {
			c = findings.card(i, true)
			if _, hasLevel := findings.(*Drifts); hasLevel {
				c.kind = map[bool]string{true: "warning", false: "hint"}[c.isWarning]
			}
		} else {
			c, class = facts[k].card(true), "fact"
			c.kind = facts[k].Kind
		}
		boxes[i], items[i] = cardHTML(c, class, i), indexItem(c, i)
	})
	return boxes, slices.Concat(items...)
}

func indexItem(c card, i int) []byte {
	first := c.panels[0]
	short := first.place
	short.Path = path.Base(short.Path)
	name := strings.TrimSpace(label(short) + " " + short.Name)
	says := cmp.Or(c.title, first.after)
	if c.kind != "" && !strings.Contains(strings.ToLower(says), c.kind) {
		says += " (" + c.kind + ")"
	}
	return fmt.Appendf(nil, "<li><a href=\"#finding-%d\" title=\"%s\">%s <small>%s</small></a></li>\n",
		i+1, page.Text(label(first.place)), page.Text(name), page.Text(says))
}

func cardHTML(c card, class string, i int) []byte {
	open := ""
	if i < openCards {
		open = " open"
	}
	if c.title == "" || open == "" {
		c.detail = label(c.panels[0].place) + "  " + c.detail
	}
	if c.isWarning {
		class += " warning"
	}
	panels := `class="panels" tabindex="0"`
	if c.isAligned {
		panels = fmt.Sprintf(`class="panels aligned" tabindex="0" style="--rows:%d"`, 1+len(c.panels[0].rows))
	} else if class == "fact" { // Its places are many and short, so they go below each other.
		panels = ""
	}
	dst := fmt.Appendf(nil, `<details class="box %s" id="finding-%d" data-kind="%s"%s>`, class, i+1, c.kind, open)
	dst = fmt.Appendf(dst, "<summary>%s <small>%s</small></summary>\n", page.Text(c.title), page.Text(c.detail))
	dst = fmt.Appendf(dst, "<div %s>\n", panels)
	for _, p := range c.panels {
		dst = appendPanelHTML(dst, p)
	}
	return append(dst, "</div>\n</details>\n"...)
}

func appendPanelHTML(dst []byte, p panel) []byte {
	name := p.place.Name
	if name == p.after {
		name = ""
	}
	dst = fmt.Appendf(dst, "<section class=\"panel\" data-path=\"%s\"><h2>%s <b>%s</b> %s %s</h2>\n",
		page.Path(p.place.Path), page.Text(p.before), page.Text(label(p.place)), page.Text(name), page.Text(p.after))
	dst = appendRowsHTML(dst, p.rows)
	if p.omitted > 0 {
		dst = append(dst, `<p class="note">and `+text.Plural(p.omitted, "more line")+"</p>\n"...)
	}
	for _, note := range p.notes {
		dst = append(dst, `<p class="note">`+page.Text(note)+"</p>\n"...)
	}
	return append(dst, "</section>\n"...)
}

var rowClasses = [...]string{style.Deleted: " before del", style.Inserted: " after ins", style.Moved: " departs"}

func appendRowsHTML(dst []byte, rows []row) []byte {
	var line cells.Line
	for _, r := range rows {
		if r.isPadding {
			dst = append(dst, "<div class=\"padding\"></div>\n"...)
			continue
		}
		line.Set(&r.Source)
		number, lineEnd := "", ""
		if r.number > 0 {
			number = strconv.Itoa(r.number)
		}
		if r.endsInCRLF {
			lineEnd = ` data-crlf="before after"`
		}
		const opening = `<div class="line%s"%s data-n="%s" data-s="%c"><code>`
		dst = fmt.Appendf(dst, opening, rowClasses[r.tint], lineEnd, number, r.sign)
		dst = append(page.AppendCode(dst, &line, r.Text, "mark"), "</code></div>\n"...)
	}
	return dst
}

package server

import (
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/internal/text"
)

// maxLineRunes is where a line of a diff is cut.
const maxLineRunes = 200

// A markup is the text of a hover. Users' text enters only through code and diff, where Markdown means nothing.
type markup struct {
	markdown bool
	parts    []string
}

func (m *markup) paragraph(sentence string) {
	m.parts = append(m.parts, sentence)
}

// fence returns more backticks than any run of them in s, and at least least.
func fence(s string, least int) string {
	run := 0
	for _, c := range []byte(s) {
		run++
		if c != '`' {
			run = 0
		}
		least = max(least, run+1)
	}
	return strings.Repeat("`", least)
}

func (m *markup) code(s string) string {
	s = text.Visible(s)
	if !m.markdown {
		return s
	}
	ticks := fence(s, 1)
	if len(ticks) > 1 {
		s = " " + s + " "
	}
	return ticks + s + ticks
}

// diff adds the first few of some lines.
func (m *markup) diff(lines []string, most int) {
	shown := slices.Clone(lines[:min(len(lines), most)])
	for i, line := range shown {
		if cut := fmt.Sprintf("%.*s", maxLineRunes, line); len(cut) < len(line) {
			shown[i] = cut + "…"
		}
	}
	if len(shown) < len(lines) {
		shown = append(shown, " ⋯ "+text.Count(len(lines)-len(shown), "more line", "more lines"))
	}
	body := text.VisibleLines(strings.Join(shown, "\n"))
	if m.markdown {
		ticks := fence(body, 3)
		body = ticks + "diff\n" + body + "\n" + ticks
	}
	m.parts = append(m.parts, body)
}

func (m *markup) content() *protocol.MarkupContent {
	content := &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: strings.Join(m.parts, "\n\n")}
	if m.markdown {
		content.Kind = protocol.MarkupKindMarkdown
	}
	return content
}

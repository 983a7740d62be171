// Package markup writes the text of hovers and messages, in Markdown or plain.
package markup

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/text"
)

// maxLineRunes is where a line of a diff is cut.
const maxLineRunes = 200

// A Text is that of a hover. Users' text enters only through Code and Diff, where Markdown means nothing.
type Text struct {
	IsMarkdown bool
	parts      []string
}

// Paragraph adds some of our own words.
func (t *Text) Paragraph(sentence string) {
	t.parts = append(t.parts, sentence)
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

// Code returns a user's text as it can stand in a paragraph.
func (t *Text) Code(s string) string {
	s = text.Visible(s)
	if !t.IsMarkdown {
		return s
	}
	ticks := fence(s, 1)
	if len(ticks) > 1 {
		s = " " + s + " "
	}
	return ticks + s + ticks
}

// Diff adds the first few of some lines.
func (t *Text) Diff(lines []string, most int) {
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
	if t.IsMarkdown {
		ticks := fence(body, 3)
		body = ticks + "diff\n" + body + "\n" + ticks
	}
	t.parts = append(t.parts, body)
}

// IsEmpty reports whether nothing was added.
func (t *Text) IsEmpty() bool {
	return len(t.parts) == 0
}

// Content returns all that was added.
func (t *Text) Content() *protocol.MarkupContent {
	content := &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: strings.Join(t.parts, "\n\n")}
	if t.IsMarkdown {
		content.Kind = protocol.MarkupKindMarkdown
	}
	return content
}

// Unified returns the lines of hunks as a patch has them, with a mark between hunks in place of their headers.
func Unified(f *diff.File, hunks ...diff.Hunk) []string {
	var lines []string
	add := func(sign string, text []byte) {
		for line := range bytes.Lines(text) {
			lines = append(lines, sign+strings.TrimSuffix(string(line), "\n"))
		}
	}
	for i, h := range hunks {
		if i > 0 {
			lines = append(lines, " ⋯")
		}
		kept := h.New.Start
		for _, e := range h.Edits {
			add(" ", f.New[kept:e.New.Start])
			add("-", f.Old[e.Old.Start:e.Old.End])
			add("+", f.New[e.New.Start:e.New.End])
			kept = e.New.End
		}
		add(" ", f.New[kept:h.New.End])
	}
	return lines
}

// Summary says in a sentence how much two copies differ.
func Summary(edits []diff.Edit) string {
	if len(edits) == 0 {
		return "The same, line for line"
	}
	here, there := 0, 0
	for _, e := range edits {
		here += e.New.Count
		there += e.Old.Count
	}
	return fmt.Sprintf("%s here and %d there differ", text.Count(here, "line", "lines"), there)
}

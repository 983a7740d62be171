package server

import (
	"bytes"
	"context"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/text"
)

const (
	// maxCoreMembers bounds the search for the core, whose cost grows quickly with their number.
	maxCoreMembers = 8
	// A hover shares its window with that of the language's own server, so its diffs are cut to a few lines.
	maxCopyLines   = 4
	maxChangeLines = 10
)

func (m *moment) hover(ctx context.Context, params *referenceParams) (any, error) {
	d, err := m.doc(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	m.awaitBriefly(ctx)
	line, out := int(params.Position.Line), markup{markdown: m.s.client.markdown}
	m.describeChange(&out, d, line)
	for _, unit := range m.Copies(d.path) {
		if unit.Line == line {
			m.describeCopies(ctx, &out, unit)
		}
	}
	if len(out.parts) == 0 {
		return nil, nil
	}
	return &protocol.Hover{Contents: out.content(), Range: new(d.Marked(line, 1))}, nil
}

// describeChange says nothing of a file that is new, all of which is changed, or whose base cannot be read.
func (m *moment) describeChange(out *markup, d *doc, line int) {
	both, err := m.versions(d, "")
	if err != nil || len(both.old) == 0 {
		return
	}
	f := m.compareInChange(d, both)
	for _, e := range f.Diff.Edits {
		if !touches(e.New.Line, e.New.Count, line, 1) {
			continue
		}
		sentence := "Changed since " + out.code(both.base)
		if inserted := f.InsertedLine(line); inserted != nil && inserted.Move != nil {
			sentence = fmt.Sprintf("Moved here from line %d of %s", inserted.Move.From.Line+1, out.code(both.base))
			if from := f.View().FileAt(inserted.Move.From); from != f {
				sentence = "Moved here from " + out.code(m.label(from.Name(), inserted.Move.From.Line))
			}
			if inserted.Move.Similarity < 1 {
				sentence += ", with edits"
			}
		}
		out.paragraph(sentence + ":")
		out.diff(unified(f.Diff, diff.Hunk{Old: e.Old, New: e.New, Edits: []diff.Edit{e}}), maxChangeLines)
	}
}

func (m *moment) describeCopies(ctx context.Context, out *markup, unit similar.Copies) {
	var excerpts []similar.Excerpt
	nearest := unit.Matches[:min(len(unit.Matches), maxCoreMembers-1)]
	for _, match := range append([]similar.Match{{Place: unit.Place}}, nearest...) {
		d, err := m.docAt(match.Path)
		if err != nil { // It has just gone, and the index will follow.
			return
		}
		excerpts = append(excerpts, m.excerpt(d, match.Line, match.Count))
	}
	closest := unit.Matches[0]
	sentence := fmt.Sprintf("%s like %s", text.Percent(closest.Similarity), out.code(m.describe(closest.Place)))
	f := m.compare(unit.Path, excerpts[1].Text, excerpts[0].Text)
	if len(f.Diff.Edits) == 0 {
		sentence += ", line for line"
	}
	out.paragraph(sentence + "." + describeCore(ctx, unit, excerpts))
	var changed []string
	for _, h := range f.Diff.Hunks(0) {
		changed = append(changed, unified(f.Diff, h)...)
	}
	if len(changed) > 0 {
		out.diff(changed, maxCopyLines)
	}
}

// describeCore returns a further sentence, or nothing.
func describeCore(ctx context.Context, unit similar.Copies, excerpts []similar.Excerpt) string {
	core, err := similar.Common(ctx, excerpts)
	if err != nil {
		return ""
	}
	others := "its copy"
	if unit.Total >= len(excerpts) {
		others = fmt.Sprintf("the %d closest of its %d copies", len(excerpts)-1, unit.Total)
	} else if unit.Total > 1 {
		others = fmt.Sprintf("all its %d copies", unit.Total)
	}
	return fmt.Sprintf(" The core that it shares with %s is %d of its %d lines.", others, len(core.Shared), unit.Count)
}

// unified returns the lines of hunks as a patch has them, with a mark between hunks in place of their headers.
func unified(f *diff.File, hunks ...diff.Hunk) []string {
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

package server

import (
	"context"
	"fmt"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/lsp/internal/markup"
	"github.com/kindred-diff/kindred/lsp/internal/runs"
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
	line, out := int(params.Position.Line), markup.Text{IsMarkdown: m.s.client.Markdown}
	m.describeChange(&out, d, line)
	for _, unit := range m.Copies(d.path) {
		if unit.Line == line {
			m.describeCopies(ctx, &out, unit)
		}
	}
	if out.IsEmpty() {
		return nil, nil
	}
	return &protocol.Hover{Contents: out.Content(), Range: new(d.Marked(line, 1))}, nil
}

// describeChange says nothing of a file that is new, all of which is changed, or whose base cannot be read.
func (m *moment) describeChange(out *markup.Text, d *doc, line int) {
	both, err := m.versions(d, "")
	if err != nil || len(both.old) == 0 {
		return
	}
	f := m.compareInChange(d, both)
	for _, e := range f.Diff.Edits {
		if !runs.Touch(e.New.Line, e.New.Count, line, 1) {
			continue
		}
		sentence := "Changed since " + out.Code(both.base)
		if inserted := f.InsertedLine(line); inserted != nil && inserted.Move != nil {
			sentence = fmt.Sprintf("Moved here from line %d of %s", inserted.Move.From.Line+1, out.Code(both.base))
			if from := f.View().FileAt(inserted.Move.From); from != f {
				sentence = "Moved here from " + out.Code(m.label(from.Name(), inserted.Move.From.Line))
			}
			if inserted.Move.Similarity < 1 {
				sentence += ", with edits"
			}
		}
		out.Paragraph(sentence + ":")
		out.Diff(markup.Unified(f.Diff, diff.Hunk{Old: e.Old, New: e.New, Edits: []diff.Edit{e}}), maxChangeLines)
	}
}

func (m *moment) describeCopies(ctx context.Context, out *markup.Text, unit similar.Copies) {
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
	sentence := fmt.Sprintf("%s like %s", text.Percent(closest.Similarity), out.Code(m.describe(closest.Place)))
	f := m.compare(unit.Path, excerpts[1].Text, excerpts[0].Text)
	if len(f.Diff.Edits) == 0 {
		sentence += ", line for line"
	}
	out.Paragraph(sentence + "." + describeCore(ctx, unit, excerpts))
	var changed []string
	for _, h := range f.Diff.Hunks(0) {
		changed = append(changed, markup.Unified(f.Diff, h)...)
	}
	if len(changed) > 0 {
		out.Diff(changed, maxCopyLines)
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

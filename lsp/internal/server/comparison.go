package server

import (
	"context"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/text"
)

// maxMessageLines is how much of a comparison goes into a message.
const maxMessageLines = 20

// showComparison opens the comparison as a file, which any editor can colour and scroll. Failing that, it is a message.
func (m *moment) showComparison(ctx context.Context, own, other protocol.Location) error {
	texts, path, err := m.textsAt(own, other)
	if err != nil {
		return err
	}
	f := m.compare(path, texts.old, texts.new)
	message := summary(f.Diff.Edits) + ": " + m.labelAt(other)
	if len(f.Diff.Edits) == 0 {
		m.s.say(protocol.MessageTypeInfo, message)
		return m.showDocument(ctx, other)
	}
	if m.s.client.showsDocuments {
		header := []string{"--- " + m.labelAt(other), "+++ " + m.labelAt(own)}
		whole := f.Diff.Hunks(len(texts.old) + len(texts.new))
		err := m.showDiff(ctx, append(header, unified(f.Diff, whole...)...))
		if err == nil {
			m.s.say(protocol.MessageTypeInfo, message)
			return nil
		}
		m.s.log.Printf("showing a comparison: %v", err)
	}
	var out markup
	out.paragraph(message)
	out.diff(unified(f.Diff, f.Diff.Hunks(0)...), maxMessageLines)
	m.s.say(protocol.MessageTypeInfo, out.content().Value)
	return nil
}

func (m *moment) showDiff(ctx context.Context, lines []string) error {
	path, err := m.s.scratch.write("comparison-%d.diff", text.VisibleLines(strings.Join(lines, "\n"))+"\n", readOnly)
	if err != nil {
		return err
	}
	return m.showDocument(ctx, protocol.Location{URI: uri.File(path)})
}

func summary(edits []diff.Edit) string {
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

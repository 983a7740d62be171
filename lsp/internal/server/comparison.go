package server

import (
	"context"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/lsp/internal/markup"
	"github.com/kindred-diff/kindred/lsp/internal/scratch"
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
	message := markup.Summary(f.Diff.Edits) + ": " + m.labelAt(other)
	if len(f.Diff.Edits) == 0 {
		m.s.say(protocol.MessageTypeInfo, message)
		return m.showDocument(ctx, other)
	}
	if m.s.client.ShowsDocuments {
		header := []string{"--- " + m.labelAt(other), "+++ " + m.labelAt(own)}
		all := f.Diff.Hunks(len(texts.old) + len(texts.new))
		err := m.showDiff(ctx, append(header, markup.Unified(f.Diff, all...)...))
		if err == nil {
			m.s.say(protocol.MessageTypeInfo, message)
			return nil
		}
		m.s.log.Printf("showing a comparison: %v", err)
	}
	var out markup.Text
	out.Paragraph(message)
	out.Diff(markup.Unified(f.Diff, f.Diff.Hunks(0)...), maxMessageLines)
	m.s.say(protocol.MessageTypeInfo, out.Content().Value)
	return nil
}

func (m *moment) showDiff(ctx context.Context, rows []string) error {
	content := text.VisibleLines(strings.Join(rows, "\n")) + "\n"
	path, err := m.s.scratch.Write("comparison-%d.diff", content, scratch.ReadOnly)
	if err != nil {
		return err
	}
	return m.showDocument(ctx, protocol.Location{URI: uri.File(path)})
}

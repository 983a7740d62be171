package server

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/workspace"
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
	path, err := m.s.comparisons.write(visibleLines(strings.Join(lines, "\n")) + "\n")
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

// comparisons are files in a temporary folder that only the user can read, and that lasts as long as the server.
type comparisons struct {
	mu      sync.Mutex
	dir     string
	count   int
	removed bool
}

// write makes a new file each time: an editor would not load one again that it has open.
func (c *comparisons) write(content string) (path string, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.removed {
		return "", os.ErrClosed
	}
	if c.dir == "" {
		dir, err := os.MkdirTemp("", "kindred-")
		if err != nil {
			return "", err
		}
		c.dir = workspace.Real(dir)
	}
	c.count++
	path = filepath.Join(c.dir, fmt.Sprintf("comparison-%d.diff", c.count))
	return path, os.WriteFile(path, []byte(content), 0o400)
}

func (c *comparisons) has(path string) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return filepath.Dir(path) == c.dir
}

func (c *comparisons) remove() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.removed = true
	return os.RemoveAll(c.dir) // It takes the empty path for nothing.
}

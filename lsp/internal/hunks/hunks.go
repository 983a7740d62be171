// Package hunks works out the lines that a code action replaces.
package hunks

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/lsp/internal/document"
)

// OfRule returns the hunks that apply a rule at the sites of one document, which are in order.
func OfRule(d *document.Document, sites []behind.Site) (hunks []drift.Fix, fit bool) {
	for i, s := range slices.Backward(sites) { // So that an edit does not shift the next one of its line.
		if !StandsIn(d, s) {
			return nil, false
		}
		sharesLines := i+1 < len(sites) && sites[i+1].Line < s.Line+s.Count
		if !sharesLines {
			hunks = append(hunks, drift.Fix{Line: s.Line, Count: s.Count, Text: s.Text})
		} else if next := sites[i+1]; next.Line != s.Line || next.Count != s.Count || next.Span.Start < s.Span.End {
			return nil, false
		}
		h := &hunks[len(hunks)-1]
		h.Text = slices.Concat(h.Text[:s.Span.Start], []byte(s.New), h.Text[s.Span.End:])
	}
	for i := range hunks {
		h := &hunks[i]
		h.Text = base.WithLF(h.Text)
		if hasBreak := len(d.Lines(h.Line+h.Count-1, 1)) > len(d.Line(h.Line+h.Count-1)); !hasBreak {
			h.Text = bytes.TrimSuffix(h.Text, []byte("\n"))
		} else if len(h.Text) > 0 && !bytes.HasSuffix(h.Text, []byte("\n")) {
			h.Text = append(h.Text, '\n')
		}
	}
	slices.Reverse(hunks)
	return hunks, true
}

// StandsIn reports whether a document still has the text of a site, at its lines.
func StandsIn(d *document.Document, site behind.Site) bool {
	trimmed := func(b []byte) []byte { return bytes.TrimSuffix(base.WithLF(b), []byte("\n")) }
	return bytes.Equal(trimmed(d.Lines(site.Line, site.Count)), trimmed(site.Text))
}

// LineAfter returns where a line is once the hunks above it have been made.
func LineAfter(hunks []drift.Fix, line int) int {
	shift := 0
	for _, h := range hunks {
		if h.Line < line && h.Line+h.Count <= line {
			shift += bytes.Count(h.Text, []byte{'\n'}) - h.Count
		}
	}
	return line + shift
}

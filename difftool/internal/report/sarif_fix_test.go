package report

import (
	"testing"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/text"
)

func TestASARIFFixEndsWithinItsFile(t *testing.T) {
	for _, c := range []struct {
		src         string
		line, count int
		want        sarifRegion
	}{
		{"one\nzwölf", 0, 1, sarifRegion{StartLine: 1, StartColumn: 1, EndLine: 2, EndColumn: 1}},
		{"one\nzwölf", 1, 1, sarifRegion{StartLine: 2, StartColumn: 1, EndLine: 2, EndColumn: 6}},
		{"one\nzwölf", 2, 0, sarifRegion{StartLine: 2, StartColumn: 6, EndLine: 2, EndColumn: 6}},
		{"one\nzwölf\n", 1, 1, sarifRegion{StartLine: 2, StartColumn: 1, EndLine: 3, EndColumn: 1}},
	} {
		fix := newFix("a.py", text.IndexLines([]byte(c.src)), []drift.Fix{{Line: c.line, Count: c.count}})
		if got := fix.ArtifactChanges[0].Replacements[0].DeletedRegion; got != c.want {
			t.Errorf("%d lines from %d of %q: got %+v, want %+v", c.count, c.line, c.src, got, c.want)
		}
	}
}

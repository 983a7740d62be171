package audit

import (
	"bytes"
	"slices"
	"testing"
)

// Each line of a past version is gone, or leads to a line of its own at HEAD with the same text.
func FuzzLineMap(f *testing.F) {
	f.Add([]byte("a\nb\nc\nd\ne\nf\ng"), []byte("e\nf\n\ta\n\tb\n\tc\n\td\ng\n"))
	f.Add([]byte("a\r\n\r\nb\r"), []byte("a\n\nb"))
	f.Add([]byte(""), []byte("\x00\n"))
	f.Fuzz(func(t *testing.T, past, head []byte) {
		pastLines, headLines := slices.Collect(bytes.Lines(past)), slices.Collect(bytes.Lines(head))
		m := identity(countLines(head)).before(compare(past, head))
		if len(m) != len(pastLines) {
			t.Fatalf("%v is the map of %d lines", m, len(pastLines))
		}
		for line, now := range m {
			if now != gone && (slices.Index(m, now) != line || !bytes.Equal(bytes.TrimSpace(pastLines[line]), bytes.TrimSpace(headLines[now]))) {
				t.Fatalf("line %d is wrong in %v", line, m)
			}
		}
	})
}

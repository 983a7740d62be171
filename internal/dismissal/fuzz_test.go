package dismissal

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/text"
)

// A list that is read loses no line when it is written, and is then read the same. Two of them, merged, are one.
func FuzzListSurvivesRewriting(f *testing.F) {
	f.Add([]byte("# a\nversion 1\n# b\n#\n0123456789abcdef c\n0000000000000000\n0123456789abcdef d\n# e\n"))
	f.Add([]byte("\xef\xbb\xbfversion\t1\r\n0123456789abcdef \xe9\r\n"))
	f.Add([]byte("version 1\n<<<<<<< a\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		list, err := Parse(data)
		if err != nil {
			return
		}
		stored := string(list.format())
		for line := range strings.Lines(string(text.WithLineFeeds(text.Decode(data).Text))) {
			line = strings.TrimSpace(line)
			if !strings.HasPrefix(line, "version") && !strings.Contains(stored, line) {
				t.Errorf("%q lacks %q", stored, line)
			}
		}
		for _, next := range []string{stored, stored + stored} {
			again, err := Parse([]byte(next))
			if err != nil || !slices.Equal(slices.Sorted(maps.Keys(again.entries)), slices.Sorted(maps.Keys(list.entries))) {
				t.Errorf("%q came back as %v (%v)", next, again, err)
			}
		}
	})
}

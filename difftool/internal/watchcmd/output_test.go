package watchcmd

import (
	"strings"
	"testing"
)

// A line break on the last row would scroll the heading off the screen.
func TestFitNeverScrolls(t *testing.T) {
	plain := strings.NewReplacer(home, "", clearLine, "", clearBelow, "<clear>", "\r\n", "|")
	for page, want := range map[string]string{
		"a\n\n":           "a|<clear>",
		"a\nb\nc\n":       "a|b|c",
		"a\nb\nc\nd\ne\n": "a|b|… 3 more lines",
	} {
		if got := plain.Replace(string((&output{height: 3}).fit([]byte(page)))); got != want {
			t.Errorf("%q is drawn as %q, want %q", page, got, want)
		}
	}
}

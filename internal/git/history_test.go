package git

import (
	"slices"
	"strings"
	"testing"
)

// No name of a file is taken for a record or for the end of a commit, and output that is cut short invents no change.
func FuzzRawRecords(f *testing.F) {
	f.Add("end\n", ":100644 100644 a b M", uint8(30))
	f.Add("R C", "\xff", uint8(5))
	f.Fuzz(func(t *testing.T, from, to string, cut uint8) {
		if strings.Contains(from+to, "\x00") {
			return
		}
		out := ":100644 100755 aa bb R090\x00" + from + "\x00" + to + "\x00:000000 100644 00 cc A\x00" + from + "\x00end\n"
		want := []Change{
			{Status: 'R', Old: Entry{from, "100644", "aa"}, New: Entry{to, "100755", "bb"}},
			{Status: 'A', Old: Entry{Path: from}, New: Entry{from, "100644", "cc"}},
		}
		fields, rest := cutRawRecords(out)
		if got, err := parseChanges(fields); err != nil || rest != "end\n" || !slices.Equal(got, want) {
			t.Fatalf("got %+v, %v, and then %q", got, err, rest)
		}
		fields, rest = cutRawRecords(out[:int(cut)%len(out)])
		if _, err := parseChanges(fields); err == nil && strings.HasPrefix(rest, "end\n") {
			t.Fatalf("%d bytes of %q pass for a whole commit", cut, out)
		}
		_, _ = parseChanges(strings.Split(from, "\n")) // Nor does anything else crash it.
	})
}

package baseline

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/kindred-diff/kindred/engine/similar"
)

func noText(string) ([]byte, []int) { return nil, nil }

func TestEachEntryVouchesForOnePlace(t *testing.T) {
	dir := t.TempDir()
	family := func(places ...similar.Place) []similar.Family {
		for i := range places {
			places[i].Path = filepath.Join(dir, places[i].Path)
		}
		return []similar.Family{{Members: places}}
	}
	a, b := similar.Place{Path: "a.go", Name: "f", Fingerprint: 1}, similar.Place{Path: "b.go", Name: "g", Fingerprint: 2}
	path := filepath.Join(dir, "baseline.json")
	if _, err := Write(path, family(a, b), noText); err != nil {
		t.Fatal(err)
	}
	accepted, err := Read(path)
	if entries, _ := os.ReadDir(dir); err != nil || len(entries) != 1 {
		t.Fatalf("%v, and the folder holds %v", err, entries)
	}
	for name, c := range map[string]struct {
		families []similar.Family
		isNew    bool
	}{
		"the same":           {family(a, b), false},
		"moved and renamed":  {family(a, similar.Place{Path: "c.go", Line: 9, Name: "h", Fingerprint: 2}), false},
		"edited":             {family(a, similar.Place{Path: "b.go", Name: "g", Fingerprint: 3}), false},
		"copied again":       {family(a, b, similar.Place{Path: "c.go", Name: "g", Fingerprint: 2}), true},
		"edited, and copied": {family(a, b, similar.Place{Path: "b.go", Line: 9, Name: "g", Fingerprint: 3}), true},
		"another":            {family(a, similar.Place{Path: "b.go", Name: "h", Fingerprint: 3}), true},
	} {
		if got := len(accepted.Match(c.families, noText).New(c.families)) > 0; got != c.isNew {
			t.Errorf("%s: new is %t", name, got)
		}
	}
}

func FuzzBaselineSurvivesRewriting(f *testing.F) {
	for _, seed := range []string{
		`{"version": 1, "copies": []}`, `{"version": 2}`, `[]`, "\xef\xbb\xbf{\"version\": 1, \"copies\": null}",
		`{"version": 1, "copies": [{"path": "a\n\"b", "name": "é", "fingerprint": "00"}, {}]}`,
		`{"version": 2, "copies": [{"path": "a", "fingerprint": "01", "lines": "AAEC"}]}`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		_, entries, err := parse(data)
		if err != nil {
			return
		}
		stored := format(entries)
		_, again, err := parse(stored)
		if err != nil || len(again) != len(entries) || !slices.Equal(format(again), stored) {
			t.Errorf("%v came back as %v (%v)", entries, again, err)
		}
	})
}

func TestFindLinesAgreesWithTryingEveryWindow(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	some := func(most int) []line {
		lines := make([]line, random.IntN(most))
		for i := range lines {
			lines[i] = line{i, uint16(random.IntN(9))}
		}
		return lines
	}
	for range 3000 {
		lines, stored := some(30), some(8)
		most := 0
		for from := range lines {
			left := slices.Clone(stored)
			for _, l := range lines[from:min(len(lines), from+growth*len(stored))] {
				if at := slices.IndexFunc(left, func(s line) bool { return s.hash == l.hash }); at >= 0 {
					left = slices.Delete(left, at, at+1)
				}
			}
			most = max(most, len(stored)-len(left))
		}
		if 2*most <= len(stored) {
			most = 0
		}
		if got := findLines(lines, encodeHashes(stored)); len(got) != most {
			t.Fatalf("%v in %v: found %v, want %d lines", stored, lines, got, most)
		}
	}
}

package baseline

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/kindred-diff/kindred/engine/similar"
)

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
	if _, err := Write(path, family(a, b)); err != nil {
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
		if got := len(accepted.New(c.families)) > 0; got != c.isNew {
			t.Errorf("%s: new is %t", name, got)
		}
	}
}

func FuzzBaselineSurvivesRewriting(f *testing.F) {
	for _, seed := range []string{
		`{"version": 1, "copies": []}`, `{"version": 2}`, `[]`, "\xef\xbb\xbf{\"version\": 1, \"copies\": null}",
		`{"version": 1, "copies": [{"path": "a\n\"b", "name": "é", "fingerprint": "00"}, {}]}`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		entries, err := parse(data)
		if err != nil {
			return
		}
		if again, err := parse(format(entries)); err != nil || !slices.Equal(again, entries) {
			t.Errorf("%v came back as %v (%v)", entries, again, err)
		}
	})
}

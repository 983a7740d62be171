package config

import (
	"strings"
	"testing"
)

// Settings are refused in a user's words, not in those of Go, or else their globs and languages can be used.
func FuzzSettings(f *testing.F) {
	for _, seed := range []string{
		"version = 1\n[similar]\nthreshold = 0.7\nexclude = [\"a/**/{b,c}\"]\nmax-file-size = \"1MiB\"\n[drift]\nmax-twins = 3\n",
		"[languages]\n\"*.x\" = \"go\"\n[diff]\ntheme = \"dark\"\ntab-width = 8\n",
		"[diff.palette]\ndeleted = \"#ff0000\"\n[[diff.weights]]\n",
		"similar = 1\n", "[[drift]]\n", "diff.weights = [1]\n", "[similar]\nthreshold = nan\nmin-lines = 1979-05-27\n",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		s := Default()
		if err := s.read([]byte(content)); err != nil {
			for _, word := range []string{"config.", "reflect", "strconv", "struct", "interface", "%!"} {
				if strings.Contains(err.Error(), word) && !strings.Contains(content, word[:2]) {
					t.Fatal(err)
				}
			}
			return
		}
		if !(s.Similar.Threshold >= 0.3 && s.Similar.Threshold <= 1 && s.Drift.Threshold >= 0.3 && s.Diff.TabWidth > 0) {
			t.Fatalf("accepted %+v", s)
		}
		Matches(s.Similar.Exclude, "a/b.x")
		if s.LanguagesFrom(".").ForFile("a/b.x", nil) == nil {
			t.Fatal("a file has no language")
		}
	})
}

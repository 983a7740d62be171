package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func load(t *testing.T, user, project string) (Settings, error) {
	t.Helper()
	root := t.TempDir()
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	t.Setenv("AppData", t.TempDir())
	for path, content := range map[string]string{UserFile(): user, filepath.Join(root, FileName): project, filepath.Join(root, "sub", "a"): ""} {
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return Load(Root(filepath.Join(root, "sub")))
}

func TestProjectOverridesUser(t *testing.T) {
	s, err := load(t,
		"[diff]\ncontext = 1\ntab-width = 8\nmax-file-size = 4096\n[[diff.weights]]\npattern = 'a'\nweight = 2\n",
		"\uFEFF[diff]\r\ncontext = 5\r\n[[diff.weights]]\npattern = 'ab'\nweight = 9\n[similar]\nthreshold = 1\nmax-file-size = '1.5MiB'\n")
	if err != nil {
		t.Fatal(err)
	}
	if s.Diff.Context != 5 || s.Diff.TabWidth != 8 || s.Diff.MaxFileSize != 4096 || s.Similar.MaxFileSize != 3<<19 || s.Similar.Threshold != 1 {
		t.Errorf("got %+v", s)
	}
	for line, want := range map[string]int{"ab": 9, "a": 2, "b": 7} {
		if got := s.Diff.Options().Weight([]byte(line), 7); got != want {
			t.Errorf("%q weighs %d, want %d", line, got, want)
		}
	}
}

func TestErrorsNameTheirCause(t *testing.T) {
	for content, want := range map[string]string{
		"[diff]\ncontxt = 1":                          "line 2: there is no setting diff.contxt",
		"[diff\n":                                     "line 1",
		"[diff]\ncontext = 'a'":                       "line 2",
		"[similar]\nthreshold = 70":                   "similar.threshold must be from 0.3 to 1",
		"[similar]\nexclude = ['[']":                  `the glob "[" is malformed`,
		"[similar]\nmax-file-size = 'big'":            "is not a size",
		"[[diff.weights]]\npattern = '('\nweight = 1": "missing closing )",
		"version = 2\nnew = 1":                        "version must be 1",
	} {
		if _, err := load(t, "", content); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), FileName) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestMatches(t *testing.T) {
	for glob, want := range map[string]bool{
		"*.go": true, "**/*.go": true, "b": true, "b/": true, "a/b": true, "./a/**": true, "/a": true,
		"/b": false, "b/c.go": false, "*.c": false,
	} {
		if got := Matches([]string{glob}, "a/b/c.go"); got != want {
			t.Errorf("%q: got %t", glob, got)
		}
	}
}

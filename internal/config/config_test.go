package config

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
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
		"[diff]\ncontxt = 1":                            "line 2: there is no setting diff.contxt",
		"[diff\n":                                       "line 1",
		"[diff]\ncontext = 'a'":                         `line 2: diff.context must be a whole number, not "a"`,
		"[diff]\ncontext = 3.0":                         "line 2: diff.context must be a whole number, not 3.0",
		"[diff]\ncontext = 2020-01-02":                  "line 2: diff.context must be a whole number, not 2020-01-02",
		"[similar]\ntests = 1\nexclude = 2":             "line 2: similar.tests must be true or false, not 1",
		"[similar]\nexclude = 'a'":                      `line 2: similar.exclude must be a list of texts in quotes, such as ["a", "b"], not "a"`,
		"[similar]\nexclude = ['a', 2]":                 `not ["a", 2]`,
		"[similar]\nunderline = ['text']":               `similar.underline may list only "code", "config" and "prose"`,
		"version =\u00A01":                              "line 1: a no-break space",
		"[diff]\rcontxt = 1":                            "line 2: there is no setting",
		"diff = 3":                                      "line 1: diff must be a table, not 3",
		"[[drift]]\nenabled = true":                     "drift must be a table",
		"[diff]\nweights = 1":                           "diff.weights must be a list of tables",
		"[[diff.weights]]\npattern = 'a'\nweight = '1'": "line 3: diff.weights.weight must be a whole number",
		"[languages]\n'*.x' = 'klingon'":                `there is no language "klingon", given for "*.x"`,
		"[languages]\n'[' = 'go'":                       `languages: the glob "[" is malformed`,
		"[languages]\nbuild.x = 'go'":                   "put the glob in quotes",
		"[similar]\nthreshold = 70":                     "similar.threshold must be from 0.3 to 1",
		"[similar]\nexclude = ['[']":                    `the glob "[" is malformed`,
		"[similar]\nmax-file-size = 'big'":              "is not a size",
		"[[diff.weights]]\npattern = '('\nweight = 1":   "missing closing )",
		"version = 2\nnew = 1":                          "version must be 1",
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

// TestNoErrorSpeaksOfGo gives every key every kind of value.
func TestNoErrorSpeaksOfGo(t *testing.T) {
	keys := []string{"version", "diff", "languages", "languages.a"}
	for _, table := range []any{Diff{}, Similar{}, Drift{}} {
		for _, field := range reflect.VisibleFields(reflect.TypeOf(table)) {
			if field.IsExported() {
				keys = append(keys, strings.ToLower(reflect.TypeOf(table).Name())+"."+field.Tag.Get("toml"))
			}
		}
	}
	goWords := regexp.MustCompile(`config\.|struct|\bint(64)?\b|float|\bbool|slice|map\b|interface|\[\]\w|strconv|decode|store`)
	for _, key := range keys {
		forms := []string{"[" + key + "]", "[" + key + "]\nx = 1", "[[" + key + "]]", key + ".x = 1"}
		for _, value := range strings.Fields(`1 1.5 true 'a' [1] ['a'] [[1]] [{a=1}] {a=1} 2020-01-02 10:00:00 nan 99999999999999999999 1e999 0,5`) {
			forms = append(forms, key+" = "+value)
		}
		for _, form := range forms {
			settings := Default()
			if err := settings.read([]byte(form)); err != nil && goWords.MatchString(err.Error()) {
				t.Errorf("%q: %v", form, err)
			}
		}
	}
}

func TestLanguages(t *testing.T) {
	s, err := load(t, "[languages]\n'**/*.inc' = 'c'\n'*.tpl' = 'HTML'\n", "[languages]\n'*.inc' = 'php'\n'asm/*.inc' = 'text'\nbin = 'sh'\n")
	if err != nil {
		t.Fatal(err)
	}
	mapping := s.LanguagesFrom(filepath.Join(s.root, "sub"))
	for path, want := range map[string]string{
		"a.inc": "php", "asm/a.inc": "php", "../asm/a.inc": "text", filepath.Join(s.root, "asm", "a.inc"): "text",
		"a.tpl": "html", "bin/tool.py": "shell", "a.go": "go",
	} {
		if got := mapping.ForFile(path, nil).Name(); got != want {
			t.Errorf("%s is %s, want %s", path, got, want)
		}
	}
	again, err := Load(s.root)
	if err != nil || again.Similar.Options() != s.Similar.Options() || again.Drift.Options() != s.Drift.Options() {
		t.Errorf("the same settings gave other options (%v), so every reading would rebuild the index", err)
	}
}

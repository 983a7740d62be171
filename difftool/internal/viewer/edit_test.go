package viewer

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/change"
)

func TestEachEditorGetsItsOwnSyntax(t *testing.T) {
	for setting, want := range map[string]string{
		"nvim":                                 "+7 /f",
		"/usr/bin/vim.basic -u NONE":           "+7 /f",
		"env TERM=xterm emacsclient -t":        "+7 /f",
		"code --wait":                          "--goto /f:7",
		"hx":                                   "/f:7",
		`"C:\Program Files\idea64.exe"`:        "--line 7 /f",
		`'C:/Some Tools/Notepad++.exe' -multi`: "-n7 /f",
		"unknown":                              "/f",
	} {
		if got := strings.Join(editorArguments(wordsOf(setting), "/f", 7), " "); got != want {
			t.Errorf("%s gets %q, want %q", setting, got, want)
		}
	}
}

func TestTheEditorOpensOnlyWhatIsOnDisk(t *testing.T) {
	t.Setenv("VISUAL", "vim")
	t.Setenv("EDITOR", "other")
	dir := t.TempDir()
	t.Chdir(dir)
	const name = "-a $(b).py"
	save := func(name, text string) {
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	onDisk := pair(name, numbered("a", 30), numbered("a", 30, 20))
	onDisk.New.Path = name
	content := withFinding(contentOf(onDisk, pair("piped", "a\n", "b\n"), change.Pair{Old: change.Side{Name: "gone", Data: []byte("x\n")}}))
	r := read(t, Options{}, 120, 24, content)
	opened := func(want ...string) {
		t.Helper()
		if !slices.Equal(slices.Concat(r.edited...), want) {
			t.Fatalf("opened %q, want %q", r.edited, want)
		}
		r.edited = nil
	}

	save("twin.py", numbered("twin", 9))
	r.keys("e")
	opened("vim", "+5", filepath.Join(dir, "twin.py"))
	save(name, strings.ReplaceAll(numbered("a", 30, 20), "\n", "\r\n"))
	r.keys("} e")
	opened("vim", "+20", filepath.Join(dir, name))
	save(name, "new\nlines\n"+numbered("a", 30, 20))
	r.keys("] e").sees("The version shown is not the one on disk").keys("j e")
	opened()
	r.keys("e")
	opened("vim", "+22", filepath.Join(dir, name))
	r.keys("} ee").sees("piped: the side shown is no file on disk").keys("} ee").sees("gone was deleted")
	opened()
}

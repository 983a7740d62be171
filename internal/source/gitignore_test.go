//go:build unix

package source_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/source"
)

var (
	folderNames = []string{"", "d/", "d/d/", "d/e/", "e/", "e/d/a/"}
	fileNames   = []string{"a.py", "b.py", "ab", "{a,b}.py", "c", "c ", "#c", "!c", "[c]", "]", "-", "*", `\`, "7", "Z", "日"}
)

// What a pattern has between two slashes. Two stars stand only alone or before other text: versions of git disagree
// on "a**/b".
var globs = []string{
	"d", "e", "a", "d", "e", "*", "*", "**", "**", "***", "?", "??", "???", "*.py", "a*", "*b*", "**.py", "?.py", "{a,b}.py", "{a,b}*",
	"c", "c ", "c  ", `c\ `, `c\  `, " c", "c\t", "#c", `\#c`, `\!c`, `\*`, `\\`, `\\ `, `c\`, `\a.py`, `\[c\]`, "日", "[日]",
	"[c]", "[ab].py", "[!a].py", "[^b].py", "[a-c]", "[c-a]", "[]]", "[!]]", "[]-a]", "[a-]", "[-a]", `[\]]`, `[+-\-]`, "[a-c-e]", "[c", "[]", "[",
	"[[]c]", "[d/]", "[[:digit:]]", "[[:upper:][:punct:]]", "[![:alnum:]]", "c[[:space:]]", "[[:nope:]c]", "[[:c]", "[[:digit:]-c]",
}

func drawIgnoreFile(r *rand.Rand) string {
	pick := func(choices ...string) string { return choices[r.IntN(len(choices))] }
	content := pick("", "", "", "\uFEFF")
	for range 1 + r.IntN(5) {
		content += pick("", "", "!") + pick("", "", "", "/")
		for range max(r.IntN(5)-2, 0) {
			content += pick("d", "e", "*", "**", pick(globs...)) + "/"
		}
		content += pick(globs...) + pick("", "", "", "/") + pick("\n", "\n", "\r\n", "\n\n")
	}
	return strings.TrimSuffix(content, pick("", "\n"))
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// keptByGit asks git with a repository that lies elsewhere, so that the folder itself is in none.
func keptByGit(t *testing.T, store, dir string, files []string) []string {
	cmd := exec.Command("git", "--git-dir", store, "--work-tree", dir, "-c", "core.ignoreCase=false", "check-ignore", "-z", "--stdin")
	cmd.Dir = dir
	cmd.Stdin = strings.NewReader(strings.Join(files, "\x00") + "\x00")
	out, err := cmd.Output()
	if exited, ok := errors.AsType[*exec.ExitError](err); !ok || exited.ExitCode() != 1 { // 1 says that none is ignored.
		must(t, err)
	}
	ignored := strings.Split(string(out), "\x00")
	return slices.DeleteFunc(slices.Clone(files), func(name string) bool { return slices.Contains(ignored, name) })
}

func TestOutsideARepositoryIgnoresWhatGitWould(t *testing.T) {
	dir, store := t.TempDir(), t.TempDir()
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	t.Setenv("XDG_CONFIG_HOME", store)
	t.Setenv("GIT_CEILING_DIRECTORIES", filepath.Dir(dir))
	must(t, exec.Command("git", "init", "-q", "--bare", store).Run())
	ignoreFiles := []string{".gitignore", "d/.gitignore"}
	files := slices.Clone(ignoreFiles)
	for _, folder := range folderNames {
		must(t, os.MkdirAll(filepath.Join(dir, folder), 0o755))
		for _, name := range fileNames {
			must(t, os.WriteFile(filepath.Join(dir, folder+name), nil, 0o644))
			files = append(files, folder+name)
		}
	}
	slices.Sort(files)

	check := func(contents ...string) {
		for i, name := range ignoreFiles {
			must(t, os.WriteFile(filepath.Join(dir, name), []byte(contents[i]), 0o644))
		}
		got := source.ForCopies(config.Default()).List(dir).Files
		want := keptByGit(t, store, dir, files)
		var wrong []string
		for _, name := range files {
			if kept := slices.Contains(got, name); kept != slices.Contains(want, name) {
				wrong = append(wrong, fmt.Sprintf("%q (kept: %v)", name, kept))
			}
		}
		if len(wrong) > 0 {
			t.Fatalf("with %q, git disagrees on %s", contents, wrong)
		}
	}
	for _, glob := range globs {
		check(glob+"\n", "")
	}
	r := rand.New(rand.NewPCG(1, 2))
	for range 400 {
		check(drawIgnoreFile(r), drawIgnoreFile(r))
	}
}

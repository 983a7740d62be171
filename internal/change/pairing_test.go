package change_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func describe(pairs []change.Pair, options change.Options) (lines []string) {
	for _, f := range change.Compare(pairs, options).Files {
		lines = append(lines, fmt.Sprintf("%s %s>%s %q>%q", f.Status, f.Old.Name, f.New.Name, f.Old.Data, f.New.Data))
	}
	return lines
}

func TestEveryKindOfTreeGivesTheSamePairs(t *testing.T) {
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_CONFIG_NOSYSTEM", "1")
	dir := t.TempDir()
	runGit := func(args ...string) {
		must(t, exec.Command("git", append([]string{"-C", dir, "-c", "user.name=test", "-c", "user.email=test@example.com"}, args...)...).Run())
	}
	commit := func(files map[string]string) {
		for name, content := range files {
			must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755))
			must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644))
		}
		runGit("add", "-A")
		runGit("commit", "-qm", "commit")
	}
	runGit("init", "-q")
	commit(map[string]string{"same": "same\n", "a/edited": "1\n", "a.b": "beside\n", "deleted": "old\n", "from": "one\ntwo\nthree\n"})
	runGit("rm", "-q", "deleted", "from")
	commit(map[string]string{"a/edited": "2\n", "added": "new\n", "to": "one\ntwo\nthree\nfour\n"})
	repo, err := git.Open(t.Context(), dir)
	must(t, err)

	want := []string{
		`modified a/edited>a/edited "1\n">"2\n"`,
		`added >added "">"new\n"`,
		`deleted deleted> "old\n">""`,
		`renamed from>to "one\ntwo\nthree\n">"one\ntwo\nthree\nfour\n"`,
	}
	options := change.OptionsFrom(config.Default().Diff)
	before := tree.Commit{Repo: repo, Revision: "HEAD^"}
	for _, after := range []tree.Tree{
		tree.Commit{Repo: repo, Revision: "HEAD"},
		tree.Index{Repo: repo},
		tree.Work{Repo: repo},
		tree.Folder{Dir: dir},
		tree.Overlay{Under: tree.Folder{Dir: dir, Exclude: []string{"added"}}, Buffers: map[string][]byte{"added": []byte("new\n")}},
	} {
		pairs, err := change.Between(before, after, options)
		must(t, err)
		if got := describe(pairs, options); !slices.Equal(got, want) {
			t.Errorf("%T gave\n%s", after, strings.Join(got, "\n"))
		}
	}

	edited := tree.Overlay{Under: before, Buffers: map[string][]byte{"same": []byte("typed\n")}}
	pairs, err := change.Between(before, edited, options)
	must(t, err)
	if got := describe(pairs, options); len(pairs) != 1 || !slices.Equal(got, []string{`modified same>same "same\n">"typed\n"`}) {
		t.Errorf("a buffer over a commit gave %d pairs: %q", len(pairs), got)
	}
}

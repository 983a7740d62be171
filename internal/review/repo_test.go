package review_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/view"
)

var options = change.OptionsFrom(config.Default().Diff)

func TestMain(m *testing.M) {
	for name, value := range map[string]string{
		"GIT_CONFIG_GLOBAL": os.DevNull, "GIT_CONFIG_NOSYSTEM": "1",
		"GIT_AUTHOR_NAME": "test", "GIT_AUTHOR_EMAIL": "test@example.com",
		"GIT_COMMITTER_NAME": "test", "GIT_COMMITTER_EMAIL": "test@example.com",
	} {
		_ = os.Setenv(name, value)
	}
	m.Run()
}

// A project is a real repository, on the branch topic.
type project struct {
	*testing.T
	*git.Repo
}

func newProject(t *testing.T, files map[string]string) *project {
	p := &project{t, &git.Repo{Root: t.TempDir()}}
	p.git("init", "-q", "-b", "main")
	p.commit(files)
	p.git("checkout", "-q", "-b", "topic")
	p.Repo = must(git.Open(t.Context(), p.Root))
	return p
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (p *project) try(input string, args ...string) (string, error) {
	cmd := exec.Command("git", args...)
	cmd.Dir, cmd.Stdin = p.Root, strings.NewReader(input)
	out, err := cmd.CombinedOutput()
	return string(out), err
}

func (p *project) git(args ...string) string {
	p.Helper()
	out, err := p.try("", args...)
	if err != nil {
		p.Fatalf("git %v: %v\n%s", args, err, out)
	}
	return out
}

func (p *project) write(files map[string]string) {
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(p.Root, name), []byte(text), 0o644); err != nil {
			p.Fatal(err)
		}
	}
}

func (p *project) text(name string) string {
	return string(must(os.ReadFile(filepath.Join(p.Root, name))))
}

func (p *project) commit(files map[string]string) {
	p.write(files)
	p.git("add", "-A")
	p.git("commit", "-q", "--allow-empty", "-m", "step")
}

func (p *project) open() *review.Review {
	return must(review.Open(p.Repo, review.Target{}, options))
}

func viewOf(pairs []change.Pair) *view.View {
	return view.Build(slices.Clone(pairs), options, view.Policy{Fold: true})
}

// left returns the changed lines that are left to read, each after its sign.
func (p *project) left() (lines []string) {
	for _, f := range viewOf(p.open().Left).Changed {
		for _, edit := range f.Diff.Edits {
			for _, line := range edit.Deleted {
				lines = append(lines, "-"+string(line.Text))
			}
			for _, line := range edit.Inserted {
				lines = append(lines, "+"+string(line.Text))
			}
		}
	}
	return lines
}

func (p *project) wantLeft(want ...string) {
	p.Helper()
	if got := p.left(); !slices.Equal(got, want) {
		p.Fatalf("left to read: %q, want %q", got, want)
	}
}

func entry(f *view.File, k int) *review.Selection {
	var s review.Selection
	s.AddEntry(f, k)
	return &s
}

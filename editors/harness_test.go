// Package editors_test drives each editor's plugin, in the real editor, against the real server.
package editors_test

import (
	"context"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/txtar"
)

// reportTime is how long before go test's own limit a hung editor is ended, so that its output is shown.
const reportTime = 30 * time.Second

// missing skips the test on a user's machine, and fails it in CI.
func missing(t *testing.T, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("missing: %s", what)
	}
	t.Skipf("missing: %s", what)
}

// program returns the path of the first of the named programs that is installed.
func program(t *testing.T, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	missing(t, strings.Join(names, " or "))
	return ""
}

// A desk is what an editor's test works at: a sample project, the server on PATH, and an empty home folder.
type desk struct {
	project string
	env     []string
}

// newDesk returns a desk with testdata/shop.txtar.
func newDesk(t *testing.T) desk {
	t.Helper()
	d := emptyDesk(t)
	d.write(t, "shop.txtar", "")
	d.run(t, "git", "init", "-q")
	d.commit(t, "Open the shop")
	return d
}

// reviewDesk returns a desk with testdata/branch.txtar, on its branch.
func reviewDesk(t *testing.T) desk {
	t.Helper()
	d := emptyDesk(t)
	d.write(t, "branch.txtar", "main/")
	d.run(t, "git", "init", "-q", "--initial-branch", "main")
	d.commit(t, "Run jobs")
	d.run(t, "git", "checkout", "-q", "-b", "topic")
	d.run(t, "git", "rm", "-qr", ".")
	d.write(t, "branch.txtar", "topic/")
	d.commit(t, "Tidy up")
	d.write(t, "branch.txtar", "untracked/")
	return d
}

func emptyDesk(t *testing.T) desk {
	t.Helper()
	program(t, "git")
	dependOnSources(t)

	bin, home := t.TempDir(), t.TempDir()
	run(t, "..", nil, "go", "build", "-buildvcs=false", "-o", bin+string(filepath.Separator), "./lsp/cmd/kindred-lsp")

	d := desk{project: filepath.Join(t.TempDir(), "shop")}
	for _, variable := range os.Environ() {
		// Under a git hook, GIT_DIR would lead git to Kindred's own repository.
		if !strings.HasPrefix(variable, "GIT_") && !strings.HasPrefix(variable, "XDG_") {
			d.env = append(d.env, variable)
		}
	}
	d.env = append(d.env, "HOME="+home, "GIT_CONFIG_NOSYSTEM=1", "PATH="+bin+string(filepath.ListSeparator)+os.Getenv("PATH"))
	// VS Code takes its PATH from a login shell, so there the extension has to look in GOBIN.
	d.env = append(d.env, "GOBIN="+bin)
	if runtime.GOOS == "linux" {
		d.env = append(d.env, "LC_ALL=C.UTF-8")
	}
	return d
}

// write puts the files that an archive has under a prefix into the project.
func (d desk) write(t *testing.T, name, prefix string) {
	t.Helper()
	archive, err := txtar.ParseFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	var chosen txtar.Archive
	for _, file := range archive.Files {
		if path, found := strings.CutPrefix(file.Name, prefix); found {
			chosen.Files = append(chosen.Files, txtar.File{Name: path, Data: file.Data})
		}
	}
	if err := txtar.Write(&chosen, d.project); err != nil {
		t.Fatal(err)
	}
}

func (d desk) commit(t *testing.T, subject string) {
	t.Helper()
	d.run(t, "git", "add", ".")
	d.run(t, "git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid", "commit", "-q", "-m", subject)
}

// run runs a program in the project.
func (d desk) run(t *testing.T, name string, args ...string) {
	t.Helper()
	run(t, d.project, d.env, name, args...)
}

// run logs what a program prints, and ends the test if it fails.
func run(t *testing.T, dir string, env []string, name string, args ...string) {
	t.Helper()
	ctx := t.Context()
	if deadline, ok := t.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-reportTime))
		defer cancel()
	}
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.Env = dir, env
	// An interrupt lets a test end the editor that it started; the delay bounds the wait for that.
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	cmd.WaitDelay = 10 * time.Second
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s", name, strings.Join(args, " "), err, output)
	}
	if len(output) > 0 {
		t.Logf("%s", output)
	}
}

// dependOnSources lists the files that only child processes read. Otherwise go test would not know of them, and would
// repeat a cached pass after they change.
func dependOnSources(t *testing.T) {
	t.Helper()
	for _, root := range []string{".", "../lsp", "../internal", "../engine"} {
		err := filepath.WalkDir(root, func(_ string, entry fs.DirEntry, err error) error {
			if err == nil && (entry.Name() == "node_modules" || entry.Name() == "out") {
				return filepath.SkipDir
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func absolute(t *testing.T, path string) string {
	t.Helper()
	path, err := filepath.Abs(path)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

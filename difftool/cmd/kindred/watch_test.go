//go:build unix

package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"testing"
	"time"
)

// A workshop is a folder to run scripts in, without the user's settings.
type workshop struct {
	t   *testing.T
	dir string
}

func (s workshop) command(script string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(s.t.Context(), 5*time.Minute) // It turns a hang into a failure.
	s.t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, "sh", "-c", script)
	cmd.Dir, cmd.SysProcAttr = s.dir, &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGTERM) }
	cmd.Env = []string{
		"PATH=" + os.Getenv("PATH"), "HOME=" + filepath.Join(s.dir, ".home"), "KINDRED_NO_CACHE=1",
		"GIT_CONFIG_NOSYSTEM=1", "GIT_CEILING_DIRECTORIES=" + filepath.Dir(s.dir),
		"GIT_AUTHOR_NAME=test", "GIT_AUTHOR_EMAIL=test@example.com",
		"GIT_COMMITTER_NAME=test", "GIT_COMMITTER_EMAIL=test@example.com",
	}
	return cmd
}

func (s workshop) run(script string) {
	s.t.Helper()
	if out, err := s.command(script).CombinedOutput(); err != nil {
		s.t.Fatalf("%s: %v\n%s", script, err, out)
	}
}

// follow starts a script whose standard input stays open, and returns a function that waits until it has printed some
// texts since the last call.
func (s workshop) follow(script string) (await func(texts ...string)) {
	cmd := s.command(script)
	_, inErr := cmd.StdinPipe()
	out, err := cmd.StdoutPipe()
	if err = errors.Join(inErr, err); err == nil {
		cmd.Stderr = cmd.Stdout
		err = cmd.Start()
	}
	if err != nil {
		s.t.Fatal(err)
	}
	s.t.Cleanup(func() { _ = cmd.Wait() }) // The test's context has ended it.
	return func(texts ...string) {
		s.t.Helper()
		var said []byte
		isMissing := func(text string) bool { return !bytes.Contains(said, []byte(text)) }
		for piece := make([]byte, 1<<16); slices.ContainsFunc(texts, isMissing); {
			n, err := out.Read(piece)
			if err != nil {
				s.t.Fatalf("waited in vain for %q in:\n%.2000s", texts, said)
			}
			said = append(said, piece[:n]...)
		}
	}
}

func TestWatchRecoversWhenItsFolderIsMadeAnew(t *testing.T) {
	const (
		fill   = "mkdir -p top/new/sub && echo one >top/new/sub/a.txt"
		commit = " && git init -q && git add . && git commit -qm Start"
	)
	for name, c := range map[string]struct{ make, once, operands string }{
		"two folders":     {fill, "cp -R top/new old", `"$top/old" .`},
		"a folder":        {fill, ":", "."},
		"a repository":    {fill + " && cd top/new" + commit, ":", "."},
		"in a repository": {fill, ":" + commit, "."},
	} {
		for _, removal := range []string{"rm -rf top/new", "mv top gone"} {
			t.Run(name+", "+removal, func(t *testing.T) {
				t.Parallel()
				s := workshop{t, t.TempDir()}
				s.run(c.make)
				s.run(c.once)
				// Watch itself stands in the folder, so the system does not report that as gone.
				await := s.follow("top=$PWD; cd top/new; exec kindred watch --format json " + c.operands)
				await(`"problems":[]`)
				s.run(removal)
				await(`"problems":[`)
				s.run(c.make)
				for i := range 2 { // The first may be found by the listing, and the second only by a new watch.
					s.run(fmt.Sprintf("echo edit%d >top/new/sub/a.txt", i))
					await(fmt.Sprintf(`"text":"edit%d"`, i))
				}
			})
		}
	}
}

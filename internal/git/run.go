// Package git is the only place that starts git. It uses the user's own, which alone honours their config and
// attributes.
//
// Every exported call is typed, and ends when the context of its [Repo] does. All go through one function, command,
// which gives git the environment that open.go has chosen.
package git

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/kindred-diff/kindred/internal/fileio"
)

// ErrNoGit says that git cannot be started.
var ErrNoGit = errors.New("git is not installed, or not on PATH")

// ErrTooOld says that git lacks options that Kindred uses, such as rev-parse --end-of-options.
var ErrTooOld = fmt.Errorf("too old: Kindred needs git %d.%d or later", oldest[0], oldest[1])

var oldest = []int{2, 30}

// fixedEnvironment keeps git from fetching and from refreshing the index, and makes it speak English.
var fixedEnvironment = []string{"GIT_NO_LAZY_FETCH=1", "GIT_ALLOW_PROTOCOL=none", "GIT_OPTIONAL_LOCKS=0", "LANGUAGE=en"}

// mostComplaints is room for a driver that warns of each page of a long document.
const mostComplaints = 16 << 20

// A call is one run of git.
type call struct {
	args  []string
	stdin string
	env   []string // Goes before the repository's own, as a private GIT_INDEX_FILE must.
	limit int64    // If set, git is stopped when it prints more.
}

// A result is what a call gave. Where a status other than 0 is an answer, the caller looks at it before the error.
type result struct {
	stdout, stderr []byte
	status         int // -1 if git did not run to its end.
}

func (r *Repo) command(c call) *exec.Cmd {
	if !r.usesDaemon { // Any other monitor is a program. Through git 2.35.1 even "false" names one.
		c.args = append([]string{"-c", "core.fsmonitor="}, c.args...)
	}
	cmd := exec.CommandContext(r.ctx, "git", c.args...)
	cmd.Dir = r.Dir
	cmd.Env = slices.Concat(slices.DeleteFunc(os.Environ(), isLocal), fixedEnvironment, r.environment(), c.env)
	if c.stdin != "" {
		cmd.Stdin = strings.NewReader(c.stdin)
	}
	cmd.Cancel = func() error { return cmd.Process.Signal(syscall.SIGTERM) } // Git then removes its lock files.
	cmd.WaitDelay = time.Second                                              // A filter may outlive git.
	return cmd
}

// runAnew starts git. An error holds git's own message, unless there is a cause that git does not name.
func (r *Repo) runAnew(c call) (result, error) {
	stdout, stderr := &cappedBuffer{limit: c.limit}, &cappedBuffer{limit: mostComplaints}
	cmd := r.command(c)
	cmd.Stdout, cmd.Stderr = stdout, stderr
	err := cmd.Run()
	got := result{fileio.Shrink(stdout.data), stderr.data, cmd.ProcessState.ExitCode()}
	switch {
	case stdout.overflowed:
		return got, fileio.TooLarge(c.limit)
	case stderr.overflowed:
		return got, fmt.Errorf("it floods its standard error, past the limit of %s", fileio.Bytes(mostComplaints))
	case err == nil:
		return got, nil
	}
	return got, r.explain(err, string(got.stderr))
}

func (r *Repo) output(args ...string) ([]byte, error) {
	got, err := r.run(call{args: args})
	return got.stdout, err
}

// line is output for an answer of one line.
func (r *Repo) line(args ...string) (string, error) {
	out, err := r.output(args...)
	return string(bytes.TrimSpace(out)), err
}

// stream hands read what git prints, as it comes. It fails only if git does not start, or is cancelled.
func (r *Repo) stream(c call, read func(io.Reader)) error {
	cmd := r.command(c)
	pipe, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return r.explain(err, "")
	}
	read(pipe)
	_ = pipe.Close()
	_ = cmd.Wait() // Its failure shows as output that ends early.
	return r.ctx.Err()
}

func (r *Repo) explain(err error, stderr string) error {
	switch {
	case r.ctx.Err() != nil:
		return r.ctx.Err()
	case errors.Is(err, exec.ErrNotFound):
		return ErrNoGit
	case strings.TrimSpace(stderr) == "":
		return err
	}
	lines := strings.Split(strings.TrimSpace(stderr), "\n")
	fatal := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "fatal: ") })
	err = fmt.Errorf("git: %s", strings.TrimPrefix(lines[max(fatal, 0)], "fatal: "))
	switch {
	case strings.Contains(stderr, "not a git repository"):
		return ErrNoRepository
	case strings.Contains(stderr, "promisor remote"):
		return errPartialClone
	}
	return cmp.Or(r.checkVersion(), err)
}

// checkVersion costs a process, and so is called only once something has failed.
func (r *Repo) checkVersion() error {
	out, _ := exec.CommandContext(r.ctx, "git", "version").Output()
	var major, minor int
	_, err := fmt.Sscanf(string(out), "git version %d.%d", &major, &minor)
	if err == nil && slices.Compare([]int{major, minor}, oldest) < 0 {
		return fmt.Errorf("git %d.%d is %w", major, minor, ErrTooOld)
	}
	return nil
}

// A cappedBuffer fails past its limit, if it has one. That closes the pipe of the program that writes to it, and so
// ends the program.
type cappedBuffer struct {
	data       []byte
	limit      int64
	overflowed bool
}

func (b *cappedBuffer) Write(more []byte) (int, error) {
	if b.limit > 0 && int64(len(b.data)+len(more)) > b.limit {
		b.overflowed = true
		return 0, fileio.ErrTooLarge
	}
	b.data = append(fileio.Grow(b.data, len(more), cmp.Or(int(b.limit), math.MaxInt)), more...)
	return len(more), nil
}

// records splits the output of -z.
func records(out []byte) []string {
	if len(out) == 0 {
		return nil
	}
	return strings.Split(strings.TrimSuffix(string(out), "\x00"), "\x00")
}

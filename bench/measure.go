package main

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// patience is how long a contest goes on starting new rounds. Slow runs vary little, so one or two will do.
const patience = 15 * time.Second

// A cost is a wall time, and a peak of resident memory in bytes, which is 0 if it is not known.
type cost struct {
	wall time.Duration
	peak int64
	cpu  time.Duration // Of a process and its children, in user and system mode; else 0.
}

// A contestant does its work once.
type contestant func() (cost, error)

// contest runs the contestants in turn, so that a busy moment hits them alike, and returns the best run of each.
func (b *bench) contest(rounds int, contestants ...contestant) ([]cost, error) {
	best := make([]cost, len(contestants))
	for round, began := 0, time.Now(); round < rounds && time.Since(began) < patience; round++ {
		for i, work := range contestants {
			c, err := work()
			if err = errors.Join(b.ctx.Err(), err); err != nil {
				return nil, err
			}
			if round == 0 || c.wall < best[i].wall {
				best[i] = c
			}
		}
	}
	return best, nil
}

// A rival is a peer's command, with the least ratios wanted against it.
type rival struct {
	name         string
	args         []string
	time, memory float64
}

// versus adds the rows of one of Kindred's commands against those of the rivals that are installed.
func (b *bench) versus(work string, args []string, rivals ...rival) error {
	contestants := []contestant{b.process("", append([]string{b.kindred}, args...)...)}
	var present []rival
	for _, r := range rivals {
		if b.installed(r.args[0], work) {
			present = append(present, r)
			contestants = append(contestants, b.process("", r.args...))
		}
	}
	costs, err := b.contest(b.runs, contestants...)
	if err != nil {
		return err
	}
	for i, r := range present {
		b.time(work, costs[0].wall, r.name, costs[i+1].wall, r.time)
	}
	if len(present) == 0 {
		b.alone(work, costs[0])
	} else {
		b.memory(work, costs[0].peak, present[0].name, costs[1].peak, present[0].memory)
	}
	return nil
}

// installed reports whether a peer can be run, and makes a note if not.
func (b *bench) installed(program, work string) bool {
	_, err := exec.LookPath(program)
	if err != nil {
		b.note("%s: %s is not installed.", work, program)
	}
	return err == nil
}

// command returns a command that the user's own settings do not reach.
func (b *bench) command(dir string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(b.ctx, args[0], args[1:]...)
	cmd.Dir = dir
	cmd.Env = append(cmd.Environ(), "LC_ALL=C", "XDG_CONFIG_HOME="+b.scratch)
	cmd.Env = append(cmd.Env, "GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1")
	cmd.Env = append(cmd.Env, "XDG_CACHE_HOME="+b.path(cacheFolder), "KINDRED_NO_CACHE=")
	return cmd
}

// output runs a tool of the set-up, and returns what it printed.
func (b *bench) output(args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(b.ctx, args[0], args[1:]...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", strings.Join(args, " "), err, &stderr)
	}
	return strings.TrimSpace(string(out)), nil
}

// timed runs a command, for which status 1 means that it found something.
func timed(cmd *exec.Cmd) (time.Duration, error) {
	began := time.Now()
	err := cmd.Run()
	if cmd.ProcessState != nil && cmd.ProcessState.ExitCode() == 1 {
		err = nil
	}
	return time.Since(began), err
}

// launchVariable names the file for a launched command's output. That is no null device, which GNU diff would notice.
const launchVariable = "KINDRED_BENCH_OUTPUT"

// inputFile lies beside that file. While it exists, it is a launched command's standard input.
const inputFile = "input"

// process measures a command. Linux counts a parent's peak memory into its child's, so a fresh copy of this program
// launches it. A few MB are therefore the least that can be seen.
func (b *bench) process(dir string, args ...string) contestant {
	return func() (c cost, err error) {
		self, err := os.Executable()
		if err != nil {
			return c, err
		}
		cmd := b.command(dir, append([]string{self}, args...)...)
		cmd.Env = append(cmd.Env, launchVariable+"="+b.path("output"))
		var stderr bytes.Buffer
		cmd.Stderr = &stderr
		out, err := cmd.Output()
		if err == nil {
			_, err = fmt.Sscan(string(out), &c.wall, &c.peak, &c.cpu)
		}
		if err != nil {
			return c, fmt.Errorf("%s: %w\n%s", strings.Join(args, " "), err, &stderr)
		}
		return c, nil
	}
}

// launchIfAsked is the other end of process. It does not return if it was asked.
func launchIfAsked() {
	path := os.Getenv(launchVariable)
	if path == "" {
		return
	}
	out, err := os.Create(path)
	if err != nil {
		log.Fatal(err)
	}
	cmd := exec.Command(os.Args[1], os.Args[2:]...)
	cmd.Stdout, cmd.Stderr = out, os.Stderr
	if in, err := os.Open(filepath.Join(filepath.Dir(path), inputFile)); err == nil {
		cmd.Stdin = in
	}
	_, _ = os.FindProcess(os.Getpid()) // Go probes the kernel when it first meets a process; keep that out of the time.
	wall, err := timed(cmd)
	if err != nil {
		log.Fatal(err)
	}
	cpu := cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
	fmt.Println(int64(wall), peakOfEnded(cmd.ProcessState), int64(cpu))
	os.Exit(0)
}

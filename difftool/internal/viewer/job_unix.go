//go:build unix

package viewer

import (
	"os"
	"os/signal"
	"time"

	"golang.org/x/sys/unix"
)

const keyboardPath = "/dev/tty"

// No signal tells a running job that it has come to the foreground.
const foregroundPoll = 100 * time.Millisecond

func isInBackground() bool {
	own, _ := unix.Getpgid(0)
	foreground, err := unix.IoctlGetInt(int(os.Stdout.Fd()), unix.TIOCGPGRP)
	return err == nil && foreground != own
}

// interruptJob does what Ctrl-C does on a terminal that is not raw.
func interruptJob() error {
	return unix.Kill(0, unix.SIGINT)
}

// isRaw reports whether the terminal has the modes of a full-screen program. A shell's prompt leaves Ctrl-C a signal.
func isRaw() bool {
	modes, err := unix.IoctlGetTermios(int(os.Stdout.Fd()), readModes)
	return err == nil && modes.Lflag&unix.ISIG == 0
}

// hasJobControl reports whether there is a shell that could make the job go on.
func hasJobControl() bool {
	own, _ := unix.Getpgid(0)
	leader, err := unix.Getsid(0)
	return err == nil && own != leader
}

// stopProcess stands for the effect of SIGTSTP, which Go cannot bring back once it has caught that signal.
func stopProcess() {
	if !hasJobControl() {
		return
	}
	continued := make(chan os.Signal, 1)
	signal.Notify(continued, unix.SIGCONT)
	defer signal.Stop(continued)
	if unix.Kill(os.Getpid(), unix.SIGSTOP) == nil {
		<-continued
	}
}

// A job is the viewer's part in job control.
type job struct {
	signals chan os.Signal
}

func (j *job) catch() {
	signal.Notify(j.signals, unix.SIGTSTP, unix.SIGTTIN, unix.SIGTTOU, unix.SIGCONT)
}

// letGo prepares for a suspension. The shell may have the terminal already, if the rest of the job has stopped, and
// the modes can then be put back only while SIGTTOU is ignored.
func (*job) letGo() {
	signal.Ignore(unix.SIGTSTP, unix.SIGTTIN, unix.SIGTTOU)
}

// heedJob acts on a signal of job control.
func (s *session) heedJob(received os.Signal) {
	switch {
	case s.isSuspended.Load():
	case s.isEditing.Load(): // The editor has the terminal, and gives it back by itself.
		if received != unix.SIGCONT {
			stopProcess()
		}
	case received != unix.SIGCONT:
		s.suspendBy(suspension{session: s, stops: theProcess})
	case s.hasKeyboard && !isRaw(), isInBackground(): // After SIGSTOP, which cannot be caught.
		s.suspendBy(suspension{session: s, stops: nothing})
	}
}

// Run stops what it is meant to, and returns once the job is in the foreground again.
func (s suspension) Run() error {
	if s.stops == theJob {
		if err := unix.Kill(0, unix.SIGTSTP); err != nil {
			return err
		}
	}
	if s.stops != nothing {
		stopProcess()
	}
	for isInBackground() {
		select {
		case <-time.After(foregroundPoll):
		case <-s.ending.Done():
			s.done <- nil // The terminal is the shell's, and must stay so.
			select {}
		}
	}
	return nil
}

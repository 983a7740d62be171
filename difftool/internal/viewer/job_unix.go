//go:build unix

package viewer

import (
	"os"
	"os/signal"
	"time"

	"golang.org/x/sys/unix"
)

const keyboardPath = "/dev/tty"

// A signal that was sent has arrived after this long, if it ever does.
const signalDelay = 500 * time.Millisecond

func isInBackground() bool {
	own, _ := unix.Getpgid(0)
	foreground, err := unix.IoctlGetInt(int(os.Stdout.Fd()), unix.TIOCGPGRP)
	return err == nil && foreground != own
}

// interruptJob does what Ctrl-C does on a terminal that is not raw.
func interruptJob() error {
	return unix.Kill(0, unix.SIGINT)
}

// Run stops the job, and returns once it is in the foreground again.
func (s suspension) Run() error {
	continued := make(chan os.Signal, 1)
	signal.Notify(continued, unix.SIGCONT)
	defer signal.Stop(continued)
	if err := unix.Kill(0, unix.SIGTSTP); err != nil {
		return err
	}
	select {
	case <-continued:
	case <-time.After(signalDelay): // Without job control, nothing stops.
	}
	for isInBackground() {
		select {
		case <-continued:
		case <-time.After(signalDelay):
		case <-s.ending.Done():
			s.done <- nil // The terminal is the shell's, and must stay so.
			select {}
		}
	}
	return nil
}

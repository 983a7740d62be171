//go:build unix

package console

import (
	"errors"
	"os"
	"strings"
	"time"

	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// A terminal answers in a millisecond or two. This allows for one at the far end of a slow link.
const answerTimeout = 300 * time.Millisecond

func enableEscapes() bool {
	return true
}

// askBackground returns what the terminal says of its background colour, if anything.
func askBackground() string {
	fd, err := unix.Open("/dev/tty", unix.O_RDWR|unix.O_CLOEXEC, 0)
	if err != nil {
		return ""
	}
	defer func() { _ = unix.Close(fd) }()
	own, _ := unix.Getpgid(0)
	foreground, err := unix.IoctlGetInt(fd, unix.TIOCGPGRP)
	if err != nil || foreground != own || os.Getenv("TERM") == "" {
		return ""
	}
	state, err := term.MakeRaw(fd)
	if err != nil {
		return ""
	}
	defer func() { _ = term.Restore(fd, state) }()
	if readable(fd, time.Now()) { // What the user typed ahead is not ours to read.
		return ""
	}
	// Every terminal answers the second question, which saves waiting for one that ignores the first.
	if _, err := unix.Write(fd, []byte("\x1b]11;?\x1b\\\x1b[c")); err != nil {
		return ""
	}
	var answer string
	var next [1]byte
	for deadline := time.Now().Add(answerTimeout); readable(fd, deadline); {
		if n, _ := unix.Read(fd, next[:]); n < 1 {
			break
		}
		answer += string(next[:])
		if next[0] == 'c' && strings.Contains(answer, "\x1b[?") {
			break
		}
	}
	return answer
}

// readable uses select, as poll does not work on the terminals of macOS.
func readable(fd int, deadline time.Time) bool {
	for {
		var set unix.FdSet
		set.Set(fd)
		wait := unix.NsecToTimeval(max(time.Until(deadline), 0).Nanoseconds())
		if n, err := unix.Select(fd+1, &set, nil, nil, &wait); !errors.Is(err, unix.EINTR) {
			return err == nil && n > 0
		}
	}
}

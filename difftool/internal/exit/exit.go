// Package exit maps what a command returns to the exit status of diff(1).
package exit

import (
	"errors"
	"syscall"
)

// ErrFound is returned by a command that has printed differences or findings: status 1, no message.
var ErrFound = errors.New("differences or findings")

// ErrReported is returned by a command that has already described its trouble: status 2, no further message.
var ErrReported = errors.New("trouble was reported")

// Status returns the exit status for a command's error, and whether the error still has to be printed.
func Status(err error) (status int, unreported bool) {
	switch {
	case err == nil, errors.Is(err, syscall.EPIPE): // A reader that quits is no trouble.
		return 0, false
	case errors.Is(err, ErrFound):
		return 1, false
	default:
		return 2, !errors.Is(err, ErrReported)
	}
}

//go:build darwin || dragonfly || freebsd || netbsd || openbsd

package viewer

import "golang.org/x/sys/unix"

const readModes = unix.TIOCGETA

//go:build aix || linux || solaris

package viewer

import "golang.org/x/sys/unix"

const readModes = unix.TCGETS

//go:build unix

package watch

import "golang.org/x/sys/unix"

// fileLimit returns how many files the process may have open, or 0.
func fileLimit() int {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_NOFILE, &limit) != nil {
		return 0
	}
	return int(min(limit.Cur, 1<<30))
}

// isReadable follows links, and opens nothing.
func isReadable(path string) bool {
	return unix.Access(path, unix.R_OK) == nil
}

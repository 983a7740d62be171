package watch

import (
	"strings"

	"golang.org/x/sys/unix"
)

// isRemote reports whether a folder can change without this kernel's knowing.
func isRemote(folder string) bool {
	var fs unix.Statfs_t
	return unix.Statfs(folder, &fs) == nil &&
		(fs.Flags&unix.MNT_LOCAL == 0 || strings.Contains(unix.ByteSliceToString(fs.Fstypename[:]), "fuse"))
}

//go:build unix

package cache

import (
	"errors"
	"time"

	"golang.org/x/sys/unix"
)

func statusOf(path string) (s status, isThere bool, err error) {
	var info unix.Stat_t
	err = unix.Lstat(path, &info)
	if errors.Is(err, unix.ENOENT) || errors.Is(err, unix.ENOTDIR) {
		return status{}, false, nil
	}
	modified := time.Unix(info.Mtim.Unix())
	changed := time.Unix(info.Ctim.Unix())
	s = status{size: info.Size, identity: info.Ino, modified: modified, changed: changed}
	return s, true, err
}

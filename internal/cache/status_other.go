//go:build !unix

package cache

import (
	"errors"
	"io/fs"
	"os"
)

// statusOf has only the size and the time of modification to go by, as git has here.
func statusOf(path string) (s status, isThere bool, err error) {
	info, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return status{}, false, nil
	}
	if err != nil {
		return status{}, false, err
	}
	return status{size: info.Size(), modified: info.ModTime(), changed: info.ModTime()}, true, nil
}

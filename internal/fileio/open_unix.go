//go:build unix

package fileio

import (
	"errors"
	"syscall"
)

// readRegular takes four system calls a file, where package os takes ten. It does not block on a FIFO.
func readRegular(buffer []byte, path string, limit int64) (data []byte, executable bool, err error) {
	fd, err := uninterrupted(func() (int, error) {
		return syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC|syscall.O_NONBLOCK, 0)
	})
	if err != nil {
		return nil, false, err
	}
	defer func() { _ = syscall.Close(fd) }()
	var info syscall.Stat_t
	if _, err := uninterrupted(func() (int, error) { return 0, syscall.Fstat(fd, &info) }); err != nil {
		return nil, false, err
	}
	if info.Mode&syscall.S_IFMT != syscall.S_IFREG {
		return nil, false, ErrNotRegular
	}
	data, err = fill(buffer, descriptor(fd), info.Size, limit)
	return data, info.Mode&syscall.S_IXUSR != 0, err
}

// A descriptor reads 0 bytes at the end of its file.
type descriptor int

func (d descriptor) Read(p []byte) (int, error) {
	return uninterrupted(func() (int, error) { return syscall.Read(int(d), p[:min(len(p), 1<<30)]) })
}

func uninterrupted(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); !errors.Is(err, syscall.EINTR) {
			return max(n, 0), err
		}
	}
}

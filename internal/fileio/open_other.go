//go:build !unix

package fileio

import (
	"os"
)

func readRegular(buffer []byte, path string, limit int64) (data []byte, executable bool, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, false, err
	}
	defer func() { _ = file.Close() }()
	info, err := file.Stat()
	if err != nil {
		return nil, false, err
	}
	if !info.Mode().IsRegular() {
		return nil, false, ErrNotRegular
	}
	data, err = fill(buffer, file, info.Size(), limit)
	return data, false, err
}

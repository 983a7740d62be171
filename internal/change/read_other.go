//go:build !unix

package change

import (
	"os"

	"github.com/kindred-diff/kindred/internal/config"
)

func readRegular(buffer []byte, path string, limit config.Size) (data []byte, executable bool, err error) {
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
		return nil, false, errNotRegular
	}
	data, err = fill(buffer, file, info.Size(), limit)
	return data, false, err
}

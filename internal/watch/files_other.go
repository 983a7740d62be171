//go:build !unix

package watch

import "os"

func fileLimit() int {
	return 0
}

func isReadable(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

//go:build !linux && !darwin

package watch

import (
	"path/filepath"
	"strings"
)

// isRemote reports whether a folder is on a network share.
func isRemote(folder string) bool {
	return strings.HasPrefix(filepath.VolumeName(folder), `\\`)
}

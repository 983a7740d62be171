package fileio

import (
	"os"
	"path/filepath"
)

// RealPath returns a path from the root and through no link.
func RealPath(path string) (string, error) {
	if !filepath.IsAbs(path) {
		here, err := os.Getwd()
		if err != nil {
			return "", err
		}
		path = here + string(filepath.Separator) + path // Join would take ".." from a link, not from its target.
	}
	return filepath.EvalSymlinks(path)
}

package workspace

import (
	"os"
	"path/filepath"
	"strings"
)

// Real returns an absolute path with its symbolic links resolved, as far as it exists.
func Real(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(Real(parent), filepath.Base(path))
	}
	return path
}

// Contains reports whether a path is a folder or lies below it.
func Contains(folder, path string) bool {
	rest, ok := strings.CutPrefix(path, folder)
	const separator = string(filepath.Separator)
	return ok && (rest == "" || strings.HasPrefix(rest, separator) || strings.HasSuffix(folder, separator))
}

// Relative returns a path from a folder that contains it, with slashes.
func Relative(folder, path string) string {
	return strings.TrimPrefix(filepath.ToSlash(path[len(folder):]), "/")
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

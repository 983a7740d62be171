package fileio

import (
	"cmp"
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

// Below returns a path relative to a folder, with slashes, if it is that folder or lies in it.
func Below(folder, path string) (relative string, ok bool) {
	relative, err := filepath.Rel(folder, path)
	return filepath.ToSlash(relative), err == nil && filepath.IsLocal(relative)
}

// Replace closes a draft and puts it in the place of path. If that fails, or its writing did, the draft is removed.
func Replace(path string, draft *os.File, writeErr error) error {
	err := cmp.Or(writeErr, draft.Close())
	if err == nil {
		err = os.Rename(draft.Name(), path)
	}
	if err != nil {
		_ = os.Remove(draft.Name())
	}
	return err
}

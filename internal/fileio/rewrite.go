package fileio

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"
)

// Rewrite gives a user's file new bytes, all at once. It keeps its mode and the links that lead to it, also where it
// is not there yet.
func Rewrite(path string, data []byte) error {
	path, err := linkTarget(path)
	if err != nil {
		return err
	}
	draft, err := os.OpenFile(path+"."+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	return Replace(path, draft, WriteLike(draft, path, data))
}

// WriteLike fills a draft, and gives it the mode of the file at path, if there is one.
func WriteLike(draft *os.File, path string, data []byte) error {
	if info, err := os.Stat(path); err == nil {
		_ = draft.Chmod(info.Mode().Perm()) // Some file systems have no modes.
	}
	_, err := draft.Write(data)
	return cmp.Or(err, draft.Sync())
}

// EndedLike returns a text that was made with LF with the line ends of the file that it is to replace.
func EndedLike(path string, text []byte) []byte {
	if !hasCRLF(path) {
		return text
	}
	return bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\n"), []byte("\r\n"))
}

// hasCRLF judges a file by its first line.
func hasCRLF(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	head, _ := io.ReadAll(io.LimitReader(file, 64<<10))
	line, _, _ := bytes.Cut(head, []byte("\n"))
	return bytes.HasSuffix(line, []byte("\r"))
}

// linkTarget follows links to their end, which need not exist.
func linkTarget(path string) (string, error) {
	const mostLinks = 40
	for range mostLinks {
		target, _ := os.Readlink(path)
		if target == "" {
			return path, nil
		}
		if !filepath.IsAbs(target) {
			folder, _ := filepath.Split(path) // Join would take ".." from a link, not from its target.
			target = folder + target
		}
		path = target
	}
	return "", errors.New("too many levels of symbolic links")
}

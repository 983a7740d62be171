//go:build unix

package fileio_test

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/kindred-diff/kindred/internal/fileio"
)

func TestARewrittenFileKeepsItsLinkModeAndLineEnds(t *testing.T) {
	folder := t.TempDir()
	link, target := filepath.Join(folder, "link"), filepath.Join(folder, "target")
	check := func(err error, want string, mode os.FileMode) {
		t.Helper()
		got, readErr := os.ReadFile(target)
		info, statErr := os.Stat(target)
		if err := errors.Join(err, readErr, statErr); err != nil {
			t.Fatal(err)
		}
		if string(got) != want || info.Mode() != mode {
			t.Errorf("got %q with mode %v, want %q with %v", got, info.Mode(), want, mode)
		}
	}
	defer syscall.Umask(syscall.Umask(0o077))
	check(errors.Join(os.Symlink("target", link), fileio.Rewrite(link, []byte("a\n"))), "a\n", 0o600)
	err := errors.Join(os.WriteFile(target, []byte("a\r\n"), 0), os.Chmod(target, 0o664))
	text := fileio.EndedLike(link, []byte("b\nc\n"))
	check(errors.Join(err, fileio.Rewrite(link, text)), "b\r\nc\r\n", 0o664)
}

package dismissal

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"time"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/fileio"
)

// FileName is that of the list, at the top of the work tree.
const FileName = ".kindred-dismissed"

// MaxSize is room for some hundred thousand entries.
const MaxSize = 16 << 20

// A writer holds the lock for milliseconds, so one that stays for seconds was left behind.
const (
	lockTries = 200
	lockPause = 10 * time.Millisecond
)

// Load reads the list in a folder. Without a file, it is empty.
func Load(top string) (List, error) {
	path := filepath.Join(top, FileName)
	data, err := fileio.Read(path, MaxSize)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) {
		return List{head: []string{preamble}, entries: map[string][]string{}}, nil
	}
	var list List
	if err == nil {
		list, err = Parse(data)
	}
	return list, fileio.Problem(path, err)
}

// Add puts findings, whose paths count from top, on the list there. It leaves a file that it cannot read as it is.
// As in git, the new text goes to a lock file that then takes the old one's place: no reader sees half of it, and no
// writer undoes another.
func Add(top string, findings ...drift.Finding) error {
	path := filepath.Join(top, FileName)
	lock, err := createLock(path + ".lock")
	if err != nil {
		return err
	}
	return fileio.Replace(path, lock, fill(lock, top, findings))
}

func createLock(path string) (*os.File, error) {
	for range lockTries {
		lock, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if !errors.Is(err, fs.ErrExist) {
			return lock, fileio.Problem(path, err)
		}
		time.Sleep(lockPause)
	}
	return nil, fmt.Errorf("%s is in the way; delete it if no other Kindred is dismissing a finding", path)
}

func fill(lock *os.File, top string, findings []drift.Finding) error {
	list, err := Load(top)
	if err != nil {
		return err
	}
	path := filepath.Join(top, FileName)
	if info, err := os.Lstat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is a link, which Kindred neither replaces nor writes through", path)
	}
	for _, f := range findings {
		if id := ID(f); !list.Has(id) {
			list.entries[id] = []string{id + " " + Describe(f)}
		}
	}
	return fileio.WriteLike(lock, path, fileio.EndedLike(path, list.format()))
}

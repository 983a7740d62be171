// Package scratch keeps the files that the server has an editor open.
package scratch

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/kindred-diff/kindred/internal/workspace"
)

// The modes of a file.
const (
	ReadOnly = 0o400
	Writable = 0o600
)

// A Folder is a temporary one that only the user can read, and that lasts as long as the server.
type Folder struct {
	mu      sync.Mutex
	dir     string
	count   int
	removed bool
}

// Write makes a new file each time, numbered by a pattern: an editor would not load one again that it has open.
func (f *Folder) Write(pattern, content string, mode os.FileMode) (path string, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.removed {
		return "", os.ErrClosed
	}
	if f.dir == "" {
		dir, err := os.MkdirTemp("", "kindred-")
		if err != nil {
			return "", err
		}
		f.dir = workspace.Real(dir)
	}
	f.count++
	path = filepath.Join(f.dir, fmt.Sprintf(pattern, f.count))
	return path, os.WriteFile(path, []byte(content), mode)
}

// Has reports whether a file lies in the folder.
func (f *Folder) Has(path string) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return filepath.Dir(path) == f.dir
}

// Remove ends the folder for good.
func (f *Folder) Remove() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.removed = true
	return os.RemoveAll(f.dir) // It takes the empty path for nothing.
}

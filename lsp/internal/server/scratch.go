package server

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/kindred-diff/kindred/internal/workspace"
)

const readOnly, writable = 0o400, 0o600

// A scratch is a temporary folder that only the user can read, and that lasts as long as the server.
type scratch struct {
	mu      sync.Mutex
	dir     string
	count   int
	removed bool
}

// write makes a new file each time, numbered by a pattern: an editor would not load one again that it has open.
func (s *scratch) write(pattern, content string, mode os.FileMode) (path string, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.removed {
		return "", os.ErrClosed
	}
	if s.dir == "" {
		dir, err := os.MkdirTemp("", "kindred-")
		if err != nil {
			return "", err
		}
		s.dir = workspace.Real(dir)
	}
	s.count++
	path = filepath.Join(s.dir, fmt.Sprintf(pattern, s.count))
	return path, os.WriteFile(path, []byte(content), mode)
}

func (s *scratch) has(path string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return filepath.Dir(path) == s.dir
}

func (s *scratch) remove() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.removed = true
	return os.RemoveAll(s.dir) // It takes the empty path for nothing.
}

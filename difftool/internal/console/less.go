package console

import (
	"errors"
	"os"
	"path/filepath"
)

// In less, n and N repeat the last search, even that of an earlier run. So less gets a copy of the user's history that
// ends in our pattern. A search as its first command would stop with a message wherever the output has no match.

// writeLessHistory returns the path of that copy, for the caller to remove, or "" if it cannot be written.
func writeLessHistory(pattern string) string {
	file, err := os.CreateTemp("", "kindred-lesshst-")
	if err != nil {
		return ""
	}
	_, err = file.WriteString(usersLessHistory() + "\n.search\n\"" + pattern + "\n")
	if errors.Join(err, file.Close()) != nil {
		_ = os.Remove(file.Name())
		return ""
	}
	return file.Name()
}

// usersLessHistory looks where the versions of less keep it.
func usersLessHistory() string {
	paths := []string{os.Getenv("LESSHISTFILE")}
	if paths[0] == "" {
		home, _ := os.UserHomeDir()
		paths = []string{
			filepath.Join(os.Getenv("XDG_STATE_HOME"), "lesshst"), filepath.Join(home, ".local", "state", "lesshst"),
			filepath.Join(os.Getenv("XDG_DATA_HOME"), "lesshst"), filepath.Join(home, ".lesshst"),
		}
	}
	for _, path := range paths {
		if !filepath.IsAbs(path) {
			continue
		}
		if history, err := os.ReadFile(path); err == nil && len(history) > 0 {
			return string(history)
		}
	}
	return ".less-history-file:"
}

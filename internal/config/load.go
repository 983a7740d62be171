package config

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"

	"github.com/pelletier/go-toml/v2"

	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/text"
)

// FileName is the name of a project's settings file.
const FileName = ".kindred.toml"

const maxSettingsSize = 1 << 20

// Root returns the nearest folder at or above dir that holds a settings file or a repository, else dir itself.
// The result is absolute.
func Root(dir string) string {
	start, err := filepath.Abs(dir)
	if err != nil {
		return dir
	}
	for dir = start; ; dir = filepath.Dir(dir) {
		for _, name := range [...]string{FileName, ".git"} {
			if _, err := os.Lstat(filepath.Join(dir, name)); err == nil {
				return dir
			}
		}
		if dir == filepath.Dir(dir) {
			return start
		}
	}
}

// UserFile returns the path of the user's own settings file, or "" if there is no config folder.
func UserFile() string {
	dir := os.Getenv("XDG_CONFIG_HOME")
	if dir == "" || runtime.GOOS == "windows" {
		var err error
		if dir, err = os.UserConfigDir(); err != nil {
			return ""
		}
	}
	return filepath.Join(dir, "kindred", "config.toml")
}

// Load returns the defaults, overridden by the user's file and then by the file in root.
func Load(root string) (Settings, error) {
	settings := Default()
	for _, path := range [...]string{UserFile(), filepath.Join(root, FileName)} {
		data, err := fileio.Read(path, maxSettingsSize)
		switch {
		case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
			continue
		case errors.Is(err, fileio.ErrNotRegular), errors.Is(err, fileio.ErrTooLarge):
			return Default(), fmt.Errorf("%s: settings must be a regular file of at most %s", path, Size(maxSettingsSize))
		case err != nil:
			return Default(), err
		}
		if err := settings.read(data); err != nil {
			return Default(), fmt.Errorf("%s: %w", path, err)
		}
	}
	return settings, nil
}

func (s *Settings) read(data []byte) error {
	decoded := text.Decode(data)
	if decoded.Encoding == text.Binary {
		return errors.New("not a text file")
	}
	inherited := s.Diff.Weights
	s.Diff.Weights = nil
	err := s.decode(decoded.Text)
	s.Diff.Weights = append(s.Diff.Weights, inherited...)

	var unknown *toml.StrictMissingError
	var malformed *toml.DecodeError
	switch {
	case s.Version > formatVersion: // Says more than that its keys are unknown.
	case errors.As(err, &unknown):
		line, _ := unknown.Errors[0].Position()
		return fmt.Errorf("line %d: there is no setting %s", line, strings.Join(unknown.Errors[0].Key(), "."))
	case errors.As(err, &malformed):
		line, _ := malformed.Position()
		return fmt.Errorf("line %d: %s", line, strings.TrimPrefix(malformed.Error(), "toml: "))
	case err != nil:
		return err
	}
	return s.Check()
}

func (s *Settings) decode(data []byte) error {
	return toml.NewDecoder(bytes.NewReader(data)).DisallowUnknownFields().Decode(s)
}

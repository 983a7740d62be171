package config

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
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
	settings.root, _ = filepath.Abs(root) // It fails only for a relative root in a folder that is gone.
	defaults := settings
	defaults.Similar.Underline = slices.Clone(settings.Similar.Underline) // Decoding writes over a list.
	for _, path := range [...]string{UserFile(), filepath.Join(root, FileName)} {
		data, err := fileio.Read(path, maxSettingsSize)
		switch {
		case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
			continue
		case errors.Is(err, fileio.ErrNotRegular), errors.Is(err, fileio.ErrTooLarge):
			limit := Size(maxSettingsSize)
			return defaults, fmt.Errorf("%s: settings must be a regular file of at most %s", path, limit)
		case err != nil:
			return defaults, err
		}
		if err := settings.read(data); err != nil {
			return defaults, fmt.Errorf("%s: %w", path, err)
		}
		if path == UserFile() {
			settings.Cache.SharedSize = settings.Cache.MaxSize
		}
	}
	return settings, nil
}

func (s *Settings) read(data []byte) error {
	decoded := text.Decode(data)
	if decoded.Encoding == text.Binary {
		return errors.New("not a text file")
	}
	decoded.Text = text.WithLineFeeds(decoded.Text)
	inherited := s.Diff.Weights
	s.Diff.Weights = nil
	err := s.decode(decoded.Text)
	s.Diff.Weights = append(s.Diff.Weights, inherited...)
	s.languageRules = append(languageRules(s.Languages), s.languageRules...)
	s.Languages = nil

	var unknown *toml.StrictMissingError
	var malformed *toml.DecodeError
	switch {
	case s.Version > formatVersion: // Says more than that its keys are unknown.
	case errors.As(err, &unknown):
		line, _ := unknown.Errors[0].Position()
		return fmt.Errorf("line %d: there is no setting %s", line, strings.Join(unknown.Errors[0].Key(), "."))
	case errors.As(err, &malformed):
		line, _ := malformed.Position()
		return fmt.Errorf("line %d: %w", line, inPlainWords(err, decoded.Text))
	case err != nil:
		return inPlainWords(err, decoded.Text)
	}
	return s.Check()
}

func (s *Settings) decode(data []byte) error {
	return toml.NewDecoder(bytes.NewReader(data)).DisallowUnknownFields().Decode(s)
}

// inPlainWords says what was expected, where the decoder has met a value of the wrong kind.
func inPlainWords(err error, data []byte) error {
	var tables map[string]any
	if syntax := toml.Unmarshal(data, &tables); syntax != nil {
		err = syntax
	}
	all := mismatches("", reflect.TypeFor[Settings](), tables)
	if malformed, ok := errors.AsType[*toml.DecodeError](err); ok {
		key := strings.Join(malformed.Key(), ".") + "."
		all = slices.DeleteFunc(all, func(m mismatch) bool {
			return key != "." && !strings.HasPrefix(key, m.key+".") && !strings.HasPrefix(m.key, key)
		})
	}
	if len(all) > 0 {
		return all[0]
	}
	// The decoder names its first byte.
	if strings.Contains(err.Error(), "U+00C2") && bytes.ContainsRune(data, '\u00A0') {
		return errors.New("a no-break space stands where a plain one must")
	}
	if strings.Contains(err.Error(), "strconv.") {
		return errors.New("the number is malformed or too large")
	}
	return errors.New(strings.TrimPrefix(err.Error(), "toml: "))
}

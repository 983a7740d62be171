package workspace

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/text"
)

// A Snapshot is the workspace at one time. It is safe for concurrent use. Callers must not change what it returns.
type Snapshot struct {
	w          *Workspace
	disk       *disk
	request    *request
	buffers    map[string]*buffer
	superseded chan struct{}
	indexes    func() indexes
	changes    func() []change.Pair
	drifts     atomic.Pointer[sifted] // Nil until a round has finished.
}

func (w *Workspace) snapshot(d *disk, r *request, buffers map[string]*buffer) *Snapshot {
	s := &Snapshot{w: w, disk: d, request: r, buffers: buffers, superseded: make(chan struct{})}
	s.indexes = sync.OnceValue(func() indexes { return w.overlay.indexes(s) })
	s.changes = sync.OnceValue(s.gatherChanges)
	return s
}

// Superseded is closed once there is a newer snapshot.
func (s *Snapshot) Superseded() <-chan struct{} {
	return s.superseded
}

// Indexed reports whether the folders have been loaded, under the latest settings.
func (s *Snapshot) Indexed() bool {
	return s.disk.complete && s.disk.request == s.request
}

// Await returns a snapshot with the same buffers that is indexed or, once ctx is done, the nearest to that.
func (s *Snapshot) Await(ctx context.Context) *Snapshot {
	latest := s
	for !latest.Indexed() && ctx.Err() == nil {
		select {
		case <-latest.superseded:
		case <-ctx.Done():
		}
		latest = s.w.Snapshot()
	}
	if maps.Equal(latest.buffers, s.buffers) {
		return latest
	}
	mixed := s.w.snapshot(latest.disk, latest.request, s.buffers)
	close(mixed.superseded)
	return mixed
}

// Settings returns the settings of the first folder.
func (s *Snapshot) Settings() config.Settings {
	return s.disk.settings
}

// SettingsOf returns the settings of the folder that holds a file, or else those of the first.
func (s *Snapshot) SettingsOf(path string) config.Settings {
	return *s.disk.settingsOf(path)
}

// BadSettings returns what is wrong with the settings. A wrong file counts for nothing, as does a wrong override,
// or a list of dismissed findings that cannot be read.
func (s *Snapshot) BadSettings() error {
	return errors.Join(s.disk.badSettings, s.disk.badLists)
}

// Problems returns what the searches have had to leave out, such as files, folders and objects that could not be read.
func (s *Snapshot) Problems() []error {
	problems := slices.Clone(s.disk.problems)
	for _, path := range slices.Sorted(maps.Keys(s.buffers)) {
		if !s.buffers[path].useIn(s.disk, path).drift {
			continue
		}
		if missing, ok := errors.AsType[*base.Error](s.changedFrom(path).Err); ok {
			problems = append(problems, missing)
		}
	}
	return problems
}

// Files counts the files on disk that a search covers.
func (s *Snapshot) Files() int {
	count := 0
	for _, f := range s.disk.files {
		if f.parsed != nil || f.summary != nil {
			count++
		}
	}
	return count
}

// Text returns the text of a buffer, else that of the file as it is on disk now.
func (s *Snapshot) Text(path string) ([]byte, error) {
	if b := s.buffers[path]; b != nil {
		return b.text, nil
	}
	content, err := s.Read(path)
	return base.WithLF(content), err
}

// Read returns the text of a file as it is on disk now, with its own line breaks.
func (s *Snapshot) Read(path string) ([]byte, error) {
	if !filepath.IsAbs(path) {
		return nil, fmt.Errorf("%s is not open", path)
	}
	limit := s.disk.settings.Diff.MaxFileSize
	data, err := fileio.Read(path, int64(limit))
	decoded := text.Decode(data)
	if errors.Is(err, fileio.ErrTooLarge) {
		err = fmt.Errorf("%w, which diff.max-file-size sets", fileio.TooLarge(int64(limit)))
	} else if err == nil && decoded.Encoding == text.Binary {
		err = errors.New("not a text file")
	}
	return decoded.Text, fileio.Problem(path, err)
}

// Searched returns the bytes that the snapshot's findings are about. It fails for a file that has changed since.
func (s *Snapshot) Searched(path string) ([]byte, error) {
	if b := s.buffers[path]; b != nil {
		return b.text, nil
	}
	if f := s.disk.files[path]; f != nil {
		return f.bytes(path)
	}
	return nil, errChanged
}

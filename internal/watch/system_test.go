package watch

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/fsnotify/fsnotify"
)

// A fakeSystem acts as fsnotify's kqueue back end does, but looks at a folder only when it is told to.
type fakeSystem struct {
	events   chan fsnotify.Event
	failures chan error
	folders  map[string]bool
	held     map[string]bool  // The paths that it has a descriptor for.
	refusals map[string]error // By the name of a folder: what adding it fails with, halfway.
}

func (s *fakeSystem) open() (backend, <-chan fsnotify.Event, <-chan error, error) {
	s.events, s.failures = make(chan fsnotify.Event), make(chan error)
	s.folders, s.held = map[string]bool{}, map[string]bool{}
	return s, s.events, s.failures, nil
}

func (s *fakeSystem) Add(folder string) error {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return err
	}
	s.held[folder] = true
	for _, entry := range entries {
		s.held[filepath.Join(folder, entry.Name())] = true
	}
	if err := s.refusals[filepath.Base(folder)]; err != nil {
		return err
	}
	s.folders[folder] = true
	return nil
}

func (s *fakeSystem) Remove(folder string) error {
	if !s.held[folder] {
		return fsnotify.ErrNonExistentWatch
	}
	delete(s.folders, folder)
	delete(s.held, folder)
	maps.DeleteFunc(s.held, func(path string, _ bool) bool { return filepath.Dir(path) == folder && !s.folders[path] })
	return nil
}

func (s *fakeSystem) WatchList() []string { return slices.Collect(maps.Keys(s.folders)) }

func (s *fakeSystem) Close() error {
	close(s.events)
	clear(s.folders)
	clear(s.held)
	return nil
}

// look reports the new entries of a watched folder, as far as the first that cannot be opened.
func (s *fakeSystem) look(folder string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if s.folders[folder] && !s.held[path] {
			s.events <- fsnotify.Event{Name: path, Op: fsnotify.Create}
		}
		if _, err := os.Stat(path); err != nil || !s.folders[folder] {
			return
		}
		s.held[path] = true
	}
}

// moved drops a folder's own descriptor, and not those of its entries.
func (s *fakeSystem) moved(folder string) {
	delete(s.folders, folder)
	delete(s.held, folder)
	s.events <- fsnotify.Event{Name: folder, Op: fsnotify.Rename}
}

func startKqueue(t *testing.T, fake *fakeSystem, descriptors int) *fixture {
	return start(t, newWatcher(system{fake.open, descriptors}, quickPoll))
}

// hearsOf writes a new file, and waits for it by events or by polling.
func (f *fixture) hearsOf(fake *fakeSystem, name string) {
	f.t.Helper()
	f.write(name, "")
	fake.look(filepath.Dir(f.path(name)))
	f.awaitPath(name)
}

func TestDefaultsOfEachSystem(t *testing.T) {
	for _, c := range []struct {
		goos        string
		fileLimit   int
		polls       bool
		descriptors int
	}{
		{"linux", 1024, false, 0},
		{"darwin", 61440, false, maxDescriptors},
		{"openbsd", 512, false, 128},
		{"freebsd", 0, false, 1},
		{"windows", 0, true, 0},
	} {
		if got := systemOf(c.goos, c.fileLimit); (got.open == nil) != c.polls || got.descriptors != c.descriptors {
			t.Errorf("%s: got %+v", c.goos, got)
		}
	}
}

func TestKqueueKeepsWithinItsDescriptors(t *testing.T) {
	const budget = 8
	fake := &fakeSystem{}
	f := startKqueue(t, fake, budget)
	if !fake.folders[f.path("a/deep")] || fake.folders[f.path("b/deep")] || len(fake.held) > budget {
		t.Fatalf("it holds %v", fake.held)
	}
	f.hearsOf(fake, "b/deep/polled")

	for i := range 2 * budget {
		f.write(fmt.Sprint("a/deep/built", i), "")
	}
	fake.look(f.path("a/deep"))
	f.await("the growth", func(b Batch) bool { return b.Rescan })
	if len(fake.held) > budget {
		t.Errorf("after a build it holds %v", fake.held)
	}
	f.hearsOf(fake, "a/deep/later")
}

func TestKqueueGivesWayToPollingAtADanglingLink(t *testing.T) {
	fake := &fakeSystem{}
	f := startKqueue(t, fake, maxDescriptors)
	if err := os.Symlink("user@host.1", f.path("a/.#file")); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	fake.look(f.path("a"))
	f.await("the link", func(b Batch) bool { return b.Rescan })
	f.hearsOf(fake, "a/behind")

	f.must(os.Remove(f.path("a/.#file")))
	f.follow()
	if !fake.folders[f.path("a")] {
		t.Error("the folder is still polled without the link")
	}
}

func TestOnlyLinksToFilesAndFoldersAreLeftToKqueue(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o644); err != nil {
		t.Fatal(err)
	}
	for target, stops := range map[string]bool{file: false, filepath.Dir(file): false, file + ".gone": true, os.DevNull: true} {
		link := filepath.Join(t.TempDir(), "link")
		if err := os.Symlink(target, link); err != nil {
			t.Skip("no symbolic links here:", err)
		}
		if stopsKqueue(link) != stops {
			t.Errorf("a link to %s: want %v", target, stops)
		}
	}
}

func TestKqueueLetsGoOfAMovedFoldersFiles(t *testing.T) {
	fake := &fakeSystem{}
	f := startKqueue(t, fake, maxDescriptors)
	f.move("a/deep", "a/moved")
	fake.moved(f.path("a/deep"))
	f.await("the move", func(b Batch) bool { return b.Rescan })
	if fake.held[f.path("a/deep/file")] || !fake.held[f.path("a/moved/file")] {
		t.Errorf("it holds %v", fake.held)
	}
	f.hearsOf(fake, "a/moved/new")
}

func TestPollsPastTheSystemsLimits(t *testing.T) {
	for limit, keepsOthers := range map[error]bool{syscall.ENOSPC: true, syscall.EMFILE: false, syscall.ENFILE: false} {
		t.Run(limit.Error(), func(t *testing.T) {
			fake := &fakeSystem{refusals: map[string]error{"deep": limit}}
			f := startKqueue(t, fake, maxDescriptors)
			if !keepsOthers {
				f.await("the end of events", func(b Batch) bool { return b.Rescan })
			}
			if fake.held[f.path("a/deep/file")] || fake.folders[f.root] != keepsOthers {
				t.Errorf("it holds %v", fake.held)
			}
			f.hearsOf(fake, "b/deep/polled")
			f.hearsOf(fake, "top")
		})
	}
}

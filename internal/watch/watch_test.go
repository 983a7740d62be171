package watch

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/fsnotify/fsnotify"
)

const quickPoll = 5 * time.Millisecond

type fixture struct {
	*Watcher
	t    *testing.T
	root string
}

func start(t *testing.T, w *Watcher) *fixture {
	t.Cleanup(w.Close)
	f := &fixture{w, t, filepath.Join(t.TempDir(), "root")}
	f.write("a/deep/file", "0")
	f.write("b/deep/file", "0")
	f.follow()
	return f
}

func (f *fixture) path(name string) string { return filepath.Join(f.root, name) }

func (f *fixture) must(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

func (f *fixture) write(name, content string) {
	f.must(os.MkdirAll(filepath.Dir(f.path(name)), 0o755))
	f.must(os.WriteFile(f.path(name), []byte(content), 0o644))
}

func (f *fixture) move(from, to string) { f.must(os.Rename(f.path(from), f.path(to))) }

func (f *fixture) follow() { f.Follow(func(watch func(string)) { Tree(f.root, watch) }) }

func (f *fixture) await(what string, done func(Batch) bool) {
	f.t.Helper()
	for timeout := time.After(20 * time.Second); ; {
		select {
		case <-f.Ready():
			batch := f.Take()
			if batch.Rescan {
				f.follow()
			}
			if done(batch) {
				return
			}
		case <-timeout:
			f.t.Fatalf("never heard of %s", what)
		}
	}
}

func (f *fixture) awaitPath(name string) {
	f.t.Helper()
	f.await(name, func(b Batch) bool { return slices.Contains(b.Paths, f.path(name)) })
}

// settle takes all events so far, by waiting for a later one.
func (f *fixture) settle() {
	name := fmt.Sprint("mark", time.Now().UnixNano())
	f.write(name, "")
	f.awaitPath(name)
	f.follow()
}

func eachWay(t *testing.T, test func(*fixture)) {
	t.Run("events", func(t *testing.T) { t.Parallel(); test(start(t, New(0))) })
	t.Run("polling", func(t *testing.T) { t.Parallel(); test(start(t, New(quickPoll))) })
}

func TestSavesByRename(t *testing.T) {
	eachWay(t, func(f *fixture) {
		for i := range 3 {
			f.write("a/deep/new", fmt.Sprint(i))
			f.move("a/deep/new", "a/deep/file")
			f.awaitPath("a/deep/file")
			f.settle()
		}
	})
}

func TestChildrenOfMovedFoldersHaveTheirNewNames(t *testing.T) {
	eachWay(t, func(f *fixture) {
		f.move("a", "c")
		f.move("b", "a")
		f.settle()
		for _, name := range []string{"c/deep/one", "a/deep/two"} {
			f.write(name, "")
			f.awaitPath(name)
		}
		f.move("c", "b") // Away and back ends the system's watch as well.
		f.move("b", "c")
		f.settle()
		f.write("c/three", "")
		f.awaitPath("c/three")
	})
}

func TestRootThatGoesAndComesBack(t *testing.T) {
	eachWay(t, func(f *fixture) {
		if runtime.GOOS != "windows" { // Held open, as by a shell, its going is not reported.
			held, err := os.Open(f.root)
			f.must(err)
			defer func() { f.must(held.Close()) }()
		}
		f.must(os.RemoveAll(f.root))
		f.await("the removal", func(b Batch) bool { return b.Rescan })
		f.write("back", "")
		f.await("a write in the new root", func(b Batch) bool {
			if b.Rescan { // It stands for all that came before it.
				f.write("back", "again")
			}
			return slices.Contains(b.Paths, f.path("back"))
		})
	})
}

func TestLostEventsAskForARescan(t *testing.T) {
	fake := &fakeSystem{}
	f := start(t, newWatcher(system{open: fake.open}, quickPoll))
	fake.failures <- fsnotify.ErrEventOverflow
	f.await("the overflow", func(b Batch) bool { return b.Rescan })
	f.write("a/deep/after", "")
	fake.look(f.path("a/deep"))
	f.awaitPath("a/deep/after")

	for i := range maxPending + 1 {
		f.note(f.path(fmt.Sprint(i)), fsnotify.Write)
	}
	if batch := f.Take(); !batch.Rescan || len(batch.Paths) > maxPending {
		t.Errorf("after a flood: %d paths, rescan %v", len(batch.Paths), batch.Rescan)
	}
}

func TestPollingSeesAWriteThatKeepsSizeAndTime(t *testing.T) {
	f := start(t, New(quickPoll))
	moment := time.Now().Add(-clockStep * 3 / 4)
	f.must(os.Chtimes(f.path("a/deep/file"), moment, moment))
	f.awaitPath("a/deep/file")
	f.poller.mu.Lock()
	f.write("a/deep/file", "1")
	f.must(os.Chtimes(f.path("a/deep/file"), moment, moment))
	f.poller.mu.Unlock()
	f.awaitPath("a/deep/file")
}

func TestForcedPoll(t *testing.T) {
	for value, want := range map[string]time.Duration{"": 0, "2s": 2 * time.Second, "yes": -1, "0s": -1} {
		t.Setenv(PollVariable, value)
		if got, err := ForcedPoll(); (err != nil) != (want < 0) || err == nil && got != want {
			t.Errorf("%q: got %v, %v", value, got, err)
		}
	}
}

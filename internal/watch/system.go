package watch

import (
	"io/fs"
	"os"
	"path/filepath"

	"github.com/fsnotify/fsnotify"
)

// A backend is the part of an fsnotify.Watcher that is not a channel.
type backend interface {
	Add(folder string) error
	Remove(folder string) error
	WatchList() []string
	Close() error
}

// A system is a source of events, and what it takes to use it safely.
type system struct {
	open func() (backend, <-chan fsnotify.Event, <-chan error, error) // Nil if everything is to be polled.
	// descriptors is how many watches may hold, if they hold one for each entry of a folder, as under kqueue. Else
	// it is 0.
	descriptors int
}

// maxDescriptors leaves the system's table of open files, which all programs share, room for several servers.
const maxDescriptors = 4096

// systemOf returns the defaults for an operating system that lets a process open so many files.
func systemOf(goos string, fileLimit int) system {
	switch goos {
	case "windows": // A watch holds its folder open, and no folder above an open one can be renamed or moved.
		return system{}
	case "darwin", "ios", "freebsd", "openbsd", "netbsd", "dragonfly":
		return system{open: openFsnotify, descriptors: max(min(fileLimit/4, maxDescriptors), 1)}
	}
	return system{open: openFsnotify}
}

func openFsnotify() (backend, <-chan fsnotify.Event, <-chan error, error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, nil, nil, err
	}
	return events, events.Events, events.Errors, nil
}

func (s system) isKqueue() bool {
	return s.descriptors > 0
}

// admit reports whether a folder can be left to events, and counts what that costs.
func (w *Watcher) admit(folder string) bool {
	if !w.system.isKqueue() {
		return true
	}
	entries, err := os.ReadDir(folder)
	cost := 1 + len(entries)
	if err != nil || w.spent+cost > w.system.descriptors {
		return false
	}
	for _, entry := range entries {
		if stopsKqueue(filepath.Join(folder, entry.Name())) {
			return false
		}
	}
	w.spent += cost
	return true
}

// stopsKqueue reports whether there is an entry that cannot be opened, such as the dangling link that Emacs locks a
// file with. When fsnotify looks for what is new in a folder it stops there, and says nothing of the names after it.
func stopsKqueue(path string) bool {
	entry, err := os.Lstat(path)
	if err != nil {
		return false
	}
	if entry.Mode().Type() == fs.ModeSymlink { // It skips a socket or a pipe, but tries to open a link to one.
		target, err := os.Stat(path)
		if err != nil || !target.Mode().IsRegular() && !target.IsDir() {
			return true
		}
	}
	return !isReadable(path)
}

// outgrows counts a new entry, and reports whether the folders have to be admitted anew because of it. Growth has some
// slack, or with the budget spent every save would bring a rescan.
func (w *Watcher) outgrows(path string) bool {
	if _, isWatched := w.watched[filepath.Dir(path)]; !isWatched || !w.system.isKqueue() {
		return false
	}
	w.spent++
	return w.spent > w.system.descriptors*3/2 || stopsKqueue(path)
}

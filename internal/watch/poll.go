package watch

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

// DefaultPoll is how often a folder that cannot be watched is looked at.
const DefaultPoll = time.Second

// PollVariable names the environment variable that forces polling, for mounts that pass for local and send nothing.
const PollVariable = "KINDRED_POLL"

// ForcedPoll returns the interval that the environment asks for, or 0.
func ForcedPoll() (time.Duration, error) {
	value := os.Getenv(PollVariable)
	if value == "" {
		return 0, nil
	}
	interval, err := time.ParseDuration(value)
	if err != nil || interval <= 0 {
		return 0, fmt.Errorf("%s is %q, and must be an interval such as 500ms or 2s", PollVariable, value)
	}
	return interval, nil
}

// clockStep is the coarsest step of file times in use, that of FAT.
const clockStep = 2 * time.Second

// A Stamp tells, without reading a file, whether it has changed.
type Stamp struct {
	info fs.FileInfo
	// recent says that the file was so new that another write could have left its time as it was.
	recent bool
}

// NewStamp returns the stamp of a file that was looked at just now.
func NewStamp(info fs.FileInfo) Stamp {
	return Stamp{info, time.Since(info.ModTime()).Abs() < clockStep}
}

// Holds reports whether the file is surely as it was when it was stamped.
func (s Stamp) Holds(now Stamp) bool {
	return !s.recent && s.Matches(now)
}

// Matches reports whether the file looks as it did.
func (s Stamp) Matches(now Stamp) bool {
	a, b := s.info, now.info
	if a == nil || b == nil || a.Mode() != b.Mode() || !os.SameFile(a, b) {
		return false
	}
	return a.IsDir() || a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}

// A listing is a folder's entries by name; it is nil if the folder cannot be read.
type listing map[string]Stamp

func list(folder string) listing {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil
	}
	stamps := make(listing, len(entries))
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil {
			stamps[entry.Name()] = NewStamp(info)
		}
	}
	return stamps
}

type poller struct {
	note func(path string, op fsnotify.Op)
	stop chan struct{}

	mu      sync.Mutex
	folders map[string]*listing
	// tops are the watched folders that lie in no watched one. Nothing tells when such a folder is deleted while a
	// process stands in it, or when one above it moves.
	tops map[string]fs.FileInfo
}

func newPoller(note func(string, fsnotify.Op)) *poller {
	return &poller{note: note, stop: make(chan struct{}), folders: map[string]*listing{}}
}

// add takes a new listing also of a folder that it has: the caller is about to read it, and it is from that state
// that changes count.
func (p *poller) add(folder string) {
	entries := list(folder)
	p.mu.Lock()
	defer p.mu.Unlock()
	if old := p.folders[folder]; old != nil {
		p.compare(folder, *old, entries)
	}
	p.folders[folder] = &entries
}

func (p *poller) keep(folders map[string]bool, tops map[string]fs.FileInfo) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.tops = tops
	maps.DeleteFunc(p.folders, func(folder string, _ *listing) bool { return !folders[folder] })
}

// idleShare is how many times as long as a round of polling takes the poller rests, at least.
const idleShare = 10

func (p *poller) run(interval time.Duration) {
	for rest := interval; ; {
		select {
		case <-p.stop:
			return
		case <-time.After(rest):
		}
		began := time.Now()
		p.mu.Lock()
		folders, tops := maps.Clone(p.folders), p.tops
		p.mu.Unlock()
		for folder, watched := range tops {
			if !leadsTo(folder, watched) {
				p.note(folder, fsnotify.Create)
			}
		}
		for folder, old := range folders {
			entries := list(folder)
			p.mu.Lock()
			p.compare(folder, *old, entries)
			*old = entries
			p.mu.Unlock()
		}
		rest = max(interval, idleShare*time.Since(began))
	}
}

func (p *poller) compare(folder string, old, now listing) {
	if (old == nil) != (now == nil) {
		p.note(folder, fsnotify.Create)
	}
	for name, was := range old {
		// A recent file is reported once more when it has aged, in case its time hid a write.
		if is := now[name]; !was.Matches(is) || was.recent && !is.recent && !is.info.IsDir() {
			p.note(filepath.Join(folder, name), fsnotify.Create)
		}
	}
	for name := range now {
		if _, known := old[name]; !known {
			p.note(filepath.Join(folder, name), fsnotify.Create)
		}
	}
}

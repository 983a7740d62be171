package workspace

import (
	"errors"
	"maps"
	"os"
	"sync"
)

// maxOriginals bounds the disk space of the originals, for a folder that is a whole home.
const maxOriginals = 1 << 30

var errNotKept = errors.New("it has changed, but was too large or unreadable at the start, so there is nothing to compare it with")

// originals are the bases of files outside any repository. They lie in a temporary file, which has no name where
// the system allows that, and so cost no memory.
type originals struct {
	mu     sync.Mutex
	byPath map[string]original
	spill  *os.File
	end    int64
}

type original struct {
	sum            uint64
	offset, length int64 // The offset is -1 if the bytes could not be kept.
}

// keep records a file unless it has been seen before. Nil data is a file that could not be read.
func (o *originals) keep(path string, data []byte, sum uint64) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if _, seen := o.byPath[path]; seen {
		return
	}
	if o.byPath == nil {
		o.byPath = map[string]original{}
		if spill, err := os.CreateTemp("", "kindred"); err == nil {
			o.spill = spill
			_ = os.Remove(spill.Name()) // Windows refuses while it is open; close tries again.
		}
	}
	kept := original{sum, -1, int64(len(data))}
	if data != nil && o.spill != nil && o.end+kept.length <= maxOriginals {
		if _, err := o.spill.WriteAt(data, o.end); err == nil {
			kept.offset, o.end = o.end, o.end+kept.length
		}
	}
	o.byPath[path] = kept
}

func (o *originals) read(path string) ([]byte, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	kept, seen := o.byPath[path]
	if !seen || kept.offset < 0 {
		return nil, errNotKept
	}
	data := make([]byte, kept.length)
	_, err := o.spill.ReadAt(data, kept.offset)
	return data, err
}

func (o *originals) all() map[string]original {
	o.mu.Lock()
	defer o.mu.Unlock()
	return maps.Clone(o.byPath)
}

func (o *originals) close() {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.spill != nil {
		_ = o.spill.Close()
		_ = os.Remove(o.spill.Name())
	}
}

// A difference is a file outside any repository that is not as it was.
type difference struct {
	path    string
	existed bool
}

// differences compares the files that no repository holds with their originals.
func (d *disk) differences(o *originals) []difference {
	var found []difference
	all := o.all()
	for path, f := range d.files {
		if kept, existed := all[path]; (!existed || kept.sum != f.sum) && d.repoIn(path) == nil {
			found = append(found, difference{path, existed})
		}
	}
	for path := range all {
		if d.files[path] == nil && d.repoIn(path) == nil {
			if f := d.folderOf(path); f != nil && !d.isLeftOut(f, path) {
				found = append(found, difference{path, true})
			}
		}
	}
	return found
}

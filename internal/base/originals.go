package base

import (
	"cmp"
	"fmt"
	"os"
	"sync"
)

// maxOriginals bounds the disk space of the originals, for a folder that is a whole home.
const maxOriginals = 1 << 30

// The reasons why a file has no original.
var (
	ErrNotRead   = noOriginal("was too large or unreadable")
	errNotStored = noOriginal("no temporary file, of at most 1 GiB, had room for it")
)

func noOriginal(why string) error {
	return fmt.Errorf("it has changed, but %s at the start, so there is nothing to compare it with", why)
}

// Originals are the bases of files outside any repository. They lie in a temporary file, which has no name where
// the system allows that, and so cost no memory.
type Originals struct {
	mu     sync.Mutex
	byPath map[string]original
	spill  *os.File
	end    int64
}

type original struct {
	sum            uint64
	offset, length int64
	err            error // Why the bytes were not kept.
}

// Keep records a file unless it has been seen before. Nil data is a file that could not be read.
func (o *Originals) Keep(path string, data []byte, sum uint64) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if _, seen := o.byPath[path]; seen {
		return
	}
	if o.byPath == nil {
		o.byPath = map[string]original{}
		if spill, err := os.CreateTemp("", "kindred"); err == nil {
			o.spill = spill
			_ = os.Remove(spill.Name()) // Windows refuses while it is open; Close tries again.
		}
	}
	kept := original{sum: sum, offset: o.end, length: int64(len(data))}
	kept.err = o.store(data)
	o.byPath[path] = kept
}

func (o *Originals) store(data []byte) error {
	if data == nil {
		return ErrNotRead
	}
	if o.spill == nil || o.end+int64(len(data)) > maxOriginals {
		return errNotStored
	}
	if _, err := o.spill.WriteAt(data, o.end); err != nil {
		return errNotStored
	}
	o.end += int64(len(data))
	return nil
}

// Read returns the bytes that were kept.
func (o *Originals) Read(path string) ([]byte, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	kept, seen := o.byPath[path]
	if !seen || kept.err != nil {
		return nil, cmp.Or(kept.err, ErrNotRead)
	}
	data := make([]byte, kept.length)
	_, err := o.spill.ReadAt(data, kept.offset)
	return data, err
}

// Sums returns the checksum that each file was kept with.
func (o *Originals) Sums() map[string]uint64 {
	o.mu.Lock()
	defer o.mu.Unlock()
	sums := make(map[string]uint64, len(o.byPath))
	for path, kept := range o.byPath {
		sums[path] = kept.sum
	}
	return sums
}

// Close drops them.
func (o *Originals) Close() {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.spill != nil {
		_ = o.spill.Close()
		_ = os.Remove(o.spill.Name())
	}
}

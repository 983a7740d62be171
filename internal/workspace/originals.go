package workspace

import (
	"cmp"
	"errors"
	"maps"
	"os"
	"sync"

	"github.com/kindred-diff/kindred/internal/tree"
)

// maxOriginals bounds the disk space of the originals, for a folder that is a whole home.
const maxOriginals = 1 << 30

// The reasons why a file has no original.
var (
	errNotRead   = errors.New("it has changed, but was too large or unreadable at the start, so there is nothing to compare it with")
	errNotStored = errors.New("it has changed, but no temporary file had room for it at the start, so there is nothing to compare it with")
)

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
	offset, length int64
	err            error // Why the bytes were not kept.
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
	kept := original{sum: sum, offset: o.end, length: int64(len(data))}
	kept.err = o.store(data)
	o.byPath[path] = kept
}

func (o *originals) store(data []byte) error {
	if data == nil {
		return errNotRead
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

func (o *originals) read(path string) ([]byte, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	kept, seen := o.byPath[path]
	if !seen || kept.err != nil {
		return nil, cmp.Or(kept.err, errNotRead)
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

// differences returns the files outside any repository that are not as they were: their originals, and what current
// gives for them.
func (d *disk) differences(o *originals, current func(path string) tree.File) (before, after tree.List) {
	all := o.all()
	for path, f := range d.files {
		kept, existed := all[path]
		if existed && kept.sum == f.sum || d.repoIn(path) != nil {
			continue
		}
		if file := current(path); file.Exists() {
			after = append(after, file)
		}
	}
	for path, kept := range all {
		f := d.files[path]
		if f != nil && f.sum == kept.sum || d.repoIn(path) != nil {
			continue
		}
		if in := d.folderOf(path); in != nil && !d.isLeftOut(in, path) {
			before = append(before, tree.Lazy(path, func(int64) ([]byte, error) { return o.read(path) }))
		}
	}
	return before, after
}

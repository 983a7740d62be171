package tree

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
)

// A source is a kind of place that holds the bytes of files.
type source interface {
	// read may use the memory of buffer.
	read(f *File, buffer []byte, limit int64) ([]byte, error)
}

// onDisk is a regular file. Reading it also tells its mode.
type onDisk struct{}

func (onDisk) read(f *File, buffer []byte, limit int64) ([]byte, error) {
	data, executable, err := fileio.ReadInto(buffer, f.Path, limit)
	if err == nil && f.Mode == "" {
		f.Mode = ModeFile
		if executable {
			f.Mode = ModeExecutable
		}
	}
	return data, err
}

// maybeOnDisk is a path that git lists without a look at it. Anything but a regular file counts as no file.
type maybeOnDisk struct{}

func (maybeOnDisk) read(f *File, buffer []byte, limit int64) ([]byte, error) {
	info, err := os.Lstat(f.Path)
	if errors.Is(err, syscall.ENOTDIR) || err == nil && !info.Mode().IsRegular() {
		return nil, fs.ErrNotExist
	}
	return onDisk{}.read(f, buffer, limit)
}

// linkOnDisk is a link of a work tree. Where git cannot make links, it writes the target into a file.
type linkOnDisk struct{}

func (linkOnDisk) read(f *File, buffer []byte, limit int64) ([]byte, error) {
	if target, err := os.Readlink(f.Path); err == nil {
		return []byte(filepath.ToSlash(target)), nil
	}
	return onDisk{}.read(f, buffer, limit)
}

type blob struct{ repo *git.Repo }

func (b blob) read(f *File, _ []byte, limit int64) ([]byte, error) {
	return b.repo.ReadBlob(f.ID, limit)
}

type lazy func(limit int64) ([]byte, error)

func (l lazy) read(_ *File, _ []byte, limit int64) ([]byte, error) {
	return l(limit)
}

// Lazy returns a file whose bytes come from read, once they are needed.
func Lazy(name string, read func(limit int64) ([]byte, error)) File {
	return File{Name: name, source: lazy(read)}
}

// Unread reports whether the bytes have yet to come into Data.
func (f *File) Unread() bool {
	return f.source != nil
}

// InRepository reports whether the bytes are still to be read from git, which [Read] does far faster than Load.
func (f *File) InRepository() bool {
	_, is := f.source.(blob)
	return is
}

// Label returns what a message about reading the file calls it: the path, if that is what is opened.
func (f *File) Label() string {
	switch f.source.(type) {
	case onDisk, linkOnDisk:
		return f.Path
	}
	return f.Name
}

// SetData makes data the file's bytes.
func (f *File) SetData(data []byte) {
	f.Data, f.source = data, nil
}

// Load reads the bytes into Data, unless they are there. It may use the memory of buffer.
func (f *File) Load(buffer []byte, limit int64) error {
	if !f.Unread() {
		return nil
	}
	data, err := f.source.read(f, buffer, limit)
	if err == nil {
		f.SetData(data)
	}
	return err
}

// AreAllStored reports whether git has the object of each file that is to be read from there. It reads none.
// Whoever lets a cache stand for such files asks this, as the cache must not hide that one is missing.
func AreAllStored(files []File) bool {
	byRepo := map[*git.Repo][]string{}
	for i := range files {
		if b, ok := files[i].source.(blob); ok {
			byRepo[b.repo] = append(byRepo[b.repo], files[i].ID)
		}
	}
	for repo, ids := range byRepo {
		if repo.CheckBlobs(ids) != nil {
			return false
		}
	}
	return true
}

// filesPerGoroutine is the least that is worth a git process of its own.
const filesPerGoroutine = 64

// Read hands visit the bytes of each file, which it may keep, or else the error. It leaves the files unread, and so
// holds only a few in memory at a time. The calls come in any order, from at most that many goroutines.
func Read(files []File, limit int64, goroutines int, visit func(i int, data []byte, err error)) {
	goroutines = min(goroutines, 1+len(files)/filesPerGoroutine)
	workers.Each(goroutines, func(worker int) {
		byRepo := map[*git.Repo][]int{}
		for i := worker; i < len(files); i += goroutines {
			file := files[i]
			if b, ok := file.source.(blob); ok {
				byRepo[b.repo] = append(byRepo[b.repo], i)
				continue
			}
			err := file.Load(nil, limit)
			visit(i, file.Data, err)
		}
		for repo, indexes := range byRepo {
			ids := make([]string, len(indexes))
			for k, i := range indexes {
				ids[k] = files[i].ID
			}
			repo.ReadBlobs(ids, limit, func(k int, data []byte, err error) { visit(indexes[k], data, err) })
		}
	})
}

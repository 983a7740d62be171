package workspace

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/dismissal"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/watch"
)

// A disk is what the loader knew at one time. Nothing that a published one refers to is changed again.
type disk struct {
	request    *request // The one that it answers.
	complete   bool     // The first load is over.
	listing    int      // Counts the listings; any change in a repository brings one.
	attributes int      // Counts the changes to what a checkout does to a blob.

	settings config.Settings
	folders  []*folder
	repos    []*repo
	tracked  map[*repo]gitListing
	outside  map[string]*repo // By the folders of the request; nil where there is none.
	refused  map[string]error // By folder: why git cannot read the repository that seems to be there.
	leftOut  map[string]bool

	files   map[string]*file
	index   *similar.Index
	extra   map[similar.Options]extraIndex // For the folders whose options are not those of the first.
	changes map[string]change.Pair         // The texts of the files that drift covers, against their bases.
	// movedFrom are the former paths of files. An editor may keep a buffer there, which is no second copy.
	movedFrom map[string]bool

	dismissed map[string]dismissal.List // By the folder that each lies in.

	badSettings error
	badLists    error
	problems    []error
}

// A file is what is kept of one on disk.
type file struct {
	stamp    watch.Stamp
	size     int64
	modified int64          // In nanoseconds.
	sum      uint64         // Of its bytes, if they were read.
	parsed   *similar.File  // Nil if the search for copies leaves it out,
	summary  *drift.Summary // and this if drift does.
	problem  error
}

// folderOf returns the innermost folder that holds a path, or nil.
func (d *disk) folderOf(path string) *folder {
	return innermost(d.folders, path, func(f *folder) string { return f.dir })
}

func innermost[T any](list []*T, path string, dirOf func(*T) string) *T {
	var inner *T
	for _, one := range list {
		if Contains(dirOf(one), path) && (inner == nil || len(dirOf(one)) > len(dirOf(inner))) {
			inner = one
		}
	}
	return inner
}

func (d *disk) isLeftOut(f *folder, path string) bool {
	for ; len(path) > len(f.dir); path = filepath.Dir(path) {
		if d.leftOut[path] {
			return true
		}
	}
	return false
}

// useOf tells which searches take a buffer in. Outside the folders only its name and its content count.
func (d *disk) useOf(path string, text []byte) use {
	f, name := d.folderOf(path), path
	switch {
	case d.request == nil || f != nil && d.isLeftOut(f, path):
		return use{}
	case f == nil:
		f, name = folderWith(d.settings, "", ""), filepath.Base(path)
	}
	return f.useByPath(name).byContent(&f.settings, path, text)
}

// errChanged says that the loader has yet to hear of a write: the version that it knows is no more.
var errChanged = fmt.Errorf("the file has just changed: %w", fs.ErrNotExist)

// bytes reads a file again, as it was when it was loaded.
func (f *file) bytes(path string) ([]byte, error) {
	data, err := fileio.Read(path, f.size)
	if errors.Is(err, fileio.ErrTooLarge) || err == nil && checksum(data) != f.sum {
		return nil, errChanged
	}
	return data, err
}

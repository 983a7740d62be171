// Package tree gives the files at one state, whatever holds them: a [Commit], the [Index], the [Work] tree, a
// [Folder], a [List], or an [Overlay] of open buffers on any of these.
//
// Listing a tree reads no contents. Each [File] knows where its bytes are, so files of different trees can be paired,
// filtered and mixed freely, and then be read one at a time by [File.Load], or many at once by [Read].
package tree

import (
	"maps"
	"slices"
	"strings"
)

// A Tree is the files at one state.
type Tree interface {
	// Files lists them in the order of their names. The slice is the caller's to change.
	Files() ([]File, error)
}

// The modes of git.
const (
	ModeFile       = "100644"
	ModeExecutable = "100755"
	ModeLink       = "120000"
	ModeSubmodule  = "160000"
)

// A File is one version of a file. The zero File does not exist; one that is filled in by hand has its bytes in Data.
type File struct {
	Name      string // In its tree, and as it is shown.
	Path      string // Where it is on disk, if it is.
	Mode      string // As git writes it; empty where modes play no part, and in a folder until the file is read.
	ID        string // Of its git object, if known.
	Data      []byte // For a symbolic link, its target.
	Untracked bool   // It lies in a work tree, and git does not know it.
	Err       error  // What the listing found wrong with it.

	source source // Where the bytes are, until they are in Data.
}

// Exists reports whether this is not the zero File.
func (f *File) Exists() bool {
	return f.Name != ""
}

// IsFile reports whether it exists, and is neither a link nor a submodule.
func (f *File) IsFile() bool {
	return f.Exists() && f.Mode != ModeLink && f.Mode != ModeSubmodule
}

// Unreadable reports whether the listing could not look into it. A broken link has an error, but still a target.
func (f *File) Unreadable() bool {
	return f.Err != nil && f.Mode != ModeLink
}

func sortByName(files []File) []File {
	slices.SortFunc(files, func(a, b File) int { return strings.Compare(a.Name, b.Name) })
	return files
}

// A List is a tree of the given files, in any order.
type List []File

// Files implements Tree.
func (l List) Files() ([]File, error) {
	return sortByName(slices.Clone(l)), nil
}

// Later is a tree that is chosen only if it is listed.
type Later func() (Tree, error)

// Files implements Tree.
func (l Later) Files() ([]File, error) {
	t, err := l()
	if err != nil {
		return nil, err
	}
	return t.Files()
}

// An Overlay is a tree with the texts of open buffers in place of its files, or beside them.
type Overlay struct {
	Under   Tree
	Buffers map[string][]byte // By name.
}

// Files implements Tree.
func (o Overlay) Files() ([]File, error) {
	files, err := o.Under.Files()
	unplaced := maps.Clone(o.Buffers)
	for i, file := range files {
		if text, isOpen := unplaced[file.Name]; isOpen {
			files[i] = File{Name: file.Name, Data: text, Untracked: file.Untracked}
			delete(unplaced, file.Name)
		}
	}
	for name, text := range unplaced {
		files = append(files, File{Name: name, Data: text})
	}
	return sortByName(files), err
}

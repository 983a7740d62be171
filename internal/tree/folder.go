package tree

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
)

// A Folder is the files below Dir, but for .git. An absolute link to a file stands for that file, as git difftool
// needs; any other link stands for itself. A folder within that cannot be read is listed as an unreadable file.
type Folder struct {
	Dir              string   // If it is empty, so is the tree.
	Include, Exclude []string // Globs.
}

// Files implements Tree.
func (f Folder) Files() ([]File, error) {
	if f.Dir == "" {
		return nil, nil
	}
	files, err := f.walk(nil, f.Dir, "")
	return sortByName(files), err
}

func (f *Folder) walk(files []File, dir, prefix string) ([]File, error) {
	folder, err := os.Open(dir)
	if err != nil {
		return files, fileio.Problem(dir, err)
	}
	children, err := folder.ReadDir(-1)
	if err = errors.Join(err, folder.Close()); err != nil {
		return files, fileio.Problem(dir, err)
	}
	if !os.IsPathSeparator(dir[len(dir)-1]) {
		dir += string(filepath.Separator)
	}
	files = slices.Grow(files, len(children))
	for _, child := range children {
		file := File{Name: prefix + child.Name(), Path: dir + child.Name()}
		switch {
		case child.Name() == ".git" || config.Matches(f.Exclude, file.Name):
		case child.IsDir():
			files, file.Err = f.walk(files, file.Path, file.Name+"/")
			if file.Err != nil {
				files = append(files, file)
			}
		case config.Selects(f.Include, nil, file.Name):
			file.describe(child.Type())
			files = append(files, file)
		}
	}
	return files, nil
}

func (f *File) describe(kind fs.FileMode) {
	switch {
	case kind&fs.ModeSymlink != 0:
		f.describeLink()
	case kind&(fs.ModeNamedPipe|fs.ModeSocket|fs.ModeDevice) != 0:
		f.Err = fileio.Problem(f.Path, fileio.ErrNotRegular)
	default:
		f.source = onDisk{}
	}
}

func (f *File) describeLink() {
	target, err := os.Readlink(f.Path)
	if err != nil {
		f.Err = fileio.Problem(f.Path, err)
		return
	}
	info, err := os.Stat(f.Path)
	if err == nil && info.Mode().IsRegular() && filepath.IsAbs(target) {
		f.source = onDisk{}
		return
	}
	f.Mode = ModeLink
	f.Data = []byte(filepath.ToSlash(target))
	f.Err = fileio.Problem(fmt.Sprintf("%s: broken link to %s", f.Path, target), err)
}

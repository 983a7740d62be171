package tree

import (
	"errors"
	"path/filepath"
	"slices"

	"github.com/kindred-diff/kindred/internal/git"
)

// A Commit is the files of a revision. Names count from the top of the repository, as in all of git's trees.
type Commit struct {
	Repo     *git.Repo
	Revision string
}

// Files implements Tree.
func (c Commit) Files() ([]File, error) {
	entries, err := c.Repo.TreeFiles(c.Revision)
	return stored(c.Repo, entries), err
}

// An Index is the files that are staged, an unmerged one once.
type Index struct{ Repo *git.Repo }

// Files implements Tree.
func (x Index) Files() ([]File, error) {
	entries, err := x.Repo.IndexFiles()
	return stored(x.Repo, entries), err
}

func stored(repo *git.Repo, entries []git.Entry) []File {
	files := make([]File, len(entries))
	for i, e := range entries {
		files[i] = File{Name: e.Path, Mode: e.Mode, ID: e.ID}
		if e.Mode != ModeSubmodule {
			files[i].source = blob{repo}
		}
	}
	return files
}

// Work is the files of a work tree that are tracked or not ignored, with their bytes as they are on disk. Listing them
// looks at none, so one that is deleted, a link or a submodule is listed too, and reads as [io/fs.ErrNotExist].
// What a sparse checkout leaves out comes from the index.
type Work struct{ Repo *git.Repo }

// Files implements Tree.
func (w Work) Files() ([]File, error) {
	listed, err := w.Repo.WorkFiles()
	files := make([]File, 0, len(listed.Tracked)+len(listed.Untracked))
	for i, name := range slices.Concat(listed.Tracked, listed.Untracked) {
		if !listed.Sparse[name] {
			path := w.Repo.Root + string(filepath.Separator) + filepath.FromSlash(name)
			isUntracked := i >= len(listed.Tracked)
			files = append(files, File{Name: name, Path: path, Untracked: isUntracked, source: maybeOnDisk{}})
		}
	}
	if err != nil || len(listed.Sparse) == 0 {
		return sortByName(files), err
	}
	staged, err := Index(w).Files()
	lacks := w.Repo.Lacking()
	for _, file := range slices.DeleteFunc(staged, func(f File) bool { return !listed.Sparse[f.Name] }) {
		if file.IsFile() && lacks(file.ID) {
			file = Lazy(file.Name, func(int64) ([]byte, error) { return nil, ErrSparse })
		}
		files = append(files, file)
	}
	return sortByName(files), err
}

// ErrSparse is how a file of the Work tree reads that is neither on disk nor in the repository.
var ErrSparse = errors.New("the files outside the sparse checkout: this partial clone does not have them")

// AfterDiff returns the tree on the newer side of "git diff args".
func AfterDiff(repo *git.Repo, args []string) (Tree, error) {
	if end := slices.Index(args, "--"); end >= 0 {
		args = args[:end]
	}
	if slices.Contains(args, "--staged") || slices.Contains(args, "--cached") {
		return Index{repo}, nil
	}
	revisions, err := repo.Revisions(args...)
	if err != nil {
		return nil, err
	}
	switch {
	case len(revisions) == 2 && revisions[1][0] != '^':
		return Commit{repo, revisions[1]}, nil
	case len(revisions) >= 2: // A range lists its tip first, and then what it excludes.
		return Commit{repo, revisions[0]}, nil
	}
	return Work{repo}, nil
}

// FromEntry returns the file on one side of a record of git diff. A submodule has no bytes.
func FromEntry(repo *git.Repo, e git.Entry) File {
	if e.Mode == "" {
		return File{}
	}
	file := File{Name: e.Path, Mode: e.Mode, ID: e.ID}
	if repo.Root != "" {
		file.Path = filepath.Join(repo.Root, filepath.FromSlash(e.Path))
	}
	switch {
	case e.Mode == ModeSubmodule:
	case e.ID != "":
		file.source = blob{repo}
	case e.Mode == ModeLink:
		file.source = linkOnDisk{}
	default:
		file.source = onDisk{}
	}
	return file
}

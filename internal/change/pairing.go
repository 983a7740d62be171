package change

import (
	"errors"
	"path"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/tree"
)

// Between pairs the files of two trees, by name or as renames, in the order of their names. Most are not read yet,
// and so may be unchanged.
func Between(oldTree, newTree tree.Tree, options Options) ([]Pair, error) {
	pairs, err := ByName(oldTree, newTree)
	if err != nil {
		return nil, err
	}
	if !options.NoRenames {
		pairs = FindRenames(pairs, options.MaxFileSize)
	}
	noteReplacements(pairs)
	return pairs, nil
}

// Folders is Between for the files below two folders that the options select. An empty path is an empty folder.
func Folders(oldDir, newDir string, options Options) ([]Pair, error) {
	oldTree := tree.Folder{Dir: oldDir, Include: options.Include, Exclude: options.Exclude}
	newTree := oldTree
	newTree.Dir = newDir
	return Between(oldTree, newTree, options)
}

// ByName pairs the files of two trees that have the same name, and reads none. It leaves out those whose ids show
// them to be unchanged.
func ByName(oldTree, newTree tree.Tree) ([]Pair, error) {
	trees := [...]tree.Tree{oldTree, newTree}
	var lists [2][]tree.File
	var errs [2]error
	workers.Each(len(trees), func(i int) { lists[i], errs[i] = trees[i].Files() })
	if err := errors.Join(errs[:]...); err != nil {
		return nil, err
	}
	oldFiles := withoutUnknown(lists[0], lists[1])
	newFiles := withoutUnknown(lists[1], lists[0])
	pairs := make([]Pair, 0, max(len(oldFiles), len(newFiles)))
	for len(oldFiles)+len(newFiles) > 0 {
		takeOld := len(newFiles) == 0 || len(oldFiles) > 0 && oldFiles[0].Name <= newFiles[0].Name
		takeNew := len(oldFiles) == 0 || len(newFiles) > 0 && newFiles[0].Name <= oldFiles[0].Name
		var p Pair
		if takeOld {
			p.Old, oldFiles = oldFiles[0], oldFiles[1:]
		}
		if takeNew {
			p.New, newFiles = newFiles[0], newFiles[1:]
		}
		p.Err = errors.Join(p.Old.Err, p.New.Err)
		if p.Old.Unreadable() || p.New.Unreadable() {
			p.fail(p.Err)
		}
		if p.Old.ID == "" || p.Old.ID != p.New.ID || p.ModeChanged() {
			pairs = append(pairs, p)
		}
	}
	return pairs, nil
}

// withoutUnknown drops the files below a folder that the other side cannot read: they may well be there too.
func withoutUnknown(files, other []tree.File) []tree.File {
	for i := range other {
		if other[i].Unreadable() {
			below := other[i].Name + "/"
			files = slices.Clone(files)
			files = slices.DeleteFunc(files, func(f tree.File) bool { return strings.HasPrefix(f.Name, below) })
		}
	}
	return files
}

// FindRenames joins deleted files to the added ones that they became, in place. It reads those files, if there are
// both kinds. Ties go by the order of the pairs.
func FindRenames(pairs []Pair, limit config.Size) []Pair {
	var deleted, added []*Pair
	for i := range pairs {
		p := &pairs[i]
		if p.Is(Deleted) && p.Old.IsFile() {
			deleted = append(deleted, p)
		} else if p.Is(Added) && p.New.IsFile() {
			added = append(added, p)
		}
	}
	if len(deleted) == 0 || len(added) == 0 {
		return pairs
	}
	load(slices.Concat(deleted, added), limit)
	oldTexts := make([][]byte, len(deleted))
	for i, p := range deleted {
		oldTexts[i] = p.Old.Data
	}
	newTexts := make([][]byte, len(added))
	for i, p := range added {
		newTexts[i] = p.New.Data
	}
	for _, rename := range diff.Renames(oldTexts, newTexts) {
		from, to := deleted[rename.Old], added[rename.New]
		to.Old, to.Status = from.Old, Renamed
		*from = Pair{}
	}
	return slices.DeleteFunc(pairs, func(p Pair) bool { return p.Name() == "" })
}

// SortByName puts pairs in the order of their names, and keeps that of equals.
func SortByName(pairs []Pair) {
	byName := func(a, b *Pair) int { return strings.Compare(a.Name(), b.Name()) }
	order := PointersTo(pairs) // Pairs are too large to move at every step.
	if slices.IsSortedFunc(order, byName) {
		return
	}
	slices.SortStableFunc(order, byName)
	sorted := make([]Pair, len(pairs))
	for i, p := range order {
		sorted[i] = *p
	}
	copy(pairs, sorted)
}

// noteReplacements tells where a file gave way to a folder of its name, or a folder to a file.
func noteReplacements(pairs []Pair) {
	oldFolders, newFolders := map[string]bool{}, map[string]bool{}
	addFolders := func(folders map[string]bool, name string) {
		for dir := path.Dir(name); !folders[dir]; dir = path.Dir(dir) {
			folders[dir] = true
		}
	}
	for i := range pairs {
		if p := &pairs[i]; p.Old.Name != p.New.Name {
			addFolders(oldFolders, p.Old.Name)
			addFolders(newFolders, p.New.Name)
		}
	}
	for i := range pairs {
		if p := &pairs[i]; newFolders[p.Old.Name] {
			p.Note = "a folder took the place of this file"
		} else if oldFolders[p.New.Name] {
			p.Note = "this file took the place of a folder"
		}
	}
}

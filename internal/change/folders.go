package change

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
)

// An entry is a file below a folder, or a folder there that cannot be read.
type entry struct {
	Side
	err        error
	unreadable bool
}

// Folders pairs the files below two folders, by name or as renames, in the order of their names. Most are not read
// yet, and so may be unchanged. It passes over .git. An absolute link to a file stands for that file, as git difftool
// needs; any other link stands for itself.
func Folders(oldDir, newDir string, options Options) ([]Pair, error) {
	var lists [2][]entry
	var errs [2]error
	workers.Each(2, func(i int) {
		dir := [...]string{oldDir, newDir}[i]
		if dir == "" {
			return
		}
		lists[i], errs[i] = walk(nil, dir, "", &options)
		slices.SortFunc(lists[i], func(a, b entry) int { return strings.Compare(a.Name, b.Name) })
	})
	if err := errors.Join(errs[:]...); err != nil {
		return nil, err
	}
	pairs := pairByName(withoutUnknown(lists[0], lists[1]), withoutUnknown(lists[1], lists[0]))
	if !options.NoRenames {
		pairs = findRenames(pairs, options.MaxFileSize)
	}
	noteReplacements(pairs)
	return pairs, nil
}

func walk(list []entry, dir, prefix string, options *Options) ([]entry, error) {
	folder, err := os.Open(dir)
	if err != nil {
		return list, fileio.Problem(dir, err)
	}
	children, err := folder.ReadDir(-1)
	if err = errors.Join(err, folder.Close()); err != nil {
		return list, fileio.Problem(dir, err)
	}
	if !os.IsPathSeparator(dir[len(dir)-1]) {
		dir += string(filepath.Separator)
	}
	list = slices.Grow(list, len(children))
	for _, child := range children {
		side := Side{Name: prefix + child.Name(), Path: dir + child.Name()}
		switch {
		case child.Name() == ".git" || config.Matches(options.Exclude, side.Name):
		case child.IsDir():
			if list, err = walk(list, side.Path, side.Name+"/", options); err != nil {
				list = append(list, entry{side, err, true})
			}
		case config.Selects(options.Include, nil, side.Name):
			list = append(list, describe(side, child.Type()))
		}
	}
	return list, nil
}

func describe(side Side, kind fs.FileMode) entry {
	if kind&fs.ModeSymlink == 0 {
		if side.unread = true; kind&(fs.ModeNamedPipe|fs.ModeSocket|fs.ModeDevice) != 0 {
			return entry{side, fileio.Problem(side.Path, fileio.ErrNotRegular), true}
		}
		return entry{Side: side}
	}
	target, err := os.Readlink(side.Path)
	if err != nil {
		return entry{side, fileio.Problem(side.Path, err), true}
	}
	info, err := os.Stat(side.Path)
	if err == nil && info.Mode().IsRegular() && filepath.IsAbs(target) {
		side.unread = true
		return entry{Side: side}
	}
	side.Mode, side.Data = modeLink, []byte(filepath.ToSlash(target))
	return entry{Side: side, err: fileio.Problem(fmt.Sprintf("%s: broken link to %s", side.Path, target), err)}
}

// withoutUnknown drops the files below a folder that the other side cannot read: they may well be there too.
func withoutUnknown(list, other []entry) []entry {
	for i := range other {
		if other[i].unreadable {
			below := other[i].Name + "/"
			list = slices.Clone(list)
			list = slices.DeleteFunc(list, func(e entry) bool { return strings.HasPrefix(e.Name, below) })
		}
	}
	return list
}

func pairByName(olds, news []entry) []Pair {
	pairs := make([]Pair, 0, max(len(olds), len(news)))
	for len(olds)+len(news) > 0 {
		var a, b entry
		takeOld := len(news) == 0 || len(olds) > 0 && olds[0].Name <= news[0].Name
		if len(olds) == 0 || len(news) > 0 && news[0].Name <= olds[0].Name {
			b, news = news[0], news[1:]
		}
		if takeOld {
			a, olds = olds[0], olds[1:]
		}
		pair := Pair{Old: a.Side, New: b.Side, Err: errors.Join(a.err, b.err)}
		if a.unreadable || b.unreadable {
			pair.fail(pair.Err)
		}
		pairs = append(pairs, pair)
	}
	return pairs
}

// findRenames joins deleted files to the added ones that they became.
func findRenames(pairs []Pair, limit config.Size) []Pair {
	var deleted, added []*Pair
	for i := range pairs {
		if p := &pairs[i]; p.status() == Deleted && p.Old.IsFile() {
			deleted = append(deleted, p)
		} else if p.status() == Added && p.New.IsFile() {
			added = append(added, p)
		}
	}
	if len(deleted) == 0 || len(added) == 0 {
		return pairs
	}
	both := slices.Concat(deleted, added)
	texts := make([][]byte, len(both))
	workers.Each(len(both), func(i int) {
		both[i].load(limit)
		if texts[i] = both[i].New.Data; i < len(deleted) {
			texts[i] = both[i].Old.Data
		}
	})
	for _, rename := range diff.Renames(texts[:len(deleted)], texts[len(deleted):]) {
		added[rename.New].Old, added[rename.New].Status = deleted[rename.Old].Old, Renamed
		*deleted[rename.Old] = Pair{}
	}
	return slices.DeleteFunc(pairs, func(p Pair) bool { return p.Name() == "" })
}

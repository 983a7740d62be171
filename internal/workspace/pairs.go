package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/fileio"
)

// Pairs returns, in order, the files on disk that may differ from their base, untracked ones among them. They are
// named from dir, the folder of a workspace that is Whole.
func (s *Snapshot) Pairs(dir string, options change.Options) ([]change.Pair, error) {
	byPath := map[string]change.Pair{}
	for _, r := range s.disk.repos {
		pairs, err := change.FromGit(r.Repo, r.diffArguments(), options)
		if err != nil {
			return nil, err
		}
		for _, p := range pairs {
			path := r.path(p.Name())
			for _, side := range [...]*change.Side{&p.Old, &p.New} {
				if side.Exists() {
					side.Name = Relative(dir, r.path(side.Name))
				}
			}
			byPath[path] = p
		}
		for _, path := range r.untracked {
			if s.disk.files[path] != nil {
				p := byPath[path] // Git calls a file deleted that is only out of the index.
				p.Old.Mode = ""
				byPath[path] = withFile(p, dir, path, options)
			}
		}
	}
	for _, d := range s.disk.differences(&s.w.originals) {
		var p change.Pair
		if d.existed {
			p.Old.Name = Relative(dir, d.path)
			if p.Old.Data, p.Err = s.w.originals.read(d.path); p.Err != nil {
				p.Status, p.Err = change.Unreadable, fileio.Problem(p.Old.Name, p.Err)
			}
		}
		byPath[d.path] = withFile(p, dir, d.path, options)
	}
	var pairs []change.Pair
	for _, p := range byPath {
		if p.Name() != "" {
			pairs = append(pairs, p)
		}
	}
	return withRenames(pairs), nil
}

// withFile reads the new side of a pair, if there is one.
func withFile(p change.Pair, dir, path string, options change.Options) change.Pair {
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return p
	}
	name := Relative(dir, path)
	data, err := fileio.Read(path, int64(options.MaxFileSize))
	if errors.Is(err, fs.ErrNotExist) {
		return p
	}
	p.New = change.Side{Name: name, Path: path, Data: data}
	err = fileio.Problem(name, options.MaxFileSize.Explain(err))
	if err = cmp.Or(p.Err, err); err != nil {
		p.Status, p.Err, p.Old.Data, p.New.Data = change.Unreadable, err, nil, nil
	}
	return p
}

// withRenames joins deleted files with the added ones that they became, and sorts the pairs.
func withRenames(pairs []change.Pair) []change.Pair {
	byName := func(a, b change.Pair) int { return cmp.Compare(a.Name(), b.Name()) }
	slices.SortFunc(pairs, byName)
	deleted, added := make([][]byte, len(pairs)), make([][]byte, len(pairs))
	for i, p := range pairs {
		if !p.New.Exists() {
			deleted[i] = p.Old.Data
		} else if !p.Old.Exists() {
			added[i] = p.New.Data
		}
	}
	for _, r := range diff.Renames(deleted, added) {
		pairs[r.New].Old, pairs[r.New].Status, pairs[r.Old] = pairs[r.Old].Old, change.Renamed, change.Pair{}
	}
	return slices.DeleteFunc(pairs, func(p change.Pair) bool { return p.Name() == "" })
}

// NewCopies returns each function or block of the changed files that has more copies than it had in the base, as a
// family with them.
func (s *Snapshot) NewCopies() []similar.Family {
	type identity struct {
		path, name  string
		fingerprint uint64
	}
	changes := s.changes()
	var old []*similar.File
	var absent []string
	for _, c := range changes {
		if s.disk.useOf(c.Path, c.Old).copies {
			old = append(old, similar.Parse(c.Path, c.Old, s.disk.settings.Similar.Options()))
		} else {
			absent = append(absent, c.Path)
		}
	}
	now, _ := s.indexes()
	then := now.With(old, absent)
	had := map[identity]int{} // A unit is the same one if it has kept its name or its code.
	var finder similar.Finder
	for _, c := range changes {
		for _, unit := range finder.Copies(then, c.Path) {
			for _, id := range [...]identity{{path: c.Path, name: unit.Name}, {fingerprint: unit.Fingerprint}} {
				had[id] = max(had[id], unit.Total)
			}
		}
	}
	hadByName := func(unit similar.Copies) int { return had[identity{path: unit.Path, name: unit.Name}] }
	var grown []similar.Copies
	for _, c := range changes {
		for _, unit := range s.Copies(c.Path) {
			if unit.Total > max(hadByName(unit), had[identity{fingerprint: unit.Fingerprint}]) {
				grown = append(grown, unit)
			}
		}
	}
	// A copy adds to the count of its original too, and it is the copy that should head their family.
	slices.SortStableFunc(grown, func(a, b similar.Copies) int { return cmp.Compare(min(hadByName(a), 1), min(hadByName(b), 1)) })
	var families []similar.Family
	told := map[similar.Place]bool{}
	for _, unit := range grown {
		if told[unit.Place] {
			continue
		}
		family := similar.Family{ID: fmt.Sprintf("%016x", unit.Fingerprint), Members: []similar.Place{unit.Place}}
		for _, match := range unit.Matches {
			family.Members, family.Similarity = append(family.Members, match.Place), match.Similarity
			told[match.Place] = true
		}
		families = append(families, family)
	}
	return families
}

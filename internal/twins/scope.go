package twins

import (
	"bytes"
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/source"
	"github.com/kindred-diff/kindred/internal/tree"
)

// A Scope is the files that a search for missed twins covers.
type Scope struct {
	Covers func(name string) bool
	Decode func(data []byte) (text []byte, covered bool)
	Limit  config.Size

	SkipsFolder func(name string) bool // It covers nothing in there.
	MayDeclare  func(name string) bool // Its markers count, even if it is vendored or generated.
}

// NewScope returns the files that the settings leave to a search. Their names count from top, and the globs of the
// settings from root, which may lie above or below.
func NewScope(settings config.Settings, top, root string) Scope {
	globs := settings.Drift.Exclude
	isExcluded := func(name string) bool {
		if len(globs) > 0 && top != root {
			relative, _ := filepath.Rel(root, filepath.Join(top, name)) // One holds the other.
			name = filepath.ToSlash(relative)
		}
		return config.Matches(globs, name)
	}
	settings.Drift.Exclude = nil
	rules := source.ForDrift(settings)
	return Scope{
		Limit:       settings.Similar.MaxFileSize,
		Covers:      func(name string) bool { return !isExcluded(name) && rules.ByPath(name) == "" },
		SkipsFolder: func(name string) bool { return isExcluded(name) || rules.SkipsFolder(name) },
		MayDeclare:  func(name string) bool { return !isExcluded(name) && rules.ByPath(name) != source.Binary },
		Decode: func(data []byte) ([]byte, bool) {
			text, skip := rules.Decode(data)
			return text, skip == ""
		},
	}
}

// ScopeOf is NewScope for a repository, and the settings of config.Root(repo.Dir).
func ScopeOf(repo *git.Repo, settings config.Settings) Scope {
	root := config.Root(repo.Dir)
	if _, ok := fileio.Below(repo.Root, root); !ok {
		root = repo.Root // A bare repository has no folders.
	}
	return NewScope(settings, repo.Root, root)
}

// TakesFile reports whether the search covers a file, as far as can be told without reading it.
func (s Scope) TakesFile(f *tree.File) bool {
	return f.IsFile() && s.Covers(f.Name)
}

// Takes reports whether the edits of a pair count, as far as can be told without reading it.
func (s Scope) Takes(p *change.Pair) bool {
	takesOld := !p.Old.Exists() || s.TakesFile(&p.Old)
	takesNew := !p.New.Exists() || s.TakesFile(&p.New)
	return p.Status != change.Unmerged && takesOld && takesNew
}

// Problem words why a file could not be read. It is nil for one that is too large or has vanished: the search does
// not cover those.
func (Scope) Problem(f *tree.File, err error) error {
	if errors.Is(err, fileio.ErrTooLarge) || errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if _, namesFile := errors.AsType[*base.Error](err); namesFile || errors.Is(err, tree.ErrSparse) {
		return err
	}
	return fileio.Problem(f.Name, err)
}

// Read returns, for each pair, one with the texts of its sides. An empty text counts as no file. A pair whose edits
// do not count, or that has none, comes back without sides, and with Err if a side was not read.
func (s Scope) Read(pairs []change.Pair) (read []change.Pair, problems []error) {
	read = make([]change.Pair, len(pairs))
	var files []tree.File
	var owners []int // For each file, its pair.
	var sides []*change.Side
	for i := range pairs {
		if !s.Takes(&pairs[i]) {
			continue
		}
		read[i] = change.Pair{Old: pairs[i].Old, New: pairs[i].New}
		for _, side := range read[i].Sides() {
			if side.Exists() {
				files, sides, owners = append(files, *side), append(sides, side), append(owners, i)
			}
		}
	}
	leftOut := make([]bool, len(read))
	tree.Read(files, int64(s.Limit), 1, func(k int, data []byte, err error) {
		if err != nil {
			read[owners[k]].Err = err
			if problem := s.Problem(sides[k], err); problem != nil {
				problems = append(problems, problem)
			}
			return
		}
		text, covered := s.Decode(data)
		sides[k].SetData(text)
		if !covered {
			leftOut[owners[k]] = true
		} else if len(text) == 0 {
			*sides[k] = change.Side{}
		}
	})
	for i := range read {
		if p := &read[i]; p.Err != nil || leftOut[i] || bytes.Equal(p.Old.Data, p.New.Data) {
			*p = change.Pair{Err: p.Err}
		}
	}
	return read, problems
}

// Input returns the change that pairs of texts make. An untracked file is part of it only as what another one
// became, so it can hold a twin.
func Input(pairs []change.Pair) []drift.Change {
	var changes []drift.Change
	for i := range pairs {
		p := &pairs[i]
		if len(p.Old.Data) > 0 || p.New.Exists() && !p.New.Untracked {
			changes = append(changes, drift.Change{Path: p.Name(), Old: p.Old.Data, New: p.New.Data})
		}
	}
	return changes
}

// Package twins finds the drift of a change in a git repository, without a checkout.
package twins

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/source"
)

// Result is what a search found.
type Result struct {
	Drifts   []similar.Drift
	Problems []error // Files that could not be read; the rest was searched.
	Stats    similar.Stats

	files map[string][]byte
}

// File returns the bytes, after the change, of a file that holds a twin.
func (r Result) File(path string) []byte {
	return r.files[path]
}

type search struct {
	repo  *git.Repo
	rules source.Rules
	limit int64

	mutex    sync.Mutex
	problems map[string]error
}

// Find returns the drift of the change that "git diff args" covers.
func Find(repo *git.Repo, args []string, settings config.Settings) (Result, error) {
	s := &search{repo: repo.AtRoot(), rules: source.ForDrift(settings), limit: int64(settings.Similar.MaxFileSize), problems: map[string]error{}}
	var files []git.Entry
	var listErr error
	var listing sync.WaitGroup
	listing.Go(func() { files, listErr = listNewer(repo, args) })
	changes, err := repo.Changes(args...)
	var revised []similar.Change
	if err == nil {
		revised, err = s.readChanges(changes)
	}
	if listing.Wait(); err == nil && len(files) > 0 && files[0].ID == "" {
		revised, err = s.followUntracked(revised, files)
	}
	if err = cmp.Or(err, listErr); err != nil {
		return Result{}, err
	}

	tracker := similar.NewTracker(settings.Drift.Options())
	tracker.Begin(revised)
	files = slices.DeleteFunc(files, func(e git.Entry) bool { return tracker.Idle() || !tracker.Wants(e.Path) || !s.covers(e) })
	err = s.read(files, runtime.GOMAXPROCS(0), func(i int, data []byte) {
		if text, skip := s.rules.Decode(data); skip == "" {
			tracker.Visit(files[i].Path, text)
		}
	})
	result := Result{Drifts: tracker.Drifts(), files: map[string][]byte{}, Stats: tracker.Stats()}
	files = slices.DeleteFunc(files, func(e git.Entry) bool {
		return !slices.ContainsFunc(result.Drifts, func(d similar.Drift) bool { return d.Twin.Path == e.Path })
	})
	err = errors.Join(err, s.read(files, 1, func(i int, data []byte) { result.files[files[i].Path] = data }))
	for _, problem := range s.problems {
		result.Problems = append(result.Problems, problem)
	}
	slices.SortFunc(result.Problems, func(a, b error) int { return strings.Compare(a.Error(), b.Error()) })
	return result, err
}

func (s *search) covers(e git.Entry) bool {
	return e.IsRegular() && s.rules.ByPath(e.Path) == ""
}

// listNewer lists the files on the newer side of "git diff args": a commit, the index or the work tree.
func listNewer(repo *git.Repo, args []string) ([]git.Entry, error) {
	if end := slices.Index(args, "--"); end >= 0 {
		args = args[:end]
	}
	if slices.Contains(args, "--staged") || slices.Contains(args, "--cached") {
		return repo.IndexFiles()
	}
	out, err := repo.Output(append([]string{"rev-parse", "--revs-only", "--no-flags"}, args...)...)
	if err != nil {
		return nil, err
	}
	// A range lists its tip first, and then what it excludes.
	switch revisions := strings.Fields(string(out)); {
	case len(revisions) == 2 && revisions[1][0] != '^':
		return repo.TreeFiles(revisions[1])
	case len(revisions) >= 2:
		return repo.TreeFiles(revisions[0])
	}
	paths, err := repo.AtRoot().WorkFiles()
	files := make([]git.Entry, len(paths))
	for i, path := range paths {
		files[i] = git.Entry{Path: path, Mode: "100644"}
	}
	return files, err
}

// readChanges leaves out the files that drift does not cover, or of which a side cannot be read.
func (s *search) readChanges(changes []git.Change) ([]similar.Change, error) {
	var sides []git.Entry
	for _, c := range changes {
		isCovered := func(e git.Entry) bool { return e.Mode == "" || s.covers(e) }
		if c.Status != 'U' && isCovered(c.Old) && isCovered(c.New) {
			sides = append(sides, c.Old, c.New)
		}
	}
	texts, isText := make([][]byte, len(sides)), make([]bool, len(sides))
	err := s.read(sides, 1, func(i int, data []byte) {
		var skip source.Skip
		texts[i], skip = s.rules.Decode(data)
		isText[i] = skip == ""
	})
	var revised []similar.Change
	for i := 0; i < len(sides); i += 2 {
		if (isText[i] || sides[i].Mode == "") && (isText[i+1] || sides[i+1].Mode == "") {
			revised = append(revised, similar.Change{Path: sides[i+1].Path, Old: texts[i], New: texts[i+1]})
		}
	}
	return revised, err
}

// followUntracked turns a deleted file and an untracked one that is like it into the rename that they are.
func (s *search) followUntracked(revised []similar.Change, files []git.Entry) ([]similar.Change, error) {
	deleted := make([][]byte, len(revised))
	for i, c := range revised {
		if len(c.New) == 0 {
			deleted[i] = c.Old
		}
	}
	if !slices.ContainsFunc(deleted, func(text []byte) bool { return text != nil }) {
		return revised, nil
	}
	tracked, err := s.repo.IndexFiles()
	untracked := slices.DeleteFunc(slices.Clone(files), func(e git.Entry) bool {
		_, isTracked := slices.BinarySearchFunc(tracked, e.Path, func(t git.Entry, path string) int { return strings.Compare(t.Path, path) })
		return isTracked || !s.covers(e)
	})
	added := make([][]byte, len(untracked))
	err = errors.Join(err, s.read(untracked, 1, func(i int, data []byte) { added[i], _ = s.rules.Decode(data) }))
	for _, rename := range diff.Renames(deleted, added) {
		revised[rename.Old].Path, revised[rename.Old].New = untracked[rename.New].Path, added[rename.New]
	}
	return revised, err
}

// read hands visit the bytes of each entry that exists and is within the size limit, from that many goroutines.
func (s *search) read(entries []git.Entry, goroutines int, visit func(i int, data []byte)) error {
	goroutines = min(goroutines, 1+len(entries)/64)
	errs := make([]error, goroutines)
	workers.Each(goroutines, func(worker int) {
		deliver := func(i int, data []byte, err error) {
			if err == nil {
				visit(i, data)
			} else if !errors.Is(err, fileio.ErrTooLarge) && !errors.Is(err, fs.ErrNotExist) {
				s.mutex.Lock()
				defer s.mutex.Unlock()
				s.problems[entries[i].Path] = fileio.Problem(entries[i].Path, err)
			}
		}
		var ids []string
		var indexes []int
		for i := worker; i < len(entries); i += goroutines {
			if e := entries[i]; e.ID != "" {
				ids, indexes = append(ids, e.ID), append(indexes, i)
			} else if e.Mode != "" {
				data, err := s.readWorkFile(e.Path)
				deliver(i, data, err)
			}
		}
		errs[worker] = s.repo.ReadBlobs(ids, s.limit, func(k int, data []byte, err error) { deliver(indexes[k], data, err) })
	})
	return errors.Join(errs...)
}

// readWorkFile takes a link or a submodule for no file at all.
func (s *search) readWorkFile(relative string) ([]byte, error) {
	path := filepath.Join(s.repo.Root, relative)
	switch info, err := os.Lstat(path); {
	case errors.Is(err, syscall.ENOTDIR) || err == nil && !info.Mode().IsRegular():
		return nil, fs.ErrNotExist
	case err != nil:
		return nil, err
	case info.Size() > s.limit:
		return nil, fileio.ErrTooLarge
	}
	return os.ReadFile(path)
}

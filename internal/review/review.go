package review

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
)

// A Review is a branch at one moment, with what was read of it. It serves one goroutine. A write does not change its
// pairs: open it again to see what is left then.
type Review struct {
	Scope
	// Whole is the change from the base to the tip, and Left that from what was read to the tip. Both have been read
	// from disk, as git would store them, and are in the order of their names.
	Whole, Left []change.Pair

	repo    *git.Repo
	target  Target
	options change.Options
	state   *state

	changedFrom, changedTo map[string]*change.Pair // Of Whole, by old and by new name.
	baseFiles              map[string]change.Side  // All of them, once one that did not change is needed.
	renames                map[string]map[string]string
}

// Open reads a review. With options.Only, it knows only the files that this selects. Pathspecs that match them all
// spare git a look at the others.
func Open(repo *git.Repo, target Target, options change.Options, pathspecs ...string) (*Review, error) {
	scope, err := target.Resolve(repo)
	if err != nil {
		return nil, err
	}
	options.Untracked = scope.Tip == ""
	r := &Review{Scope: scope, repo: repo, target: target, options: options}
	var loading sync.WaitGroup
	var stateErr error
	loading.Go(func() { r.state, stateErr = r.firstState() })
	whole, err := r.listWhole(pathspecs)
	loading.Wait()
	if err = cmp.Or(err, stateErr); err != nil {
		return nil, err
	}
	return r, r.take(whole)
}

// listWhole lists all files after all, unless those of the pathspecs were only modified: the other end of a rename
// may be anywhere.
func (r *Review) listWhole(pathspecs []string) ([]change.Pair, error) {
	whole, err := change.FromGit(r.repo, append(r.Arguments(), pathspecs...), r.options)
	mayBeRenamed := func(p change.Pair) bool { return !p.Is(change.Modified) }
	if len(pathspecs) > 0 && (len(whole) == 0 || slices.ContainsFunc(whole, mayBeRenamed)) {
		return r.listWhole(nil)
	}
	return whole, err
}

// Over is Open for a caller that has read the whole change itself, as an editor has its unsaved buffers.
func Over(repo *git.Repo, target Target, scope Scope, whole []change.Pair, options change.Options) (*Review, error) {
	r := &Review{Scope: scope, repo: repo, target: target, options: options}
	var err error
	if r.state, err = r.firstState(); err != nil {
		return nil, err
	}
	return r, r.take(whole)
}

// take works out what is left of the whole change.
func (r *Review) take(whole []change.Pair) error {
	r.Whole = slices.DeleteFunc(slices.Clone(whole), isUnchanged)
	r.changedFrom, r.changedTo = map[string]*change.Pair{}, map[string]*change.Pair{}
	for i := range r.Whole {
		r.changedFrom[r.Whole[i].Old.Name], r.changedTo[r.Whole[i].New.Name] = &r.Whole[i], &r.Whole[i]
	}
	delete(r.changedFrom, "")
	delete(r.changedTo, "")
	read, err := r.carryAll(r.state.Marks, r.options.Selects)
	r.Left = r.leftOf(read)
	return err
}

func isUnchanged(p change.Pair) bool {
	return p.OnlyContentCounts() && p.Note == "" && p.SameBytes()
}

// firstState returns what --since stands for, or what is stored: for the branch, or else under a name that it had,
// here or at the remote before it was checked out.
func (r *Review) firstState() (*state, error) {
	s, err := loadState(r.repo, r.Branch)
	if err != nil {
		return nil, err
	}
	if r.target.Since != "" {
		s.Marks, err = r.marksAt(r.target.Since)
		return s, err
	}
	if s.id != "" {
		return s, nil
	}
	for _, former := range append(formerReviews(r.repo, r.Branch), "origin/"+r.Branch) {
		old, err := loadState(r.repo, former)
		if err != nil {
			return nil, err
		}
		if old.id != "" {
			s.Marks, s.Notes = old.Marks, old.Notes
			break
		}
	}
	return s, nil
}

// marksAt returns those that would have been made by marking all of the branch at a revision.
func (r *Review) marksAt(revision string) (marks []mark, err error) {
	id, err := r.repo.CommitID(revision)
	if err != nil {
		return nil, err
	}
	base := r.repo.ForkPoint(id, r.upstreams)
	if base == "" {
		return nil, noForkError(r.repo, revision, r.Branch)
	}
	changes, err := r.repo.Changes(base, id, "--")
	for _, c := range changes {
		m := mark{Path: name(c.New.Path), Commit: base}
		if c.Old.Mode != "" {
			m.From, m.Base = name(c.Old.Path), version{c.Old.Mode, c.Old.ID}
		}
		if c.New.Mode != "" {
			m.Read = version{c.New.Mode, c.New.ID}
		}
		m.Path = cmp.Or(m.Path, m.From)
		marks = append(marks, m)
	}
	return marks, err
}

// Version changes whenever the stored marks or notes do.
func Version(repo *git.Repo, branch string) string {
	ref, _ := findRef(repo, branch)
	return ref.ID
}

// Read returns the files of the change that have nothing left to read.
func (r *Review) Read() []string {
	left := map[string]bool{}
	for i := range r.Left {
		left[r.Left[i].Old.Name], left[r.Left[i].New.Name] = true, true
	}
	read := []string{}
	for i := range r.Whole {
		if p := &r.Whole[i]; !left[p.Name()] && (!p.Old.Exists() || !left[p.Old.Name]) {
			read = append(read, p.Name())
		}
	}
	return read
}

// IsBegun reports whether the old side of a pair of Left is not the base's, but has changes that were read.
func (r *Review) IsBegun(p *change.Pair) bool {
	whole := r.changedTo[p.Name()]
	return whole != nil && !bytes.Equal(whole.Old.Data, p.Old.Data)
}

// inBase returns a file of the base, read.
func (r *Review) inBase(path string) change.Side {
	if p := r.changedFrom[path]; p != nil {
		return p.Old
	}
	if r.changedTo[path] != nil || path == "" {
		return change.Side{}
	}
	r.loadBase([]string{path})
	return r.baseFiles[path]
}

// loadBase reads files of the base that the branch has not changed, with one git for all.
func (r *Review) loadBase(paths []string) {
	isChanged := func(path string) bool { return r.changedFrom[path] != nil || r.changedTo[path] != nil }
	paths = slices.DeleteFunc(paths, isChanged)
	if len(paths) == 0 {
		return
	}
	if r.baseFiles == nil {
		r.baseFiles = map[string]change.Side{}
		entries, _ := r.repo.TreeFiles(r.Base) // Without them no mark carries, and all is unread.
		for _, e := range entries {
			r.baseFiles[e.Path] = tree.FromEntry(r.repo, e)
		}
	}
	var unread []change.Side
	for _, path := range paths {
		if f := r.baseFiles[path]; f.Unread() {
			unread = append(unread, f)
		} else if f.Mode == tree.ModeSubmodule {
			f.Data = change.SubmoduleText(f.ID)
			r.baseFiles[path] = f
		}
	}
	tree.Read(unread, int64(r.options.MaxFileSize), 1, func(i int, data []byte, err error) {
		unread[i].SetData(data)
		if r.baseFiles[unread[i].Name] = unread[i]; err != nil {
			delete(r.baseFiles, unread[i].Name)
		}
	})
}

// atTip returns a file as it is now, read.
func (r *Review) atTip(path string) change.Side {
	if p := r.changedTo[path]; p != nil {
		return p.New
	}
	if p := r.changedFrom[path]; p != nil && p.Status != change.Copied {
		return change.Side{}
	}
	return r.inBase(path)
}

// renamedSince returns what the base now calls a file of an earlier base, or "".
func (r *Review) renamedSince(commit, path string) string {
	if commit == r.Base || strings.Trim(commit, "0123456789abcdef") != "" {
		return ""
	}
	if r.renames[commit] == nil {
		if r.renames == nil {
			r.renames = map[string]map[string]string{}
		}
		r.renames[commit] = map[string]string{}
		changes, _ := r.repo.Changes("--diff-filter=R", commit, r.Base, "--") // That base may be gone.
		for _, c := range changes {
			r.renames[commit][c.Old.Path] = c.New.Path
		}
	}
	return r.renames[commit][path]
}

// leftOf pairs what was read with the tip.
func (r *Review) leftOf(read map[string]*readFile) (left []change.Pair) {
	paths := slices.Collect(maps.Keys(read))
	for _, p := range r.Whole {
		isTouched := read[p.Old.Name] != nil || read[p.New.Name] != nil
		if !isTouched || p.Status == change.Unreadable || p.Status == change.Unmerged {
			left = append(left, p)
			paths = slices.DeleteFunc(paths, func(path string) bool { return isTouched && path == p.Name() })
		} else {
			paths = append(paths, p.Old.Name, p.New.Name)
		}
	}
	var loose []change.Pair
	for _, path := range slices.Compact(slices.Sorted(slices.Values(paths))) {
		p := change.Pair{Old: r.inBase(path), New: r.atTip(path)}
		if f := read[path]; f != nil {
			p.Old, p.Note = f.Side, f.noteOn(p.New)
		}
		if p.Name() == "" || isUnchanged(p) || !r.options.Selects(path) {
			continue
		}
		if r.changedFrom[path] == nil && r.changedTo[path] == nil && p.Old.Exists() && p.New.Exists() {
			p.Note = cmp.Or(p.Note, "as in the base again: what was read of this file has been taken back")
		}
		loose = append(loose, p)
	}
	if !r.options.NoRenames && slices.ContainsFunc(loose, func(p change.Pair) bool { return p.Is(change.Deleted) }) {
		// A file that the branch added may have been read under another name.
		for _, p := range left {
			if p.Is(change.Added) {
				loose = append(loose, p)
			}
		}
		left = slices.DeleteFunc(left, func(p change.Pair) bool { return p.Is(change.Added) })
		loose = change.FindRenames(loose, r.options.MaxFileSize)
	}
	left = append(left, loose...)
	change.SortByName(left)
	return left
}

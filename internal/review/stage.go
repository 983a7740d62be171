package review

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
	"github.com/kindred-diff/kindred/internal/view"
)

// Stage puts what the work tree has at a selection into the index, as git add --patch does.
func Stage(repo *git.Repo, s *Selection, options change.Options) (Undo, error) {
	return restage(repo, s, options, false)
}

// Unstage puts what HEAD has at a selection into the index.
func Unstage(repo *git.Repo, s *Selection, options change.Options) (Undo, error) {
	return restage(repo, s, options, true)
}

// The versions of one path, as git stores them.
type versions struct {
	head, index, work change.Side
	isIntended        bool // The index has only its name, from git add --intent-to-add.
}

// An indexEdit replaces one entry.
type indexEdit struct {
	before, after git.Entry
	wasIntended   bool
}

func restage(repo *git.Repo, s *Selection, options change.Options, backwards bool) (Undo, error) {
	if err := s.dropIndivisible(); err != nil {
		return nil, err
	}
	var edits []indexEdit
	for _, f := range s.files {
		paths := []string{f.Name()}
		// A hunk cannot be staged without the new name, but can be unstaged with it.
		if f.Status == change.Renamed && (s.isComplete(f) || !backwards) {
			paths = append(paths, f.Old.Name)
		}
		for _, path := range paths {
			edit, err := indexEditOf(repo, s, f, path, options, backwards)
			if err != nil {
				return nil, err
			}
			if edit != nil {
				edits = append(edits, *edit)
			}
		}
	}
	switch {
	case len(edits) == 0 && backwards:
		return nil, errors.New("nothing of that is staged")
	case len(edits) == 0:
		return nil, errors.New("that is staged or committed already")
	}
	return func() error { return undoEdits(repo, edits) }, editIndex(repo, edits)
}

// indexEditOf returns nil if the index has one of a file's paths as it should be.
func indexEditOf(
	repo *git.Repo, s *Selection, f *view.File, path string, options change.Options, backwards bool,
) (*indexEdit, error) {
	v, err := versionsOf(repo, path, options)
	staged := v.index
	if err == nil && f.Status == change.Renamed && path == f.Name() && !s.isComplete(f) {
		v, err = v.orFormer(repo, f.Old.Name, options, backwards)
	}
	if err != nil {
		return nil, err
	}
	wanted, err := v.after(s, f, path, backwards)
	if err != nil || sameFile(wanted, staged) {
		return nil, err
	}
	after, err := entryOf(repo, path, wanted)
	return &indexEdit{git.Entry{Path: path, Mode: staged.Mode, ID: staged.ID}, after, v.isIntended}, err
}

func undoEdits(repo *git.Repo, edits []indexEdit) error {
	var undone []indexEdit
	var intended []string
	for _, e := range edits {
		back := indexEdit{before: e.after, after: e.before}
		if e.wasIntended { // Its entry would come back as an empty file.
			back.after, intended = git.Entry{Path: e.before.Path}, append(intended, e.before.Path)
		}
		undone = append(undone, back)
	}
	if err := editIndex(repo, undone); err != nil || len(intended) == 0 {
		return err
	}
	return repo.IntendToAdd(intended)
}

// editIndex makes all edits, or none if the index no longer has what one was made for.
func editIndex(repo *git.Repo, edits []indexEdit) error {
	var entries []git.Entry
	for _, e := range edits {
		now, err := repo.IndexEntry(e.before.Path)
		if err != nil || now != e.before {
			return cmp.Or(err, ErrChangedSince)
		}
		entries = append(entries, e.after)
	}
	for _, entry := range entries {
		if err := repo.SetIndexEntry(entry); err != nil {
			return err
		}
	}
	return nil
}

func entryOf(repo *git.Repo, path string, file change.Side) (git.Entry, error) {
	entry := git.Entry{Path: path, Mode: file.Mode, ID: file.ID}
	switch {
	case file.Mode == tree.ModeSubmodule && file.ID == "":
		return entry, fmt.Errorf("%s is a submodule; stage it with git add", path)
	case !file.Exists() || file.ID != "":
		return entry, nil
	}
	ids, err := repo.WriteBlobs([][]byte{file.Data})
	if err == nil {
		entry.ID = ids[0]
	}
	return entry, err
}

// versionsOf reads a path anew, since a write must fit what is there now, and not what was shown.
func versionsOf(repo *git.Repo, path string, options change.Options) (v versions, err error) {
	entry, err := repo.IndexEntry(path)
	if err != nil {
		return v, err
	}
	staged := []change.Pair{{New: tree.FromEntry(repo, entry)}}
	change.Load(staged, options.MaxFileSize)
	v = versions{head: staged[0].New, index: staged[0].New, work: staged[0].New}
	problems := []error{staged[0].Err}
	list := func(untracked bool, args ...string) (pairs []change.Pair) {
		exact := change.Options{MaxFileSize: options.MaxFileSize, NoRenames: true, Untracked: untracked}
		pairs, err = change.FromGit(repo, append(args, "--", ":(top,literal)"+path), exact)
		pairs = slices.DeleteFunc(pairs, func(p change.Pair) bool { return p.Name() != path })
		problems = append(problems, err)
		return pairs
	}
	for _, p := range list(true) {
		v.work, problems = p.New, append(problems, p.Err)
		v.isIntended = v.index.Exists() && !p.Old.Exists()
	}
	for _, p := range list(false, "--cached") {
		v.head, problems = p.Old, append(problems, p.Err)
	}
	return v, errors.Join(problems...)
}

// orFormer takes what a renamed file had under its former name, where it has nothing yet under the new.
func (v versions) orFormer(repo *git.Repo, name string, options change.Options, backwards bool) (versions, error) {
	former, err := versionsOf(repo, name, options)
	if (!v.index.Exists() || v.isIntended) && !backwards {
		v.index = former.index
	}
	if !v.head.Exists() {
		v.head = former.head
	}
	return v, err
}

// after returns what the index is to have of a path.
func (v versions) after(s *Selection, f *view.File, path string, backwards bool) (change.Side, error) {
	from, to := v.index, v.work
	if backwards {
		to = v.head
	}
	shown := f.New
	if path != f.Name() {
		shown = change.Side{}
	}
	isShown := func(file change.Side) bool {
		return file.Exists() == shown.Exists() && (f.IsConverted || bytes.Equal(file.Data, shown.Data))
	}
	if !isShown(v.work) && (!backwards || !isShown(v.index)) {
		return from, fmt.Errorf("%s is not on disk as it is shown, so the index is left alone", path)
	}
	if s.pieces[f] == nil || path != f.Name() || s.isComplete(f) && f.Status != change.Modified {
		return to, nil
	}
	if err := checkLines(f); err != nil {
		return from, err
	}
	pieces := piecesAt(s.pieces[f], shown.Data, from.Data, to.Data, backwards)
	switch {
	case slices.Contains(s.visited, f): // A hunk shows the edits beside its lines. A repeat or a move does not.
	case !backwards && bytes.Equal(from.Data, f.Old.Data):
		pieces = s.pieces[f]
	case countLines(pieces) > countLines(s.pieces[f]):
		return from, fmt.Errorf("in %s that touches another edit, so the index is left alone; take its hunk", path)
	}
	data := splice(from.Data, to.Data, pieces)
	switch {
	case len(pieces) == 0:
		return from, nil
	case bytes.Equal(data, to.Data) && (!to.Exists() || !from.Exists()):
		return to, nil
	}
	return change.Side{Name: path, Mode: cmp.Or(from.Mode, to.Mode), Data: data}, nil
}

// piecesAt returns the edits from the index to its goal that lie at some selected lines of a shown text.
func piecesAt(selected []Piece, shown, index, goal []byte, backwards bool) (pieces []Piece) {
	edits := diff.Compare(index, goal, diff.Options{}).Edits
	toShown := func(line int) int { return line }
	if backwards { // The edits are then found as git shows them, from HEAD to the index.
		edits, toShown = diff.Compare(goal, index, diff.Options{}).Edits, lineMap(index, shown)
	}
	for _, e := range edits {
		first, end := toShown(e.New.Line), toShown(e.New.Line+e.New.Count)
		meets := func(p Piece) bool {
			if first == end || p.New.Count == 0 {
				return first <= p.New.Line+p.New.Count && p.New.Line <= end
			}
			return first < p.New.Line+p.New.Count && p.New.Line < end
		}
		piece := Piece{Old: e.Old, New: e.New}
		if backwards {
			piece = piece.reversed()
		}
		if slices.ContainsFunc(selected, meets) {
			pieces = append(pieces, piece)
		}
	}
	return pieces
}

// countLines counts the deleted and the inserted lines of pieces, each once.
func countLines(pieces []Piece) int {
	lines := map[[2]int]bool{}
	for _, p := range pieces {
		for side, r := range [...]diff.Range{p.Old, p.New} {
			for k := range r.Count {
				lines[[2]int{side, r.Line + k}] = true
			}
		}
	}
	return len(lines)
}

// lineMap returns a function from the bound between two lines of one text to the same bound in another.
func lineMap(from, to []byte) func(line int) int {
	edits := editsOf(from, to)
	return func(line int) int {
		shift := 0
		for _, e := range edits {
			if line < e.Old.Line+e.Old.Count || line == e.Old.Line {
				return min(line, e.Old.Line) + shift
			}
			shift += e.New.Count - e.Old.Count
		}
		return line + shift
	}
}

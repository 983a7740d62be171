package review

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/tree"
	"github.com/kindred-diff/kindred/internal/view"
)

// An Undo takes a write back, if what it wrote still stands.
type Undo func() error

// ErrChangedSince says that an Undo would lose a later write.
var ErrChangedSince = errors.New("that has been changed again since, so it is not undone")

// Mark records a selection as read. It may come from a view of Left, of Whole, or of one commit of the branch.
func (r *Review) Mark(s *Selection) (Undo, error) {
	return r.rewrite(s, func(f *view.File, read change.Side) (change.Side, error) {
		before, after, isAllRead := f.Old, f.New, s.isAllRead(f)
		isPresent := f.IsConverted || sameFile(after, r.atTip(after.Name))
		if isAllRead && isPresent && (f.IsConverted || r.showsAll(f, read)) {
			return r.atTip(after.Name), nil
		}
		if isAllRead && sameFile(before, read) {
			return after, nil
		}
		made := after.Data
		if !isAllRead {
			if err := checkLines(f); err != nil {
				return read, err
			}
			made = splice(before.Data, after.Data, s.pieces[f])
		}
		now, err := edited(read, after, before.Data, made, "mark what comes before it in %s first")
		if err != nil && read.Exists() { // Edits that only touch are no conflict here: both lead to the same text.
			if pieces := beside(editsOf(before.Data, read.Data), s.pieces[f]); len(pieces) > 0 {
				return change.Side{Name: read.Name, Mode: read.Mode, Data: splice(read.Data, after.Data, pieces)}, nil
			}
		}
		return now, err
	})
}

// showsAll reports whether a file of a view has all that is unread in it: it begins at the base, or at what was read.
func (r *Review) showsAll(f *view.File, read change.Side) bool {
	isLeft := func(p change.Pair) bool { return sameFile(p.Old, f.Old) }
	return sameFile(f.Old, read) || sameFile(f.Old, r.inBase(f.Old.Name)) || slices.ContainsFunc(r.Left, isLeft)
}

// Unmark records a selection from a view of Whole as unread.
func (r *Review) Unmark(s *Selection) (Undo, error) {
	return r.rewrite(s, func(f *view.File, read change.Side) (change.Side, error) {
		if s.isComplete(f) {
			return r.inBase(f.Old.Name), nil
		}
		if err := checkLines(f); err != nil {
			return read, err
		}
		var pieces []Piece
		for _, p := range s.pieces[f] {
			pieces = append(pieces, p.reversed())
		}
		undone := splice(f.New.Data, f.Old.Data, pieces)
		return edited(read, f.New, f.New.Data, undone, "only a part of that was read; unmark all of %s")
	})
}

// UnmarkPaths forgets the marks of the wanted files, also of those that the branch no longer changes. It counts them.
func (r *Review) UnmarkPaths(wanted func(path string) bool) (count int, err error) {
	if len(r.state.Marks) == 0 {
		return 0, nil
	}
	err = r.update(func(s *state) error {
		read, err := r.carryAll(s.Marks, wanted)
		gone := map[name]bool{}
		for path, f := range read {
			gone[f.mark] = gone[f.mark] || wanted(path)
		}
		count = len(s.Marks)
		s.Marks = slices.DeleteFunc(s.Marks, func(m mark) bool {
			renamed := r.changedFrom[string(m.Path)]
			return gone[m.Path] || wanted(string(m.Path)) || renamed != nil && wanted(renamed.Name())
		})
		count -= len(s.Marks)
		return err
	})
	return count, err
}

func sameFile(a, b change.Side) bool {
	return a.Name == b.Name && a.Mode == b.Mode && bytes.Equal(a.Data, b.Data)
}

// edited makes in a file the edits between two texts, if all carry. A file that is not there yet takes after another.
func edited(file, like change.Side, from, to []byte, advice string) (change.Side, error) {
	data, dropped := carry(from, to, file.Data)
	name := cmp.Or(file.Name, like.Name)
	if len(dropped) > 0 || name == "" {
		return file, fmt.Errorf(advice, name)
	}
	return change.Side{Name: name, Mode: cmp.Or(file.Mode, like.Mode), Data: data}, nil
}

// A draft is a mark whose blobs may not be stored yet.
type draft struct {
	commit     string
	base, read change.Side
}

// draftOf returns the mark that has a file as it is now read. If the reader has named a base that already has edits
// which were read, the mark stays on its former base. Else a review from there would have them unread again.
func (r *Review) draftOf(was *readFile, now change.Side) draft {
	fresh, former := draft{r.Base, r.inBase(was.from), now}, was.former
	isSameFile := now.IsFile() && now.Name == former.read.Name && now.Mode == former.read.Mode
	if r.target.Base == "" || !isSameFile {
		return fresh
	}
	read, dropped := carry(was.Data, now.Data, former.read.Data)
	carried, droppedAgain := carry(former.base.Data, read, fresh.base.Data)
	if len(dropped)+len(droppedAgain) > 0 || !bytes.Equal(carried, now.Data) {
		return fresh
	}
	former.read.Data, former.read.ID = read, ""
	return former
}

// rewrite replaces what was read of each selected file by what a function makes of it.
func (r *Review) rewrite(s *Selection, remake func(f *view.File, read change.Side) (change.Side, error)) (Undo, error) {
	if err := s.dropIndivisible(); err != nil {
		return nil, err
	}
	names := map[string]bool{}
	for _, f := range s.files {
		if f.Status == change.Unreadable || f.Status == change.Unmerged {
			return nil, fmt.Errorf("%s is %s, so it cannot have been read", f.Name(), f.Status)
		}
		names[f.Old.Name], names[f.New.Name] = true, true
	}
	var removed, added []mark
	err := r.update(func(st *state) error {
		read, err := r.carryAll(st.Marks, func(path string) bool { return names[path] })
		if err != nil {
			return err
		}
		replaced := map[name]bool{}
		var drafts []draft
		for _, f := range s.files {
			was := r.asRead(read, f)
			now, err := remake(f, was.Side)
			if err != nil {
				return err
			}
			replaced[was.mark], replaced[name(was.Name)], replaced[name(now.Name)] = true, true, true
			if d := r.draftOf(was, now); !sameFile(d.base, d.read) {
				drafts = append(drafts, d)
			}
		}
		if added, err = r.store(drafts); err != nil {
			return err
		}
		for _, m := range added {
			replaced[m.Path] = true
		}
		removed = slices.DeleteFunc(slices.Clone(st.Marks), func(m mark) bool { return !replaced[m.Path] })
		st.Marks = append(slices.DeleteFunc(st.Marks, func(m mark) bool { return replaced[m.Path] }), added...)
		return nil
	})
	return func() error { return r.swap(added, removed) }, err
}

// asRead returns what was read of a view's file, under whichever of its names that has it.
func (r *Review) asRead(read map[string]*readFile, f *view.File) *readFile {
	for _, path := range [...]string{f.Old.Name, f.New.Name} {
		if was := read[path]; was != nil && was.Exists() {
			return was
		}
	}
	for _, path := range [...]string{f.Old.Name, f.New.Name} {
		if was := read[path]; was != nil && string(was.mark) == path { // It was read as deleted.
			return was
		}
		if base := r.inBase(path); base.Exists() && read[path] == nil {
			return &readFile{Side: base, from: path}
		}
	}
	return new(readFile)
}

// store writes the texts of drafts that are no blobs yet.
func (r *Review) store(drafts []draft) ([]mark, error) {
	marks := make([]mark, len(drafts))
	var texts [][]byte
	var waiting []*version
	fill := func(v *version, side change.Side) {
		*v = version{side.Mode, side.ID}
		if side.Exists() && (side.ID == "" || side.Mode == tree.ModeSubmodule) {
			texts, waiting = append(texts, side.Data), append(waiting, v)
		}
	}
	for i, d := range drafts {
		marks[i] = mark{Path: name(cmp.Or(d.read.Name, d.base.Name)), From: name(d.base.Name), Commit: d.commit}
		fill(&marks[i].Base, d.base)
		fill(&marks[i].Read, d.read)
	}
	if len(texts) == 0 {
		return marks, nil
	}
	ids, err := r.repo.WriteBlobs(texts)
	if err != nil {
		return nil, fmt.Errorf("the review was not changed: %w", err)
	}
	for i, id := range ids {
		waiting[i].Blob = id
	}
	return marks, nil
}

// swap takes marks out and others in.
func (r *Review) swap(out, in []mark) error {
	newest, err := loadState(r.repo, r.Branch)
	if err != nil {
		return err
	}
	r.state = newest
	return r.update(func(s *state) error {
		byPath := map[name]mark{}
		for _, m := range s.Marks {
			byPath[m.Path] = m
		}
		for _, m := range out {
			if byPath[m.Path] != m {
				return ErrChangedSince
			}
			delete(byPath, m.Path)
		}
		for _, m := range in {
			if _, isTaken := byPath[m.Path]; isTaken {
				return ErrChangedSince
			}
			byPath[m.Path] = m
		}
		s.Marks = slices.Collect(maps.Values(byPath))
		return nil
	})
}

package whole

import (
	"bytes"
	"cmp"
	"errors"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/repeat"
	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/view"
	"github.com/kindred-diff/kindred/lsp/internal/runs"
)

// A reading is what the review says of a part.
type reading struct {
	of    reviewState
	left  map[string]*view.File // What is still to read, by name. Nil if nothing was marked.
	Notes []review.Note
}

// A reviewState is all, besides the change, that a reading depends on.
type reviewState struct{ branch, base, version string }

// ErrNoReview is the error of a mark or a note that has no review to go to.
var ErrNoReview = errors.New("marks and notes need a git repository, and a commit as the base")

func (p *Part) scope() (target review.Target, scope review.Scope, err error) {
	if p.Repo == nil || p.Base == base.Index {
		return target, scope, ErrNoReview
	}
	if p.Base != base.Fork {
		if target.Base, err = base.Revision(p.Repo, p.Base); err != nil {
			return target, scope, err
		}
	}
	scope, err = target.Resolve(p.Repo)
	if err == nil && target.Base != "" {
		// A plain revision is itself the base here, and not the fork from it.
		scope.Base, err = p.Repo.CommitID(target.Base)
	}
	return target, scope, err
}

// OpenReview returns the review of the current branch over a fresh part's change, to write to.
func (p *Part) OpenReview() (*review.Review, error) {
	if p.review != nil {
		return p.review, nil
	}
	target, scope, err := p.scope()
	if err != nil {
		return nil, err
	}
	return review.Over(p.Repo, target, scope, p.pairs, p.Options)
}

// readReview takes a known reading of the same change, unless the review has been written to since.
func (p *Part) readReview(known reading) error {
	target, scope, err := p.scope()
	if err != nil {
		return err
	}
	state := reviewState{scope.Branch, scope.Base, review.Version(p.Repo, scope.Branch)}
	if state == known.of && state.version != "" { // Without a review of its own, a branch takes that of a former name.
		p.reading = known
		return nil
	}
	options := p.Options
	r, err := review.Over(p.Repo, target, scope, p.pairs, options)
	if err != nil {
		return err
	}
	options.IgnoreMatching = nil
	p.review, p.left = r, map[string]*view.File{}
	for _, f := range view.Build(slices.Clone(r.Left), options, view.Policy{}).Changed {
		p.left[f.Name()] = f
		p.left[f.Old.Name] = cmp.Or(p.left[f.Old.Name], f)
	}
	delete(p.left, "")
	if p.Notes, err = r.Notes(true); err == nil {
		p.of = state
	}
	return err
}

// IsRead reports whether nothing of a file is left to read.
func (p *Part) IsRead(f *view.File) bool {
	return p.left != nil && p.left[f.Name()] == nil && p.left[f.Old.Name] == nil
}

// leftIn returns what is still to read of a file, or nil if there is nothing under its present name.
func (p *Part) leftIn(f *view.File) *view.File {
	if left := p.left[f.Name()]; left != nil && left.Name() == f.Name() {
		return left
	}
	return nil
}

// AreRead reports whether nothing is left to read at some new lines of a file.
func (p *Part) AreRead(f *view.File, asked diff.Range) bool {
	left := p.leftIn(f)
	if left == nil {
		return p.IsRead(f)
	}
	return !slices.ContainsFunc(left.Diff.Edits, func(e diff.Edit) bool { return runs.Meet(e.New, asked) })
}

// IsRepeatRead reports whether all places of a repeat are read.
func (p *Part) IsRepeatRead(r view.Repeat) bool {
	return !slices.ContainsFunc(r.Places, func(at repeat.Place) bool { return !p.isPlaceRead(r.FileOf(at), at) })
}

// isPlaceRead tells the work of a repeat from the unread edits beside it, and from those in its own line.
func (p *Part) isPlaceRead(f *view.File, at repeat.Place) bool {
	left := p.leftIn(f)
	if left == nil {
		return p.IsRead(f)
	}
	isDeletedThere := func(line diff.Line) bool {
		for number := at.Old.Line; number < at.Old.Line+at.Old.Count; number++ {
			if own := f.DeletedLine(number); own != nil && bytes.Equal(own.Text, line.Text) {
				return true
			}
		}
		return false
	}
	return !slices.ContainsFunc(left.Diff.Edits, func(e diff.Edit) bool {
		if !runs.Meet(e.New, at.New) {
			return false
		}
		sharesLines := e.New.Count > 0 && at.New.Count > 0
		return slices.ContainsFunc(e.Deleted, isDeletedThere) || sharesLines && !hasWordsOf(left, f, at)
	})
}

// hasWordsOf reports whether a place is some words of a line, and the line as it was read has them as they are now.
func hasWordsOf(left, f *view.File, at repeat.Place) bool {
	old, now := f.DeletedLine(at.Old.Line), left.InsertedLine(at.New.Line)
	isWholeLines := at.From == diff.Span{} && at.To == diff.Span{}
	if isWholeLines || old == nil || now == nil || now.Change == diff.Whole || now.Partner.File != left.Index {
		return false
	}
	read := left.DeletedLine(now.Partner.Line)
	isAsOften := func(words []byte) bool {
		return len(words) == 0 || bytes.Count(read.Text, words) == bytes.Count(now.Text, words)
	}
	return read != nil && isAsOften(old.Text[at.From.Start:at.From.End]) && isAsOften(now.Text[at.To.Start:at.To.End])
}

// ToMark returns the edits to mark for some lines of a file, and the file that they are of. Where it can, it takes them
// from what is left: a whole hunk does not fit what was read once a repeat or a move has taken a part of it.
func (p *Part) ToMark(f *view.File, at diff.Range) (*view.File, []*diff.Edit) {
	asked, left := runs.EditsAt(f.Diff.Edits, at), p.leftIn(f)
	switch {
	case left == nil:
		return f, asked
	case len(asked) == 0: // An edit that was read and undone is only in what is left.
		return left, runs.EditsAt(left.Diff.Edits, at)
	}
	var unread []*diff.Edit
	for i, e := range left.Diff.Edits {
		isAsked, isMore := false, false
		for k := range f.Diff.Edits {
			if hunk := &f.Diff.Edits[k]; runs.Meet(hunk.New, e.New) {
				isAsked, isMore = isAsked || slices.Contains(asked, hunk), isMore || !slices.Contains(asked, hunk)
			}
		}
		if isAsked && isMore {
			return f, asked
		} else if isAsked {
			unread = append(unread, &left.Diff.Edits[i])
		}
	}
	if len(unread) == 0 {
		return f, asked
	}
	return left, unread
}

package diffcmd

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/viewer"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// A reviewSubject is a review in the viewer: the whole of it, or one commit.
type reviewSubject struct {
	*reviewJob
	steps []git.Step // While one is shown. What is not committed is the last, and has no id.
	step  int        // From 1; 0 for the whole.
	shown []change.Pair
}

func (r *reviewJob) browseReview() error {
	s := &reviewSubject{reviewJob: r}
	scope, err := r.target.Resolve(r.repo)
	if err != nil {
		return err
	}
	var start viewer.Bookmark
	start.Path, start.Line = review.LastPlace(r.repo, scope.Branch)
	first, err := r.browseLive(s, start)
	if err != nil {
		return err
	}
	if _, err = fmt.Println(r.sentence()); err != nil {
		return err
	}
	_, left, total := r.progress()
	if left == 0 && total > 0 && r.searches() {
		err = r.warnOfDeclared()
	}
	return cmp.Or(err, conclude(s.shown, first.Differs() && (left > 0 || r.all)))
}

func (s *reviewSubject) load() (content viewer.Content, v *view.View, err error) {
	previous := s.review
	if err = s.openReview(); err != nil {
		s.review = previous
		return content, nil, err
	}
	s.preface = ""
	if s.step == 0 {
		s.shown, err = s.pairs()
	} else {
		s.shown, err = s.readStep()
	}
	notes, notesErr := s.review.Notes(false)
	if err = cmp.Or(err, notesErr); err != nil {
		return content, nil, err
	}
	v = s.view(s.shown)
	if len(v.Changed) == 0 && s.step == 0 {
		s.preface = "Nothing is left to read. w shows it all again, and q quits."
	} else if len(v.Changed) == 0 {
		s.preface = strings.TrimSpace(s.preface) + "\n\nNothing of this commit is left to read; . goes to the next."
	}
	content = s.contentOf(v)
	content.Notes, content.TakesNotes, content.IsPast = notes, s.target.Since == "", s.step > 0
	content.Title = strings.TrimSuffix(strings.SplitAfter(s.review.Sentence, ". ")[0], ". ")
	content.Title = strings.TrimSuffix(content.Title, ".")
	content.Read, content.Progress = s.progressOf(v)
	return content, v, nil
}

// progressOf says how much is left, as "3 of 12 files left, 140 lines".
func (s *reviewSubject) progressOf(v *view.View) (read []string, sentence string) {
	read, left, total := s.progress()
	sentence = fmt.Sprintf("%d of %s left", left, text.Plural(total, "file"))
	switch {
	case s.step > 0:
		return read, fmt.Sprintf("commit %d of %d; %s", s.step, len(s.steps), sentence)
	case s.all:
		return read, "all is shown; " + sentence
	case left == 0:
		return read, "all is read"
	}
	return read, sentence + ", " + text.Plural(v.Total().Lines(), "line")
}

// readStep returns the pairs of the chosen commit, and makes its message the preface.
func (s *reviewSubject) readStep() ([]change.Pair, error) {
	step, options := s.steps[s.step-1], s.options
	args := []string{step.Parent, step.ID, "--"}
	s.preface = fmt.Sprintf("%.10s by %s\n\n%s", step.ID, step.Author, step.Message)
	switch {
	case step.ID == "":
		args, options.Untracked, s.preface = []string{"HEAD", "--"}, true, "What is not committed"
	case step.Parent == "":
		var err error
		if args[0], err = s.repo.TreeBeforeRoot(step.ID); err != nil {
			return nil, err
		}
	}
	pairs, err := change.FromGit(s.repo, args, options)
	if err == nil && !s.all {
		pairs, err = s.review.Unread(pairs)
	}
	if err != nil {
		return nil, err
	}
	s.noTextconv = true // A mark here must be made of the bytes.
	defer func() { s.noTextconv = false }()
	return s.narrow(pairs)
}

func (s *reviewSubject) stamp() [2]string {
	scope, err := s.target.Resolve(s.repo)
	if err != nil {
		return [2]string{err.Error()}
	}
	code := scope.Branch + stampOf(s.repo, scope.Arguments(), scope.Tip == "")
	return [2]string{code, review.Version(s.repo, scope.Branch)}
}

func (s *reviewSubject) do(a viewer.Action) (said string, undo review.Undo, err error) {
	r := s.review
	switch a.Verb {
	case viewer.Mark:
		undo, err = r.Mark(a.Selection)
		return "Marked " + describe(a.Selection) + " as read", undo, err
	case viewer.Unmark:
		if !s.all || s.step > 0 {
			return "", nil, errors.New("what was read is shown, and can be unmarked, after w")
		}
		undo, err = r.Unmark(a.Selection)
		return "Marked " + describe(a.Selection) + " as unread", undo, err
	case viewer.AddNote:
		id, err := r.AddNote(a.Note, a.Shown)
		return "Made a note on " + a.Note.Place(), func() error { return r.Resolve(true, id) }, err
	case viewer.Resolve:
		return "Resolved the note", func() error { return r.Resolve(false, a.Note.ID) }, r.Resolve(true, a.Note.ID)
	case viewer.SwitchRead:
		s.all, s.step = !s.all, 0
		return "", nil, nil
	case viewer.NextCommit:
		return "", nil, s.goOn(1)
	}
	return "", nil, s.goOn(-1)
}

// goOn goes to the next or the previous commit. The whole stands before the first, and after the last.
func (s *reviewSubject) goOn(direction int) (err error) {
	if s.step == 0 {
		if s.steps, err = s.repo.Steps(s.review.Base, cmp.Or(s.review.Tip, "HEAD")); err != nil {
			return err
		}
		if len(s.steps) == 0 {
			return errors.New("the review has no commits")
		}
		options := s.options
		options.Untracked = true
		if s.review.Tip == "" {
			pending, _ := change.FromGit(s.repo, []string{"HEAD", "--"}, options)
			if s.view(pending).Differs() {
				s.steps = append(s.steps, git.Step{})
			}
		}
	}
	s.step = (s.step + direction + len(s.steps) + 1) % (len(s.steps) + 1)
	return nil
}

func (s *reviewSubject) leave(b viewer.Bookmark) {
	if s.target.Since == "" && s.step == 0 {
		review.SetLastPlace(s.repo, s.review.Branch, b.Path, b.Line)
	}
}

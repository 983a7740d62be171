package diffcmd

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// say prints a sentence that may hold a user's names.
func say(format string, args ...any) error {
	_, err := fmt.Println(text.Visible(fmt.Sprintf(format, args...)))
	return err
}

// fromRoot returns a path of the command line as git has it.
func (g *gitJob) fromRoot(operand string) (string, error) {
	if g.repo.Root == "" {
		return path.Clean(filepath.ToSlash(operand)), nil
	}
	full := filepath.Join(g.repo.Dir, operand)
	if filepath.IsAbs(operand) {
		folder, _ := fileio.RealPath(filepath.Dir(operand))
		full = filepath.Join(cmp.Or(folder, filepath.Dir(operand)), filepath.Base(operand))
	}
	relative, isInside := fileio.Below(g.repo.Root, full)
	if !isInside {
		return "", fmt.Errorf("%s is outside the repository", operand)
	}
	return relative, nil
}

// matcherOf returns a test for git's pathspecs: files, folders and globs, from the top after ":/", and excluded after
// ":!". Git itself could not match a file that is only in the marks.
func (g *gitJob) matcherOf(pathspecs []string) (matches func(name string) bool, err error) {
	var patterns [2][]*regexp.Regexp // Included, and excluded.
	magic := regexp.MustCompile(`^:(?:([!^]|\(exclude\))?(/|\(top\))?):?`)
	for _, spec := range pathspecs {
		groups := append(magic.FindStringSubmatch(spec), "", "", "")
		name, side := spec[len(groups[0]):], min(len(groups[1]), 1)
		if groups[0] != "" && strings.HasPrefix(name, "(") {
			return nil, fmt.Errorf("%s: review knows only :/ and :! of git's magic in paths", spec)
		}
		if groups[2] == "" {
			if name, err = g.fromRoot(name); err != nil {
				return nil, err
			}
		}
		literal := regexp.QuoteMeta(strings.ToValidUTF8(path.Clean(name), "\uFFFD"))
		glob := strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(literal)
		if path.Clean(name) == "." {
			glob = ".*"
		}
		patterns[side] = append(patterns[side], regexp.MustCompile(`(?s)^`+glob+`(/|$)`))
	}
	return func(name string) bool {
		has := func(pattern *regexp.Regexp) bool { return pattern.MatchString(name) }
		isIncluded := len(patterns[0]) == 0 || slices.ContainsFunc(patterns[0], has)
		return isIncluded && !slices.ContainsFunc(patterns[1], has)
	}, nil
}

func (r *reviewJob) markShown() error {
	// Only the wanted files were read. One that seems added or deleted may be one end of a rename.
	hasOneSide := func(p change.Pair) bool { return !p.Old.Exists() || !p.New.Exists() }
	if r.hasPaths && slices.ContainsFunc(r.review.Left, hasOneSide) {
		r.options.Only = nil
		if err := r.openReview(); err != nil {
			return err
		}
	}
	read, _, total := r.progress()
	if total == 0 && r.hasPaths {
		return fmt.Errorf("nothing was marked: %s changes no file at those paths", r.review.Branch)
	}
	pairs, err := r.pairs()
	if err != nil {
		return err
	}
	r.policy.Fold = false
	var chosen review.Selection
	var problems []error
	chosen.AddFiles(slices.DeleteFunc(r.view(pairs).Changed, func(f *view.File) bool {
		if f.Status == change.Unreadable {
			problems = append(problems, f.Err)
		}
		return f.Status == change.Unreadable
	})...)
	if chosen.IsEmpty() {
		err = say("Nothing is left to mark; %s read.", text.Count(len(read), "file is", "files are"))
	} else if _, err = r.review.Mark(&chosen); err == nil {
		err = say("Marked %s as read.", describe(&chosen))
	}
	return cmp.Or(err, exit.Conclude(false, problems))
}

func (r *reviewJob) unmarkPaths() error {
	count, err := r.review.UnmarkPaths(r.wanted)
	if _, _, total := r.progress(); err == nil && count+total == 0 && r.hasPaths {
		err = fmt.Errorf("nothing was unmarked: %s changes no file at those paths", r.review.Branch)
	}
	if err != nil {
		return err
	}
	return say("%s unread again.", text.Count(count, "file is", "files are"))
}

var placePattern = text.Pattern(`(?s)^(.+):(\d+)(?:-(\d+))?$`)

// parsePlace returns a note without text.
func parsePlace(place string) (note review.Note, err error) {
	groups := placePattern().FindStringSubmatch(place)
	if groups == nil {
		return note, fmt.Errorf("--note takes PATH:LINE or PATH:LINE-LINE, not %q", place)
	}
	note.Path = groups[1]
	note.Start, _ = strconv.Atoi(groups[2]) // One that is too large is not in the file either.
	note.End, _ = strconv.Atoi(cmp.Or(groups[3], groups[2]))
	return note, nil
}

func (r *reviewJob) addNote() error {
	note, err := parsePlace(r.places[0])
	if err != nil {
		return err
	}
	note.Text = strings.Join(r.paragraphs, "\n\n")
	if note.Path, err = r.fromRoot(note.Path); err != nil {
		return err
	}
	if err := r.needsTextOrJSON("--note"); err != nil {
		return err
	}
	if note.ID, err = r.review.AddNote(note, nil); err != nil {
		return err
	}
	if r.format == formatJSON {
		return jsonout.Write(os.Stdout, map[string]any{"version": 1, "id": note.ID})
	}
	return say("Note %s is on %s.", note.ID, note.Place())
}

func (r *reviewJob) needsTextOrJSON(task string) error {
	if r.format != "" && r.format != formatAuto && r.format != formatJSON {
		return fmt.Errorf("%s prints text or JSON, not --format %s", task, r.format)
	}
	return nil
}

func (r *reviewJob) printNotes() error {
	notes, err := r.review.Notes(r.all)
	if err = cmp.Or(r.needsTextOrJSON("--notes"), err); err != nil {
		return err
	}
	notes = slices.DeleteFunc(notes, func(n review.Note) bool { return !r.wanted(n.Path) })
	switch {
	case r.format == formatJSON:
		r.reviewed.Notes, r.noDrift = notes, true
		return forGit(r.showLeft())
	case len(notes) == 0:
		exit.Report(errors.New("the review of " + r.review.Branch + " has no notes"))
		return nil
	}
	return r.screen.Show(func(w io.Writer) error {
		_, err := io.WriteString(w, review.Markdown(notes))
		return err
	})
}

func (r *reviewJob) resolveNotes() error {
	if err := r.review.Resolve(true, r.resolve...); err != nil {
		return err
	}
	return say("Resolved %s.", strings.Join(r.resolve, ", "))
}

func (r *reviewJob) listReviews() error {
	summaries, err := review.List(r.repo)
	if err = cmp.Or(r.needsTextOrJSON("--list"), err); err != nil {
		return err
	}
	if r.format == formatJSON {
		return jsonout.Write(os.Stdout, map[string]any{"version": 1, "reviews": summaries})
	}
	for _, s := range summaries {
		about := text.Plural(s.Files, "file") + " marked, " + text.Plural(s.Notes, "note")
		if s.IsGone {
			about += "; the branch is gone"
		}
		if s.Problem != "" {
			about = "cannot be read: " + s.Problem
		}
		err = cmp.Or(err, say("%s: %s", s.Branch, about))
	}
	return err
}

func (r *reviewJob) forgetReviews() error {
	for _, branch := range r.forget {
		undo, err := review.Forget(r.repo, branch)
		if err != nil {
			return err
		}
		if undo != "" {
			undo = " Until git collects it, this brings it back: " + undo
		}
		if err := say("Forgot the review of %s.%s", branch, undo); err != nil {
			return err
		}
	}
	return nil
}

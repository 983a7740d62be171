package diffcmd

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/kindred-diff/kindred/difftool/internal/console"
	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/twins"
	"github.com/kindred-diff/kindred/internal/view"
)

// showWithDrift ends a view with the twins that the change missed. Beside a patch or a page, which must stay what they
// are, it writes them to standard error.
func (j *job) showWithDrift(repo *git.Repo, args []string, pairs []change.Pair) error {
	j.root = repo.Root
	turn := make(chan struct{}) // The diff has the processors first.
	j.compared = sync.OnceFunc(func() { close(turn) })
	search := sync.OnceValue(func() *report.Drifts {
		result, problems := j.findTwins(turn, repo, args)
		found := report.DriftsOf(result, j.hints)
		found.Remarks = slices.Concat(problems, result.Remarks())
		return found
	})
	searched := make(chan struct{})
	go func() {
		search() // It keeps its result.
		close(searched)
	}()
	j.searched = searched
	var problems []error // A view of no changes does not wait for the search, and has none.
	j.drifts = func() *report.Drifts {
		j.compared()
		found := search()
		problems = found.Remarks
		return found
	}
	status := j.show(pairs)
	if format := j.chosenFormat(); format == formatHTML || format == formatPatch && !j.stat {
		_ = j.writeTwins(os.Stderr, style.Palette{})
	}
	if errors.Is(status, syscall.EPIPE) {
		return status
	}
	for _, problem := range j.orFactProblems(problems) { // Like the twins themselves, these leave the status to the diff.
		exit.Report(problem)
	}
	return status
}

// orFactProblems returns the problems of one search only, since those of the other are most likely the same.
func (j *job) orFactProblems(twinProblems []error) []error {
	if len(twinProblems) == 0 {
		return j.factProblems
	}
	return twinProblems
}

func (j *job) findTwins(turn <-chan struct{}, repo *git.Repo, args []string) (result twins.Result, problems []error) {
	result, err := twins.FindAfter(turn, repo, args, j.settings)
	if err != nil {
		problems = append(problems, fmt.Errorf("the search for missed twins failed: %w", err))
	}
	for _, problem := range result.Problems {
		problems = append(problems, fmt.Errorf("the search for missed twins left out %w", problem))
	}
	if result.BadList != nil {
		problems = append(problems, result.BadList)
	}
	return result, append(problems, result.Skipped()...)
}

// warn ends a view with what else should have changed.
func (j *job) warn(w io.Writer, v *view.View, palette style.Palette) error {
	if err := j.writeTwins(w, palette); err != nil {
		return err
	}
	found, err := j.awaitBehind(w, v)
	if err != nil {
		return err
	}
	return found.WriteText(w, j.findingsLook(palette))
}

func (j *job) findingsLook(palette style.Palette) report.Look {
	return report.Look{Palette: palette, Width: j.screen.Width, TabWidth: j.settings.Diff.TabWidth, Root: j.root}
}

func (j *job) writeTwins(w io.Writer, palette style.Palette) error {
	if j.drifts == nil {
		return nil
	}
	if err := await(w, j.searched); err != nil {
		return err
	}
	if j.drifts().Len() == 0 && j.drifts().Unlisted() == "" {
		return nil
	}
	if _, err := io.WriteString(w, "\n"); err != nil {
		return err
	}
	return report.Write(w, j.drifts(), report.Text, j.findingsLook(palette))
}

// await keeps the reader from waiting for a slow search. A diff of less than a screen, which was held back in
// case the findings call for a pager, is shown; and quitting the pager ends the wait.
func await(w io.Writer, searched <-chan struct{}) error {
	pager, ok := w.(*console.Pager)
	if !ok {
		return nil
	}
	const unnoticed = 20 * time.Millisecond
	select {
	case <-searched:
		return nil
	case <-time.After(unnoticed):
	}
	if err := pager.Flush(); err != nil {
		return err
	}
	return pager.Await(func() error {
		<-searched
		return nil
	})
}

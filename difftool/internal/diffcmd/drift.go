package diffcmd

import (
	"errors"
	"fmt"
	"io"
	"os"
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
)

// showWithDrift ends a view with the twins that the change missed. Beside a patch or a page, which must stay what they
// are, it writes them to standard error.
func (j *job) showWithDrift(repo *git.Repo, args []string, pairs []change.Pair) error {
	j.root = repo.Root
	turn := make(chan struct{}) // The diff has the processors first.
	j.compared = sync.OnceFunc(func() { close(turn) })
	search := sync.OnceValues(func() (*report.Drifts, []error) { return j.findDrifts(turn, repo, args) })
	if j.browse {
		j.search = func() (*report.Drifts, []error) {
			j.compared()
			return search()
		}
		return j.show(pairs)
	}
	searched := make(chan struct{})
	go func() {
		_, _ = search() // It keeps them.
		close(searched)
	}()
	j.searched = searched
	var problems []error // A view of no changes does not wait for the search, and has none.
	j.drifts = func() (found *report.Drifts) {
		j.compared()
		found, problems = search()
		return found
	}
	status := j.show(pairs)
	if format := j.chosenFormat(); format == formatHTML || format == formatPatch && !j.stat {
		_ = j.warn(os.Stderr, style.Palette{})
	}
	if errors.Is(status, syscall.EPIPE) {
		return status
	}
	for _, problem := range problems { // Like the twins themselves, these leave the status to the diff.
		exit.Report(problem)
	}
	return status
}

func (j *job) findDrifts(turn <-chan struct{}, repo *git.Repo, args []string) (found *report.Drifts, problems []error) {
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
	return report.DriftsOf(result, j.hints), problems
}

func (j *job) warn(w io.Writer, palette style.Palette) error {
	if j.drifts == nil {
		return nil
	}
	if err := j.awaitSearch(w); err != nil {
		return err
	}
	if j.drifts().Len() == 0 && j.drifts().Unlisted() == "" {
		return nil
	}
	if _, err := io.WriteString(w, "\n"); err != nil {
		return err
	}
	look := report.Look{Palette: palette, Width: j.screen.Width, TabWidth: j.settings.Diff.TabWidth, Root: j.root}
	return report.Write(w, j.drifts(), report.Text, look)
}

// awaitSearch keeps the reader from waiting for a slow search. A diff of less than a screen, which was held back in
// case the findings call for a pager, is shown; and quitting the pager ends the wait.
func (j *job) awaitSearch(w io.Writer) error {
	pager, ok := w.(*console.Pager)
	if !ok {
		return nil
	}
	const unnoticed = 20 * time.Millisecond
	select {
	case <-j.searched:
		return nil
	case <-time.After(unnoticed):
	}
	if err := pager.Flush(); err != nil {
		return err
	}
	return pager.Await(func() error {
		<-j.searched
		return nil
	})
}

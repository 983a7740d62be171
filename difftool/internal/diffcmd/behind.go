package diffcmd

import (
	"context"
	"fmt"
	"io"

	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/tree"
	"github.com/kindred-diff/kindred/internal/view"
)

// A factSearch returns what the change of a view left behind, and what went wrong in looking.
type factSearch func(v *view.View) (*report.Behind, []error)

// findBehind runs after the search for twins, which leaves the summaries of the files in the cache.
func (g *gitJob) findBehind(v *view.View) (found *report.Behind, problems []error) {
	if g.args.Has("-R") { // The files after such a change are nowhere to be mended.
		return nil, nil
	}
	t := behind.TreeOf(g.repo, g.settings, tree.Later(func() (tree.Tree, error) {
		return tree.AfterDiff(g.repo, g.args.ForGit())
	}))
	t.Folder = g.folder()
	facts, err := behind.Find(context.Background(), v, t)
	if err != nil {
		problems = append(problems, fmt.Errorf("the search for what the change left behind failed: %w", err))
	}
	for _, problem := range facts.Problems {
		problems = append(problems, fmt.Errorf("the search for what the change left behind left out %w", problem))
	}
	return &report.Behind{Facts: facts, Languages: t.Languages}, problems
}

// awaitBehind lets the reader have what has been written while it searches. It returns nil if there is no search.
func (j *job) awaitBehind(w io.Writer, v *view.View) (*report.Behind, error) {
	if j.findFacts == nil {
		return nil, nil
	}
	var found *report.Behind
	var problems []error
	searched := make(chan struct{})
	go func() {
		defer close(searched)
		<-j.searched
		found, problems = j.findFacts(v)
	}()
	if err := await(w, searched); err != nil {
		return nil, err
	}
	<-searched
	j.factProblems = problems
	return found, nil
}

package main

import (
	"context"
	"runtime"
	"slices"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
	"github.com/kindred-diff/kindred/internal/twins"
)

// A clone runs drift on one commit after another, with the default settings. It reads a file again only if that differs
// from the last commit's.
type clone struct {
	repo  *git.Repo
	scope twins.Scope
	known map[string]*blob // By path.
}

type blob struct {
	id      string
	text    []byte
	summary *drift.Summary // Nil if the search leaves the file out.
}

func openClone(folder string) (*clone, error) {
	repo, err := git.Open(context.Background(), folder)
	return &clone{repo, twins.NewScope(config.Default(), "", ""), map[string]*blob{}}, err
}

func (c *clone) findings(commit string) ([]drift.Finding, error) {
	changes, err := c.changes(commit)
	if err != nil {
		return nil, err
	}
	tracker := drift.NewTracker(config.Default().Drift.Options())
	tracker.Begin(changes)
	err = c.visit(commit, tracker)
	return tracker.Findings(), err
}

func (c *clone) changes(commit string) ([]drift.Change, error) {
	pairs, err := change.ListGit(c.repo, []string{commit + "^", commit, "--"})
	pairs, _ = c.scope.Read(pairs) // An object that the clone lacks costs an example at most.
	return twins.Input(pairs), err
}

func (c *clone) visit(commit string, tracker *drift.Tracker) error {
	if tracker.Idle() {
		return nil
	}
	files, err := tree.Commit{Repo: c.repo, Revision: commit}.Files()
	files = slices.DeleteFunc(files, func(f tree.File) bool { return !tracker.Wants(f.Name) || !c.scope.TakesFile(&f) })
	var unread []tree.File
	for _, f := range files {
		if known := c.known[f.Name]; known == nil || known.id != f.ID {
			c.known[f.Name] = &blob{id: f.ID}
			unread = append(unread, f)
		}
	}
	tree.Read(unread, int64(c.scope.Limit), runtime.GOMAXPROCS(0), func(i int, data []byte, err error) {
		if text, covered := c.scope.Decode(data); covered && err == nil {
			b := c.known[unread[i].Name]
			b.text, b.summary = text, drift.Summarize(unread[i].Name, text, nil)
		}
	})
	for _, f := range files {
		if b := c.known[f.Name]; b.summary != nil {
			tracker.VisitSummary(b.summary, func() []byte { return b.text })
		}
	}
	return err
}

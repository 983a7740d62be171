package findcmd

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/difftool/internal/audit"
	"github.com/kindred-diff/kindred/difftool/internal/heap"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/behind"
	"github.com/kindred-diff/kindred/internal/dismissal"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/text"
)

const (
	defaultCommits = 2000
	// An audit reads every old version of a file, and drops it at once.
	auditHeapGrowth = 200
)

type auditCheck struct {
	twinFlags
	commits int
}

// Audit returns the command that finds the twins that past fixes may have missed.
func Audit() *cobra.Command {
	a := new(auditCheck)
	cmd := &cobra.Command{
		Use:   "audit [flags] [RANGE] [-- PATH...]",
		Short: "Find past fixes whose twins still have the old text",
		Long: `Find the past fixes whose twins still have the old text at HEAD, the likeliest bugs first.
A fix that was reverted or rewritten since is left out. All places are at HEAD, and so the patches apply there.
After them come the names whose last definition went, and that still stand.

RANGE is as in git log, and is HEAD unless given. A warning sets the exit status to 1.
With paths, it lists only what has its fix or its twin in those.`,
		Example: `  kindred audit
  kindred audit -n 10000 --format html > audit.html
  kindred audit v2.0..HEAD
  kindred audit --dismiss 5f0c2a9d41e7b386`,
		RunE: a.run,
	}
	cmd.Flags().IntVarP(&a.commits, "max-count", "n", defaultCommits,
		"look at the newest `COMMITS` of the range, not counting merges")
	a.register(cmd.Flags(), report.GitLab, report.GitHub, formatPatch)
	a.registerSearch(cmd)
	cmd.Flags().BoolVar(&a.browse, "browse", false, "read the findings in the full-screen viewer")
	return cmd
}

func (a *auditCheck) run(cmd *cobra.Command, args []string) error {
	if a.commits < 1 {
		return errors.New("-n takes a number of commits above 0")
	}
	if err := a.checkBrowse(); err != nil {
		return err
	}
	repo, settings, err := a.open(cmd.Flags())
	if err != nil {
		return err
	}
	args, pathspecs, err := cutPaths(cmd, repo, args, 1)
	if err != nil {
		return err
	}
	isChosen, err := filesAtHead(repo, pathspecs)
	if err != nil {
		return err
	}
	heap.GrowBy(auditHeapGrowth)
	progress := startProgress("listing commits")
	request := audit.Request{Range: "HEAD", Most: a.commits, Hints: a.listsHints(), Progress: progress.step}
	if len(args) > 0 {
		request.Range = args[0]
	}
	result, err := audit.Run(repo, request, settings)
	progress.stop()
	if err != nil {
		return err
	}
	result.DropGenerated(repo)
	if len(pathspecs) > 0 {
		keepAuditOf(&result, isChosen)
	}
	if err := a.pick(&result.Result); err != nil {
		return err
	}
	if len(a.ids) > 0 {
		result.Stale = nil
	}
	list := make([]report.Drift, len(result.Drifts))
	for i, f := range result.Drifts {
		id := dismissal.ID(f)
		list[i] = report.Drift{Finding: f, ID: id, Commit: result.CommitOf[id].ID, Subject: result.CommitOf[id].Subject}
	}
	options := report.DriftOptions{
		Read: result.File, Languages: result.Languages, Hints: a.listsHints(), Dismissed: len(result.Dismissed),
		Behind: &report.Behind{Languages: result.Languages, RemovedBy: result.RemovedBy},
	}
	options.Behind.Stale = result.Stale
	found := report.NewDrifts(list, options)
	found.Remarks = a.reach(&result)
	if a.stats && len(found.Remarks) == 0 {
		defer fmt.Fprintln(os.Stderr, "looked at:", commitsSeen(&result))
	}
	return a.conclude(result.Result, found, &settings, repo.Root)
}

func filesAtHead(repo *git.Repo, pathspecs []string) (map[string]bool, error) {
	isChosen := map[string]bool{}
	if len(pathspecs) == 0 {
		return isChosen, nil
	}
	paths, err := repo.Matching("HEAD", pathspecs)
	for _, path := range paths {
		isChosen[path] = true
	}
	if err == nil && len(paths) == 0 {
		err = noSuchPath(pathspecs[0])
	}
	return isChosen, err
}

func keepAuditOf(result *audit.Result, isChosen map[string]bool) {
	keep(&result.Result, func(f drift.Finding) bool { return isChosen[f.Changed.Path] || isChosen[f.Twin.Path] })
	result.Stale = slices.DeleteFunc(result.Stale, func(s behind.Stale) bool {
		isThere := func(p behind.Site) bool { return isChosen[p.Path] }
		return !isThere(s.Removed) && !slices.ContainsFunc(s.Left, isThere)
	})
}

// reach says how far back the audit saw, where that may be less far than the user thinks.
func (a *auditCheck) reach(result *audit.Result) []error {
	seen := commitsSeen(result)
	switch {
	case result.IsCutShort:
		return []error{fmt.Errorf("this is a shallow clone: saw only %s; git fetch --unshallow brings the rest", seen)}
	case len(result.Commits) == 0:
		return []error{errors.New("there is no commit to look at")}
	case len(result.Commits) == defaultCommits && a.commits == defaultCommits && !a.stats:
		return []error{fmt.Errorf("looked at the newest %s; -n takes more", seen)}
	}
	return nil
}

func commitsSeen(result *audit.Result) string {
	seen := text.Count(len(result.Commits), "commit", "commits")
	if n := len(result.Commits); n > 0 {
		seen += ", back to " + result.Commits[n-1].Short() + " of " + result.Commits[n-1].Date
	}
	return seen
}

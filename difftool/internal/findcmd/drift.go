package findcmd

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/twins"
)

type driftCheck struct {
	twinFlags
	staged, declared, hook bool
	message                string
}

// Drift returns the command that finds the twins that a change may have missed.
func Drift() *cobra.Command {
	d := new(driftCheck)
	cmd := &cobra.Command{
		Use:   "drift [flags] [BASE [TIP]] [-- PATH...]",
		Short: "Find the twins that a change may have missed",
		Long: `Find the places that looked like an edited one, still have the old text, and were not changed alike.
A warning is what a maintainer would act on, and sets the exit status to 1. The rest of what is plausible is a hint.

The change runs from BASE, or HEAD, to TIP, or the work tree. BASE..TIP, BASE...TIP and TIP^! work as in git diff.
With paths, only the edits in those count; their twins may be anywhere.

Twins that LINT.IfChange and LINT.ThenChange declare are no guess. --declared checks those alone, and is fit to block.`,
		Example: `  kindred drift
  kindred drift --staged
  kindred drift main...HEAD --format sarif
  kindred drift --declared main...HEAD
  kindred drift --format patch | git apply
  kindred drift --id 5f0c2a9d41e7b386 --format patch | git apply
  kindred drift main...HEAD --dismiss 5f0c2a9d41e7b386`,
		RunE: d.run,
	}
	set := cmd.Flags()
	d.register(set, report.GitLab, report.GitHub, formatPatch)
	set.BoolVar(&d.staged, "staged", false, "end the change at the index")
	set.BoolVar(&d.staged, "cached", false, "same as --staged")
	set.BoolVar(&d.declared, "declared", false, "check only the twins that LINT.IfChange declares")
	set.BoolVar(&d.hook, "hook", false, "judge the range that pre-commit was given, and else what is staged")
	set.StringVar(&d.message, "message-file", "", "take a NO_IFTTT= line from the commit message in `FILE` too")
	d.registerSearch(cmd)
	cmd.MarkFlagsMutuallyExclusive("declared", "threshold")
	cmd.MarkFlagsMutuallyExclusive("declared", "max-twins")
	return cmd
}

func (d *driftCheck) run(cmd *cobra.Command, args []string) error {
	repo, settings, err := d.open(cmd.Flags())
	if err != nil {
		return err
	}
	revisions, paths, err := cutPaths(cmd, repo, args, 2)
	if err != nil {
		return err
	}
	if d.hook {
		if revisions, err = d.followHook(repo, revisions); err != nil {
			return err
		}
	}
	trees, err := d.trees(repo, revisions)
	if err != nil {
		return err
	}
	d.usesCascade = !d.declared
	result, err := d.find(repo, trees, settings)
	if err == nil {
		err = d.spareMerged(&result, repo, d.mergedChanges(repo, revisions, trees), settings)
	}
	if err != nil {
		return err
	}
	if err := cmp.Or(keepEditsIn(&result, repo, trees, paths), d.waive(&result), d.pick(&result)); err != nil {
		return err
	}
	return d.conclude(result, report.DriftsOf(result, d.listsHints()), &settings, repo.Root)
}

func (d *driftCheck) find(repo *git.Repo, trees []string, settings config.Settings) (twins.Result, error) {
	if d.declared {
		return twins.FindDeclared(repo, append(trees, "--"), settings)
	}
	return twins.Find(repo, append(trees, "--"), settings)
}

// keepEditsIn narrows a result to the edits in some paths. The rest of the change may still have mended their twins.
func keepEditsIn(result *twins.Result, repo *git.Repo, trees, pathspecs []string) error {
	if len(pathspecs) == 0 {
		return nil
	}
	isChosen := map[string]bool{}
	changes, err := repo.Changes(slices.Concat(trees, []string{"--"}, pathspecs)...)
	if err != nil {
		return err
	}
	for _, c := range changes {
		isChosen[c.Old.Path], isChosen[c.New.Path] = true, true
	}
	for _, pathspec := range pathspecs { // A slip of the pen must not pass for a clean change.
		files, _ := repo.Matching(trees[len(trees)-1], []string{pathspec})
		if _, err := os.Lstat(pathspec); err != nil && len(files)+len(changes) == 0 {
			return noSuchPath(pathspec)
		}
	}
	keep(result, func(f drift.Finding) bool { return isChosen[f.Changed.Path] })
	result.Faults = slices.DeleteFunc(result.Faults, func(f drift.Fault) bool { return !isChosen[f.Path] })
	return nil
}

// trees returns the arguments of git diff for the change.
func (d *driftCheck) trees(repo *git.Repo, revisions []string) ([]string, error) {
	if len(revisions) == 0 {
		revisions = []string{"HEAD"}
	}
	if commit, isAlone := strings.CutSuffix(revisions[0], "^!"); isAlone && len(revisions) == 1 {
		revisions = []string{commit + "^", commit}
	}
	if base, tip, isRange := strings.Cut(revisions[0], ".."); isRange && len(revisions) == 1 {
		tip, fromFork := strings.CutPrefix(tip, ".")
		revisions = []string{cmp.Or(base, "HEAD"), cmp.Or(tip, "HEAD")}
		if fromFork {
			fork, err := repo.MergeBase(revisions[0], revisions[1])
			if err != nil {
				const noFork = "cannot find where %s and %s forked; a shallow clone may lack that commit"
				return nil, errors.Join(fmt.Errorf(noFork, revisions[0], revisions[1]), err)
			}
			revisions[0] = fork
		}
	}
	switch {
	case len(revisions) == 2 && d.staged:
		return nil, errors.New("--staged ends the change at the index, so it takes no TIP")
	case len(revisions) == 1 && repo.Root == "":
		return nil, errors.New("there is no work tree here: name two commits, as in kindred drift HEAD^ HEAD")
	}
	var args []string
	if d.staged {
		args = append(args, "--staged")
	}
	for _, revision := range revisions {
		tree, err := repo.CommitOrTree(revision)
		if err != nil {
			return nil, err
		}
		args = append(args, tree)
	}
	return args, nil
}

package findcmd

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/twins"
)

type driftCheck struct {
	twinFlags
	staged bool
}

// Drift returns the command that finds the twins that a change may have missed.
func Drift() *cobra.Command {
	d := &driftCheck{twinFlags: twinFlags{usesCascade: true}}
	cmd := &cobra.Command{
		Use:   "drift [flags] [BASE [TIP]]",
		Short: "Find the twins that a change may have missed",
		Long: `Find the places that looked like an edited one, still have the old text, and were not changed alike.
A warning is what a maintainer would act on, and sets the exit status to 1. The rest of what is plausible is a hint.

The change runs from BASE, or HEAD, to TIP, or the work tree. BASE..TIP and BASE...TIP work as in git diff.`,
		Example: `  kindred drift
  kindred drift --staged
  kindred drift main...HEAD --format sarif
  kindred drift --format patch | git apply
  kindred drift main...HEAD --dismiss 5f0c2a9d41e7b386`,
		Args: cobra.MaximumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error { return d.run(cmd.Flags(), args) },
	}
	set := cmd.Flags()
	d.register(set, report.GitLab, report.GitHub, formatPatch)
	set.BoolVar(&d.staged, "staged", false, "end the change at the index")
	set.BoolVar(&d.staged, "cached", false, "same as --staged")
	d.registerSearch(cmd)
	return cmd
}

func (d *driftCheck) run(set *pflag.FlagSet, args []string) error {
	repo, settings, err := d.open(set)
	if err != nil {
		return err
	}
	trees, err := d.trees(repo, args)
	if err != nil {
		return err
	}
	result, err := twins.Find(repo, append(trees, "--"), settings)
	if err != nil {
		return err
	}
	return d.conclude(result, report.DriftsOf(result, d.hints), &settings, repo.Root)
}

// trees returns the arguments of git diff for the change.
func (d *driftCheck) trees(repo *git.Repo, revisions []string) ([]string, error) {
	if len(revisions) == 0 {
		revisions = []string{"HEAD"}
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
		tree, err := repo.Tree(revision)
		if err != nil {
			return nil, err
		}
		args = append(args, tree)
	}
	return args, nil
}

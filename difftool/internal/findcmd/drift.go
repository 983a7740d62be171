package findcmd

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/difftool/internal/console"
	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/difftool/internal/render/layout"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/difftool/internal/twins"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/dismissal"
	"github.com/kindred-diff/kindred/internal/git"
)

const formatPatch = "patch"

type driftCheck struct {
	output
	drift                config.Drift
	staged, stats, hints bool
	dismiss              []string
}

// Drift returns the command that finds the twins that a change missed.
func Drift() *cobra.Command {
	d, defaults := new(driftCheck), config.Default().Drift
	cmd := &cobra.Command{
		Use:   "drift [flags] [BASE [TIP]]",
		Short: "Find the twins that a change missed",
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
	d.register(set, formatPatch)
	set.BoolVar(&d.staged, "staged", false, "end the change at the index")
	set.BoolVar(&d.staged, "cached", false, "same as --staged")
	set.Float64Var(&d.drift.Threshold, "threshold", defaults.Threshold, "the least similarity of a twin's surroundings, from 0.3 to 1")
	set.IntVar(&d.drift.MaxTwins, "max-twins", defaults.MaxTwins, "take an edit with over `N` twins for an idiom")
	set.StringArrayVarP(&d.drift.Exclude, "exclude", "x", nil, "leave out the paths that match `GLOB`")
	set.BoolVar(&d.hints, "hints", false, "also list the hints, which never change the exit status")
	set.StringArrayVar(&d.dismiss, "dismiss", nil, "record in "+dismissal.FileName+" that the finding with this `ID` needs no change")
	set.BoolVar(&d.stats, "stats", false, "tell what each filter and rule removed, on standard error")
	cmd.MarkFlagsMutuallyExclusive("dismiss", "format")
	cmd.MarkFlagsMutuallyExclusive("dismiss", "stats")
	return cmd
}

func (d *driftCheck) run(set *pflag.FlagSet, args []string) error {
	repo, err := git.Open(".")
	if err != nil {
		return err
	}
	settings, err := d.settings(config.Root(repo.Dir), func(settings *config.Settings) {
		ifSet(set, "threshold", &settings.Drift.Threshold, d.drift.Threshold)
		ifSet(set, "max-twins", &settings.Drift.MaxTwins, d.drift.MaxTwins)
		settings.Drift.Exclude = append(settings.Drift.Exclude, d.drift.Exclude...)
	})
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
	if len(d.dismiss) > 0 {
		return dismiss(repo.Root, d.dismiss, result)
	}
	found := report.DriftsOf(result, d.hints)
	if err := d.write(found, &settings, repo.Root); err != nil {
		return err
	}
	if d.stats {
		tellStages(similar.Stats(result.Stats))
		tellRules(result.Dismissals)
		fmt.Fprintf(os.Stderr, "dismissed in %s: %d\n", dismissal.FileName, len(result.Dismissed))
	}
	if result.BadList != nil {
		result.Problems = append(result.Problems, result.BadList)
	}
	return exit.Conclude(found.Warnings() > 0, result.Problems)
}

// write says on standard error what a format has no room for.
func (d *driftCheck) write(found *report.Drifts, settings *config.Settings, root string) (err error) {
	var remarks []error
	if d.format == formatPatch {
		var patch []byte
		patch, remarks = found.Patch()
		err = console.Open(d.console).Show(func(w io.Writer) error {
			_, err := w.Write(patch)
			return err
		})
	} else {
		err = d.show(found, settings, root)
	}
	if found.Unlisted() != "" && (d.format == formatPatch || d.format == report.SARIF) {
		remarks = append(remarks, errors.New(found.Unlisted()))
	}
	for _, remark := range remarks {
		exit.Report(remark)
	}
	return err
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
			fork, err := repo.Output("merge-base", "--end-of-options", revisions[0], revisions[1])
			if err != nil {
				return nil, errors.Join(errors.New("cannot find where "+revisions[0]+" and "+revisions[1]+" forked; a shallow clone may lack that commit"), err)
			}
			revisions[0] = strings.TrimSpace(string(fork))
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

func tellRules(dismissals []drift.Dismissal) {
	if len(dismissals) > 0 {
		fmt.Fprintln(os.Stderr, "dismissed by rule:")
	}
	for _, d := range dismissals {
		fmt.Fprintf(os.Stderr, "  %s: %s (%s)\n", d.Rule, layout.Count(d.Count, d.Of), d.Reason)
	}
}

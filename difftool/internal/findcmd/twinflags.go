package findcmd

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kindred-diff/kindred/difftool/internal/console"
	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/difftool/internal/report"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/dismissal"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/twins"
)

const formatPatch = "patch"

var errNotAtTop = errors.New(
	"apply this patch from the top of the work tree: here git apply passes over the files outside this folder")

// twinFlags are what drift and audit share.
type twinFlags struct {
	output
	drift        config.Drift
	stats, hints bool
	exitZero     bool
	dismiss, ids []string
	usesCascade  bool
	browse       bool
}

func (d *twinFlags) registerSearch(cmd *cobra.Command) {
	set, defaults := cmd.Flags(), config.Default().Drift
	set.Float64Var(&d.drift.Threshold, "threshold", defaults.Threshold,
		"the least similarity of a twin's surroundings, from 0.3 to 1")
	set.IntVar(&d.drift.MaxTwins, "max-twins", defaults.MaxTwins, "take an edit with over `N` twins for an idiom")
	set.StringArrayVarP(&d.drift.Exclude, "exclude", "x", nil, "leave out the paths that match `GLOB`")
	set.BoolVar(&d.hints, "hints", false, "also list the hints, which never change the exit status")
	set.BoolVar(&d.exitZero, "exit-zero", false, "exit with status 0 even if there are warnings; trouble is still 2")
	set.StringArrayVar(&d.dismiss, "dismiss", nil,
		"record in "+dismissal.FileName+" that the finding with this `ID` needs no change")
	set.StringArrayVar(&d.ids, "id", nil, "show only the finding with this `ID`, as for its patch")
	set.BoolVar(&d.stats, "stats", false, "tell what each filter and rule removed, on standard error")
	cmd.MarkFlagsMutuallyExclusive("dismiss", "format")
	cmd.MarkFlagsMutuallyExclusive("dismiss", "stats")
	cmd.MarkFlagsMutuallyExclusive("dismiss", "id")
}

// open returns the repository, and its settings as the flags change them.
func (d *twinFlags) open(set *pflag.FlagSet) (*git.Repo, config.Settings, error) {
	repo, err := git.Open(context.Background(), ".")
	if err != nil {
		return nil, config.Settings{}, err
	}
	settings, err := d.settings(config.Root(repo.Dir), func(settings *config.Settings) {
		ifSet(set, "threshold", &settings.Drift.Threshold, d.drift.Threshold)
		ifSet(set, "max-twins", &settings.Drift.MaxTwins, d.drift.MaxTwins)
		settings.Drift.Exclude = append(settings.Drift.Exclude, d.drift.Exclude...)
	})
	return repo, settings, err
}

// conclude shows what was found, or else dismisses some of it.
func (d *twinFlags) conclude(result twins.Result, found *report.Drifts, settings *config.Settings, root string) error {
	if len(d.dismiss) > 0 {
		return dismiss(root, d.dismiss, result)
	}
	remarks := slices.Concat(result.Skipped(), result.Remarks(), found.Remarks)
	found.Remarks = slices.Concat(result.Problems, remarks)
	if err := d.write(found, settings, root); err != nil {
		return err
	}
	for _, remark := range remarks {
		exit.Report(remark)
	}
	if d.stats {
		if d.usesCascade {
			tellStages(similar.Stats(result.Stats))
		}
		tellRules(result.Dismissals)
		fmt.Fprintf(os.Stderr, "dismissed in %s: %d\n", dismissal.FileName, len(result.Dismissed))
	}
	if result.BadList != nil {
		result.Problems = append(result.Problems, result.BadList)
	}
	return exit.Conclude(found.Warnings() > 0 && !d.exitZero, result.Problems)
}

// write says on standard error what a format has no room for.
func (d *twinFlags) write(found *report.Drifts, settings *config.Settings, root string) (err error) {
	var remarks []error
	switch {
	case d.format == formatPatch:
		var patch []byte
		patch, remarks = found.Patch()
		if len(patch) > 0 && isBelow(root) {
			remarks = append(remarks, errNotAtTop)
		}
		err = console.Open(d.console).Show(func(w io.Writer) error {
			_, err := w.Write(patch)
			return err
		})
	case d.browse && found.Len()+len(found.Behind().Counts()) > 0:
		err = d.showInViewer(found, settings, root)
	default:
		err = d.show(found, settings, root)
	}
	if found.Unlisted() != "" && (d.format == formatPatch || report.IsForHosts(d.format)) {
		remarks = append(remarks, errors.New(found.Unlisted()))
	}
	for _, remark := range remarks {
		exit.Report(remark)
	}
	return err
}

// isBelow reports whether the working directory is another than the top of the work tree, if there is one.
func isBelow(root string) bool {
	top, topErr := os.Stat(root)
	here, err := os.Stat(".")
	return topErr == nil && err == nil && !os.SameFile(top, here)
}

func tellRules(dismissals []drift.Dismissal) {
	if len(dismissals) > 0 {
		fmt.Fprintln(os.Stderr, "dismissed by rule:")
	}
	for _, d := range dismissals {
		fmt.Fprintf(os.Stderr, "  %s: %s (%s)\n", d.Rule, text.Plural(d.Count, d.Of), d.Reason)
	}
}

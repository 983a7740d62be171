package findcmd

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/dismissal"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/twins"
)

// cutPaths parts the operands into at most so many revisions, and the pathspecs after "--". Earlier releases took
// revisions there too, so those that stand alone and match no file still are.
func cutPaths(cmd *cobra.Command, repo *git.Repo, args []string, most int) (revisions, paths []string, err error) {
	dash := cmd.ArgsLenAtDash()
	isPath := func(arg string) bool {
		ids, _ := repo.Revisions(arg, "--")
		if len(ids) == 0 {
			return true
		}
		files, _ := repo.Matching("HEAD", []string{arg})
		return len(files) > 0
	}
	if dash < 0 || dash == 0 && !slices.ContainsFunc(args, isPath) {
		dash = len(args)
	}
	if err := cobra.MaximumNArgs(most)(cmd, args[:dash]); err != nil {
		return nil, nil, fmt.Errorf("%w; paths go after --", err)
	}
	return args[:dash], args[dash:], nil
}

func noSuchPath(pathspec string) error {
	return fmt.Errorf("no file matches the path %q", pathspec)
}

// keep narrows a result to the findings that pass a test.
func keep(result *twins.Result, passes func(drift.Finding) bool) {
	fails := func(f drift.Finding) bool { return !passes(f) }
	result.Drifts = slices.DeleteFunc(result.Drifts, fails)
	result.Dismissed = slices.DeleteFunc(result.Dismissed, fails)
}

// pick narrows a result to the findings that --id names, be they hints or dismissed.
func (d *twinFlags) pick(result *twins.Result) error {
	if len(d.ids) == 0 {
		return nil
	}
	result.Drifts, result.Dismissed, result.Faults = slices.Concat(result.Drifts, result.Dismissed), nil, nil
	keep(result, func(f drift.Finding) bool { return slices.Contains(d.ids, dismissal.ID(f)) })
	for _, id := range d.ids {
		if !slices.ContainsFunc(result.Drifts, func(f drift.Finding) bool { return dismissal.ID(f) == id }) {
			return fmt.Errorf("no finding has the id %q; give --id the arguments that listed it", id)
		}
	}
	return nil
}

func (d *twinFlags) listsHints() bool {
	return d.hints || len(d.ids) > 0
}

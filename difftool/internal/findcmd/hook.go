package findcmd

import (
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/exit"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/twins"
)

// followHook returns the range of pre-commit's --from-ref and --to-ref, which it sets before a push too. Without those,
// the change is what is staged.
func (d *driftCheck) followHook(repo *git.Repo, revisions []string) ([]string, error) {
	if len(revisions) > 0 {
		return nil, errors.New("--hook finds the change by itself, so it takes no BASE")
	}
	from, to := os.Getenv("PRE_COMMIT_FROM_REF"), os.Getenv("PRE_COMMIT_TO_REF")
	if d.staged = from == "" || to == ""; !d.staged {
		return []string{from + "..." + to}, nil
	}
	if changes, err := repo.Changes("--staged", "--"); err == nil && len(changes) == 0 {
		exit.Report(errors.New("nothing is staged; to check commits, give pre-commit --from-ref and --to-ref"))
	}
	return nil, nil
}

// spareMerged keeps, while a merge is being committed, only what none of its parents had.
func (d *driftCheck) spareMerged(result *twins.Result, repo *git.Repo, settings config.Settings) error {
	for _, head := range repo.MergeHeads() {
		if len(result.Drifts)+len(result.Dismissed)+len(result.Faults) == 0 {
			break
		}
		theirs, err := d.find(repo, []string{"--staged", head}, settings)
		if err != nil {
			return err
		}
		others := slices.Concat(theirs.Drifts, theirs.Dismissed)
		keep(result, func(f drift.Finding) bool {
			return slices.ContainsFunc(others, func(other drift.Finding) bool {
				return other.Twin.Path == f.Twin.Path && twins.ShareEdit(f, other)
			})
		})
		isInherited := func(f drift.Fault) bool { return !slices.Contains(theirs.Faults, f) }
		result.Faults = slices.DeleteFunc(result.Faults, isInherited)
	}
	return nil
}

// waive reads the message of a commit that is being made.
func (d *driftCheck) waive(result *twins.Result) error {
	if d.message == "" {
		return nil
	}
	data, err := fileio.Read(d.message, int64(config.MaxSize))
	message, _, _ := strings.Cut(string(data), "------------------------ >8") // Below that, git shows the diff.
	result.Waive(message)
	return fileio.Problem(d.message, err)
}

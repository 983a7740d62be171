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

// mergedChanges returns, as operands of git diff, the change as each other parent of a merge sees it. That is so while
// a merge is committed, and before the push of one that brought what others have pushed.
func (d *driftCheck) mergedChanges(repo *git.Repo, revisions, trees []string) (changes [][]string) {
	switch {
	case d.staged && len(revisions) == 0:
		for _, head := range append(repo.MergeHeads(), headsOfRunningMerge()...) {
			changes = append(changes, []string{"--staged", head})
		}
	case d.hook && os.Getenv("PRE_COMMIT_REMOTE_NAME") != "":
		for _, parent := range repo.PushedParents(trees[0], trees[1]) {
			changes = append(changes, []string{parent, trees[1]})
		}
	}
	return changes
}

// headsOfRunningMerge is for the hook pre-merge-commit, which runs before there is a MERGE_HEAD.
func headsOfRunningMerge() (heads []string) {
	for _, variable := range os.Environ() {
		name, _, _ := strings.Cut(variable, "=")
		if id, isHead := strings.CutPrefix(name, "GITHEAD_"); isHead && strings.Trim(id, "0123456789abcdef") == "" {
			heads = append(heads, id)
		}
	}
	return heads
}

// spareMerged keeps only the findings that each of those changes has too.
func (d *driftCheck) spareMerged(
	result *twins.Result, repo *git.Repo, changes [][]string, settings config.Settings,
) error {
	for _, change := range changes {
		if len(result.Drifts)+len(result.Dismissed)+len(result.Faults) == 0 {
			break
		}
		theirs, err := d.find(repo, change, settings)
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

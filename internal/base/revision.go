package base

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/review"
)

// Fork names the base that kindred review takes: where the branch left the default one.
const Fork = "..."

// Revision returns the single revision that a base stands for. As in git, "A...B" is the merge base of the two, "A..B"
// is A, "B^!" and "B^-" are B's parent, and a side that is left out is HEAD.
func Revision(repo *git.Repo, name string) (string, error) {
	if name == Fork {
		scope, err := review.Target{}.Resolve(repo)
		return scope.Base, err
	}
	from, to, isMergeBase := strings.Cut(name, "...")
	if !isMergeBase {
		from, to, _ = strings.Cut(name, "..")
	}
	for _, suffix := range [...]string{"^!", "^-"} {
		if commit, isAlone := strings.CutSuffix(name, suffix); isAlone {
			from, to = commit+"^", commit
		}
	}
	if err := checkTip(repo, to); err != nil || !isMergeBase {
		return cmp.Or(from, Head), err
	}
	fork, err := forkOf(repo, cmp.Or(from, Head), cmp.Or(to, Head))
	if err == nil && fork == "" {
		err = fmt.Errorf("%q has no merge base: its two sides have no commit in common here", name)
	}
	return fork, err
}

// checkTip refuses the end of a range that the work tree does not have, since a live change always ends there.
func checkTip(repo *git.Repo, tip string) error {
	if tip == "" || tip == Head {
		return nil
	}
	commit, err := repo.CommitID(tip)
	if err != nil {
		return err
	}
	head, err := repo.CommitID(Head)
	if err != nil || repo.ForkPoint(commit, []string{head}) == commit {
		return err
	}
	return fmt.Errorf("the change ends at the work tree, which does not have %q; check that out first", tip)
}

func forkOf(repo *git.Repo, one, other string) (fork string, err error) {
	var commits [2]string
	for i, side := range [...]string{one, other} {
		if commits[i], err = repo.CommitID(side); err != nil {
			return "", err
		}
	}
	return repo.ForkPoint(commits[0], commits[1:]), nil
}

// TreeOf returns the id of the tree that a base stands for.
func TreeOf(repo *git.Repo, name string) (string, error) {
	revision, err := Revision(repo, name)
	if err != nil {
		return "", err
	}
	return repo.Tree(revision)
}

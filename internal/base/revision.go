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
// is A, and a side that is left out is HEAD.
func Revision(repo *git.Repo, name string) (string, error) {
	if name == Fork {
		scope, err := review.Target{}.Resolve(repo)
		return scope.Base, err
	}
	from, to, isMergeBase := strings.Cut(name, "...")
	if !isMergeBase {
		from, _, _ = strings.Cut(name, "..")
		return cmp.Or(from, Head), nil
	}
	var commits [2]string
	for i, side := range [...]string{from, to} {
		var err error
		if commits[i], err = repo.CommitID(cmp.Or(side, Head)); err != nil {
			return "", err
		}
	}
	if fork := repo.ForkPoint(commits[0], commits[1:]); fork != "" {
		return fork, nil
	}
	return "", fmt.Errorf("%q has no merge base: its two sides have no commit in common here", name)
}

// TreeOf returns the id of the tree that a base stands for.
func TreeOf(repo *git.Repo, name string) (string, error) {
	revision, err := Revision(repo, name)
	if err != nil {
		return "", err
	}
	return repo.Tree(revision)
}

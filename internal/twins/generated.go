package twins

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/git"
)

// WithoutGenerated drops the guesses about files that have the attribute linguist-generated. Few files have a guess, so
// git is asked only after a search. nameOf gives a path from the root, or "" for a file of no concern to the repository.
func WithoutGenerated(repo *git.Repo, findings []drift.Finding, nameOf func(string) string) ([]drift.Finding, error) {
	var names []string
	for _, f := range findings {
		names = append(names, nameOf(f.Changed.Path), nameOf(f.Twin.Path))
	}
	isGenerated, err := repo.Generated(slices.DeleteFunc(names, func(name string) bool { return name == "" }))
	return slices.DeleteFunc(findings, func(f drift.Finding) bool {
		return !f.Declared && (isGenerated[nameOf(f.Changed.Path)] || isGenerated[nameOf(f.Twin.Path)])
	}), err
}

// DropGenerated is [WithoutGenerated] for a result.
func (r *Result) DropGenerated(repo *git.Repo) {
	nameOf := func(path string) string { return path }
	var err error
	if r.Drifts, err = WithoutGenerated(repo, r.Drifts, nameOf); err != nil {
		r.Problems = append(r.Problems, err)
	}
}

package base

import (
	"cmp"
	"path/filepath"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
)

// CheckOut makes the old side of each pair read as a checkout would write it, as the new one is on disk. The pairs
// are of a change that ends in the work tree, and their sides have paths.
func CheckOut(repo *git.Repo, pairs []*change.Pair) {
	var stored []*change.Pair
	var names []string
	for _, p := range pairs {
		if p.Old.IsFile() && p.Old.InRepository() {
			stored, names = append(stored, p), append(names, nameIn(repo, cmp.Or(p.New.Path, p.Old.Path)))
		}
	}
	filtered, _ := repo.Filtered(names) // If git fails at this, it fails at the blobs too.
	for i, isFiltered := range filtered {
		if old := stored[i].Old; isFiltered {
			shown := stored[i].Name()
			stored[i].Old = tree.Lazy(old.Name, func(limit int64) ([]byte, error) {
				data, err := throughFilters(repo, names[i], old.ID, limit)
				if err != nil {
					return nil, &Error{shown, err}
				}
				return data, nil
			})
		}
	}
}

// throughFilters takes a file that git calls clean for its own base: a filter need not give back what it was given.
func throughFilters(repo *git.Repo, name, id string, limit int64) ([]byte, error) {
	data, err := fileio.Read(filepath.Join(repo.Root, name), limit)
	if err == nil && repo.CleansTo(name, id) {
		return data, nil
	}
	return repo.Checkout(name, id, limit)
}

package findcmd

import (
	"context"
	"path/filepath"
	"sync"

	"github.com/kindred-diff/kindred/internal/fileio"
	"github.com/kindred-diff/kindred/internal/git"
)

// fromTop returns a function that rewrites a path as code hosts want it: from the top of the repository that a
// folder is in, and through no link. Without a repository paths stay as they are, and those outside it become absolute.
func fromTop(folder string) func(path string) string {
	open := sync.OnceValues(func() (*git.Repo, error) { return repositoryOf(folder) })
	return func(path string) string {
		repo, err := open()
		if err != nil || repo.Root == "" {
			return path
		}
		resolved, err := fileio.RealPath(path)
		if err != nil {
			return path
		}
		if below, ok := fileio.Below(repo.Root, resolved); ok {
			return below
		}
		return filepath.ToSlash(resolved)
	}
}

// repositoryOf prefers that of the working directory if it holds the folder, which may be in a submodule.
func repositoryOf(folder string) (*git.Repo, error) {
	here, err := git.Open(context.Background(), ".")
	if err != nil || here.Root == "" {
		return git.Open(context.Background(), folder)
	}
	resolved, _ := fileio.RealPath(folder)
	if _, ok := fileio.Below(here.Root, resolved); !ok {
		return git.Open(context.Background(), folder)
	}
	return here, nil
}

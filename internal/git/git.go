// Package git reads repositories through the user's own git, which alone honours their config and attributes.
package git

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// The reasons why there is no repository to open.
var (
	ErrNoGit        = errors.New("git is not installed, or not on PATH")
	ErrNoRepository = errors.New("not in a git repository")
)

// A Repo is a repository as seen from one folder.
type Repo struct {
	Dir       string // Where git runs, and so what pathspecs are relative to.
	Root      string // The top of the work tree; empty in a bare repository.
	GitDir    string // Holds this work tree's HEAD and index.
	CommonDir string // Holds the refs.

	env []string // Added to git's environment.
}

// Open finds the repository that dir is in.
func Open(dir string) (*Repo, error) {
	r := &Repo{Dir: dir}
	out, err := r.Output("rev-parse", "--is-inside-work-tree", "--absolute-git-dir", "--git-common-dir", "--show-cdup")
	if err != nil && strings.Contains(err.Error(), "not a git repository") {
		return nil, ErrNoRepository
	}
	if err != nil {
		return nil, err
	}
	// Git's relative answers start from the real folder, not from a link to it.
	if r.Dir, err = filepath.Abs(dir); err == nil {
		r.Dir, err = filepath.EvalSymlinks(r.Dir)
	}
	fields := strings.Split(string(out), "\n")
	if err != nil || len(fields) < 4 {
		return nil, errors.Join(err, fmt.Errorf("cannot locate the repository of %s", dir))
	}
	r.GitDir, r.CommonDir = r.absolute(fields[1]), r.absolute(fields[2])
	if fields[0] == "true" {
		r.Root = r.absolute(fields[3])
	}
	return r, nil
}

func (r *Repo) absolute(path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(r.Dir, path)
}

// AtRoot returns the repository as seen from the top of its work tree.
func (r *Repo) AtRoot() *Repo {
	top := *r
	if r.Root != "" {
		top.Dir = r.Root
	}
	return &top
}

// Command returns a git command that neither fetches nor refreshes the index, and speaks English.
func (r *Repo) Command(args ...string) *exec.Cmd {
	cmd := exec.Command("git", args...)
	cmd.Dir = r.Dir
	cmd.Env = append(os.Environ(), "GIT_NO_LAZY_FETCH=1", "GIT_ALLOW_PROTOCOL=none", "GIT_OPTIONAL_LOCKS=0", "LANGUAGE=en")
	cmd.Env = append(cmd.Env, r.env...)
	return cmd
}

// Output runs git and returns what it prints. An error holds git's own message.
func (r *Repo) Output(args ...string) ([]byte, error) {
	out, err := r.Command(args...).Output()
	return out, explain(err)
}

func explain(err error) error {
	var exited *exec.ExitError
	switch {
	case errors.Is(err, exec.ErrNotFound):
		return ErrNoGit
	case errors.As(err, &exited) && len(bytes.TrimSpace(exited.Stderr)) > 0:
		lines := strings.Split(strings.TrimSpace(string(exited.Stderr)), "\n")
		for _, line := range lines {
			if message, ok := strings.CutPrefix(line, "fatal: "); ok {
				return fmt.Errorf("git: %s", message)
			}
		}
		return fmt.Errorf("git: %s", lines[0])
	}
	return err
}

// Tree returns the id of the tree that a revision names. Before the first commit, HEAD names the empty tree.
func (r *Repo) Tree(revision string) (string, error) {
	out, err := r.Output("rev-parse", "--verify", "--quiet", "--end-of-options", revision+"^{tree}")
	if err != nil && revision == "HEAD" {
		if !r.isUnborn() {
			return "", fmt.Errorf("HEAD cannot be read: its branch is broken, or %w", ErrMissing)
		}
		out, err = r.Output("hash-object", "-t", "tree", "--stdin")
	}
	if err != nil {
		if r.IsShallow() {
			return "", fmt.Errorf("%q names no commit here: this is a shallow clone, which git fetch --deepen can extend", revision)
		}
		return "", fmt.Errorf("%q names no commit in this repository", revision)
	}
	return string(bytes.TrimSpace(out)), nil
}

// isUnborn reports whether HEAD is on a branch that has no commit yet.
func (r *Repo) isUnborn() bool {
	_, noCommit := r.Output("rev-parse", "--verify", "--quiet", "HEAD")
	_, noBranch := r.Output("symbolic-ref", "--quiet", "HEAD")
	return noCommit != nil && noBranch == nil
}

// records splits the output of -z.
func records(out []byte) []string {
	if len(out) == 0 {
		return nil
	}
	return strings.Split(strings.TrimSuffix(string(out), "\x00"), "\x00")
}

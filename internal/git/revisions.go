package git

import (
	"cmp"
	"fmt"
	"strings"
)

// ShallowAdvice says why a commit may be missing from a clone that IsShallow.
const ShallowAdvice = "this is a shallow clone, which git fetch --deepen can extend"

// IsShallow reports whether the clone's history was cut off.
func (r *Repo) IsShallow() bool {
	answer, _ := r.line("rev-parse", "--is-shallow-repository")
	return answer == "true"
}

// id returns the id of the object that a name stands for, or "".
func (r *Repo) id(name string) string {
	id, _ := r.line("rev-parse", "--verify", "--quiet", "--end-of-options", name)
	return id
}

// Tree returns the id of the tree that a revision names. Before the first commit, HEAD names the empty tree.
func (r *Repo) Tree(revision string) (string, error) {
	if id := r.id(revision + "^{tree}"); id != "" {
		return id, nil
	}
	if err := cmp.Or(r.ctx.Err(), r.checkVersion()); err != nil {
		return "", err
	}
	child := strings.TrimRight(strings.TrimSuffix(revision, "~1"), "^~")
	switch {
	case revision == "HEAD" && r.isUnborn():
		return r.emptyTree()
	case revision == "HEAD":
		return "", fmt.Errorf("HEAD cannot be read: its branch is broken, or %w", r.Missing())
	case r.IsShallow():
		return "", fmt.Errorf("%q names no commit here: %s", revision, ShallowAdvice)
	case r.id(child+"^{commit}") != "" && r.id(child+"^") == "":
		return "", fmt.Errorf("%q names no commit in this repository: %s has no parent", revision, child)
	}
	return "", fmt.Errorf("%q names no commit in this repository", revision)
}

// isUnborn reports whether HEAD is on a branch that has no commit yet.
func (r *Repo) isUnborn() bool {
	_, err := r.output("symbolic-ref", "--quiet", "HEAD")
	return err == nil && r.id("HEAD") == ""
}

func (r *Repo) emptyTree() (string, error) {
	return r.line("hash-object", "-t", "tree", "--stdin")
}

// TreeBeforeRoot returns what a commit with no parent is compared with: the empty tree. It fails if the commit has a
// parent that a shallow clone hides.
func (r *Repo) TreeBeforeRoot(commit string) (string, error) {
	out, err := r.output("cat-file", "commit", commit)
	if header, _, _ := strings.Cut(string(out), "\n\n"); err != nil || strings.Contains(header, "\nparent ") {
		return "", cmp.Or(err, fmt.Errorf("the parent of %.12s is missing: %s", commit, ShallowAdvice))
	}
	return r.emptyTree()
}

// Revisions returns the ids that the arguments of a git command stand for, an excluded one after a "^".
func (r *Repo) Revisions(args ...string) ([]string, error) {
	out, err := r.output(append([]string{"rev-parse", "--revs-only", "--no-flags"}, args...)...)
	return strings.Fields(string(out)), err
}

// MergeBase returns the commit at which two revisions forked.
func (r *Repo) MergeBase(a, b string) (string, error) {
	return r.line("merge-base", "--end-of-options", a, b)
}

// SubmoduleHead returns the commit that is checked out in a folder, or "".
func (r *Repo) SubmoduleHead(dir string) string {
	return At(r.ctx, dir).id("HEAD")
}

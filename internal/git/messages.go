package git

import (
	"os"
	"path/filepath"
	"strings"
)

// MessagesWith returns the messages that hold some text, of the commits that lead from a base to a tip.
func (r *Repo) MessagesWith(text, base, tip string) ([]string, error) {
	out, err := r.output("log", "-z", "--no-show-signature", "--no-notes", "--encoding=UTF-8", "--format=%B",
		"--fixed-strings", "--grep="+text, "--end-of-options", tip, "^"+base, "--")
	return records(out), err
}

// MergeHeads returns the commits that are being merged into HEAD.
func (r *Repo) MergeHeads() []string {
	heads, _ := os.ReadFile(filepath.Join(r.GitDir, "MERGE_HEAD")) // As a revision, it names only the first.
	return strings.Fields(string(heads))
}

// PushedParents returns those, other than base, of the commits from base to tip that no remote has yet.
func (r *Repo) PushedParents(base, tip string) (parents []string) {
	out, _ := r.output("rev-list", "--boundary", tip, "--not", base, "--remotes", "--")
	for line := range strings.FieldsSeq(string(out)) {
		if id, isBoundary := strings.CutPrefix(line, "-"); isBoundary && id != base {
			parents = append(parents, id)
		}
	}
	return parents
}

// CommitOrTree is Tree, but returns a commit's own id.
func (r *Repo) CommitOrTree(revision string) (string, error) {
	if id := r.id(revision + "^{commit}"); id != "" {
		return id, nil
	}
	return r.Tree(revision)
}

// Matching returns the paths, from the top, of the files of a revision that some pathspecs match.
func (r *Repo) Matching(revision string, pathspecs []string) (paths []string, err error) {
	empty, err := r.emptyTree()
	if err != nil {
		return nil, err
	}
	changes, err := r.rawDiff(append([]string{"--no-renames", empty, revision, "--"}, pathspecs...))
	for _, c := range changes {
		paths = append(paths, c.New.Path)
	}
	return paths, err
}

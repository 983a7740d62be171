package git

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// BranchPrefix begins the full name of a local branch.
const BranchPrefix = "refs/heads/"

// FullName returns the ref that a revision names, or "" if it is no ref's name. While a branch is being rebased, HEAD
// names that branch.
func (r *Repo) FullName(revision string) string {
	if revision != "HEAD" {
		name, _ := r.line("rev-parse", "--verify", "--quiet", "--symbolic-full-name", "--end-of-options", revision)
		return strings.TrimPrefix(name, "HEAD")
	}
	if name, _ := r.line("symbolic-ref", "--quiet", "HEAD"); name != "" {
		return name
	}
	for _, folder := range [...]string{"rebase-merge", "rebase-apply"} {
		name, _ := os.ReadFile(filepath.Join(r.GitDir, folder, "head-name"))
		if strings.HasPrefix(string(name), BranchPrefix) {
			return strings.TrimSpace(string(name))
		}
	}
	return ""
}

// CommitID returns the commit that a revision names, or an error that says why there is none.
func (r *Repo) CommitID(revision string) (string, error) {
	if id := r.id(revision + "^{commit}"); id != "" {
		return id, nil
	}
	_, err := r.Tree(revision + "^{commit}")
	return "", &revisionError{revision, err}
}

type revisionError struct {
	revision string
	cause    error
}

func (e *revisionError) Error() string {
	return strings.Replace(e.cause.Error(), e.revision+"^{commit}", e.revision, 1)
}

// ForkPoint returns the newest commit that a tip shares with any of some others, or "".
func (r *Repo) ForkPoint(tip string, others []string) string {
	id, _ := r.line(slices.Concat([]string{"merge-base", "--end-of-options", tip}, others)...)
	return id
}

// FormerNames returns the full names that a branch had before it was renamed, the newest first.
func (r *Repo) FormerNames(branch string) (names []string) {
	out, _ := r.output("log", "--walk-reflogs", "--no-show-signature", "--format=%gs", "--end-of-options", branch, "--")
	for line := range strings.Lines(string(out)) {
		if rest, isRename := strings.CutPrefix(line, "Branch: renamed "); isRename {
			names = append(names, strings.Fields(rest)[0])
		}
	}
	return names
}

// A Step is a commit, with its first parent and its whole message.
type Step struct {
	ID, Parent      string // A root has no parent.
	Author, Message string
}

// Steps lists the commits that lead from a base to a tip, the oldest first, without merges.
func (r *Repo) Steps(base, tip string) (steps []Step, err error) {
	out, err := r.output("log", "-z", "--reverse", "--topo-order", "--no-merges", "--no-show-signature", "--encoding=UTF-8",
		"--format=%H%n%P%n%an%n%B", "--end-of-options", tip, "^"+base, "--")
	for _, record := range records(out) {
		fields := append(strings.SplitN(record, "\n", 4), "", "", "")
		steps = append(steps, Step{fields[0], fields[1], fields[2], strings.TrimSpace(fields[3])})
	}
	return steps, err
}

// UntrackedIn lists, by their paths from the root, the files that match some pathspecs and are neither tracked nor
// ignored. Without any, it lists all. A repository within the work tree ends in a slash.
func (r *Repo) UntrackedIn(pathspecs []string) ([]string, error) {
	if len(pathspecs) == 0 {
		r = r.AtRoot()
	}
	args := []string{"ls-files", "-z", "--others", "--exclude-standard", "--full-name", "--"}
	out, err := r.output(append(args, pathspecs...)...)
	return records(out), err
}

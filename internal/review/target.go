package review

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/git"
)

// A Target says what is to be reviewed.
type Target struct {
	Base  string // What the branch forked from. If empty, the default branch.
	Tip   string // If empty, the work tree, with its untracked files.
	Since string // If set, the stored marks are passed over, and all that the branch had there counts as read.
}

// ParseTarget reads "BASE", "BASE..." or "BASE...TIP". As in git, a side that is left out is HEAD. Two dots mean the
// same as three: a review always begins where the branch forked.
func ParseTarget(operand string) Target {
	for _, dots := range [...]string{"...", ".."} {
		if base, tip, isRange := strings.Cut(operand, dots); isRange {
			return Target{Base: cmp.Or(base, "HEAD"), Tip: cmp.Or(tip, "HEAD")}
		}
	}
	return Target{Base: operand}
}

// A Scope is a target as it stands now.
type Scope struct {
	Branch string // Whose marks and notes count: a branch, or else a commit.
	Base   string // The commit, or before the first one the empty tree.
	Tip    string // The commit; empty for the work tree.
	// Sentence says which base was taken, and why.
	Sentence string

	upstreams     []string // What the branch forked from.
	isUncommitted bool     // The base is HEAD, and so moves with each commit.
}

// Arguments returns what git diff needs to cover the scope.
func (s *Scope) Arguments() []string {
	if s.Tip == "" {
		return []string{s.Base, "--"}
	}
	return []string{s.Base, s.Tip, "--"}
}

const shortID = 10

// Resolve finds the base and the tip of a target.
func (t Target) Resolve(repo *git.Repo) (s Scope, err error) {
	tip := cmp.Or(t.Tip, "HEAD")
	if t.Tip == "" && repo.Root == "" {
		return s, errors.New("there is no work tree to review here; name a range, as in: kindred review main...topic")
	}
	fullName := repo.FullName(tip)
	head, err := repo.CommitID(tip)
	s.Branch = cmp.Or(shortName(fullName), t.detachedName(repo, head))
	if t.Tip != "" {
		s.Tip = head
	}
	if err != nil && t == (Target{}) {
		s.Base, err = repo.Tree("HEAD")
		s.Sentence, s.isUncommitted = "There is no commit yet, so all files are new.", true
	}
	if err != nil || s.Base != "" {
		return s, err
	}
	upstream := t.Base
	if upstream == "" {
		if upstream, s.upstreams, err = defaultBranch(repo); err != nil {
			return s, err
		}
		if upstream == "" || fullName == git.BranchPrefix+upstream {
			return t.uncommitted(repo, s, head, upstream)
		}
	} else {
		id, err := repo.CommitID(upstream)
		if s.upstreams = []string{id}; err != nil {
			return s, err
		}
	}
	if s.Base = repo.ForkPoint(head, s.upstreams); s.Base == "" {
		return s, noForkError(repo, s.Branch, upstream)
	}
	if t.Tip == "" {
		s.takeMerged(repo)
	}
	s.Sentence = fmt.Sprintf("%s since it left %s at %.*s.", s.Branch, upstream, shortID, s.Base)
	s.isUncommitted = t.Base == "HEAD" && t.Tip == ""
	return s, nil
}

// takeMerged moves the base to where it will be once a merge in progress is committed. The work tree is there already.
func (s *Scope) takeMerged(repo *git.Repo) {
	for _, head := range repo.MergeHeads() {
		if later := repo.ForkPoint(head, s.upstreams); later != "" && repo.ForkPoint(later, []string{s.Base}) == s.Base {
			s.Base = later
		}
	}
}

// detachedName names the review of what is no branch. The detached HEAD of each work tree keeps one as it moves.
func (t Target) detachedName(repo *git.Repo, commit string) string {
	switch {
	case t.Tip != "" && t.Tip != "HEAD":
		return commit
	case repo.GitDir != repo.CommonDir:
		return "worktrees/" + filepath.Base(repo.GitDir) + "/HEAD" // As git calls it.
	}
	return "HEAD"
}

func (t Target) uncommitted(repo *git.Repo, s Scope, head, upstream string) (Scope, error) {
	s.Base, s.upstreams, s.isUncommitted = head, []string{head}, true
	s.Sentence = fmt.Sprintf("What is not committed on %s, against %.*s.", s.Branch, shortID, head)
	if upstream == "" {
		s.Sentence += " There is no main or master; name a base to review more."
	}
	if t.Since == "" {
		return s, nil
	}
	since, err := repo.CommitID(t.Since)
	if s.Base, s.isUncommitted = repo.ForkPoint(head, []string{since}), false; err == nil && s.Base == "" {
		err = noForkError(repo, s.Branch, t.Since)
	}
	s.Sentence = fmt.Sprintf("%s since %.*s.", s.Branch, shortID, s.Base)
	return s, err
}

func noForkError(repo *git.Repo, branch, upstream string) error {
	if repo.IsShallow() {
		return fmt.Errorf("%s and %s have no commit in common here: %s", branch, upstream, git.ShallowAdvice)
	}
	return fmt.Errorf("%s and %s have no commit in common; name another base", branch, upstream)
}

func shortName(ref string) string {
	for _, prefix := range [...]string{git.BranchPrefix, "refs/remotes/", "refs/tags/"} {
		if short, ok := strings.CutPrefix(ref, prefix); ok {
			return short
		}
	}
	return ref
}

// defaultBranch returns its name, and its commits here and at the remotes. Any of those may be the newest.
func defaultBranch(repo *git.Repo) (branch string, commits []string, err error) {
	const origin, upstream = "refs/remotes/origin/", "refs/remotes/upstream/"
	places := [...]string{git.BranchPrefix, upstream, origin}
	names := []string{"main", "master", "trunk", "develop"}
	list := func(names ...string) []git.Ref {
		var full []string
		for _, place := range places {
			for _, name := range names {
				full = append(full, place+name)
			}
		}
		var refs []git.Ref
		refs, err = repo.Refs(full...)
		return slices.DeleteFunc(refs, func(ref git.Ref) bool { return !slices.Contains(full, ref.Name) })
	}
	refs := list(append(names, "HEAD")...)
	for _, ref := range refs {
		if name, ok := strings.CutPrefix(ref.Target, strings.TrimSuffix(ref.Name, "HEAD")); ok {
			if !slices.Contains(names, name) {
				refs = list(name)
			}
			names = []string{name}
			break
		}
	}
	for _, name := range names {
		for _, ref := range refs {
			if slices.ContainsFunc(places[:], func(place string) bool { return ref.Name == place+name }) {
				commits = append(commits, ref.ID)
			}
		}
		if len(commits) > 0 {
			return name, commits, nil
		}
	}
	return configuredBranch(repo, err)
}

func configuredBranch(repo *git.Repo, err error) (branch string, commits []string, _ error) {
	settings, _ := repo.Config(`^init\.defaultbranch$`)
	branch = settings["init.defaultbranch"]
	if id, missing := repo.CommitID(git.BranchPrefix + branch); branch != "" && missing == nil {
		return branch, []string{id}, nil
	}
	return "", nil, err
}

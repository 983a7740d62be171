package review

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/git"
)

// formerReviews returns the names that a branch had and under which a review is stored, the newest first. Until the
// branch has a review of its own, the first stands for that.
func formerReviews(repo *git.Repo, branch string) (names []string) {
	for _, former := range repo.FormerNames(git.BranchPrefix + branch) {
		ref, _ := findRef(repo, shortName(former))
		if ref.Name != "" && !slices.Contains(names, shortName(former)) {
			names = append(names, shortName(former))
		}
	}
	return names
}

func isGone(repo *git.Repo, branch string) bool {
	_, missing := repo.CommitID(branch)
	return missing != nil
}

// A Summary tells of one stored review.
type Summary struct {
	Branch  string `json:"branch"`
	Files   int    `json:"files"` // With marks.
	Notes   int    `json:"notes"` // That are not resolved.
	IsGone  bool   `json:"gone"`  // No branch or commit has its name any more.
	Problem string `json:"problem,omitempty"`
}

// List returns all stored reviews, damaged ones too.
func List(repo *git.Repo) ([]Summary, error) {
	refs, err := repo.Refs(refPrefix)
	summaries := []Summary{}
	for _, ref := range refs {
		s, err := readState(repo, ref)
		if err != nil {
			branch, _ := url.PathUnescape(strings.TrimPrefix(ref.Name, refPrefix))
			summaries = append(summaries, Summary{Branch: branch, Problem: err.Error()})
			continue
		}
		open := slices.DeleteFunc(s.Notes, func(n storedNote) bool { return n.Resolved })
		branch := string(s.Branch)
		summaries = append(summaries, Summary{branch, len(s.Marks), len(open), isGone(repo, branch), ""})
	}
	return summaries, cmp.Or(err, followRenames(repo, summaries))
}

// followRenames gives a review whose branch seems gone the name that this has now, so that nobody clears it away.
func followRenames(repo *git.Repo, summaries []Summary) error {
	if !slices.ContainsFunc(summaries, func(s Summary) bool { return s.IsGone }) {
		return nil
	}
	indexOf := func(branch string) int {
		return slices.IndexFunc(summaries, func(s Summary) bool { return s.Branch == branch })
	}
	branches, err := repo.Refs(git.BranchPrefix)
	for _, ref := range branches {
		branch := shortName(ref.Name)
		if formers := formerReviews(repo, branch); len(formers) > 0 && indexOf(branch) < 0 {
			if i := indexOf(formers[0]); i >= 0 && summaries[i].IsGone {
				summaries[i].Branch, summaries[i].IsGone = branch, false
			}
		}
	}
	return err
}

// Forget deletes the review of a branch, also under the names that it had and that nothing has now. It returns a
// command that would bring it back until git collects it.
func Forget(repo *git.Repo, branch string) (undo string, err error) {
	isTaken := func(former string) bool { return former == branch || !isGone(repo, former) }
	names := slices.DeleteFunc(formerReviews(repo, branch), isTaken)
	if ref, err := findRef(repo, branch); err != nil || ref.Name != "" {
		names = append(names, branch)
	}
	if len(names) == 0 {
		return "", fmt.Errorf("no review of %q is stored; kindred review --list names those that are", branch)
	}
	var commands []string
	for _, name := range names {
		ref, err := findRef(repo, name)
		if err != nil { // It names an object that is missing.
			ref = git.Ref{Name: refOf(name)}
		}
		if err := repo.DeleteRef(ref); err != nil {
			return "", err
		}
		if SetLastPlace(repo, name, "", 0); ref.ID != "" {
			commands = append(commands, "git update-ref "+ref.Name+" "+ref.ID)
		}
	}
	return strings.Join(commands, " && "), nil
}

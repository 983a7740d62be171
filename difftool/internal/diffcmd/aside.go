package diffcmd

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/tree"
)

// mostAside is how many files are read only to see what moved between them and those that were asked for.
const mostAside = 2000

// explainsMoves reports whether the output tells of moves. A patch does not.
func (j *job) explainsMoves() bool {
	return !j.brief && (j.browse || j.stat || j.chosenFormat() != formatPatch)
}

// othersOf returns the files of the change that paths or --include leave out, to be set aside.
func (g *gitJob) othersOf(shown []change.Pair) []change.Pair {
	_, revisions := g.revisions()
	hasPaths := len(g.args.Paths) > 1 || revisions < len(g.args.Operands)
	choosesFiles := func(option string) bool {
		return !slices.Contains([]string{"--staged", "--cached", "--merge-base", "-R"}, option)
	}
	if !hasPaths && len(g.include) == 0 || slices.ContainsFunc(g.args.Options, choosesFiles) {
		return nil
	}
	isShown, count := map[string]bool{}, 0
	for i := range shown {
		isShown[shown[i].Old.Name], isShown[shown[i].New.Name] = true, true
	}
	options := g.options
	options.Include, options.NoRenames = nil, true
	options.Only = func(name string) bool {
		count++
		return !isShown[name] && count <= mostAside
	}
	everything := slices.Concat(g.args.Options, g.args.Operands[:revisions], []string{"--"})
	// If they cannot be had, what moved from them is shown as new, which claims nothing.
	others, _ := change.FromGit(g.repo, everything, options)
	return setAside(others)
}

func setAside(pairs []change.Pair) []change.Pair {
	pairs = slices.DeleteFunc(pairs, func(p change.Pair) bool { return p.Err != nil || p.Status == change.Unmerged })
	for i := range pairs {
		pairs[i].IsAside = true
	}
	return pairs
}

// endsInWorkTree reports whether the newer side of the diff is the work tree.
func (g *gitJob) endsInWorkTree() bool {
	after, err := tree.AfterDiff(g.repo, g.args.ForGit())
	_, isWork := after.(tree.Work)
	return err == nil && isWork && g.repo.Root != ""
}

// untrackedLine mentions the untracked files that a diff with the work tree leaves out, or is "".
func (g *gitJob) untrackedLine() string {
	if g.options.Untracked || len(g.args.Options) > 0 || !g.endsInWorkTree() {
		return ""
	}
	_, revisions := g.revisions()
	names, _ := g.repo.UntrackedIn(slices.Concat(g.args.Operands[revisions:], change.Pathspecs(g.args.Paths)))
	names = slices.DeleteFunc(names, func(name string) bool { return !g.options.Selects(name) })
	if len(names) == 0 {
		return ""
	}
	const mostNames = 3
	listed := strings.Join(names[:min(len(names), mostNames)], ", ")
	if len(names) > mostNames {
		listed += ", …"
	}
	return fmt.Sprintf("%s (%s), which --untracked shows", text.Plural(len(names), "untracked file"), listed)
}

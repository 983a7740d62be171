package diffcmd

import (
	"fmt"
	"slices"
	"strings"
)

// revisions returns what the operands stand for as git rev-parse lists it, and how many of them are not paths.
func (g *gitJob) revisions() (revisions []string, operands int) {
	for _, operand := range g.args.Operands {
		ids, err := g.repo.Revisions(operand)
		if err != nil || len(ids) == 0 {
			break
		}
		revisions = append(revisions, ids...)
		operands++
	}
	return revisions, operands
}

// nameParents rewrites the operands that stand for a commit's parents, unless there is just one. Git would drop
// those of a commit that has none, and so compare with the work tree.
func (g *gitJob) nameParents() error {
	if len(g.args.Operands) < leastCombined && !slices.ContainsFunc(g.args.Operands, namesParents) {
		return nil
	}
	revisions, operands := g.revisions()
	if operands < len(g.args.Operands) {
		if child, ok := strings.CutSuffix(g.args.Operands[operands], "^@"); ok {
			_, err := g.repo.Tree(child + "^")
			return err
		}
	}
	if len(revisions) == 1 && strings.HasSuffix(g.args.Operands[0], "^!") {
		before, err := g.repo.TreeBeforeRoot(revisions[0])
		g.args.Operands = slices.Concat([]string{before}, revisions, g.args.Operands[operands:])
		return err
	}
	g.preface = g.againstFirstParent(revisions, operands)
	return nil
}

const leastCombined = 3 // A merge and two parents.

func namesParents(operand string) bool {
	return strings.HasSuffix(operand, "^!") || strings.HasSuffix(operand, "^@")
}

// againstFirstParent turns the operands of a combined diff, such as MERGE^!, into the first parent and the merge,
// and returns a sentence that says so. A combined diff lists only the files that differ from every parent.
func (g *gitJob) againstFirstParent(revisions []string, operands int) string {
	isRange := func(operand string) bool { return strings.Contains(operand, "..") }
	if len(revisions) < leastCombined || slices.ContainsFunc(g.args.Operands[:operands], isRange) {
		return ""
	}
	merge := revisions[0]
	first, second := strings.TrimPrefix(revisions[1], "^"), strings.TrimPrefix(revisions[2], "^")
	g.args.Operands = slices.Concat([]string{first, merge}, g.args.Operands[operands:])
	const shortID = 10
	return fmt.Sprintf("Merge %.*s against its first parent, %.*s. For the second: kindred git %.*s %.*s",
		shortID, merge, shortID, first, shortID, second, shortID, merge)
}

package diffcmd

import (
	"fmt"
	"slices"
	"strings"
)

// revisions returns what the operands stand for as git rev-parse lists it, and how many of them are not paths.
func (g *gitJob) revisions() (revisions []string, operands int) {
	for _, operand := range g.args.operands {
		out, err := g.repo.Output("rev-parse", "--revs-only", operand)
		if err != nil || len(out) == 0 {
			break
		}
		revisions = append(revisions, strings.Fields(string(out))...)
		operands++
	}
	return revisions, operands
}

// againstFirstParent turns the operands of a combined diff, such as MERGE^!, into the first parent and the merge,
// and returns a sentence that says so. A combined diff lists only the files that differ from every parent.
func (g *gitJob) againstFirstParent() string {
	const leastCombined = 3 // A merge and two parents.
	namesParents := func(operand string) bool { return strings.HasSuffix(operand, "^!") || strings.HasSuffix(operand, "^@") }
	isRange := func(operand string) bool { return strings.Contains(operand, "..") }
	if len(g.args.operands) < leastCombined && !slices.ContainsFunc(g.args.operands, namesParents) {
		return ""
	}
	revisions, operands := g.revisions()
	if len(revisions) < leastCombined || slices.ContainsFunc(g.args.operands[:operands], isRange) {
		return ""
	}
	merge := revisions[0]
	first, second := strings.TrimPrefix(revisions[1], "^"), strings.TrimPrefix(revisions[2], "^")
	g.args.operands = slices.Concat([]string{first, merge}, g.args.operands[operands:])
	const shortID = 10
	return fmt.Sprintf("Merge %.*s against its first parent, %.*s. For the second: kindred git %.*s %.*s",
		shortID, merge, shortID, first, shortID, second, shortID, merge)
}

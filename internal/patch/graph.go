package patch

import (
	"bytes"
	"strings"

	"github.com/kindred-diff/kindred/internal/text"
)

// CommitGraph is the expression for what git log --graph draws before the first line of a commit.
const CommitGraph = `(?:\| )*[*<>o=][-.]* [| \\]*`

var (
	colors      = text.Pattern(`\x1b\[[0-9;]*m`)
	commitGraph = text.Pattern(`^` + CommitGraph)
	// What git log --graph draws before the first line of a file's diff.
	diffGraph = text.Pattern(
		`^((?:(?:\x1b\[[0-9;]*m)?[| ](?:\x1b\[m)? )+)(?:\x1b\[[0-9;]*m)?diff --(?:git|cc|combined) `)
)

// A graph of a hundred coloured branches is this long.
const longestGraph = 1 << 10

// graphBefore returns the graph that a line has before the start of a diff, if any. Git draws it as wide as before the
// commit's first line, which tells it from the indentation of a diff that a commit message quotes.
func (r *Reader) graphBefore(line []byte) []byte {
	line = line[:min(len(line), longestGraph)]
	start := line[colorLength(line):]
	if len(start) == 0 || strings.IndexByte("*<>o=| ", start[0]) < 0 {
		return nil
	}
	if graph := commitGraph().Find(WithoutColors(line)); graph != nil {
		r.graphWidth = len(graph)
		return nil
	}
	if r.graphWidth == 0 {
		return nil
	}
	groups := diffGraph().FindSubmatch(line)
	if groups == nil || GraphWidth(groups[1]) > r.graphWidth {
		return nil
	}
	return bytes.Clone(groups[1])
}

// GraphWidth returns how many columns a [File.Graph] takes.
func GraphWidth(graph []byte) int {
	return len(WithoutColors(graph))
}

// WithoutColors returns some of git's output as plain text.
func WithoutColors(output []byte) []byte {
	return colors().ReplaceAll(output, nil)
}

package patch

import (
	"bytes"
	"strings"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/internal/text"
)

// graphOfCommit is the expression for what git log --graph draws before the first line of a commit. It leaves out one
// that is indented as far as a message.
const graphOfCommit = `(?:  )?(?:\| )*` + commitMark

const commitMark = `[*<>o=~][-.]* [|~ \\]*`

var (
	colors      = text.Pattern(`\x1b\[[0-9;]*m`)
	commitGraph = text.Pattern(`^(?:[| ] )*` + commitMark)
	// An item of a list in a message looks like an indented commit, but for what follows.
	commitID = text.Pattern(`^(?:commit )?[0-9a-f]{7}`)
	// What jj log draws there.
	jjGraph = text.Pattern(`^((?:  )*│ (?:[│ ] )* )(?:\x1b\[[0-9;]*m)?diff --git `)
	// What git log --graph draws before the first line of a file's diff.
	diffGraph = text.Pattern(
		`^((?:(?:\x1b\[[0-9;]*m)?[|~ ](?:\x1b\[m)? )+)(?:\x1b\[[0-9;]*m)?diff --(?:git|cc|combined) `)
)

// A graph of a hundred coloured branches is this long.
const longestGraph = 1 << 10

// graphBefore returns the graph that a line has before the start of a diff, if any. Git draws it as wide as before the
// commit's first line, which tells it from the indentation of a diff that a commit message quotes.
func (r *Reader) graphBefore(line []byte) []byte {
	line = line[:min(len(line), longestGraph)]
	if bytes.Contains(line, []byte("│ ")) {
		if groups := jjGraph().FindSubmatch(line); groups != nil {
			return bytes.Clone(groups[1])
		}
	}
	start := line[colorLength(line):]
	if len(start) == 0 || strings.IndexByte("*<>o=|~ ", start[0]) < 0 {
		return nil
	}
	plain := WithoutColors(line)
	graph := commitGraph().Find(plain)
	isIndented := bytes.Contains(bytes.TrimRight(graph, `|~ \`), []byte("  ")) || bytes.Contains(graph, []byte("~"))
	if graph != nil && (!isIndented || commitID().Match(plain[len(graph):])) {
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
	return utf8.RuneCount(WithoutColors(graph))
}

// WithoutColors returns some of git's output as plain text.
func WithoutColors(output []byte) []byte {
	if bytes.IndexByte(output, escape) < 0 {
		return bytes.Clone(output)
	}
	return colors().ReplaceAll(output, nil)
}

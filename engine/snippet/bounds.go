package snippet

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/token"
)

// bounds returns the lines of a match, with as many blank and comment lines around them as the snippet has.
func (q *Query) bounds(file *code.File, found code.Span) Place {
	snippetEnd := q.snippet.All().To - 1
	top := q.reach(file, found.From, 0, -1)
	bottom := q.reach(file, found.To-1, snippetEnd, 1)

	first := max(file.Line(top)-q.snippet.Line(0), 0)
	if top > 0 { // It takes in no other code.
		first = min(max(first, file.Line(top-1)+1), file.Line(top))
	}
	last := file.Line(bottom) + lastLine(&q.snippet) - q.snippet.Line(snippetEnd)
	if bottom+1 < file.All().To {
		last = max(min(last, file.Line(bottom+1)-1), file.Line(bottom))
	} else {
		last = min(last, lastLine(file))
	}
	return Place{Path: file.Path, Line: first, Count: last - first + 1}
}

func lastLine(file *code.File) int {
	return int(lang.CountLines(file.Src[:len(file.Src)-1]))
}

// reach goes from a token of the file, up for -1 and down for 1, to the nearest line that is like the snippet's line
// with its token own. It returns that line's outer token, or else the one that it started from.
func (q *Query) reach(file *code.File, start, own, direction int32) int32 {
	wanted := q.snippet.Slice(q.snippet.OnLines(q.snippet.Line(own), 1))
	for i := start; i >= 0 && i < file.All().To; i += direction {
		if (file.Line(i)-file.Line(start))*int(direction) > reachLines {
			break
		}
		line := file.OnLines(file.Line(i), 1)
		i = line.From
		if direction > 0 {
			i = line.To - 1
		}
		sameSymbol := func(a, b token.Token) bool { return a.Symbol() == b.Symbol() }
		isAlike := slices.EqualFunc(wanted, file.Slice(line), sameSymbol)
		// A closing bracket is like any other but for its indentation.
		if isAlike && (len(wanted) > 2 || bytes.Equal(file.Indent(i), q.snippet.Indent(own))) {
			return i
		}
	}
	return start
}

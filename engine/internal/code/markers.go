package code

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// A marker in a comment silences the place that it is in or above.
const marker = "kindred:ignore"

// markedLines returns the lines on which a marker's comment ends. In plain text any marker counts.
func markedLines(tokens []token.Token, src []byte, language *token.Language) []int32 {
	var lines []int32
	for from := 0; ; {
		n := bytes.Index(src[from:], []byte(marker))
		if n < 0 {
			return lines
		}
		at, _ := slices.BinarySearchFunc(tokens, from+n+1, func(t token.Token, offset int) int { return int(t.End) - offset })
		t := tokens[at]
		if t.Kind == token.Comment || language.IsPlain() {
			lines = append(lines, LastLine(t, src))
		}
		from = max(from+n+len(marker), int(t.End))
	}
}

// SilencedUnits returns the units with a marker in them, or in the comments and annotations right above them.
func SilencedUnits(units []token.Unit, tokens []token.Token, src []byte, language *token.Language) []token.Unit {
	marked := markedLines(tokens, src, language)
	if marked == nil {
		return nil
	}
	var silenced []token.Unit
	floor := 0 // The end of the last function. Other code above a function may be its decorators.
	for _, u := range units {
		top := u.First
		for ; top > floor; top-- {
			above := tokens[top-1]
			isApart := LastLine(above, src)+1 < tokens[top].Line
			if isApart || floor > 0 && above.Line == tokens[floor-1].Line {
				break
			}
		}
		next, _ := slices.BinarySearch(marked, tokens[top].Line)
		if next < len(marked) && marked[next] <= tokens[u.End-1].Line {
			silenced = append(silenced, u)
		}
		if u.Name >= 0 {
			floor = u.End
		}
	}
	return silenced
}

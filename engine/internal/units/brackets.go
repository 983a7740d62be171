package units

import "github.com/kindred-diff/kindred/engine/internal/lang"

// tabColumns is what a tab counts for in indentation.
const tabColumns = 4

// indentOf returns the indentation of a token, and whether it is the first thing on its line.
func indentOf(t lang.Token, src []byte) (columns int, isFirst bool) {
	for at := int(t.Start) - 1; at >= 0 && src[at] != '\n'; at-- {
		switch src[at] {
		case ' ':
			columns++
		case '\t':
			columns += tabColumns
		default:
			return 0, false
		}
	}
	return columns, true
}

// pairBrackets returns for each opener the token that ends its group, for each closer its opener, and else -1.
func pairBrackets(tokens []lang.Token, src []byte) []int32 {
	partner := make([]int32, len(tokens))
	if !pairStrictly(partner, tokens, src) {
		pairByIndentation(partner, tokens, src)
	}
	return partner
}

func pairStrictly(partner []int32, tokens []lang.Token, src []byte) (balanced bool) {
	var open []int32
	for i := range tokens {
		t := &tokens[i]
		partner[i] = -1
		if t.Kind != lang.Punctuation {
			continue
		}
		switch c := src[t.Start]; {
		case lang.CloserOf(c) != 0:
			open = append(open, int32(i))
		case lang.IsCloser(c):
			if len(open) == 0 || lang.CloserOf(src[tokens[open[len(open)-1]].Start]) != c {
				return false
			}
			partner[i], partner[open[len(open)-1]] = open[len(open)-1], int32(i)
			open = open[:len(open)-1]
		}
	}
	return len(open) == 0
}

// pairByIndentation ends a group, closed or not, where a line goes back to the indentation of the line that opened it,
// and ignores a closer that is indented deeper than that.
func pairByIndentation(partner []int32, tokens []lang.Token, src []byte) {
	type group struct{ opener, indent int }
	var open []group
	endTop := func(at int) {
		partner[open[len(open)-1].opener] = int32(at)
		open = open[:len(open)-1]
	}
	closes := func(c byte, g group, indent int) bool {
		return lang.CloserOf(src[tokens[g.opener].Start]) == c && (c != '}' || g.indent >= indent)
	}
	indent, last := 0, 0
	for i, t := range tokens {
		partner[i] = -1
		if t.Kind == lang.Comment {
			continue
		}
		c := lang.Mark(&t, src)
		columns, isFirst := indentOf(t, src)
		if isFirst && !standsOutOfLine(tokens[i:], src) {
			indent = columns
			least := indent // A group that opened at least this deep ends. One at this very depth waits for a closer.
			if lang.IsCloser(c) {
				least++
			}
			for len(open) > 0 && open[len(open)-1].indent >= least {
				endTop(last)
			}
		}
		if lang.CloserOf(c) != 0 {
			open = append(open, group{i, indent})
		} else if n := len(open); n > 0 && closes(c, open[n-1], indent) {
			indent = min(indent, open[n-1].indent) // After "    b) {", the brace belongs to the line of the "(".
			partner[i] = int32(open[n-1].opener)
			endTop(i)
		}
		last = i
	}
	for len(open) > 0 {
		endTop(last)
	}
}

// standsOutOfLine reports whether a line is of a kind that is not indented with its block: a directive or a label.
func standsOutOfLine(line []lang.Token, src []byte) bool {
	first := line[0]
	isLabel := len(line) > 1 && lang.Mark(&line[1], src) == ':'
	return lang.Mark(&first, src) == '#' || first.Hash == lang.Hash("case") || isLabel
}

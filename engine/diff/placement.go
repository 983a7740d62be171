package diff

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/token"
)

// A trait is something that can be said of the cut between two lines. "Above" and "below" are the nearest lines that
// are not blank.
type trait int

const (
	atEdge trait = iota // Of the file.
	blankAbove
	blankBelow
	gapAbove // Blank lines above and none below.
	indentRises
	indentFalls
	indentSteps // How deep the line below stands; counted once for every two columns.
	risesAcrossBlank
	aboveOpens
	aboveContinues
	aboveCloses
	aboveIsComment
	aboveEndsComment
	aboveIsAttribute
	aboveIsBare // No letters or digits: a rule, or an empty line of a comment.
	belowCloses
	belowIsBrace
	belowOpensComment
	belowIsComment
	belowInComment
	belowIsAttribute
	belowIsBare
	belowOpens
	betweenComments
	traitCount
)

// A placing is all that is known of one place for a block.
type placing struct {
	top, bottom [traitCount]int8
	unbalanced  int8 // The block closes a bracket that it did not open.
	outdents    int8 // A later line of it stands left of its first.
}

// The weights are a conditional logit, fitted as docs/figures.md describes. Higher is better.
var cutWeights = [traitCount]struct{ top, bottom int }{
	atEdge:            {20, 58},
	blankAbove:        {17, 27},
	blankBelow:        {-2, -21},
	gapAbove:          {20, 32},
	indentRises:       {5, 2},
	indentFalls:       {-28, 23},
	indentSteps:       {-2, -21},
	risesAcrossBlank:  {18, 1},
	aboveOpens:        {-32, -28},
	aboveContinues:    {-4, -6},
	aboveCloses:       {31, 40},
	aboveIsComment:    {-20, -17},
	aboveEndsComment:  {-6, -9},
	aboveIsAttribute:  {-36, -35},
	aboveIsBare:       {-1, 12},
	belowCloses:       {-72, 24},
	belowIsBrace:      {-27, -22},
	belowOpensComment: {21, 22},
	belowIsComment:    {3, 8},
	belowInComment:    {-21, -21},
	belowIsAttribute:  {41, 20},
	belowIsBare:       {18, -3},
	belowOpens:        {21, 1},
	betweenComments:   {-5, -2},
}

const (
	unbalancedWeight = -75
	outdentsWeight   = -72
	lowerWeight      = 2 // For each line further down.

	// A cut looks past this many blank lines, and a block is read this far for its brackets.
	maxBlankLines  = 10
	maxIndentSteps = 20
	maxBlockBytes  = 8 << 10
)

func placeScore(text []byte, block Range) int {
	p := describePlace(text, block)
	score := block.Line*lowerWeight + int(p.unbalanced)*unbalancedWeight + int(p.outdents)*outdentsWeight
	for t := range traitCount {
		score += int(p.top[t])*cutWeights[t].top + int(p.bottom[t])*cutWeights[t].bottom
	}
	return score
}

func describePlace(text []byte, block Range) placing {
	p := placing{top: describeCut(text, block.Start), bottom: describeCut(text, block.End)}
	depth, lowest, firstIndent := 0, 0, -1
	for line := range bytes.Lines(text[block.Start:min(block.End, block.Start+maxBlockBytes)]) {
		indent, content := measure(line)
		if len(content) == 0 {
			continue
		}
		if firstIndent < 0 {
			firstIndent = indent
		}
		p.outdents |= count(indent < firstIndent)
		for _, c := range content {
			depth += int(bracketDepth[c])
			lowest = min(lowest, depth)
		}
	}
	p.unbalanced = count(lowest < 0)
	return p
}

var bracketDepth = [256]int8{'(': 1, '[': 1, '{': 1, ')': -1, ']': -1, '}': -1}

func describeCut(text []byte, at int) (traits [traitCount]int8) {
	above := nearestAbove(text, at)
	below := nearestBelow(text, at)
	touching := above.blanks+below.blanks == 0
	commentAbove := touching && above.IsComment()
	commentBelow := below.IsComment()

	traits[atEdge] = count(at == 0 || at == len(text))
	traits[blankAbove] = count(above.blanks > 0)
	traits[blankBelow] = count(below.blanks > 0)
	traits[gapAbove] = count(above.blanks > 0 && below.blanks == 0)
	traits[indentRises] = count(below.indent > above.indent)
	traits[indentFalls] = count(below.indent < above.indent)
	traits[indentSteps] = int8(min(below.indent/2, maxIndentSteps))
	traits[risesAcrossBlank] = count(!touching && below.indent > above.indent)
	traits[aboveOpens] = count(above.Opens())
	traits[aboveContinues] = count(above.Continues())
	traits[aboveCloses] = count(above.Closes())
	traits[aboveIsComment] = count(commentAbove)
	traits[aboveEndsComment] = count(above.ClosesComment())
	traits[aboveIsAttribute] = count(touching && above.IsAttribute())
	traits[aboveIsBare] = count(touching && isBare(above.Line))
	traits[belowCloses] = count(below.Closes())
	traits[belowIsBrace] = count(below.IsLoneBrace())
	traits[belowOpensComment] = count(below.OpensComment())
	traits[belowIsComment] = count(commentBelow)
	traits[belowInComment] = count(below.ContinuesComment())
	traits[belowIsAttribute] = count(below.IsAttribute())
	traits[belowIsBare] = count(isBare(below.Line))
	traits[belowOpens] = count(below.Opens())
	traits[betweenComments] = count(commentAbove && commentBelow)
	return traits
}

// A neighbour is the nearest line to one side of a cut that is not blank. It is empty if none is in reach.
type neighbour struct {
	token.Line
	indent int
	blanks int // Lines between it and the cut.
}

func nearestAbove(text []byte, end int) neighbour {
	blanks := 0
	for ; end > 0 && blanks < maxBlankLines; blanks++ {
		start := lineBefore(text, end)
		indent, content := measure(text[start:end])
		if len(content) > 0 {
			return neighbour{content, indent, blanks}
		}
		end = start
	}
	return neighbour{blanks: blanks}
}

func nearestBelow(text []byte, start int) neighbour {
	blanks := 0
	for ; start < len(text) && blanks < maxBlankLines; blanks++ {
		end := lineAfter(text, start)
		indent, content := measure(text[start:end])
		if len(content) > 0 {
			return neighbour{content, indent, blanks}
		}
		start = end
	}
	return neighbour{blanks: blanks}
}

func count(holds bool) int8 {
	if holds {
		return 1
	}
	return 0
}

// measure returns a line's indentation in columns, and its content. A blank line has neither.
func measure(line []byte) (indent int, content []byte) {
	for i, c := range line {
		switch {
		case c == '\t':
			indent += 8 - indent%8
		case c == ' ':
			indent++
		case !isSpace(c):
			return indent, trimSpace(line[i:])
		}
	}
	return 0, nil
}

func isBare(content token.Line) bool {
	for _, c := range content {
		if wordByte[c] {
			return false
		}
	}
	return len(content) > 0 && !content.Closes()
}

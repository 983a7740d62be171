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

// placeScore returns how well a block reads at its place in a text.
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
	depth, lowest := 0, 0 // Of brackets.
	firstIndent := -1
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
	above := nearest(text, at, up)
	below := nearest(text, at, down)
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

func nearest(text []byte, at, direction int) neighbour {
	for blanks := range maxBlankLines {
		line := lineBeside(text, at, direction)
		indent, content := measure(line)
		if len(content) > 0 || len(line) == 0 {
			return neighbour{content, indent, blanks}
		}
		at += direction * len(line)
	}
	return neighbour{blanks: maxBlankLines}
}

// count returns what a trait that holds, or does not, adds to a sum.
func count(holds bool) int8 {
	if holds {
		return 1
	}
	return 0
}

// isBare reports whether a line is only marks, and closes nothing.
func isBare(content token.Line) bool {
	for _, c := range content {
		if wordByte[c] {
			return false
		}
	}
	return len(content) > 0 && !content.Closes()
}

package diff

import "bytes"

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
	maxBlankLines = 10
	maxBlockBytes = 8 << 10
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
	var above, below []byte
	var indentAbove, indentBelow, blanksAbove, blanksBelow int
	for end := at; end > 0 && blanksAbove < maxBlankLines; blanksAbove++ {
		start := lineBefore(text, end)
		if indentAbove, above = measure(text[start:end]); len(above) > 0 {
			break
		}
		end = start
	}
	for start := at; start < len(text) && blanksBelow < maxBlankLines; blanksBelow++ {
		end := lineAfter(text, start)
		if indentBelow, below = measure(text[start:end]); len(below) > 0 {
			break
		}
		start = end
	}
	apart := blanksAbove+blanksBelow > 0
	traits[atEdge] = count(at == 0 || at == len(text))
	traits[blankAbove], traits[blankBelow] = count(blanksAbove > 0), count(blanksBelow > 0)
	traits[gapAbove] = count(blanksAbove > 0 && blanksBelow == 0)
	traits[indentRises], traits[indentFalls] = count(indentBelow > indentAbove), count(indentBelow < indentAbove)
	traits[indentSteps] = int8(min(indentBelow/2, 20))
	traits[risesAcrossBlank] = count(apart && indentBelow > indentAbove)
	traits[aboveOpens] = count(endsIn(above, "{([:"))
	traits[aboveContinues] = count(endsIn(above, `,\&|+=`))
	traits[aboveCloses] = count(isClosing(above))
	traits[aboveIsComment] = count(isComment(above) && !apart)
	traits[aboveEndsComment] = count(bytes.HasSuffix(above, []byte("*/")) || bytes.HasSuffix(above, []byte(`"""`)))
	traits[aboveIsAttribute] = count(isAttribute(above) && !apart)
	traits[aboveIsBare] = count(isBare(above) && !apart)
	traits[belowCloses] = count(isClosing(below))
	traits[belowIsBrace] = count(string(below) == "{")
	traits[belowOpensComment] = count(startsWith(below, "/*", "<!--"))
	traits[belowIsComment] = count(isComment(below))
	traits[belowInComment] = count(startsWith(below, "* ", "*/") || string(below) == "*")
	traits[belowIsAttribute] = count(isAttribute(below))
	traits[belowIsBare] = count(isBare(below))
	traits[belowOpens] = count(endsIn(below, "{([:"))
	traits[betweenComments] = count(isComment(above) && isComment(below) && !apart)
	return traits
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

func startsWith(content []byte, prefixes ...string) bool {
	for _, prefix := range prefixes {
		if len(content) >= len(prefix) && string(content[:len(prefix)]) == prefix {
			return true
		}
	}
	return false
}

func endsIn(content []byte, set string) bool {
	return len(content) > 0 && bytes.IndexByte([]byte(set), content[len(content)-1]) >= 0
}

func isComment(content []byte) bool {
	return startsWith(content, "//", "/*", "* ", "*/", "# ", "-- ", ";;", "% ", "%%", "<!--") ||
		len(content) == 1 && endsIn(content, "*#%")
}

func isAttribute(content []byte) bool {
	return startsWith(content, "@", "#[", "#if", "template") && !isClosing(content) ||
		len(content) > 2 && content[0] == '[' && content[1] >= 'A' && content[1] <= 'Z' && endsIn(content, "]")
}

func isClosing(content []byte) bool {
	if startsWith(content, "}", ")", "]", "</", "#endif") {
		return true
	}
	switch string(bytes.TrimRight(content, ";,.")) {
	case "end", "@end", "fi", "done", "esac", "endif", "break", "'", `"`:
		return true
	}
	return false
}

func isBare(content []byte) bool {
	for _, c := range content {
		if wordByte[c] {
			return false
		}
	}
	return len(content) > 0 && !isClosing(content)
}

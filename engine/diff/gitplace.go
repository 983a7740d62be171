package diff

// Git places a block by the indentation and the blank lines at its two cuts. Readers are used to that, and its numbers
// were fitted to more projects than ours, so its choice stands unless another place scores much better.

// A gitScore is better the lower it is: first in its indentation, and then in its penalty.
type gitScore struct {
	indent, penalty int
}

// placeOfGit returns which of a block's places, from the top down, git's indent heuristic takes.
func placeOfGit(text []byte, places []Range) (best int) {
	const indentWeight = 60
	last := len(places) - 1
	first := max(last-min(places[0].Count+1, maxSlide), 0)
	var least gitScore
	for i := first; i <= last; i++ {
		top, bottom := gitScoreOfCut(text, places[i].Start), gitScoreOfCut(text, places[i].End)
		score := gitScore{top.indent + bottom.indent, top.penalty + bottom.penalty}
		deeper := int(count(score.indent > least.indent) - count(score.indent < least.indent))
		if i == first || indentWeight*deeper+score.penalty <= least.penalty {
			best, least = i, score
		}
	}
	return best
}

func gitScoreOfCut(text []byte, at int) gitScore {
	const (
		atStart, atEnd                     = 1, 21
		eachBlank, eachBlankBelow          = -30, 6
		rises, risesAfterBlank             = -4, 10
		falls, fallsToOpener, fallsAtBlank = 23, 24, 17
	)
	above, below := nearest(text, at, up), nearest(text, at, down)
	below.blanks += int(count(at == len(text)))
	blanks := above.blanks + below.blanks
	s := gitScore{below.indent, eachBlank*blanks + eachBlankBelow*below.blanks}
	s.penalty += atStart*int(count(at == 0)) + atEnd*int(count(at == len(text)))
	switch {
	case len(below.Line) == 0:
		s.indent = -1
	case len(above.Line) == 0 || below.indent == above.indent:
	case below.indent > above.indent && blanks > 0:
		s.penalty += risesAfterBlank
	case below.indent > above.indent:
		s.penalty += rises
	case blanks > 0:
		s.penalty += fallsAtBlank
	case nearest(text, lineAfter(text, at), down).indent > below.indent:
		s.penalty += fallsToOpener
	default:
		s.penalty += falls
	}
	return s
}

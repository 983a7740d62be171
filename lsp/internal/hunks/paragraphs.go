package hunks

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/diff"
)

// Fewer bytes than this recur by chance, and are no code that moved.
const leastMoved = 20

// A trade is the paragraphs that some edits lose and gain, without their white space. It finds the code that moved,
// but is too short to be shown as a move.
type trade struct {
	lost, gained map[string]bool
}

func newTrade() trade {
	return trade{map[string]bool{}, map[string]bool{}}
}

func (t trade) add(oldText, newText []byte, e diff.Edit) trade {
	before, after := paragraphsOf(oldText[e.Old.Start:e.Old.End]), paragraphsOf(newText[e.New.Start:e.New.End])
	for paragraph := range before {
		if !after[paragraph] {
			t.lost[paragraph] = true
		}
	}
	for paragraph := range after {
		if !before[paragraph] {
			t.gained[paragraph] = true
		}
	}
	return t
}

func paragraphsOf(text []byte) map[string]bool {
	paragraphs := map[string]bool{}
	for paragraph := range bytes.SplitSeq(text, []byte("\n\n")) {
		if ink := bytes.Join(bytes.Fields(paragraph), nil); len(ink) >= leastMoved {
			paragraphs[string(ink)] = true
		}
	}
	return paragraphs
}

// meets reports whether one of the two gains what the other loses.
func (t trade) meets(other trade) bool {
	return overlap(t.gained, other.lost) || overlap(t.lost, other.gained)
}

func overlap(few, many map[string]bool) bool {
	for paragraph := range few {
		if many[paragraph] {
			return true
		}
	}
	return false
}

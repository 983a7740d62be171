package diff

import (
	"slices"
	"strings"
	"testing"
)

// The weights were fitted to these traits, so a trait that changes its meaning spoils the fit unseen.
func TestTraitsOfACut(t *testing.T) {
	// The cut is at the bar.
	for text, want := range map[string][]trait{
		"a\n|b\n":            nil,
		"|a\n":               {atEdge},
		"a\n\n|b\n":          {blankAbove, gapAbove},
		"a\n\n|\n b\n":       {blankAbove, blankBelow, indentRises, risesAcrossBlank},
		"a {\n|  b {\n":      {indentRises, indentSteps, aboveOpens, belowOpens},
		"  a,\n|}\n":         {indentFalls, aboveContinues, belowCloses},
		"}\n|@b\n":           {aboveCloses, belowIsAttribute},
		"@a\n|{\n":           {aboveIsAttribute, belowIsBrace, belowIsBare, belowOpens},
		"@a\n|\nb\n":         {blankBelow},
		"/* a\n|* b\n":       {aboveIsComment, belowIsComment, belowInComment, betweenComments},
		"*/\n|b\n":           {aboveIsComment, aboveEndsComment, aboveIsBare},
		"// a\n|\n/* b */\n": {blankBelow, belowOpensComment, belowIsComment},
	} {
		above, below, _ := strings.Cut(text, "|")
		var got []trait
		for which, n := range describeCut([]byte(above+below), len(above)) {
			if n > 0 {
				got = append(got, trait(which))
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q has the traits %v, want %v", text, got, want)
		}
	}
}

package view_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/view"
)

func layOut(oldText, newText string, context int) *view.File {
	pair := change.Pair{
		Old: change.Side{Name: "a.go", Data: []byte(oldText)},
		New: change.Side{Name: "a.go", Data: []byte(newText)},
	}
	return view.Build([]change.Pair{pair}, change.Options{Context: context}, view.Policy{}).Files[0]
}

func TestWordsAreMarkedOnlyInSightOfTheirPartner(t *testing.T) {
	kept := strings.Repeat("step(forward)\n", 6)
	for context, want := range map[int]int{1: 0, 3: 2} {
		f := layOut("connect(server, port, timeout)\n"+kept, kept+"connect(server, port, deadline)\n", context)
		marked := 0
		for k := range f.Hunks {
			f.Arranger().Blocks(k, func(b *view.Block) {
				for _, line := range slices.Concat(b.Old, b.New) {
					marked += len(line.Spans)
				}
			})
		}
		if marked != want {
			t.Errorf("in %d hunks, %d words are marked, want %d", len(f.Hunks), marked, want)
		}
	}
}

func TestTheSignOfAReindentedLinePointsWhereItWent(t *testing.T) {
	for _, c := range []struct{ oldIndent, newIndent, want string }{
		{"", "\t", "→ "},
		{"\t", "", "← "},
		{"\t", "  ", "← "},
		{"  ", "\t", "→ "},
	} {
		f := layOut(c.oldIndent+"start()\n", c.newIndent+"start()\n", 0)
		var signs []string
		f.Arranger().Blocks(0, func(b *view.Block) {
			signs = append(signs, b.SignOf(view.New, &b.New[0], &b.Old[0], 4))
		})
		if !slices.Equal(signs, []string{c.want}) {
			t.Errorf("from %q to %q: %q, want %q", c.oldIndent, c.newIndent, signs, c.want)
		}
	}
}

package layout_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/layout"
	"github.com/kindred-diff/kindred/internal/change"
)

func layOut(oldText, newText string, context int, parts ...change.Part) *layout.File {
	pair := change.Pair{
		Old:   change.Side{Name: "a.go", Data: []byte(oldText)},
		New:   change.Side{Name: "a.go", Data: []byte(newText)},
		Parts: parts,
	}
	return layout.Of(change.Compare([]change.Pair{pair}, change.Options{Context: context}), 0)
}

func TestWordsAreMarkedOnlyInSightOfTheirPartner(t *testing.T) {
	kept := strings.Repeat("step(forward)\n", 6)
	for context, want := range map[int]int{1: 0, 3: 2} {
		f := layOut("connect(server, port, timeout)\n"+kept, kept+"connect(server, port, deadline)\n", context)
		marked := 0
		for k := range f.Hunks {
			f.Hunk(&f.Hunks[k], func(b *layout.Block) {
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
		f.Hunk(&f.Hunks[0], func(b *layout.Block) {
			signs = append(signs, layout.Sign(b, layout.New, &b.New[0], &b.Old[0], 4))
		})
		if !slices.Equal(signs, []string{c.want}) {
			t.Errorf("from %q to %q: %q, want %q", c.oldIndent, c.newIndent, signs, c.want)
		}
	}
}

func TestACommentLeftOpenInAnExcerptEndsWithItsHunk(t *testing.T) {
	f := layOut("/* one\nreturn 1 /* a */\n", "/* two\nreturn 2 /* a */\n", 0,
		change.Part{OldCount: 1, NewCount: 1},
		change.Part{OldLine: 50, OldCount: 1, NewLine: 50, NewCount: 1})
	highlighter := f.Highlighter(true, 4)
	var line cells.Line
	for k := range f.Hunks {
		highlighter.Begin(&f.Hunks[k])
		f.Hunk(&f.Hunks[k], func(b *layout.Block) { highlighter.Set(&line, layout.New, &b.New[0]) })
	}
	if !strings.HasPrefix(string(line.Text), "return") || line.Highlights[0] != cells.Keyword {
		t.Errorf("%q has the highlights %v, want a keyword first", line.Text, line.Highlights)
	}
}

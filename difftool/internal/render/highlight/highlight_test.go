package highlight_test

import (
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/highlight"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/view"
)

func TestACommentLeftOpenInAnExcerptEndsWithItsHunk(t *testing.T) {
	pair := change.Pair{
		Old:   change.Side{Name: "a.go", Data: []byte("/* one\nreturn 1 /* a */\n")},
		New:   change.Side{Name: "a.go", Data: []byte("/* two\nreturn 2 /* a */\n")},
		Parts: []change.Part{{OldCount: 1, NewCount: 1}, {OldLine: 50, OldCount: 1, NewLine: 50, NewCount: 1}},
	}
	f := view.Build([]change.Pair{pair}, change.Options{}, view.Policy{}).Files[0]
	highlighter := highlight.New(f, true, 4)
	var line cells.Line
	for k := range f.Hunks {
		highlighter.Begin(&f.Hunks[k])
		f.Arranger().Blocks(k, func(b *view.Block) { highlighter.Set(&line, b, view.New, &b.New[0]) })
	}
	if !strings.HasPrefix(string(line.Text), "return") || line.Highlights[0] != cells.Keyword {
		t.Errorf("%q has the highlights %v, want a keyword first", line.Text, line.Highlights)
	}
}

package terminal_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/view"
)

// A sheet that is read from the end has the rows of the view that is written from the start, in the same colours.
func TestASheetHasTheRowsOfTheView(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var before, after []string
	for i := range 600 {
		line := fmt.Sprintf("call%d(%d, \"text\")\n", i, i)
		if i%50 == 0 {
			line = [...]string{"/*\n", "*/\n"}[i/50%2]
		}
		before = append(before, line)
		if random.IntN(6) == 0 {
			line = strings.Replace(line, "text", "other words, and enough of them to wrap", 1)
		}
		after = append(after, line)
	}
	after = slices.Concat(after[:110], after[140:420], before[110:140], after[420:])
	side := func(lines []string) change.Side {
		return change.Side{Name: "a.go", Data: []byte(strings.Join(lines, ""))}
	}
	set := view.Build([]change.Pair{{Old: side(before), New: side(after)}}, change.Options{Context: 3}, view.Policy{})
	options := terminal.Options{Palette: style.New(false, true, nil), Width: 70, TabWidth: 4}
	isCode := func(row string) bool { return row != "" && !strings.Contains(row, "┈") }
	for k, draw := range []drawing{terminal.Inline, terminal.Side} {
		var written bytes.Buffer
		if err := draw(&written, set, options); err != nil {
			t.Fatal(err)
		}
		sheet := terminal.NewSheet(set.Files[0], options, k == 1, new(terminal.Folds))
		var rows []string
		for i := range slices.Backward(sheet.Items) {
			rows = append(slices.Clone(sheet.Rows(i)), rows...)
		}
		isNoCode := func(row string) bool { return !isCode(row) }
		got, want := slices.DeleteFunc(rows, isNoCode), slices.DeleteFunc(strings.Split(written.String(), "\n"), isNoCode)
		if !slices.Equal(got, want) || len(got) < 400 {
			t.Errorf("view %d: got %d rows:\n%s\nwant %d:\n%s", k, len(got), strings.Join(got, "\n"), len(want), strings.Join(want, "\n"))
		}
	}
}

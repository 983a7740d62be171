package twins

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/tree"
)

func TestWhichPairsAreDriftsInput(t *testing.T) {
	file := func(name, content string) tree.File { return tree.File{Name: name, Data: []byte(content)} }
	failing := func(name string, err error) tree.File {
		return tree.Lazy(name, func(int64) ([]byte, error) { return nil, err })
	}
	scope := Scope{
		Covers: func(name string) bool { return name != "excluded" },
		Decode: func(data []byte) ([]byte, bool) { return data, string(data) != "generated" },
	}
	read, problems := scope.Read([]change.Pair{
		{Old: file("edited", "1"), New: file("edited", "2")},
		{New: file("added", "1")},
		{Old: file("deleted", "1")},
		{Old: file("emptied", "1"), New: file("emptied", "")},
		{Old: file("touched", "1"), New: file("touched", "1")},
		{New: tree.File{Name: "untracked", Data: []byte("1"), Untracked: true}},
		{Old: file("was", "1"), New: tree.File{Name: "renamed", Data: []byte("2"), Untracked: true}},
		{Old: file("excluded", "1"), New: file("moved in", "2")},
		{Old: file("moved out", "1"), New: file("excluded", "2")},
		{Old: file("was generated", "generated"), New: file("was generated", "2")},
		{Old: file("link", "1"), New: tree.File{Name: "link", Data: []byte("2"), Mode: tree.ModeLink}},
		{Old: file("conflict", "1"), New: file("conflict", "2"), Status: change.Unmerged},
		{Old: file("vanished", "1"), New: failing("vanished", os.ErrNotExist)},
		{Old: failing("lost", git.ErrMissing), New: file("lost", "2")},
	})
	var got []string
	for _, c := range Input(read) {
		got = append(got, fmt.Sprintf("%s %s>%s", c.Path, c.Old, c.New))
	}
	if want := []string{"edited 1>2", "added >1", "deleted 1>", "emptied 1>", "renamed 1>2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if len(problems) != 1 || !strings.HasPrefix(problems[0].Error(), "lost: ") {
		t.Errorf("got the problems %v", problems)
	}
}

package patch

import (
	"errors"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func itemsOf(t *testing.T, input string, skimsAt int) (items []Item) {
	r := NewReader(strings.NewReader(input), 1<<20)
	r.skimsAt = skimsAt
	for {
		item, err := r.Next()
		if errors.Is(err, io.EOF) {
			return items
		}
		if err != nil {
			t.Fatal(err)
		}
		items = append(items, Item{slices.Clone(item.Raw), item.File})
	}
}

func FuzzSkimmingChangesNothing(f *testing.F) {
	const hunks = "@@ -1,2 +1,2 @@ main\n a\n-b\n+c\n@@ -9 +9 @@\n-d\n\\ No newline at end of file\n+e\n"
	for _, seed := range []string{
		"commit 1\n\ndiff --git a/f b/f\nindex 1..2 100644\n--- a/f\n+++ b/f\n" + hunks + "commit 2\n",
		"diff -r 0123456789ab -r ba9876543210 f\n--- a/f\tThu Jan 01 00:00:00 1970 +0000\n+++ b/f\n" + hunks,
		"Index: f\n=====\n--- f\t(nonexistent)\n+++ f\t(working copy)\n@@ -0,0 +1 @@\n+a\n\nProperty changes on: f\n",
		"diff --cc f\n--- a/f\n+++ b/f\n@@@ -1,1 -1,1 +1,1 @@@\n- a\n -b\n++c\n",
		"\x1b[1mdiff --git a/f b/f\x1b[0m\n--- a/f\n+++ b/f\n\x1b[38;5;6m@@ -1 +1 @@\x1b[39m\n-\x1b[4ma\x1b[24m\n+b\n",
		"* commit 0123456\n| diff --git a/f b/f\n| --- a/f\n| +++ b/f\n| @@ -1 +1 @@\n| -a\n| +b\n",
	} {
		for _, skimsAt := range []uint8{0, 60, 90} {
			f.Add(seed, skimsAt)
		}
	}
	f.Fuzz(func(t *testing.T, input string, skimsAt uint8) {
		if got, want := itemsOf(t, input, int(skimsAt)), itemsOf(t, input, 1<<20); !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	})
}

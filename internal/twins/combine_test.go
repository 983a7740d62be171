package twins

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/drift"
)

const shop = `package shop

import (
	"log"
	"os"
)

func open(name string) {
	size := len(name)
	log.Print(name)
	use(size)
	use(size)
}

func shut() {
	os.Exit(1)
}
`

func TestAFixIsTakenWholeOrLeftOut(t *testing.T) {
	put := func(line, count int, text string) drift.Fix {
		if text != "" {
			text = "\t" + text + "\n"
		}
		return drift.Fix{Line: line, Count: count, Text: []byte(text)}
	}
	type fixes = []drift.Fix
	for name, c := range map[string]struct {
		first, second fixes
		want          string // The changed lines of the patch, or why the second is left out.
	}{
		"far apart":      {fixes{put(9, 0, "a(name)")}, fixes{put(11, 0, "b(name)")}, "+a(name) +b(name)"},
		"one overlaps":   {fixes{put(9, 2, "log.Print(size)")}, fixes{put(10, 1, "lock(size)"), put(12, 0, "unlock()")}, "the same lines"},
		"one place":      {fixes{put(9, 0, "a()")}, fixes{put(9, 0, "a()")}, "the same lines"},
		"one import":     {fixes{put(3, 0, `"fmt"`), put(9, 0, "fmt.A()")}, fixes{put(3, 0, `"fmt"`), put(15, 0, "fmt.B()")}, `+"fmt" +fmt.A() +fmt.B()`},
		"two imports":    {fixes{put(3, 0, `"io"`), put(9, 0, "io.A()")}, fixes{put(3, 0, `"fmt"`), put(15, 0, "fmt.B()")}, `+"fmt" +"io" +io.A() +fmt.B()`},
		"one name":       {fixes{put(3, 0, `"a/rand"`), put(9, 0, "rand.A()")}, fixes{put(3, 0, `"b/rand"`), put(15, 0, "rand.B()")}, "`rand` would be imported twice"},
		"dropped import": {fixes{put(3, 1, ""), put(9, 1, "")}, fixes{put(15, 0, "log.Print()")}, "`log` would be used but not imported"},
		"declared twice": {fixes{put(9, 0, "n := 1; use(n)")}, fixes{put(11, 0, "n := 2; use(n)")}, "where `n` is declared or used"},
		"two functions":  {fixes{put(9, 0, "n := 1; use(n)")}, fixes{put(15, 0, "n := 2; use(n)")}, "+n:=1;use(n) +n:=2;use(n)"},
		"left unused":    {fixes{put(10, 1, "use(1)")}, fixes{put(11, 1, "use(2)")}, "where `size` is declared or used"},
		"taken away":     {fixes{put(8, 1, ""), put(10, 2, "")}, fixes{put(12, 0, "b(size)")}, "where `size` is declared or used"},
	} {
		at := drift.Edit{Twin: drift.Place{Path: "shop.go"}}
		findings := []drift.Finding{{Edit: at, Fixes: c.first}, {Edit: at, Fixes: c.second}}
		read := func(string) []byte { return []byte(shop) }
		patch, leftOut := Patch(findings, read, nil)
		if strings.HasPrefix(c.want, "+") {
			if got := changedLines(patch); got != c.want || leftOut != nil {
				t.Errorf("%s: got %s, without %v", name, got, leftOut)
			}
			continue
		}
		alone, _ := Patch(findings[:1], read, nil)
		if len(alone) == 0 || string(patch) != string(alone) || !strings.Contains(fmt.Sprint(leftOut), c.want) {
			t.Errorf("%s: got %s, without %v", name, changedLines(patch), leftOut)
		}
	}
}

func changedLines(patch []byte) string {
	var changed []string
	for line := range strings.Lines(string(patch)) {
		if strings.HasPrefix(line, "+\t") || strings.HasPrefix(line, "-\t") {
			changed = append(changed, strings.Join(strings.Fields(line), ""))
		}
	}
	return strings.Join(changed, " ")
}

package baseline

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
)

func calls(topic string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, "  %s%d(row.size);\n", topic, i)
	}
	return text.String()
}

// lacksAny matches a baseline of version 1, with an entry for each accepted piece, against places in one file.
func lacksAny(src string, accepted []string, places ...similar.Place) bool {
	const path = "view.tsx"
	language := token.ForFile(path, nil)
	b := &Baseline{version: 1, dir: "."}
	for _, piece := range accepted {
		var symbols []uint32
		for _, t := range language.Tokens(nil, []byte(piece)) {
			symbols = appendOldSymbol(symbols, t, token.Hash(language.Family()))
		}
		b.entries = append(b.entries, entry{Path: path, Fingerprint: fmt.Sprintf("%016x", oldFingerprint(symbols))})
	}
	for i := range places {
		places[i].Path, places[i].Name = path, "View"
	}
	read := func(string) ([]byte, []int) {
		lines := make([]int, strings.Count(src, "\n"))
		for i := range lines {
			lines[i] = i
		}
		return []byte(src), lines
	}
	families := []similar.Family{{Members: places}}
	return len(b.Match(families, read).New(families)) > 0
}

func TestAnOldEntryMayStartAndEndWithinALine(t *testing.T) {
	callback := "(row) => {\n" + calls("draw", 40) + "}"
	src := calls("load", 10) + "  rows.map(" + callback + ", [theme.dark]);\n" + calls("save", 30)
	inside := []similar.Place{{Line: 18, Count: 8}, {Line: 34, Count: 8}}
	if lacksAny(src, []string{callback}, inside...) {
		t.Error("a place within the accepted callback is new")
	}
	if !lacksAny(src, []string{callback}, append(inside, similar.Place{Line: 60, Count: 8}, similar.Place{Line: 70, Count: 8})...) {
		t.Error("the places after it are accepted")
	}
}

func TestAnOldEntryIsNotSpentOnItsLikeInAcceptedCode(t *testing.T) {
	short := calls("draw", 12)
	long := "  reset(row);\n" + short
	src := long + calls("load", 20) + short + calls("save", 20)
	places := []similar.Place{{Line: 0, Count: 13}, {Line: 33, Count: 6}, {Line: 39, Count: 6}}
	for _, accepted := range [][]string{{short, long}, {long, short}} {
		if lacksAny(src, accepted, places...) {
			t.Error("the second copy is new")
		}
	}
	if !lacksAny(src, []string{long}, places...) {
		t.Error("one entry accepts both copies")
	}
}

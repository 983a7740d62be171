package diff

import (
	"slices"
	"strings"
	"testing"
)

// movesOf explains a change, given as the old and the new text of each file.
func movesOf(texts ...string) ([]*Move, []*File) {
	var files []*File
	for pair := range slices.Chunk(texts, 2) {
		files = append(files, Compare([]byte(pair[0]), []byte(pair[1]), Options{}))
	}
	return Explain(files), files
}

const threeStatements = "total := sum(prices)\ntax := rate * total\nprint(total + tax)\n"

func TestABlockMovesOnlyPastLinesThatMatter(t *testing.T) {
	// The block is indented too, so the one line that it passes is all that the diff can keep.
	indented := "\t" + strings.ReplaceAll(strings.TrimSuffix(threeStatements, "\n"), "\n", "\n\t") + "\n"
	for passed, want := range map[string]int{"} else {\n": 0, "validate(order, customer)\n": 1} {
		moves, files := movesOf(threeStatements+passed, passed+indented)
		if len(moves) != want {
			t.Errorf("past %q: %d moves, want %d", passed, len(moves), want)
		}
		edits := files[0].Edits
		if len(edits) != 2 {
			t.Fatalf("past %q: %d edits, want the block's two ends", passed, len(edits))
		}
		for k, line := range edits[1].Inserted {
			if line.Change != Reindented || line.Partner.Line != k || (line.Move != nil) != (want == 1) {
				t.Errorf("past %q: line %d of the block is %+v", passed, k, line)
			}
		}
	}
}

func TestWhatCountsTowardsAMove(t *testing.T) {
	for name, c := range map[string]struct {
		block string
		moves int
	}{
		"statements":         {threeStatements, 1},
		"imports":            {"import collections\nimport itertools\nfrom pathlib import Path\nimport subprocess\n", 0},
		"quoted imports":     {"\t\"encoding/binary\"\n\t\"encoding/json\"\n\t\"path/filepath\"\n\t\"text/template\"\n", 0},
		"imports and a few":  {"#include <stdlib.h>\n#include <string.h>\nint verbose;\nint retries;\n", 0},
		"imports and enough": {"import collections\n" + threeStatements, 1},
		"a comment":          {"// Prices are in cents,\n// and include the tax\n// of the buyer's country.\n", 1},
		"a licence":          {"// Copyright The Authors.\n// Use it as you like,\n// and at your own risk.\n", 0},
		"little text":        {"count = 10\nlimit = 20\nwidth = 30\n", 0},
		"two lines":          {"total := sum(prices, discounts)\nprint(total + tax(total))\n", 0},
		"two long lines":     {"total := sum(prices, discounts, shipping, deposits)\nprint(total + tax(total, country, region, city))\n", 1},
		"one long line":      {"{\ntotal := sum(prices, discounts, shipping, deposits)\n}\n", 0},
	} {
		moves, _ := movesOf(c.block, "", "", c.block)
		if len(moves) != c.moves {
			t.Errorf("%s: %d moves, want %d", name, len(moves), c.moves)
		}
	}
}

func TestLinesThatAreCommonInTheirFileDoNotMove(t *testing.T) {
	for others, want := range []int{1, 1, 1, 0} {
		kept := strings.Repeat(threeStatements, others) + "finish(order)\n"
		moves, _ := movesOf(kept+threeStatements, kept, "", threeStatements)
		if len(moves) != want {
			t.Errorf("with %d more in the file: %d moves, want %d", others, len(moves), want)
		}
	}
}

func TestEditedLinesCountForLessInAMove(t *testing.T) {
	edited := strings.NewReplacer("rate", "share", "print", "show").Replace(threeStatements)
	moves, _ := movesOf(threeStatements, "", "", edited)
	if len(moves) != 0 {
		t.Errorf("one equal line and two edited ones moved: %+v", moves[0])
	}
	const more = "archive(order)\n"
	moves, _ = movesOf(threeStatements+more, "", "", edited+more)
	if len(moves) != 1 || moves[0].From.Count != 4 || moves[0].Similarity >= 1 {
		t.Errorf("with another equal line, got %d moves, want all four lines to move with edits", len(moves))
	}
}

func TestAMoveKeepsEqualLinesTogetherAmongLikeOnes(t *testing.T) {
	const extra = "register(server, routes, handler, north)\n"
	const list = "register(server, routes, handler, south)\nregister(server, routes, handler, east)\n"
	long, short := threeStatements+extra+list, threeStatements+list
	for _, texts := range [][]string{{long, "", "", short}, {short, "", "", long}} {
		_, files := movesOf(texts...)
		for _, line := range slices.Concat(files[0].Edits[0].Deleted, files[1].Edits[0].Inserted) {
			want := Same
			if string(line.Text)+"\n" == extra {
				want = Whole
			}
			if line.Change != want {
				t.Errorf("%q is of kind %d, want %d", line.Text, line.Change, want)
			}
		}
	}
}

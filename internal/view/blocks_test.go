package view_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/view"
)

// drawChange moves, edits, re-indents and splits blocks of lines among three files.
func drawChange(r *rand.Rand) []change.Pair {
	line := func() string {
		if r.IntN(4) == 0 {
			return []string{"", "}", "\t}"}[r.IntN(3)]
		}
		return fmt.Sprintf("value%d := call%d(first%d, second, third%d)", r.IntN(99), r.IntN(99), r.IntN(99), r.IntN(99))
	}
	pairs, files := make([]change.Pair, 3), make([][]string, 3)
	for i := range files {
		for range r.IntN(40) {
			files[i] = append(files[i], line())
		}
		pairs[i].Old = change.Side{Name: fmt.Sprint(i, ".go"), Data: []byte(strings.Join(files[i], "\n"))}
	}
	for range r.IntN(6) {
		from, to := &files[r.IntN(3)], &files[r.IntN(3)]
		at, indent := r.IntN(len(*from)+1), strings.Repeat("\t", r.IntN(2))
		end := min(at+r.IntN(15), len(*from))
		var block []string
		for _, text := range (*from)[at:end] {
			variants := [][]string{{}, {text, line()}, {text + " // edited"}, strings.SplitAfter(text, "("), {indent + text}}
			block = append(block, variants[min(r.IntN(20), len(variants)-1)]...)
		}
		if *from = slices.Delete(*from, at, end); from != to || r.IntN(2) == 0 {
			at = r.IntN(len(*to) + 1)
		}
		*to = slices.Insert(*to, at, block...)
	}
	for i := range files {
		pairs[i].New = change.Side{Name: pairs[i].Old.Name, Data: []byte(strings.Join(files[i], "\n"))}
	}
	return pairs
}

type place struct{ side, file, number int }

// shown counts how often each changed line can be seen, and checks that lines shown as one say the same.
func shown(t *testing.T, set *view.View) map[place]int {
	counts := map[place]int{}
	for i, f := range set.Files {
		visit := func(b *view.Block) {
			if b.Kind == view.MovedAway {
				return
			}
			source := i
			if b.Move != nil {
				source = b.Move.From.File
			}
			for before, after := range b.SideBySide() {
				if b.Kind != view.Changed && !bytes.Equal(bytes.TrimLeft(before.Text, " \t"), bytes.TrimLeft(after.Text, " \t")) {
					t.Fatalf("%q is shown for %q", after.Text, before.Text)
				}
				if before != nil {
					counts[place{view.Old, source, before.Number}]++
				}
				if after != nil {
					counts[place{view.New, i, after.Number}]++
				}
			}
		}
		arranger := f.Arranger()
		for k := range f.Entries {
			arranger.Blocks(k, visit)
		}
	}
	return counts
}

func TestEveryChangedLineIsShownOnce(t *testing.T) {
	r, moves := rand.New(rand.NewPCG(5, 6)), 0
	for round := range 2000 {
		set := view.Build(drawChange(r), change.Options{Context: round % 4}, view.Policy{})
		counts := shown(t, set)
		for i, f := range set.Files {
			for _, edit := range f.Diff.Edits {
				for side, lines := range [...]diff.Range{edit.Old, edit.New} {
					for k := range lines.Count {
						if at := (place{side, i, lines.Line + k + 1}); counts[at] != 1 {
							t.Fatalf("round %d: %+v is shown %d times", round, at, counts[at])
						}
					}
				}
			}
		}
		moves += len(set.Moves)
	}
	if moves < 1000 {
		t.Fatalf("only %d moves were tried", moves)
	}
}

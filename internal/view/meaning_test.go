package view_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/view"
)

func pairOf(name, before, after string) change.Pair {
	return change.Pair{Old: change.Side{Name: name, Data: []byte(before)}, New: change.Side{Name: name, Data: []byte(after)}}
}

// hunksOf returns what the pager would see of a pair.
func hunksOf(whole change.Pair) change.Pair {
	pair := pairOf(whole.New.Name, "", "")
	for _, h := range diff.Compare(whole.Old.Data, whole.New.Data, diff.Options{}).Hunks(3) {
		pair.Old.Data = append(pair.Old.Data, whole.Old.Data[h.Old.Start:h.Old.End]...)
		pair.New.Data = append(pair.New.Data, whole.New.Data[h.New.Start:h.New.End]...)
		pair.Parts = append(pair.Parts, change.Part{OldLine: h.Old.Line, OldCount: h.Old.Count, NewLine: h.New.Line, NewCount: h.New.Count})
	}
	return pair
}

// movedTo returns the change in which all of a file goes to another.
func movedTo(name, before, after string) []change.Pair {
	return []change.Pair{{Old: change.Side{Name: "from" + name, Data: []byte(before)}}, {New: change.Side{Name: "to" + name, Data: []byte(after)}}}
}

// isMarked reports whether a reader is told of an edit, both in the counts and on some line.
func isMarked(pairs ...change.Pair) bool {
	set := view.Build(pairs, change.Options{Context: 3}, view.Policy{})
	total := set.Total()
	if total.New+total.Removed > 0 {
		return true
	}
	for _, f := range set.Files {
		for _, edit := range f.Diff.Edits {
			for _, line := range append(edit.Deleted, edit.Inserted...) {
				if len(line.Spans) > 0 {
					return total.Edited > 0
				}
			}
		}
	}
	return false
}

// editSpace changes only white space, on or near the line at an offset.
func editSpace(r *rand.Rand, src string, at int) string {
	start := strings.LastIndexByte(src[:at], '\n') + 1
	end := start + strings.IndexByte(src[start:], '\n')
	line := src[start:end]
	text := strings.TrimLeft(line, " \t")
	indentation := line[:len(line)-len(text)]
	// Edits go beside a mark, or a space, since any that cuts a word in two is marked.
	place := end
	if n := strings.IndexAny(src[at:end], " \"'`()[]{},.:=+-*/<>#"); n >= 0 {
		place = at + n + r.IntN(2)
	}
	unit := []string{"    ", "  ", " ", "\t"}[r.IntN(4)]
	switch r.IntN(7) {
	case 0:
		return src[:place] + " " + src[place:]
	case 1:
		return src[:at] + strings.Replace(src[at:end], " ", "", 1) + src[end:]
	case 2:
		return strings.TrimRight(src[:place], " ") + "\n" + indentation + unit[:r.IntN(2)*len(unit)] + strings.TrimLeft(src[place:], " ")
	case 3:
		if end+1 == len(src) {
			return src
		}
		return src[:end] + " "[:r.IntN(2)] + strings.TrimLeft(src[end+1:], " \t")
	case 4:
		return src[:start] + strings.Replace(indentation, "    ", "\t", 1) + text + src[end:]
	}
	lines := strings.SplitAfter(src[start:], "\n")
	deeper := r.IntN(2) == 0
	for i := range min(1+r.IntN(2)*r.IntN(8), len(lines)-1) {
		if deeper && lines[i] != "\n" {
			lines[i] = unit + lines[i]
		} else {
			lines[i] = strings.TrimPrefix(lines[i], unit)
		}
	}
	return src[:start] + strings.Join(lines, "")
}

// drawSpaceEdit makes up to three edits close together, so that one that has meaning may hide in others.
func drawSpaceEdit(r *rand.Rand, src string) string {
	at := r.IntN(len(src))
	for range 1 + r.IntN(3) {
		src = editSpace(r, src, min(at+r.IntN(40), len(src)-1))
	}
	return src
}

var oracles = map[string]func(*testing.T) oracle{"go": goOracle, "python": pythonOracle}

// Run these with -v for the figures, and with KINDRED_CORPUS set to folders of code for more files.
func TestWhereTheTreeChangesSomethingIsMarked(t *testing.T) {
	for name, start := range oracles {
		t.Run(name, func(t *testing.T) { checkSpaceEdits(t, start(t)) })
	}
}

func checkSpaceEdits(t *testing.T, o oracle) {
	r := rand.New(rand.NewPCG(2, 2))
	var changed, broken, hidden, harmless, quiet int
	sources := o.sources(t)
	for _, s := range sources {
		tree := o.tree(s.text)
		for range 30 {
			after := drawSpaceEdit(r, s.text)
			if after == s.text {
				continue
			}
			pair := pairOf("a"+o.extension, s.text, after)
			switch o.tree(after) {
			case tree:
				harmless++
				if !isMarked(pair) {
					quiet++
				}
				continue
			case "":
				broken++
			default:
				changed++
			}
			for view, pairs := range map[string][]change.Pair{
				"in place":               {pair},
				"in a move":              movedTo(o.extension, s.text, after),
				"in the pager":           {hunksOf(pair)},
				"in an unknown language": {pairOf("a.unknown", s.text, after)},
			} {
				if !isMarked(pairs...) {
					hidden++
					excerpt := hunksOf(pair)
					t.Errorf("%s: nothing is marked %s from\n%s\nto\n%s", s.path, view, excerpt.Old.Data, excerpt.New.Data)
				}
			}
		}
	}
	t.Logf("%d files: %d edits changed the tree and %d broke it; %d times nothing was marked. Of %d harmless ones, %d were quiet",
		len(sources), changed, broken, hidden, harmless, quiet)
	if changed < 20 || 4*quiet < harmless {
		t.Errorf("want at least 20 edits that change the tree, and a quarter of the harmless ones quiet")
	}
}

func TestWhereOnlyAFormatterRanNextToNothingIsMarked(t *testing.T) {
	for name, start := range oracles {
		t.Run(name, func(t *testing.T) {
			o := start(t)
			files, quiet, marked := 0, 0, 0
			for _, s := range o.sources(t) {
				before, after := o.restyle(s.text)
				if tree := o.tree(before); tree == "" || tree != o.tree(after) { // As when it sorts the imports.
					continue
				}
				total := view.Build([]change.Pair{pairOf("a"+o.extension, before, after)}, change.Options{}, view.Policy{}).Total()
				files++
				quiet += total.Reformatted
				marked += total.New + total.Removed + total.Edited + total.Moved
				if n := total.New + total.Removed + total.Edited + total.Moved; n > 0 {
					t.Logf("%s: %+v", s.path, total)
				}
			}
			t.Logf("%d files: %d lines are reformatted, and %d are anything else", files, quiet, marked)
			if quiet < 500 || 100*marked > quiet {
				t.Errorf("want at least 500, and at most one in a hundred")
			}
		})
	}
}

// Whatever a formatter's rules let pass in Go or in JSON, a real parser reads the same.
func FuzzUnmarkedMeansTheSame(f *testing.F) {
	f.Add("x := f(a, b)\nif x { return }", "x := f(\n\ta,\n\tb,\n)\nif x {\n\treturn\n}", false)
	f.Add("a(); b := `c d` // e\nreturn (1 + -2)", "a()\nb := `c d` // e\nreturn (1+ -2)", false)
	f.Add(`{"a": [1, 2], "b c": "d"}`, "{\n \"a\": [\n  1,\n  2\n ],\n \"b c\": \"d\"\n}", true)
	f.Fuzz(func(t *testing.T, before, after string, isJSON bool) {
		name, treeOf, frame := "a.go", goTree, "package p\n\nfunc f() {\n%s\n}\n"
		if isJSON {
			name, treeOf, frame = "a.json", compactJSON, "%s\n"
		}
		before, after = fmt.Sprintf(frame, before), fmt.Sprintf(frame, after)
		isSilent := !isMarked(pairOf(name, before, after))
		if was, is := treeOf(before), treeOf(after); isSilent && was != "" && is != "" && was != is {
			t.Errorf("nothing is marked from %q to %q", before, after)
		}
	})
}

package view

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/token"
)

// sortForReading puts each test right after the file that it is named for, other tests after all code, and generated
// files last. Files keep their order otherwise.
func sortForReading(files []*File) {
	const code, test, generated = 0, 1, 2
	type rank struct{ group, index, after int }
	ranks, byStem := map[*File]rank{}, map[string][]int{}
	for i, f := range files {
		switch {
		case f.IsGenerated():
			ranks[f] = rank{generated, i, 0}
		case token.IsTestFile(f.Name()):
			ranks[f] = rank{test, i, 0}
		default:
			ranks[f] = rank{code, i, 0}
			byStem[stemOf(f.Name())] = append(byStem[stemOf(f.Name())], i)
		}
	}
	for i, f := range files {
		if tested := byStem[stemOf(f.Name())]; ranks[f].group == test && len(tested) > 0 {
			isBeside := func(k int) bool { return path.Dir(files[k].Name()) == path.Dir(f.Name()) }
			ranks[f] = rank{code, tested[max(slices.IndexFunc(tested, isBeside), 0)], i + 1}
		}
	}
	slices.SortFunc(files, func(f, g *File) int {
		a, b := ranks[f], ranks[g]
		return cmp.Or(a.group-b.group, a.index-b.index, a.after-b.after)
	})
}

// stemOf returns what a file and its test share of their names, as "cart" of CartTest.java and of test_cart.py.
func stemOf(name string) string {
	stem, _, _ := strings.Cut(strings.ToLower(path.Base(name)), ".")
	for _, word := range [...]string{"tests", "test", "spec"} {
		stem = strings.TrimSuffix(strings.TrimPrefix(stem, word+"_"), word)
	}
	return strings.Trim(stem, "_-")
}

package similar

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// Any window that stands twice must lie in a run with all its occurrences, and each run must be the same lines.
func TestVerbatimCopiesAgreeWithEveryPairOfWindows(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	o := Options{Threshold: 0.68, MinLines: 3, MinTokens: 1, Repeats: true, Tables: true}
	repeated := 0
	for range 300 {
		var files []*File
		for i := range 3 {
			var text strings.Builder
			for _, k := range r.Perm(6)[:3] { // Stretches of lines that are all different, so that no run overlaps itself.
				for n := r.IntN(3); n < 3+r.IntN(4); n++ {
					fmt.Fprintf(&text, "call%d_%d(a)\n", k, n)
				}
			}
			files = append(files, Parse(fmt.Sprint(i, ".py"), []byte(text.String()), o))
		}
		runs := verbatimCopies(files, &o)
		for _, run := range runs {
			for _, m := range run.members {
				if !sameLines(m.lines(), run.members[0].lines()) {
					t.Fatalf("the members of %v differ", run.members)
				}
			}
		}
		for _, a := range windowsOf(files, o.MinLines) {
			for _, b := range windowsOf(files, o.MinLines) {
				if a.file == b.file || !sameLines(a.lines(), b.lines()) {
					continue
				}
				repeated++
				if !slices.ContainsFunc(runs, func(run *draft) bool { return holdsWhole(run, a) && holdsWhole(run, b) }) {
					t.Fatalf("no run holds both %v and %v", a, b)
				}
			}
		}
	}
	if repeated == 0 {
		t.Error("nothing stood twice")
	}
}

func windowsOf(files []*File, length int) (all []extent) {
	for _, f := range files {
		for first := 0; first+length <= len(f.lines); first++ {
			e := extent{file: f}
			e.First, e.Last = int32(first), int32(first+length-1)
			all = append(all, e)
		}
	}
	return all
}

func holdsWhole(run *draft, e extent) bool {
	return slices.ContainsFunc(run.members, func(m extent) bool { return m.file == e.file && m.First <= e.First && e.Last <= m.Last })
}

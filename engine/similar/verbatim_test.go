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
		repeated += checkEveryPair(t, windowsOf(files, o.MinLines), runs)
	}
	if repeated == 0 {
		t.Error("nothing stood twice")
	}
}

func checkEveryPair(t *testing.T, windows []extent, runs []*draft) (repeated int) {
	t.Helper()
	for _, a := range windows {
		for _, b := range windows {
			if a.file == b.file || !sameLines(a.lines(), b.lines()) {
				continue
			}
			repeated++
			if !slices.ContainsFunc(runs, func(run *draft) bool { return holdsWhole(run, a) && holdsWhole(run, b) }) {
				t.Fatalf("no run holds both %v and %v", a, b)
			}
		}
	}
	return repeated
}

func TestTheLinesAroundAVerbatimCopyMayMakeUpItsSize(t *testing.T) {
	run := statements("pay", 4) + "  flush()\n  stop()\n" // 46 tokens
	for name, c := range map[string]struct {
		a, b  string
		found bool
	}{
		"nothing shared":    {"up = 1\n" + run + "one\n", "up = two\n" + run + "other\n", false},
		"three below":       {run + "log.warn\n", run + "log.warn + 1\n", false},
		"four below":        {run + "log.warn(one)\n", run + "log.warn(other)\n", true},
		"two on each side":  {"one()\n" + run + "log.warn\n", "other()\n" + run + "log.fail\n", true},
		"two above, no end": {"one()\n" + run, "other()\n" + run, false},
	} {
		files := []*File{Parse("a.js", []byte(c.a), options), Parse("b.js", []byte(c.b), options)}
		if runs := verbatimCopies(files, &options); len(runs) > 0 != c.found {
			t.Errorf("%s: got %d runs", name, len(runs))
		}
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

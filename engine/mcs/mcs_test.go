package mcs

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/internal/budget"
	"github.com/kindred-diff/kindred/engine/internal/seqtest"
)

func sequences(words string) (seqs [][]uint32) {
	for word := range strings.FieldsSeq(words) {
		seqs = append(seqs, seqtest.Symbols(word))
	}
	return seqs
}

func words(seqs [][]uint32) string {
	var all []string
	for _, seq := range seqs {
		all = append(all, "<"+seqtest.Text(seq)+">")
	}
	return strings.Join(all, "")
}

// bruteMaximal tries every subsequence of the first sequence.
func bruteMaximal(seqs [][]uint32, least int) (maximal [][]uint32) {
	common := slices.DeleteFunc(seqtest.Subsequences(seqs[0]), func(sub []uint32) bool {
		return len(sub) < least || slices.ContainsFunc(seqs, func(seq []uint32) bool { return !seqtest.Within(sub, seq) })
	})
	slices.SortFunc(common, func(a, b []uint32) int { return cmp.Or(len(b)-len(a), slices.Compare(a, b)) })
	for _, sub := range common {
		if !slices.ContainsFunc(maximal, func(longer []uint32) bool { return seqtest.Within(sub, longer) }) {
			maximal = append(maximal, sub)
		}
	}
	return maximal
}

// nearCopies returns k edited copies of n lines, a third of which are braces and the like.
func nearCopies(r *rand.Rand, k, n, edits int) [][]uint32 {
	line := func() uint32 {
		if r.IntN(3) == 0 {
			return 'a' + r.Uint32N(3)
		}
		return 'd' + r.Uint32N(1<<20)
	}
	original := make([]uint32, n)
	for i := range original {
		original[i] = line()
	}
	seqs := make([][]uint32, k)
	for s := range seqs {
		seq := slices.Clone(original)
		for range edits {
			at := r.IntN(len(seq))
			switch r.IntN(4) {
			case 0:
				seq = slices.Delete(seq, at, at+1)
			case 1:
				seq = slices.Insert(seq, at, line(), line())
			case 2:
				seq[at] = line()
			default:
				other := min(at+1+r.IntN(4), len(seq)-1)
				seq[at], seq[other] = seq[other], seq[at]
			}
		}
		seqs[s] = seq
	}
	return seqs
}

// checkedCore runs Core and checks that its positions spell one subsequence.
func checkedCore(ctx context.Context, t *testing.T, seqs [][]uint32, maxSteps int) (length int, exact bool) {
	t.Helper()
	positions, exact := Core(ctx, seqs, maxSteps)
	for s, seq := range seqs {
		if len(positions[s]) != len(positions[0]) {
			t.Fatalf("%v: positions %v differ in number", seqs, positions)
		}
		for i, at := range positions[s] {
			if seq[at] != seqs[0][positions[0][i]] || i > 0 && at <= positions[s][i-1] {
				t.Fatalf("%v: positions %v are no common subsequence", seqs, positions)
			}
		}
	}
	return len(positions[0]), exact
}

func TestAgainstBruteForce(t *testing.T) {
	r := seqtest.Rand(1)
	for range 4000 {
		seqs, letters := make([][]uint32, 1+r.IntN(5)), 2+r.IntN(3)
		for s := range seqs {
			seqs[s] = seqtest.Random(r, max(r.IntN(10), r.IntN(10)), letters)
		}
		deletions := r.IntN(9) - 1
		want := bruteMaximal(seqs, leastLength(seqs, deletions))
		if got, err := Maximal(t.Context(), seqs, deletions, 0); err != nil || words(got) != words(want) {
			t.Fatalf("Maximal(%s, %d) = %s, %v; want %s", words(seqs), deletions, words(got), err, words(want))
		}
		if len(want) == 0 {
			if got, err := Longest(t.Context(), seqs, deletions, 0); err != nil || got != nil {
				t.Fatalf("Longest(%s, %d) = %s, %v; want none", words(seqs), deletions, words(got), err)
			}
			continue
		}
		length := len(want[0])
		want = slices.DeleteFunc(want, func(sub []uint32) bool { return len(sub) < length })
		if got, err := Longest(t.Context(), seqs, deletions, 0); err != nil || words(got) != words(want) {
			t.Fatalf("Longest(%s, %d) = %s, %v; want %s", words(seqs), deletions, words(got), err, words(want))
		}
		if got, exact := checkedCore(t.Context(), t, seqs, 0); got != length || !exact {
			t.Fatalf("Core(%s) has length %d, exact %v; want %d", words(seqs), got, exact, length)
		}
		if got := byTable(seqs); !strings.Contains(words(want), words([][]uint32{got})) {
			t.Fatalf("byTable(%s) = %s; want one of %s", words(seqs), seqtest.Text(got), words(want))
		}
	}
}

func TestCoreOfNearCopiesAgainstTable(t *testing.T) {
	r := seqtest.Rand(2)
	foldFellShort, capped := 0, 0
	for range 2000 {
		seqs := nearCopies(r, 3, 12+r.IntN(16), 1+r.IntN(8))
		want := len(byTable(seqs))
		if got, exact := checkedCore(t.Context(), t, seqs, 0); got != want || !exact {
			t.Fatalf("Core(%v) has length %d, exact %v; want %d", seqs, got, exact, want)
		}
		got, exact := checkedCore(t.Context(), t, seqs, 1+r.IntN(1000))
		if exact && got != want {
			t.Fatalf("capped Core(%v) calls %d exact; want %d", seqs, got, want)
		}
		if !exact {
			capped++
		}
		if len(fold(seqs)) < want {
			foldFellShort++
		}
	}
	if foldFellShort < 100 || capped < 100 {
		t.Errorf("too easy: folding fell short %d times, the cap was met %d times", foldFellShort, capped)
	}
}

func TestCutsKeepLargeFamiliesExact(t *testing.T) {
	for _, size := range [][3]int{{3, 5000, 200}, {12, 3000, 20}, {40, 300, 2}} {
		seqs := nearCopies(seqtest.Rand(3), size[0], size[1], size[2])
		if got, exact := checkedCore(t.Context(), t, seqs, 5_000_000); !exact || got < len(fold(seqs)) {
			t.Errorf("%v: length %d, exact %v; folding gives %d", size, got, exact, len(fold(seqs)))
		}
	}
}

func TestCorePrefersUnbrokenRuns(t *testing.T) {
	positions, _ := Core(t.Context(), sequences("ab}cd abx}y}cd"), 0)
	if want := []int{0, 1, 5, 6, 7}; !slices.Equal(positions[1], want) {
		t.Errorf("got %v, want %v", positions[1], want)
	}
}

func TestPapersExamples(t *testing.T) {
	for _, c := range []struct {
		seqs      string
		deletions int
		want      string
	}{
		{"abcabac acbabc ababcba", 2, "<ababc>"},
		{"abcabac acbabc ababcba", 1, ""},
		{"abcd dabc", 3, "<abc><d>"}, // Remark 5: not bc
		{"abc acb aab", 2, "<ab>"},   // Remark 11: not a
		{"a b", 1, "<>"},
	} {
		if got, err := Maximal(t.Context(), sequences(c.seqs), c.deletions, 0); err != nil || words(got) != c.want {
			t.Errorf("Maximal(%s, %d) = %s, %v; want %s", c.seqs, c.deletions, words(got), err, c.want)
		}
	}
}

// manyAnswers builds the pair of Proposition 9, which has (u+1)^v longest common subsequences.
func manyAnswers(u, v int) [][]uint32 {
	var x, y []uint32
	for c := range uint32((u + 1) * v) {
		x = append(x, c)
		if int(c)%(u+1) > 0 {
			y = append(y, c, c-1)
		}
	}
	return [][]uint32{x, y}
}

func TestProposition9(t *testing.T) {
	for u := 1; u <= 4; u++ {
		for v, want := 1, u+1; v <= 4; v, want = v+1, want*(u+1) {
			if got, err := Maximal(t.Context(), manyAnswers(u, v), u*v, 0); err != nil || len(got) != want {
				t.Errorf("u=%d v=%d: %d answers, %v; want %d", u, v, len(got), err, want)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	if _, err := Longest(t.Context(), manyAnswers(3, 30), -1, 1_000_000); !errors.Is(err, ErrBudget) {
		t.Errorf("4^30 answers: got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Maximal(ctx, manyAnswers(3, 30), -1, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
	r := seqtest.Rand(4)
	unrelated := [][]uint32{seqtest.Random(r, 900, 4), seqtest.Random(r, 900, 4), seqtest.Random(r, 900, 4)}
	if length, exact := checkedCore(ctx, t, unrelated, 0); exact || length < 300 {
		t.Errorf("cancelled Core: length %d, exact %v", length, exact)
	}
}

func TestSearchIsLinearInLength(t *testing.T) {
	steps := func(n int) int {
		seqs := withDeletions(n, 3, 2)
		meter := budget.New(t.Context(), 1<<30)
		eachMaximal(meter, seqs, benchLetters, n-6, func([]uint32) bool { return true })
		return 1<<30 - meter.Left()
	}
	if short, long := steps(1000), steps(16000); long > 32*short {
		t.Errorf("16 times the length took %d steps against %d", long, short)
	}
}

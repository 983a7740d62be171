package lcs

import (
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

// byTable is the textbook recurrence.
func byTable(x, y []uint32, weight func(uint32) int) int {
	row := make([]int, len(y)+1)
	for _, a := range x {
		diagonal, gain := 0, weight(a)
		for j, b := range y {
			best := max(row[j], row[j+1])
			if a == b {
				best = max(best, diagonal+gain)
			}
			diagonal, row[j+1] = row[j+1], best
		}
	}
	return row[len(y)]
}

func weighsOne(uint32) int { return 1 }

func drawSymbols(r *rand.Rand, n, size int) []uint32 {
	x := make([]uint32, n)
	for i := range x {
		x[i] = r.Uint32N(uint32(size))
	}
	return x
}

// drawPair returns unrelated sequences, or one and an edited copy, over dense or scattered symbols.
func drawPair(r *rand.Rand, longest int) (x, y []uint32) {
	size := []int{1, 2, 4, 20, 300, 5000}[r.IntN(6)]
	x, y = drawSymbols(r, r.IntN(longest), size), drawSymbols(r, r.IntN(longest), size)
	if r.IntN(2) == 0 {
		y = slices.Clone(x)
		for range r.IntN(30) {
			from := r.IntN(len(y) + 1)
			to := min(from+r.IntN(1+longest/20), len(y))
			cut := slices.Clone(y[from:to])
			y = slices.Replace(y, from, to, drawSymbols(r, r.IntN(4), size)...)
			if r.IntN(3) == 0 {
				y = slices.Insert(y, r.IntN(len(y)+1), cut...)
			}
		}
	}
	if r.IntN(3) == 0 {
		for _, symbols := range [][]uint32{x, y} {
			for i := range symbols {
				symbols[i] *= 2654435761
			}
		}
	}
	return x, y
}

// weigh checks that runs are a common subsequence in the promised form, and returns its weight.
func weigh(t *testing.T, runs []Run, x, y []uint32, weight func(uint32) int) int {
	t.Helper()
	total, i, j := 0, 0, 0
	for k, run := range runs {
		if run.Len <= 0 || run.X < i || run.Y < j || k > 0 && run.X == i && run.Y == j {
			t.Fatalf("run %d is empty, out of order or touches the last: %v", k, run)
		}
		i, j = run.X+run.Len, run.Y+run.Len
		if !slices.Equal(x[run.X:i], y[run.Y:j]) {
			t.Fatalf("run %v matches unequal symbols", run)
		}
		for _, symbol := range x[run.X:i] {
			total += weight(symbol)
		}
	}
	return total
}

var rounds = []struct{ count, longest int }{{2000, 12}, {600, 300}, {60, 2500}, {8, 10_000}}

func TestLengthAgreesWithTheTable(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var fastest, portable Matcher
	portable.solver.kernel.portable = true
	for _, round := range rounds {
		for range round.count {
			x, y := drawPair(r, round.longest)
			want := byTable(x, y, weighsOne)
			for _, least := range []int{0, want / 2, want - 1, want, want + 1, 2*want + 1} {
				for _, m := range []*Matcher{&fastest, &portable} {
					if got := m.Length(x, y, least); want >= least && got != want || want < least && got >= least {
						t.Fatalf("Length(%d symbols, %d symbols, %d) = %d; the LCS is %d", len(x), len(y), least, got, want)
					}
				}
				if got := AtLeast(x, y, least); got != (want >= least) {
					t.Fatalf("AtLeast(%d symbols, %d symbols, %d) = %t; the LCS is %d", len(x), len(y), least, got, want)
				}
			}
		}
	}
}

func TestAlignmentIsOptimal(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	var m Matcher
	for _, round := range rounds {
		for range round.count {
			x, y := drawPair(r, round.longest)
			spread, least := []uint32{1, 3, 60, 1 << 20}[r.IntN(4)], r.IntN(2)
			weight := func(symbol uint32) int { return least + int((symbol*40503+1)%spread) }
			runs, exact := m.Align(x, y, weight, 0)
			if got, want := weigh(t, runs, x, y, weight), byTable(x, y, weight); got != want || !exact {
				t.Fatalf("%d against %d symbols: weight %d, exact %t; want %d", len(x), len(y), got, exact, want)
			}
		}
	}
}

func TestHalvingByChainsIsOptimal(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	x, y := drawSymbols(r, 2200, 3), drawSymbols(r, 2000, 3)
	weight := func(symbol uint32) int { return 1e6 + 77777*int(symbol) } // Too heavy for the kernel.
	if got, want := Weight(x, y, weight), byTable(x, y, weight); got != want {
		t.Errorf("weight %d, want %d", got, want)
	}
}

func TestCappedAlignmentIsValidAndSaysSo(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	capped := 0
	for range 40 {
		x, y := drawPair(r, 12_000)
		runs, exact := AlignWeighted(x, y, weighsOne, 100)
		got, best := weigh(t, runs, x, y, weighsOne), Length(x, y)
		if exact && got != best {
			t.Fatalf("called exact at %d of %d", got, best)
		}
		if !exact {
			capped++
		}
		if similar := 10*best > 9*max(len(x), len(y)); similar && 10*got < 9*best {
			t.Errorf("found %d of %d in similar input", got, best)
		}
	}
	if capped == 0 {
		t.Error("the cap was never reached")
	}
}

func TestTiesGoToFewerRuns(t *testing.T) {
	got := Align([]uint32{7, 1, 2, 8}, []uint32{1, 9, 1, 2, 9, 2})
	if want := []Run{{1, 2, 2}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAssemblyIsUpToDate(t *testing.T) {
	if os.Getenv("CI") != "true" {
		t.Skip("builds the generator, so it runs with CI=true only")
	}
	fresh := filepath.Join(t.TempDir(), "sweep_amd64.s")
	if out, err := exec.Command("go", "run", "-C", "asmgen", ".", "-out", fresh, "-pkg", "lcs").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	body := func(path string) []byte {
		code, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return code[slices.Index(code, '\n'):] // The first line repeats the command.
	}
	if !slices.Equal(body(fresh), body("sweep_amd64.s")) {
		t.Error("sweep_amd64.s is stale: run go generate")
	}
}

func TestAlignExactlyRefusesOnlyWhatTheSearchWould(t *testing.T) {
	random := rand.New(rand.NewPCG(25, 1))
	weight := func(symbol uint32) int { return int(symbol % 3) }
	screened, solved := 0, 0
	for range 60 {
		x := make([]uint32, 9000+random.IntN(9000))
		for i := range x {
			x[i] = random.Uint32N(6)
		}
		y := slices.Clone(x)
		for range 1 << random.IntN(17) {
			y[random.IntN(len(y))] = random.Uint32N(7)
		}
		maxSteps := 1 << (14 + random.IntN(7))
		want, exact := AlignWeighted(x, y, weight, maxSteps)
		got, err := AlignExactly(x, y, weight, maxSteps)
		if exact != (err == nil) || exact && !slices.Equal(got, want) {
			t.Fatalf("%d symbols in %d steps: exact is %t, and the error %v", len(x), maxSteps, exact, err)
		}
		if exact {
			solved++
		} else if new(Matcher).areTooFarApart(x, y, weight, maxSteps) {
			screened++
		}
	}
	if screened == 0 || solved == 0 {
		t.Errorf("%d pairs were refused unsearched, and %d solved", screened, solved)
	}
}

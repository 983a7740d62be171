package audit

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/token"
)

// history returns versions, the oldest first, in which no line's text is ever used twice.
func history(random *rand.Rand) [][]string {
	written := 0
	fresh := func(count int) (lines []string) {
		for range count {
			written++
			lines = append(lines, fmt.Sprintf("line %d\n", written))
		}
		return lines
	}
	versions := [][]string{fresh(40)}
	for range 8 {
		lines := slices.Clone(versions[len(versions)-1])
		from := random.IntN(len(lines) + 1)
		to := min(from+random.IntN(3), len(lines))
		versions = append(versions, slices.Replace(lines, from, to, fresh(1+random.IntN(3))...))
	}
	return versions
}

func traced(versions [][]string) *tracer {
	t := newTracer(new(lineage), []byte(strings.Join(versions[len(versions)-1], "")), token.ForFile("a.c", nil))
	for commit := 1; commit < len(versions); commit++ {
		t.take(version{step: &step{commit: commit}, isOld: true}, []byte(strings.Join(versions[len(versions)-1-commit], "")))
	}
	return t
}

// As every line is unique, a search for its text tells who wrote it, and whether an edit still stands.
func TestTracingAgreesWithASearchForEachLine(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	standing, rewritten := 0, 0
	for range 300 {
		versions := history(random)
		head, tracer := versions[len(versions)-1], traced(versions)
		for line, text := range head {
			want := len(versions) - slices.IndexFunc(versions, func(v []string) bool { return slices.Contains(v, text) })
			if want == len(versions) {
				want = beforeAll
			}
			if got := tracer.writerOf(line); got != want {
				t.Fatalf("line %d of %q was written by %d, not %d", line, versions, want, got)
			}
		}
		for _, e := range tracer.edits {
			before, after := versions[len(versions)-1-e.Change], versions[len(versions)-e.Change]
			wrote := slices.DeleteFunc(slices.Clone(after), func(line string) bool { return slices.Contains(before, line) })
			deleted := slices.DeleteFunc(slices.Clone(before), func(line string) bool { return slices.Contains(after, line) })
			first, last := slices.Index(after, wrote[0]), slices.Index(after, wrote[len(wrote)-1])
			switch {
			case !e.Rewritten:
				standing++
				if !slices.Equal(head[e.Line:e.Line+e.Count], wrote) || string(e.Old) != strings.Join(deleted, "") {
					t.Fatalf("%+v is not an edit of %q", e, versions)
				}
			case strings.Contains(strings.Join(head, ""), strings.Join(after[max(first-1, 0):min(last+2, len(after))], "")):
				t.Fatalf("%+v still stands in %q", e, versions)
			default:
				rewritten++
			}
		}
	}
	if standing < 100 || rewritten < 100 {
		t.Errorf("%d edits stood and %d were rewritten, which is too few to tell", standing, rewritten)
	}
}

func TestAnEditIsFollowedWhenItsBlockMovesOrIsIndented(t *testing.T) {
	lines := func(text string) []string { return strings.SplitAfter(strings.ReplaceAll(text, ",", "\n"), "\n") }
	const rest = "r,s,t,u,v,w,x,y,z,"
	for head, want := range map[string]drift.PastEdit{
		rest + "a,b,new,c,d,":            {Change: 2, Line: 11, Count: 1, Old: []byte("old\n")},
		"if,  a,  b,  new,  c,d," + rest: {Change: 2, Line: 3, Count: 1, Old: []byte("  old\n")},
	} {
		edits := traced([][]string{lines("a,b,old,c,d," + rest), lines("a,b,new,c,d," + rest), lines(head)}).edits
		if got := edits[len(edits)-1]; fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("in %q it is %+v, not %+v", head, got, want)
		}
	}
}

// Whatever is done to comments and layout later, undoing the edit gives the code from before it.
func TestAnEditIsFollowedWhenItsCommentsOrLayoutChange(t *testing.T) {
	const start, end = "int f() {\n", "}\n"
	code := func(text string) string {
		var words []string
		for _, k := range token.ForFile("a.c", nil).Tokens(nil, []byte(text)) {
			if k.Kind > token.Import {
				words = append(words, text[k.Start:k.End])
			}
		}
		return strings.Join(words, " ")
	}
	const before = "open(a);\nsend(a, 1);\nshut(a);\n"
	random := rand.New(rand.NewPCG(5, 6))
	for _, after := range []string{
		"open(a);\nsend(a, 2); // Why.\nshut(a);\n", "open(a);\nsend(a, 1, b);\nshut(a);\n", "open(a);\nshut(a);\n",
		"open(a);\n/* One\n * two. */\ncheck(a);\nsend(a, 1);\nshut(a);\n", "open(a);\nx = send(a, 1);\nshut(a);\n",
	} {
		for range 100 {
			head := start
			for word := range strings.FieldsSeq(code(after)) {
				head += word + []string{" ", " ", "\n", " /* So. */ ", " // So.\n"}[random.IntN(5)]
				if word == ";" {
					head += "\n"
				}
			}
			lines := strings.SplitAfter(head+end, "\n")
			for _, e := range traced([][]string{{start, before, end}, {start, after, end}, lines}).edits {
				if e.Change == 2 && !e.Rewritten {
					lines = slices.Replace(lines, e.Line, e.Line+e.Count, string(e.Old))
				}
			}
			if got := code(strings.Join(lines, "")); got != code(start+before+end) {
				t.Fatalf("%q, restyled as %q, is undone to %q", after, head, got)
			}
		}
	}
}

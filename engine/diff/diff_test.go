package diff

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func drawText(r *rand.Rand) []byte {
	lines := []string{"\n", "}\n", "\t}\n", "a\n", "A\n", "a \n", "a\r\n", "return value\n", "\treturn value\n", "call(first, second)\n",
		"call(first,\n", "second)\n", "if long && condition || other {\n", "total := compute(width, height)\n"}
	var text []byte
	for range r.IntN(40) {
		text = append(text, lines[r.IntN(len(lines))]...)
	}
	if r.IntN(4) == 0 {
		text = bytes.TrimSuffix(text, newline)
	}
	return text
}

func split(text []byte) [][]byte {
	return slices.Collect(bytes.Lines(text))
}

// check verifies a file's promises, and returns the weight of its kept lines.
func check(t *testing.T, f *File, options Options) (kept int) {
	t.Helper()
	oldLines, newLines := split(f.Old), split(f.New)
	var i, j int
	keep := func(to int) {
		for ; i < to; i, j = i+1, j+1 {
			if !options.equal(oldLines[i], newLines[j]) {
				t.Fatalf("%q to %q: kept %q as %q", f.Old, f.New, oldLines[i], newLines[j])
			}
			kept += options.weigh(oldLines[i])
		}
	}
	covers := func(r Range, lines [][]byte) bool {
		return r.Start == len(slices.Concat(lines[:r.Line]...)) && r.End == len(slices.Concat(lines[:r.Line+r.Count]...))
	}
	for k, edit := range f.Edits {
		if k > 0 && edit.Old.Line <= i || edit.Old.Count+edit.New.Count == 0 || !covers(edit.Old, oldLines) || !covers(edit.New, newLines) {
			t.Fatalf("%q to %q: bad edit %+v", f.Old, f.New, edit)
		}
		keep(edit.Old.Line)
		if j != edit.New.Line {
			t.Fatalf("%q to %q: edit %+v is out of step", f.Old, f.New, edit)
		}
		i, j = i+edit.Old.Count, j+edit.New.Count
	}
	keep(len(oldLines))
	if j != len(newLines) {
		t.Fatalf("%q to %q: %d new lines are unaccounted for", f.Old, f.New, len(newLines)-j)
	}
	return kept
}

func heaviest(a, b [][]byte, options Options) int {
	table := make([][]int, len(a)+1)
	for i := range table {
		table[i] = make([]int, len(b)+1)
		for j := 1; i > 0 && j <= len(b); j++ {
			table[i][j] = max(table[i-1][j], table[i][j-1])
			if options.equal(a[i-1], b[j-1]) {
				table[i][j] = max(table[i][j], table[i-1][j-1]+options.weigh(a[i-1]))
			}
		}
	}
	return table[len(a)][len(b)]
}

func TestCompareKeepsTheMost(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	one := func([]byte, int) int { return 1 }
	unfoldable := func(_ []byte, standard int) int { return foldWeight * standard }
	for range 4000 {
		a, b := drawText(r), drawText(r)
		if r.IntN(2) == 0 {
			b = slices.Concat(a[:r.IntN(len(a)+1)], b[:len(b)/4], a[r.IntN(len(a)+1):])
		}
		options := Options{IgnoreAllSpace: r.IntN(6) == 0, IgnoreSpaceChange: r.IntN(6) == 0, IgnoreCase: r.IntN(6) == 0, IgnoreTrailingCR: r.IntN(6) == 0}
		check(t, Compare(a, b, options), options)
		options.Weight = unfoldable
		options.Minimal = r.IntN(2) == 0
		if options.Minimal {
			options.Weight = one
		}
		if got, want := check(t, Compare(a, b, options), options), heaviest(split(a), split(b), options); got != want {
			t.Fatalf("%q to %q under %+v: kept %d of %d", a, b, options, got, want)
		}
	}
}

func FuzzExplain(f *testing.F) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 400 {
		f.Add(drawText(r), drawText(r))
	}
	f.Add([]byte("a\xff é 日本\n"), []byte("a\xfe é 日本語\n"))
	f.Fuzz(func(t *testing.T, a, b []byte) {
		files := []*File{Compare(a, b, Options{}), CompareForReader(b, a, Options{IgnoreSpaceChange: len(a)%2 == 0})}
		check(t, files[0], Options{})
		Explain(files)
		for index, file := range files {
			for _, edit := range file.Edits {
				checkLines(t, edit.Deleted, func(p Place) []byte { return split(files[p.File].New)[p.Line] })
				checkLines(t, edit.Inserted, func(p Place) []byte { return split(files[p.File].Old)[p.Line] })
				var i, j int
				for left, right := range edit.Rows(index) {
					if left >= 0 && left != i || right >= 0 && right != j || left < 0 && right < 0 {
						t.Fatalf("row %d, %d after %d, %d", left, right, i, j)
					}
					i, j = max(i, left+1), max(j, right+1)
				}
				if i != edit.Old.Count || j != edit.New.Count {
					t.Fatalf("rows cover %d and %d lines of %+v", i, j, edit)
				}
			}
		}
	})
}

func checkLines(t *testing.T, lines []Line, textAt func(Place) []byte) {
	t.Helper()
	for _, line := range lines {
		at := 0
		for _, span := range line.Spans {
			if span.Start < at || span.End <= span.Start || span.End > len(line.Text) || line.Change == Whole {
				t.Fatalf("%q has the spans %v", line.Text, line.Spans)
			}
			at = span.End
		}
		if line.Change != Whole {
			if partner := bytes.TrimSuffix(textAt(line.Partner), newline); line.Change == Same && !bytes.Equal(partner, line.Text) {
				t.Fatalf("%q is called the same as %q", line.Text, partner)
			}
		}
	}
}

func TestHunksMatchTheirContext(t *testing.T) {
	f := Compare([]byte("a\nb\nc\nd\ne\nf\ng\n"), []byte("A\nb\nc\nd\nE\nf\ng\n\n"), Options{IgnoreBlankLines: true})
	for context, want := range []string{"0+1 4+1", "0+2 3+4", "0+7"} {
		var got []string
		for _, hunk := range f.Hunks(context) {
			got = append(got, fmt.Sprintf("%d+%d", hunk.Old.Line, hunk.Old.Count))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("with %d lines of context: %v, want %s", context, got, want)
		}
	}
}

func TestRenames(t *testing.T) {
	text := func(words string) []byte { return []byte(strings.ReplaceAll(words, " ", " is a line\n")) }
	got := Renames(
		[][]byte{text("a b c d "), text("e f g h "), text("p q r s "), {}},
		[][]byte{text("e f g X "), text("a b X Y Z W "), text("a b c d "), text("e f Y Z "), {}})
	if want := []Rename{{0, 2, 1}, {1, 0, 0.75}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOnlyEqualTextsAreRenamedWithoutChange(t *testing.T) {
	got := Renames([][]byte{[]byte("if ready:\n  start()\n")}, [][]byte{[]byte("if ready:\n\tstart()\n")})
	if len(got) != 1 || got[0].Similarity >= 1 {
		t.Errorf("got %v, want one rename that is under 1", got)
	}
}

func Example() {
	f := Compare([]byte("width := 80\nprint(width)\n"), []byte("width := 120\nprint(width)\n"), Options{})
	Explain([]*File{f})
	for _, line := range f.Edits[0].Inserted {
		span := line.Spans[0]
		fmt.Printf("line %d became %q, where %q is new\n", line.Partner.Line+1, line.Text, line.Text[span.Start:span.End])
	}
	// Output: line 1 became "width := 120", where "120" is new
}

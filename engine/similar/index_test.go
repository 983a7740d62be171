package similar

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/lcs"
)

type tree map[string]string

var options = Options{Threshold: 0.68, MinLines: 6, MinTokens: 50}

// drawStatements returns statements over a vocabulary of that many names.
func drawStatements(r *rand.Rand, count, vocabulary int) []string {
	forms := []string{"\tv = call%d(v, item.field%d)\n", "\tif v.has%d() && w {\n\t\tw.do%d()\n\t}\n", "\tw += Type%d{v}.get%d(1)\n"}
	statements := make([]string, count)
	for i := range statements {
		statements[i] = fmt.Sprintf(forms[r.IntN(len(forms))], r.IntN(vocabulary), r.IntN(vocabulary))
	}
	return statements
}

func function(statements ...[]string) string {
	return "func f() {\n" + strings.Join(slices.Concat(statements...), "") + "}\n"
}

func mutated(r *rand.Rand, statements []string, edits, vocabulary int) []string {
	statements = slices.Clone(statements)
	for range edits {
		at := r.IntN(len(statements))
		statements = slices.Replace(statements, at, at+r.IntN(2), drawStatements(r, 1, vocabulary)...)
	}
	return statements
}

func (files tree) index(o Options) *Index {
	var parsed []*File
	for name, text := range files {
		parsed = append(parsed, Parse(name, []byte(text), o))
	}
	return NewIndex(o).With(parsed, nil)
}

// families returns each family as its members' paths and lines.
func (files tree) families(t *testing.T, o Options) []string {
	families, _, err := files.index(o).Families(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var all []string
	for _, family := range families {
		var members []string
		for _, m := range family.Members {
			members = append(members, fmt.Sprintf("%s:%d-%d", m.Path, m.Line+1, m.Line+m.Count))
		}
		all = append(all, strings.Join(members, " "))
	}
	return all
}

func exactSimilarity(a, b *unit) float64 {
	return float64(2*lcs.Weight(a.symbols, b.symbols, cascade.Weight)) / float64(a.weight+b.weight)
}

func TestTheIndexLosesNoPair(t *testing.T) {
	r, pairs := rand.New(rand.NewPCG(1, 1)), 0
	for round := range 12 {
		files, vocabulary := tree{}, []int{3, 30, 1000}[round%3]
		for i := range 8 {
			original := drawStatements(r, 6+r.IntN(20+40*(i%2)), vocabulary)
			for k := range 4 {
				files[fmt.Sprint(i, "-", k, ".go")] = function(mutated(r, original, r.IntN(10), vocabulary))
			}
		}
		o := options
		o.Threshold = []float64{0.4, 0.68, 0.8, 0.95}[round%4]
		s, searcher := files.index(o).whole(), searcher{options: &o}
		for class := range int32(len(s.weights)) {
			got, want := map[int32]float64{}, map[int32]float64{}
			for _, l := range searcher.appendCopies(nil, s.sample(class), s, unlimited) {
				got[l.class] = l.similarity
			}
			for other := range int32(len(s.weights)) {
				if similarity := exactSimilarity(s.sample(class), s.sample(other)); similarity >= o.Threshold {
					want[other] = similarity
				}
			}
			if pairs += len(want) - 1; !maps.Equal(got, want) {
				t.Fatalf("at %v: got %v, want %v", o.Threshold, got, want)
			}
		}
	}
	if pairs < 500 {
		t.Errorf("only %d pairs were similar", pairs)
	}
}

func TestAnUpdatedIndexAgreesWithAFreshOne(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	originals := [][]string{drawStatements(r, 12, 200), drawStatements(r, 14, 200), drawStatements(r, 20, 200)}
	draw := func() string {
		block := mutated(r, originals[r.IntN(len(originals))], r.IntN(3), 200)
		return function(drawStatements(r, 12*r.IntN(2), 200), block)
	}
	files, ix, found := tree{}, NewIndex(options), 0
	var finder Finder
	for range 300 {
		name := fmt.Sprintf("%d/%d.go", r.IntN(2), r.IntN(12))
		if r.IntN(5) == 0 {
			delete(files, name)
			ix = ix.With(nil, []string{name})
		} else {
			files[name] = draw() + draw()
			ix = ix.With([]*File{Parse(name, []byte(files[name]), options)}, nil)
		}
		got, want := finder.Copies(ix, "0/0.go"), new(Finder).Copies(files.index(options), "0/0.go")
		if found += len(want); !reflect.DeepEqual(got, want) || len(ix.parts) > maxSegments {
			t.Fatalf("in %d segments: got %+v\nwant %+v", len(ix.parts), got, want)
		}
	}
	got, _, _ := ix.Families(t.Context())
	want, _, _ := files.index(options).Families(t.Context())
	if found == 0 || len(want) == 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("after %d copies, the families are %+v\nwant %+v", found, got, want)
	}
}

func TestAnEditSearchesOnlyWhatItTouches(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	var text string
	for range 30 {
		text += function(drawStatements(r, 10, 1000))
	}
	ix := tree{"a.go": text, "b.go": text + function(drawStatements(r, 10, 1000))}.index(options)
	var finder Finder
	finder.Copies(ix, "a.go")
	first := finder.Stats.Pairs
	ix = ix.With([]*File{Parse("a.go", []byte("\n"+strings.Replace(text, "{\n", "{\n\tadded()\n", 1)), options)}, nil)
	if copies := finder.Copies(ix, "a.go"); len(copies) != 30 || first < 30 || finder.Stats.Pairs-first > 2 {
		t.Errorf("%d copies, after %d comparisons and then %d", len(copies), first, finder.Stats.Pairs-first)
	}
}

func TestFamilies(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	calls := func(count int) []string {
		statements := make([]string, count)
		for i := range statements {
			statements[i] = fmt.Sprintf("\tv = call%d(v, item.field%d)\n", r.Uint32(), r.Uint32())
		}
		return statements
	}
	long, block := calls(40), calls(12)
	forms := []string{"\tif ready() {\n\t\tstart()\n\t}\n"}
	table := "func f() []int {\n\treturn []int{\n" + strings.Repeat("\t\t1, 2, 3, 4,\n", 20) + "\t}\n}\n"
	run := function(slices.Repeat(block[:1], 30))
	imports := "import (\n\t" + strings.Repeat("\"some/long/path\"\n\t\"other/thing\"\n", 12) + ")\n"
	comment := strings.ReplaceAll(function(block), "\n", "\n// ")
	prose := strings.Join(block, "")
	shape := func(name string) string { // Only its calls tell it from another.
		return strings.ReplaceAll("func @() {\n\tfor i := range n {\n\t\tif i > m && v != nil {\n\t\t\tv = @1(i + 1)\n\t\t}\n\t\tw += @2(v) * k\n\t}\n"+
			"\tswitch {\n\tcase w < 0 || !ok:\n\t\treturn @3(w), false\n\tdefault:\n\t\tdefer @4(w - m)\n\t}\n\tgo @5(&w)\n\treturn w % n, true\n}\n", "@", name)
	}
	with := func(change func(*Options)) Options {
		o := options
		change(&o)
		return o
	}
	for name, c := range map[string]struct {
		files tree
		Options
		want []string
	}{
		"renamed and reformatted": {
			tree{"a.go": function(block), "b.go": strings.NewReplacer("v", "value", ", ", ", // why\n", "f()", "g()").Replace(function(block))},
			options, []string{"a.go:1-14 b.go:1-26"},
		},
		"a block in different functions": {
			tree{"a.go": function(calls(20), block, calls(5)), "b.go": function(calls(3), block, calls(30))}, options, []string{"a.go:22-33 b.go:5-16"},
		},
		"a block twice in one function": {
			tree{"a.go": function(calls(4), block, calls(20), block, calls(3))}, options, []string{"a.go:6-17 a.go:38-49"},
		},
		"no block inside copies": {
			tree{"a.go": function(long), "b.go": function(long[:20], calls(3), long[20:])}, options, []string{"a.go:1-42 b.go:1-45"},
		},
		"the largest first": {
			tree{"a.go": function(block), "b.go": function(block), "c.go": function(long), "d.go": function(long)},
			options, []string{"c.go:1-42 d.go:1-42", "a.go:1-14 b.go:1-14"},
		},
		"alike by chance, in other folders":    {tree{"a/a.go": shape("a"), "b/b.go": shape("b")}, options, nil},
		"the same, in one folder":              {tree{"a.go": shape("a"), "b.go": shape("b")}, options, []string{"a.go:1-16 b.go:1-16"}},
		"a licence in plain text":              {tree{"a.txt": "Copyright\n" + prose, "b.txt": "Copyright\n" + prose}, options, nil},
		"other plain text":                     {tree{"a.txt": "Preface\n" + prose, "b.txt": "Preface\n" + prose}, options, []string{"a.txt:1-13 b.txt:1-13"}},
		"other languages":                      {tree{"a.go": function(block), "b.swift": function(block)}, options, nil},
		"silenced":                             {tree{"a.go": function(block), "b.go": "// kindred:ignore\n// It is f.\n" + function(block)}, options, nil},
		"silenced nearby":                      {tree{"a.go": function(block), "b.go": "// kindred:ignore\n\n" + function(block)}, options, []string{"a.go:1-14 b.go:3-16"}},
		"data":                                 {tree{"a.json": function(block), "b.json": function(block)}, options, nil},
		"renamed, in a language with no table": {tree{"a.groovy": function(block, forms), "b.groovy": strings.ReplaceAll(function(block, forms), "v", "other")}, options, []string{"a.groovy:1-17 b.groovy:1-17"}},
		"tables":                               {tree{"a.go": table, "b.go": table}, options, nil},
		"tables if asked":                      {tree{"a.go": table, "b.go": table}, with(func(o *Options) { o.Tables = true }), []string{"a.go:1-24 b.go:1-24"}},
		"runs":                                 {tree{"a.go": run, "b.go": run}, options, nil},
		"runs if asked":                        {tree{"a.go": run, "b.go": run}, with(func(o *Options) { o.Repeats = true }), []string{"a.go:1-32 b.go:1-32"}},
		"imports":                              {tree{"a.go": imports, "b.go": imports}, with(func(o *Options) { o.Repeats = true }), nil},
		"imports if asked":                     {tree{"a.go": imports, "b.go": imports}, with(func(o *Options) { o.Imports, o.Repeats = true, true }), []string{"a.go:1-26 b.go:1-26"}},
		"comments":                             {tree{"a.go": "// " + comment, "b.go": "// " + comment}, options, nil},
		"comments if asked": {
			tree{"a.go": "// " + comment, "b.go": "// " + comment}, with(func(o *Options) { o.Comments = true }), []string{"a.go:1-15 b.go:1-15"},
		},
	} {
		if got := c.files.families(t, c.Options); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestAChainIsNoFamily(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	files, statements := tree{}, drawStatements(r, 20, 1e6)
	for i := range 12 {
		files[fmt.Sprint(i, ".go")] = function(statements)
		statements = slices.Clone(statements)
		for k := range 3 {
			statements[(3*i+k)%20] = drawStatements(r, 1, 1e6)[0]
		}
	}
	ix := files.index(options)
	families, _, _ := ix.Families(t.Context())
	reported := map[string]bool{}
	for _, family := range families {
		for _, a := range family.Members {
			reported[a.Path] = true
			for _, b := range family.Members {
				x, y := &ix.parts[0].file(a.Path).units[0], &ix.parts[0].file(b.Path).units[0]
				if similarity := exactSimilarity(x, y); similarity < 0.55 && a.Count == int(x.count) {
					t.Errorf("%s and %s are in one family at %.2f", a.Path, b.Path, similarity)
				}
			}
		}
	}
	if len(reported) != len(files) {
		t.Errorf("only %v are reported", reported)
	}
}

func TestTheMembersOfAFamilyLieApart(t *testing.T) {
	r, members := rand.New(rand.NewPCG(7, 7)), 0
	for range 60 {
		files, statements := tree{}, drawStatements(r, 40, 1e6)
		for i := range 8 {
			from := r.IntN(16)
			files[fmt.Sprint(i, ".go")] = function(drawStatements(r, r.IntN(20), 1e6), statements[from:from+12+r.IntN(12)], drawStatements(r, r.IntN(20), 1e6))
		}
		families, _, _ := files.index(options).Families(t.Context())
		for _, family := range families {
			members += len(family.Members)
			for i, m := range family.Members[1:] {
				if above := family.Members[i]; above.Path == m.Path && above.Line+above.Count > m.Line {
					t.Fatalf("%v overlaps %v", above, m)
				}
			}
		}
	}
	if members == 0 {
		t.Error("there were no families")
	}
}

func TestManyCopiesCostFewComparisons(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	files, original := tree{}, drawStatements(r, 20, 1e6)
	for i := range 1000 {
		files[fmt.Sprint(i, ".go")] = function(mutated(r, original, i%2, 1e6))
	}
	families, stats, _ := files.index(options).Families(t.Context())
	if len(families) != 1 || len(families[0].Members) != 1000 || stats.Pairs > 20*1000 {
		t.Errorf("%d families after %d comparisons", len(families), stats.Pairs)
	}
}

func TestCommon(t *testing.T) {
	excerpts := []Excerpt{
		{Path: "a.go", Text: []byte("func a(x int) {\n\topen(x, 1)\n\tcheck()\n\tclose(x)\n}\n")},
		{Path: "b.go", Text: []byte("func b(y int) {\n\topen(y, 2) // why\n\tclose(\n\t\ty,\n\t)\n}\n")},
	}
	core, err := Common(t.Context(), excerpts)
	if got, want := fmt.Sprint(core.Shared, core.Departs, core.Words, core.Exact), "[0 1 3 4] [[1 2] [1]] [[[{9 10}] [{1 6}]] [[{9 10}]]] true"; err != nil || got != want {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
}

func ExampleIndex_Families() {
	const body = "(xs):\n    total = sum(x.price for x in xs)\n    log.info('sum %d', total)\n    return round(total * RATE, 2)\n"
	options := Options{Threshold: 0.7, MinLines: 3, MinTokens: 20}
	index := NewIndex(options).With([]*File{
		Parse("a.py", []byte("def gross"+body), options),
		Parse("b.py", []byte("def net"+strings.ReplaceAll(body, "total", "amount")), options),
	}, nil)
	families, _, _ := index.Families(context.Background())
	for _, member := range families[0].Members {
		fmt.Println(member.Path, member.Name)
	}
	// Output:
	// a.py gross
	// b.py net
}

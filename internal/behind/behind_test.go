package behind

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/tree"
	"github.com/kindred-diff/kindred/internal/twins"
	"github.com/kindred-diff/kindred/internal/view"
)

type files map[string]string

func (f files) with(others files) files {
	both := maps.Clone(f)
	maps.Copy(both, others)
	return both
}

func (f files) tree() (list tree.List) {
	for name, text := range f {
		if text != "" {
			list = append(list, tree.File{Name: name, Data: []byte(text)})
		}
	}
	return list
}

func findIn(t *testing.T, before, after files, searched tree.Tree) (Facts, error) {
	t.Helper()
	settings := config.Default()
	settings.Cache.Enabled = false
	return findWith(t, settings, before, after, searched)
}

func findWith(t *testing.T, settings config.Settings, before, after files, searched tree.Tree) (Facts, error) {
	t.Helper()
	pairs, err := change.ByName(before.tree(), after.tree())
	if err != nil {
		t.Fatal(err)
	}
	v := view.Build(pairs, change.OptionsFrom(settings.Diff), view.Policy{})
	return Find(t.Context(), v, Tree{Tree: searched, Scope: twins.NewScope(settings, "", ""), Settings: settings})
}

// find takes the files that the change writes; an empty one is deleted.
func find(t *testing.T, before, written files) Facts {
	t.Helper()
	after := before.with(written)
	facts, err := findIn(t, before, after, after.tree())
	if err != nil {
		t.Fatal(err)
	}
	return facts
}

func labels(sites []Site) string {
	var all []string
	for _, s := range sites {
		all = append(all, fmt.Sprintf("%s:%d", s.Path, s.Line+1))
	}
	return strings.Join(all, " ")
}

func TestEachKindOfDefinitionCanGoStale(t *testing.T) {
	for _, c := range []struct{ path, text string }{
		{"a.go", "package a\n\nfunc (q *Queue) OLD() {\n}\n"},
		{"a.go", "package a\n\ntype OLD struct{}\n"},
		{"a.go", "package a\n\nconst (\n\tOLD = 3\n)\n"},
		{"a.py", "class OLD:\n    pass\n"},
		{"a.py", "OLD = 3\n"},
		{"a.c", "#define OLD 3\n"},
		{"a.c", "struct OLD {\n\tint n;\n};\n"},
		{"a.rs", "pub const OLD: u8 = 3;\n"},
		{"a.ts", "export interface OLD {\n  n: number\n}\n"},
		{"a.vue", "<script>\nfunction OLD() {\n}\n</script>\n"},
		{"A.java", "class A {\n  static final int OLD = 3;\n}\n"},
	} {
		before := files{c.path: strings.ReplaceAll(c.text, "OLD", "MAX_TRIES"), "Makefile": "all:\n\trun MAX_TRIES\n"}
		stale := find(t, before, files{c.path: strings.ReplaceAll(c.text, "OLD", "MOST_TRIES")}).Stale
		if len(stale) != 1 || stale[0].Name != "MAX_TRIES" || labels(stale[0].Left) != "Makefile:2" {
			t.Errorf("%q: %+v", c.text, stale)
		}
	}
}

func TestStaleNames(t *testing.T) {
	const renamed = "def late(rows):\n    return rows\n"
	const call = "a.pick_overdue()\n"
	const definition = "def pick_overdue(rows):\n    return rows\n"
	for _, c := range []struct {
		name           string
		others, writes files
		want           string
	}{
		{"comments and strings", files{"b.py": "# pick_overdue\nrun('pick_overdue')\n"}, nil, "b.py:1 b.py:2"},
		{"only whole words", files{"b.md": "pick_overdue_rows, unpick_overdue\n"}, nil, ""},
		{"an import", files{"b.py": "from bills import pick_overdue\npick_overdue([])\n"}, nil, "b.py:1 b.py:2"},
		{"through its module", files{"b.py": "import bills\nbills.pick_overdue([])\n"}, nil, "b.py:2"},
		{"a library's", files{"b.py": "from bank import pick_overdue\n", "b.md": "pick_overdue\n"}, nil, ""},
		{"an unknown object's", files{"b.py": "bank.pick_overdue()\n"}, nil, ""},
		{"one of two calls", files{"b.py": call, "c.py": call}, files{"c.py": "a.late()\n"}, ""},
		{"and a rename", files{"b.py": call, "c.py": call}, files{"c.py": "a.late()\n", "bills.py": renamed}, "b.py:1"},
		{"a module's", files{"b.py": "import a\n" + call, "c.py": call}, files{"c.py": "a.b\n", "bills.py": renamed}, ""},
		{"a bare call", files{"b.py": "pick_overdue([])\n"}, nil, "b.py:1"},
		{"a path", files{"b.md": "See data/pick_overdue.\n"}, nil, ""},
		{"an example's own", files{"b.py": "# def pick_overdue():\n"}, nil, ""},
		{"an optional field", files{"b.ts": "type A = { pick_overdue?: string }\n"}, nil, ""},
		{"another definition", files{"b.py": definition, "b.md": "pick_overdue\n"}, nil, ""},
		{"a variable", files{"b.py": "pick_overdue = late\n", "b.md": "pick_overdue\n"}, nil, ""},
		{"a pattern", files{"b.js": "const { a, pick_overdue, c: d } = make()\n", "b.md": "pick_overdue\n"}, nil, ""},
		{"the first of three", files{"b.py": "[pick_overdue, b, c] = make()\n", "b.md": "pick_overdue\n"}, nil, ""},
		{"an argument before a keyword", files{"bills.py": definition + "f(pick_overdue, 1, key=2)\n"}, files{"bills.py": "f(pick_overdue, 1, key=2)\n"}, "bills.py:1"},
		{"now a library's", files{"b.md": "pick_overdue\n"}, files{"bills.py": "from bank import pick_overdue\n"}, ""},
		{"an attribute of Ruby", files{"b.rb": "attr_reader :a, :pick_overdue\n", "b.md": "pick_overdue\n"}, nil, ""},
		{"required", files{"b.js": "const { pick_overdue, c } = require('./bills.js')\npick_overdue()\n"}, nil, "b.js:1 b.js:2"},
		{"required of a library", files{"b.js": "const { pick_overdue } = require('bank')\n"}, nil, ""},
		{"a move", files{"b.md": "pick_overdue\n"}, files{"c.py": definition}, ""},
		{"the past", files{"docs/upgrading.md": "pick_overdue\n", "CHANGES.rst": "pick_overdue\n"}, nil, ""},
		{"a snapshot", files{"t/_expected/a.js": "// pick_overdue\n"}, nil, ""},
		{"generated", files{"b.py": "# Generated by gen. DO NOT EDIT.\n# pick_overdue\n"}, nil, ""},
		{"a note on its going", nil, files{"b.md": "pick_overdue is gone.\n"}, ""},
		{"an edited line", files{"b.md": "Use pick_overdue.\n"}, files{"b.md": "Call pick_overdue.\n"}, "b.md:1"},
		{"ignored", files{"b.md": "<!-- kindred:ignore -->\npick_overdue\n", "c.md": "pick_overdue\n"}, nil, "c.md:1"},
	} {
		got := ""
		before := files{"bills.py": definition}.with(c.others)
		for _, s := range find(t, before, files{"bills.py": "import os\n"}.with(c.writes)).Stale {
			got += labels(s.Left)
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

// sweep has a line in so many files of a folder, each amid lines of its own.
func sweep(folder string, count int, line string) files {
	all := files{}
	for n := range count {
		name := fmt.Sprint(folder, n)
		all[folder+"/"+name+".py"] = fmt.Sprintf("top_%s = 1\n%s\nend_%[1]s = 2\n", name, line)
	}
	return all
}

func TestPlacesLeft(t *testing.T) {
	const before, after = "queue.push_task(job)", "queue.enqueue(job)"
	for _, c := range []struct {
		name, folder, before, after string
		others                      files
		want                        int
	}{
		{"half", "a", before, after, sweep("b", 6, before), 6},
		{"less than half", "a", before, after, sweep("b", 7, before), 0},
		{"the manual", "a", before, after, files{"a.md": "Call `" + before + "`.\n"}, 1},
		{"a change log", "a", before, after, files{"docs/history.md": before + "\n"}, 0},
		{"ignored", "a", before, after, sweep("b", 1, before+"  # kindred:ignore"), 0},
		{"made only in tests", "tests", before, after, sweep("b", 1, before), 0},
		{"one common word", "a", "pinned", "least", sweep("b", 1, "pinned"), 0},
		{"an unused import", "a", "import os", "", sweep("b", 1, "import os"), 0},
		{"a name of its own", "a", "old_total", "sum_of", files{"b.py": "old_total = 1\nprint(old_total)\n"}, 0},
		{"a path with such a name", "a", "'site/content/img'", "'site/img'", files{"b.py": "content = 1\nget(content, 'site/content/img')\n"}, 1},
	} {
		got := 0
		facts := find(t, sweep(c.folder, 6, c.before).with(c.others), sweep(c.folder, 6, c.after))
		for _, l := range facts.Left {
			got += len(l.Sites)
			s := l.Sites[0]
			made := string(s.Text[:s.Span.Start]) + s.New + string(s.Text[s.Span.End:])
			if !strings.Contains(made, c.after) {
				t.Errorf("%s: the rule makes %q", c.name, made)
			}
		}
		if got != c.want {
			t.Errorf("%s: got %d places, want %d", c.name, got, c.want)
		}
	}
}

func TestWhichSweepsHavePlacesLeft(t *testing.T) {
	for _, c := range []struct {
		before, after string
		want          int
	}{
		{"acmecorp", "globex", 1}, {"try:", "", 0}, {"send_mail( a )", "send_mail(a)", 0},
	} {
		before := sweep("a", 12, c.before).with(sweep("b", 1, c.before))
		if got := find(t, before, sweep("a", 12, c.after)).Left; len(got) != c.want {
			t.Errorf("%s: got %+v", c.before, got)
		}
	}
}

const postage = `def postage(parcel, tariff):
    weight = max(parcel.weight, parcel.volume / tariff.divisor)
    if weight > tariff.heaviest:
        raise ValueError("too heavy")
    price = tariff.base + math.ceil(weight / tariff.step) * tariff.per_step
    if parcel.fragile:
        price += tariff.fragile_fee
    if parcel.country != tariff.home:
        price *= tariff.abroad_factor
    return round(price, 2)
`

func TestPasted(t *testing.T) {
	pasted := strings.NewReplacer("postage", "estimate", "round", "floor").Replace(postage)
	old := files{"post.py": postage}
	for _, c := range []struct {
		name           string
		before, writes files
		want           string
	}{
		{"another file", old, files{"quote.py": pasted}, "quote.py:1 post.py:1"},
		{"the same file", old, files{"post.py": postage + "\n\n" + pasted}, "post.py:13 post.py:1"},
		{"both new", files{}, files{"a.py": postage, "b.py": pasted}, "b.py:1 a.py:1"},
		{"an edit of an old copy", old.with(files{"b.py": postage}), files{"b.py": pasted}, ""},
		{"a move of an old copy", old.with(files{"b.py": pasted}), files{"b.py": "import os\n", "c.py": pasted}, ""},
		{"a test", old, files{"test_quote.py": pasted}, ""},
		{"ignored", old, files{"quote.py": "# kindred:ignore\n" + pasted}, ""},
	} {
		got := ""
		for _, p := range find(t, c.before, c.writes).Pasted {
			got += fmt.Sprintf("%s:%d %s:%d", p.Place.Path, p.Place.Line+1, p.From.Path, p.From.Line+1)
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

// The files are in memory, as an editor's are, and so have neither an id nor a stamp.
func TestTheCacheChangesNoPaste(t *testing.T) {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Setenv("KINDRED_NO_CACHE", "")
	for round, original := range []string{postage, postage, "\n\n" + postage, "x = 1\n", postage} {
		before := files{"post.py": original}
		after := before.with(files{"quote.py": strings.ReplaceAll(postage, "postage", "estimate")})
		want := find(t, before, after)
		got, err := findWith(t, config.Default(), before, after, after.tree())
		if err != nil || !reflect.DeepEqual(got, want) || len(got.Pasted) != strings.Count(original, postage) {
			t.Errorf("round %d: %+v, %v; want %+v", round, got, err, want)
		}
	}
}

func TestTheTreeIsListedOnlyForAReason(t *testing.T) {
	broken := tree.Later(func() (tree.Tree, error) { return nil, context.Canceled })
	before := files{"a.py": "def pick_overdue(rows):\n    return rows\n"}
	if _, err := findIn(t, before, files{"a.py": "def pick_overdue(all):\n    return all\n"}, broken); err != nil {
		t.Errorf("an edit: %v", err)
	}
	if _, err := findIn(t, before, files{}, broken); !errors.Is(err, context.Canceled) {
		t.Errorf("a removal: %v", err)
	}
}

func TestWordsAreFoundAsByARegexp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	some := func(alphabet string, most int) []byte {
		text := make([]byte, 1+random.IntN(most))
		for i := range text {
			text[i] = alphabet[random.IntN(len(alphabet))]
		}
		return text
	}
	for range 1000 {
		text, word := some("aB_1 .\n", 200), some("aB_1", 3)
		var want []int
		for _, match := range regexp.MustCompile(`\b`+string(word)+`\b`).FindAllIndex(text, -1) {
			want = append(want, match[0])
		}
		var set wordSet
		set.add(string(word))
		if got := set.in(text)[string(word)]; !slices.Equal(got, want) {
			t.Fatalf("%q in %q: got %v, want %v", word, text, got, want)
		}
		if want != nil && !vocabularyOf(text).mayHaveAll([]uint64{hashOf(word)}) {
			t.Fatalf("the vocabulary of %q denies %q", text, word)
		}
	}
}

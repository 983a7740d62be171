package repeat_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/repeat"
	"github.com/kindred-diff/kindred/engine/token"
)

type version struct{ name, old, new string }

func find(versions []version) ([]*diff.File, []*repeat.Repeat) {
	var files []*diff.File
	for _, v := range versions {
		f := diff.CompareForReader([]byte(v.old), []byte(v.new), diff.Options{})
		f.Language = token.ForFile(v.name, f.New)
		files = append(files, f)
	}
	diff.Explain(files)
	return files, repeat.Find(files, 3)
}

// filesOf reads a case. Each paragraph is a file, in which "-" and "+" begin the lines of one side. A paragraph with a
// "#" in it stands for four files, with a number in its place. The lines after "want" are returned as they are.
func filesOf(name, text string) (versions []version, want string) {
	text, want, _ = strings.Cut(text, "want\n")
	for paragraph := range strings.SplitSeq(text, "\n\n") {
		for n := range 1 + 3*min(strings.Count(paragraph, "#"), 1) {
			v := version{name: name}
			for line := range strings.Lines(strings.ReplaceAll(strings.TrimSuffix(paragraph, "\n")+"\n", "#", fmt.Sprint(n+1))) {
				if line[0] != '+' {
					v.old += line[1:]
				}
				if line[0] != '-' {
					v.new += line[1:]
				}
			}
			versions = append(versions, v)
		}
	}
	return versions, want
}

func TestCases(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/cases.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range archive.Files {
		t.Run(c.Name, func(t *testing.T) {
			versions, want := filesOf(c.Name, string(c.Data))
			files, repeats := find(versions)
			var got strings.Builder
			for _, r := range repeats {
				fmt.Fprintf(&got, "%d %q %q\n", len(r.Places), r.Old, r.New)
				for kind, places := range [][]repeat.Place{r.Beside, r.Departures} {
					for _, p := range places {
						fmt.Fprintf(&got, "  %s %q\n", []string{"beside", "differs"}[kind], files[p.File].New[p.New.Start:][p.To.Start:p.To.End])
					}
				}
			}
			if got.String() != want {
				t.Errorf("got\n%swant\n%s", &got, want)
			}
			checkPlaces(t, files, repeats)
		})
	}
}

func TestASlipThatALesserRuleFitsStillDeparts(t *testing.T) {
	var versions []version
	add := func(old, replacement string) {
		versions = append(versions, version{"a.rs", "use task::{" + old + "};\n", "use task::{" + replacement + "};\n"})
	}
	for i := range 30 {
		rest := []string{"", ", Waker", ", RawWaker"}[i%3] // This gives the rule a hole that touches a name.
		add("Context, Poll"+rest, "ready, Context, Poll"+rest)
	}
	for _, first := range []string{"self", "Wake", "Waker", "Spawn", "Context"} {
		add(first+", Poll", first+", ready, Poll")
	}
	_, repeats := find(versions)
	if len(repeats) != 2 || len(repeats[1].Places) != 4 || len(repeats[0].Departures) != 1 {
		t.Fatalf("got %d repeats, the last %+v", len(repeats), repeats[len(repeats)-1])
	}
}

func TestSwappedArgumentsDepartThoughTheyRecur(t *testing.T) {
	var versions []version
	for i := range 35 {
		got, want := fmt.Sprint("got", i), fmt.Sprint("want", i)
		arguments := want + ", " + got
		if i%7 == 0 {
			arguments = got + ", " + want
		}
		versions = append(versions, version{"a.java", "check(" + got + ", is(" + want + "));\n", "equal(" + arguments + ");\n"})
	}
	_, repeats := find(versions)
	if len(repeats) != 1 || len(repeats[0].Places) != 30 || len(repeats[0].Departures) != 5 {
		t.Fatalf("got %d repeats, the last %+v", len(repeats), repeats[len(repeats)-1])
	}
}

func TestAPlaceThatLacksWhatTheOthersShareStaysInSight(t *testing.T) {
	for _, c := range []struct{ name, usual, odd string }{
		{"a.py", "-say(\"a# {}\".format(x#))\n+say(f\"a# {x#}\")", "-say(\"b {}\".format(y))\n+say(\"b {y}\")"},
		{"b.py", " def f#():\n+    check(user)\n     log(user)", " def g():\n     return 1\n+    check(user)"},
		{"a.toml", " a# = 1\n [cache]\n-used = true\n+used = false", " [auth]\n-used = true\n+used = false"},
		{"b.yml", " a#: 1\n dev:\n   db:\n-    ssl: true\n+    ssl: false", " prod:\n   db:\n-    ssl: true\n+    ssl: false"},
		{"a.xml", " <a#>\n   <id>guava</id>\n-  <v>4.1</v>\n+  <v>4.2</v>", " <b>\n   <id>junit</id>\n-  <v>4.1</v>\n+  <v>4.2</v>"},
		{"c.py", " @route(#)\n+@login_required\n def f#(): pass", " import app\n+@login_required\n @route(0)"},
		{"d.py", " def f#():\n+    charge(card)\n     a#()", " def g():\n+    charge(card)\n+    charge(card)\n     b()"},
		{"e.py", "-send(build(a#), b#)\n+send(build(a#), b#, timeout=5)", "-send(build(a), b)\n+send(build(a, timeout=5), b)"},
		{"f.py", "-x# = is_empty(a#)\n+x# = not a#", "-x = is_empty(a or b)\n+x = not a or b"},
		{"a.sh", "-echo 'a# b#'\n+echo \"a# b#\"", "-echo '$HOME'\n+echo \"$HOME\""},
		{"a.yml", " a#:\n   dev:\n-    debug: false\n+    debug: true", " b:\n   prod:\n-    debug: false\n+    debug: true"},
	} {
		versions, _ := filesOf(c.name, c.usual+"\n\n"+c.usual+"\n\n"+c.odd)
		_, repeats := find(versions)
		isOdd := func(p repeat.Place) bool { return p.File == len(versions)-1 }
		if len(repeats) == 0 || len(repeats[0].Places) < len(versions)-1 {
			t.Errorf("%s: the usual places are not folded", c.name)
		}
		for _, r := range repeats {
			if slices.ContainsFunc(r.Places, isOdd) {
				t.Errorf("%s: the odd place is folded into %q", c.name, r.New)
			}
		}
	}
}

func TestSites(t *testing.T) {
	for _, c := range []struct{ change, text, want string }{
		{"-a#.push(x#)\n+a#.add(x#)", "b.push(1); pushed(2)\nc.push(f(3))\n", `push(1)→add(1) push(f(3))→add(f(3))`},
		{"-load(x#)\n+load(ctx, x#)", "load(ctx, a)\nload(b, c)\nload(\n  ctx,\n  d,\n)\n", `load(b, c)→load(ctx, b, c)`},
		{"-push(x#)\n+add(x#)", "push(\n  1,\n)\npush(2\n", "push(\n  1,\n)→add(\n  1,\n)"},
		{"-x# = Cart\n+x# = shop.Cart", "a = shop.Cart\nb = Cart\n", `Cart→shop.Cart`},
		{" a#\n-import legacy\n b#", "import legacy2\n  import legacy\n", "  import legacy\n→"},
		{" a#\n+import fresh\n b#", "import fresh\n", ""},
	} {
		versions, _ := filesOf("a.py", c.change)
		_, repeats := find(versions)
		if len(repeats) != 1 {
			t.Fatalf("%q has %d repeats", c.change, len(repeats))
		}
		var got []string
		for _, site := range repeats[0].Sites([]byte(c.text)) {
			got = append(got, c.text[site.Start:site.End]+"→"+site.New)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%q to %q in %q: got %q, want %q", repeats[0].Old, repeats[0].New, c.text, got, c.want)
		}
	}
}

func TestASiteIsUsualOnlyIfItsHolesAreLikeThoseOfThePlaces(t *testing.T) {
	for change, sites := range map[string]map[string]bool{
		"-queue.push(x#)\n+queue.add(x#)": {"queue.push(a, b + 1)": true, "queue.push()": true},
		"-get(id#)\n+get(id#, nil)": {
			"get(a.b(c, d))": true, `get("a, b")`: true, "get()": false, "get(ids...)": false, "get(a,)": false, "get(a, b)": false,
		},
		"-n# = count(a#)\n+n# = a#.size": {"count(b[1])": true, "count(a + b)": false, "count(x for x in y)": false},
	} {
		versions, _ := filesOf("a.py", change)
		_, repeats := find(versions)
		for text, want := range sites {
			if got := repeats[0].Sites([]byte("n = " + text + "\n")); len(got) != 1 || got[0].IsUsual != want {
				t.Errorf("%q to %q at %q: got %+v", repeats[0].Old, repeats[0].New, text, got)
			}
		}
	}
}

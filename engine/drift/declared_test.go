package drift_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/drift"
)

// spelled writes the markers out, which would otherwise be this file's own.
var spelled = strings.NewReplacer("IF", "LINT."+"IfChange", "THEN", "LINT."+"ThenChange").Replace

type texts = map[string]string

func declarations(before, after texts) drift.Declarations {
	side := func(files texts, path string) []byte {
		if text, ok := files[path]; ok {
			return []byte(spelled(text))
		}
		return nil
	}
	return drift.Declarations{Read: func(path string) ([]byte, []byte) { return side(before, path), side(after, path) }}
}

// checkAfter replaces texts in all files, each old one with the next.
func checkAfter(before texts, edits ...string) ([]drift.Finding, []drift.Fault) {
	after := texts{}
	for path, text := range before {
		after[path] = strings.NewReplacer(edits...).Replace(text)
	}
	return declarations(before, after).Check(slices.Collect(maps.Keys(before)))
}

func told(findings []drift.Finding, faults []drift.Fault) string {
	var all []string
	for _, f := range findings {
		all = append(all, fmt.Sprintf("%s %s:%d", f.Level, f.Twin.Path, f.Twin.Line+1))
	}
	for _, f := range faults {
		all = append(all, fmt.Sprintf("broken=%t %s:%d", f.IsBroken, f.Path, f.Line+1))
	}
	return strings.Join(all, ", ")
}

func withFixes(text string, fixes []drift.Fix) string {
	lines := strings.SplitAfter(text, "\n")
	for _, fix := range slices.Backward(fixes) {
		lines = slices.Replace(lines, fix.Line, fix.Line+fix.Count, string(fix.Text))
	}
	return strings.Join(lines, "")
}

func TestMarkersAreReadInCommentsOnly(t *testing.T) {
	const file, both = "warning d/t.txt:1", "warning d/t.txt:1, warning u.py:2"
	for _, c := range []struct{ path, text, want string }{
		{"d/a.go", "// IF\nold\n// THEN(t.txt)\n", file},
		{"d/a.go", "// IF\r\nold\r\n// THEN(./t.txt, ../u.py:x)\r\n", both},
		{"d/a.go", "\ufeff// IF\nold\n// THEN(/d/t.txt, u.py#x)", both},
		{"d/a.go", "// IF(a)\nold\n// THEN(\n//   //d/t.txt,\n//\n//   //u.py:x,\n// )\n", both},
		{"d/a.go", "// IF\nold\n// THEN(//d/\\\n//   t.txt)\n", file},
		{"d/a.go", "a() // IF\nold() // THEN(t.txt)\n", file},
		{"d/a.c", "/* IF */\nold\n/* THEN(\n *   //d/t.txt,\n     //u.py:x) */\n", both},
		{"d/a.xml", "<!-- IF -->\n<old/>\n<!-- THEN(\n  //d/t.txt\n  //u.py:x\n) -->\n", both},
		{"d/a.md", "<!-- IF -->\nold\n<!-- THEN(t.txt) -->\n", file},
		{"d/a.tsx", "<p>\n{/* IF */}\nold\n{/* THEN(t.txt) */}\n</p>\n", file},
		{"d/a.vue", "<script>\n// IF\nold\n// THEN(t.txt)\n</script>\n", file},
		{"d/a.yml", "# Why.\n# IF\na: |\n  old\n# THEN(t.txt)\n", file},
		{"d/a.sql", "-- IF\nold\n-- THEN(t.txt)\n", file},
		{"d/a.json", "// IF\n\"old\"\n// THEN(t.txt)\n", file},
		{"d/a.j2", "{# IF #}\nold\n{# THEN(t.txt) #}\n", file},
		{"d/a.ml", "(* IF *)\nold\n(* THEN(t.txt) *)\n", file},
		{"d/a.bat", "REM IF\nold\nREM THEN(t.txt)\n", file},
		{"d/a.vim", "\" IF\nold\n\" THEN(t.txt)\n", file},
		{"d/a.unknown", "; IF\nold\n; THEN(\n;  t.txt)\n", file},
		{"d/a.go", "// IF\n// IF(in)\nold\n// THEN(t.txt)\n// THEN(//u.py:x)\n", "warning u.py:2, " + file},
		{"d/a.go", "// IF\nold\n// THEN(:b)\n// IF(b)\nb\n// THEN()\n", "warning d/a.go:4"},

		{"d/a.go", "var s = `\n// IF\nold\n// THEN(t.txt)\n`\n", ""},
		{"d/a.py", "def f():\n    \"\"\"\n    # IF\n    old\n    # THEN(t.txt)\n    \"\"\"\n", ""},
		{"d/a.sh", "cat <<END\n# IF\nold\n# THEN(t.txt)\nEND\n", ""},
		{"d/a.yml", "a: |\n  # IF\n  old\n  # THEN(t.txt)\n", ""},
		{"d/a.proto", "a = \"// IF\";\nold\nb = \"x // THEN(t.txt)\";\n", ""},
		{"d/a.md", "````\n```\n<!-- IF -->\nold\n<!-- THEN(t.txt) -->\n````\n", ""},
		{"d/a.md", "# IF\nold `<!-- THEN(t.txt) -->`\n", ""},
		{"d/a.go", "// IF opens a region,\nold\n// and THEN(t.txt) ends it.\n", ""},
		{"d/a.rs", "/// // IF\n/// old\n/// // THEN(t.txt)\n", ""},

		{"d/a.go", "// IF\nold\n// THEN(//far/t.txt)\n", "broken=false d/a.go:3"},
		{"d/a.go", "// IF\nold\n// THEN(../../t.txt)\n", "broken=false d/a.go:3"},
		{"d/a.go", "// IF\nold\n// THEN(//u.py:y)\n", "broken=true d/a.go:3"},
		{"d/a.go", "\n// IF\nold\n", "broken=true d/a.go:2"},
		{"d/a.go", "old\n// THEN(t.txt)\n", "broken=true d/a.go:2"},
		{"d/a.go", "// IF\nold\n// THEN(t.txt\nf()\n", "broken=true d/a.go:3"},
		{"d/a.go", "// IF(a)\nold\n// THEN()\n// IF(a)\n// THEN()\n", "broken=true d/a.go:4"},
	} {
		files := texts{c.path: c.text, "d/t.txt": "t\n", "u.py": "\n# IF(x)\nu\n# THEN()\n"}
		if got := told(checkAfter(files, "old", "new")); got != c.want {
			t.Errorf("%s %q: got %q, want %q", c.path, c.text, got, c.want)
		}
	}
}

func TestWhatCountsAsAChangeOfARegion(t *testing.T) {
	files := texts{
		"a.py": "top\n# IF(a)\none\ntwo\n# THEN(b.go:b)\nend\n",
		"b.go": "// IF(b)\nfirst()\n// THEN(a.py:a)\nlast()\n",
	}
	for _, c := range []struct {
		want  string
		edits []string
	}{
		{"", []string{"top", "other"}},
		{"", []string{"one", "1", "first", "second"}},
		{"", []string{"# THEN(b.go:b)\nend\n", "end\n# THEN(b.go:b)\n", "top", "other"}},
		{"", []string{"(a)", "(c)", "py:a", "py:c"}},
		{"", []string{"\n", "\r\n"}},
		{"", []string{"end\n", "# IF\nnew\n# THEN(b.go)\n"}},
		{"warning b.go:1", []string{"one", "1", "last", "other"}},
		{"warning b.go:1", []string{"one\ntwo\n", ""}},
		{"warning b.go:1", []string{"two\n", "two\nend\n"}},
		{"warning b.go:1", []string{"(a)", "(c)", "py:a", "py:c", "one", "1"}},
		{"broken=true b.go:3", []string{"(a)", "(c)"}},
	} {
		if got := told(checkAfter(files, c.edits...)); got != c.want {
			t.Errorf("%q: got %q, want %q", c.edits, got, c.want)
		}
	}
}

func TestFixesOfDeclaredTwins(t *testing.T) {
	for _, c := range []struct{ extension, own, twin, old, new, want string }{
		{".go", "const maxOrders = 50\n", "const maxBills = 50\n", "50", "80", "const maxBills = 80\n"},
		{".go", "const maxOrders = 50\n", "const maxBills = 60\n", "50", "80", ""},
		{".go", "a := f(1, 50)\n", "b := f(2, 50)\n", "50", "a", "b := f(2, b)\n"},
		{".js", "let a = f(1, 50)\n", "let b = f(2, 50)\n", "50", "unseen", ""},
		{".js", "let a = f(1, 50)\n", "let b = f(2, 50)\n", "50", "...unseen", ""},
		{".js", "let a = f(1, 50)\n", "let b = f(2, 50)\n", "50", "`${unseen}`", ""},
		{".js", "let a = f(q.unseen, 50)\n", "let b = f(q.unseen, 50)\n", "50", "unseen", ""},
		{".js", "let a = f(q.low, 50)\n", "let b = f(q.low, 50)\n", "50", "q.high", "let b = f(q.low, q.high)\n"},
		{".go", "var n, a = f()\nvar c = 50\n", "var n, _ = f()\nvar d = 50\n", "50", "a", ""},
		{".go", "a := f(1, 50)\n", "b := f(2, 50) // Why.\n", "50", "80", ""},
		{".go", "a := 50\n", "for range all {\n\tg()\n}\n", "50", "80", ""},
		{".yaml", "a:\n  size: 50\n", "  a:\r\n    size: 50\r\n", "50", "80\n  b: 1", "  a:\r\n    size: 80\r\n    b: 1\r\n"},
		{
			".h", "enum Hue {\n  HUE_RED,\n};\n", "enum Ink {\n  INK_RED,\n};\n", "};", "  HUE_BLUE,\n};",
			"enum Ink {\n  INK_RED,\n  INK_BLUE,\n};\n",
		},
		{".py", "a = 1\nc = 5\n", "b = 1\nd = 5\n", "c = 5\n# THEN(b.py:x)\n", "# THEN(b.py:x)\nc = 6\n", ""},
		{".py", "a = [\n    1,\n    2,\n]\n", "b = [\n    1,\n    2,\n]\n", "    2,\n", "", "b = [\n    1,\n]\n"},
	} {
		leader := map[bool]string{true: "#", false: "//"}[c.extension == ".py" || c.extension == ".yaml"]
		marked := func(body, target string) string {
			return leader + " IF(x)\n" + body + leader + " THEN(" + target + ")\n"
		}
		own, twin := "a"+c.extension, "b"+c.extension
		before := texts{own: marked(c.own, twin+":x") + "const unseen = 1\n", twin: marked(c.twin, "")}
		after := texts{own: strings.Replace(before[own], c.old, c.new, 1), twin: before[twin]}
		found, _ := declarations(before, after).Check([]string{own})
		if len(found) != 1 {
			t.Fatalf("%q: %v", c.own, found)
		}
		fixed := withFixes(before[twin], found[0].Fixes)
		if c.want == "" && found[0].WhyNoFix != "" && fixed == before[twin] {
			continue
		}
		if fixed != marked(c.want, "") {
			t.Errorf("%q to %q in %q: got %q (%s)", c.old, c.new, c.twin, fixed, found[0].WhyNoFix)
		}
		after[twin] = fixed
		if got := told(declarations(before, after).Check([]string{own, twin})); got != "" {
			t.Errorf("after the fix to %q: %s", fixed, got)
		}
	}
}

// Whatever lines are linked, only markers are added, and an edit of just those lines is then missed.
func TestLinkedLinesAreARegion(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a = 1\n", "\n", "s = '''\n", "'''\n", "b = c + \\\n", "def f():\n", "    pass\n", "# c\n", "z"}
	linked := 0
	for range 500 {
		var text string
		for range 1 + random.IntN(8) {
			text += pieces[random.IntN(len(pieces))]
		}
		count := len(slices.Collect(strings.Lines(text)))
		own := drift.Place{Path: "a.py", Line: random.IntN(count)}
		own.Count = 1 + random.IntN(count-own.Line)
		files := texts{"a.py": text, "b.proto": "message A {\n}\n"}
		fixes, err := declarations(files, files).Link([]drift.Place{own, {Path: "b.proto", Count: 2}})
		if err != nil {
			continue
		}
		linked++
		if within := slices.Collect(strings.Lines(text))[own.Line:][:own.Count]; strings.TrimSpace(strings.Join(within, "")) == "" {
			t.Fatalf("%q has markers round blank lines", withFixes(text, fixes["a.py"]))
		}
		marked := texts{"a.py": withFixes(text, fixes["a.py"]), "b.proto": withFixes(files["b.proto"], fixes["b.proto"])}
		lines := slices.Collect(strings.Lines(marked["a.py"]))
		isMarker := func(line string) bool { return strings.Contains(line, "LINT.") }
		rest := strings.Join(slices.DeleteFunc(slices.Clone(lines), isMarker), "")
		if strings.TrimRight(rest, "\n") != strings.TrimRight(text, "\n") {
			t.Fatalf("%q became %q", text, marked["a.py"])
		}
		edited := maps.Clone(marked)
		edited["a.py"] = strings.Join(slices.Insert(lines, own.Line+1, "edit\n"), "")
		if got := told(declarations(marked, edited).Check([]string{"a.py"})); got != "warning b.proto:1" {
			t.Fatalf("%q: %q", edited["a.py"], got)
		}
	}
	if linked < 100 {
		t.Errorf("only %d were linked", linked)
	}
}

package similar

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/token"
)

func coreOfTexts(t *testing.T, path string, texts ...string) Core {
	t.Helper()
	var excerpts []Excerpt
	for _, text := range texts {
		excerpts = append(excerpts, Excerpt{Path: path, Text: []byte(text)})
	}
	core, err := Common(t.Context(), excerpts)
	if err != nil {
		t.Fatal(err)
	}
	return core
}

// departing returns the stretches in which each text departs, parted by "|".
func departing(core Core, texts ...string) string {
	var all []string
	for i, text := range texts {
		var words []string
		for k, line := range core.Departs[i] {
			for _, s := range core.Words[i][k] {
				words = append(words, strings.Split(text, "\n")[line][s.Start:s.End])
			}
		}
		all = append(all, strings.Join(words, " "))
	}
	return strings.Join(all, "|")
}

func TestWhatDeparts(t *testing.T) {
	for _, c := range []struct{ name, path, a, b, want string }{
		{"swapped operands", "a.py", "def f(a, b):\n  return a - b\n", "def f(a, b):\n  return b - a\n", "a b|b a"},
		{"swapped, and declared elsewhere", "a.py", "x = a - b\n", "x = b - a\n", "a b|b a"},
		{"swapped throughout", "a.py", "def f(a, b):\n  return a - b\n", "def f(b, a):\n  return b - a\n", "|"},
		{"renamed", "a.go", "func f(a, b int) int { return a - b }", "func g(x, y int) int {\n\treturn x - y\n}", "|"},
		{"a rename forgotten once", "a.js", "p = f(p); g(p); h(p); k(p)", "q = f(q); g(q); h(p); k(q)", "p|p"},
		{"two names made one", "a.js", "f(p); f(p); g(q)", "f(r); f(r); g(r)", "q|r"},
		{"renamed in one function", "a.py", "def f(i):\n  g(i)\ndef h(i):\n  k(i)\n", "def f(j):\n  g(j)\ndef h(i):\n  k(i)\n", "|"},
		{"another global", "a.py", "p = 1\nq = 2\ndef f():\n  return p\n", "p = 1\nq = 2\ndef f():\n  return q\n", "p|q"},
		{"a like statement added", "a.py", "x = 0\nf(x)\n", "y = 0\nx = 0\nz = 0\nf(x)\n", "|y = 0 z = 0"},
		{"out of its loop", "a.py", "for r in s:\n  f(r)\n  return r\ng()\n", "for r in s:\n  f(r)\nreturn r\ng()\n", "return r|return r"},
		{"out of a loop that differs", "a.py", "for r in s():\n  f(r)\n  return r\n", "for r in t():\n  f(r)\nreturn r\n", "s return r|t return r"},
		{"out of its braces", "a.c", "while (r) { f(1); return r; }", "while (r) { f(2); } return r;", "1); return r|2); } return r"},
		{"under another key", "a.yaml", "a:\n  b: 1\n  c: 2\n", "a:\n  b: 1\nc: 2\n", "c: 2|c: 2"},
		{"wrapped in a condition", "a.py", "f(r)\ng(r)\n", "if k():\n  f(r)\n  g(r)\n", "|if k"},
		{"indented otherwise", "a.py", "if r:\n  f(r, 1)\ng()\n", "\tif r:\n\t\tf(\n  r,\n  1,\n)\n\tg()\n", "|"},
		{"brackets", "a.js", "x = (a + b) * c", "x = a + b * c", "( )|"},
		{"an argument of another call", "a.js", "f(g(a), b); h()", "f(g(a, b)); h()", ")|)"},
		{"a call of the result", "a.js", "f(a)", "f(a)()", "|("},
		{"a tuple", "a.py", "f((a,))\ng()", "f((a))\ng()", ",|"},
		{"an empty body", "a.c", "while (r);\nf();\n", "while (r)\nf();\n", ";|"},
		{"semicolons or none", "a.js", "f(a);\ng(a);\n", "f(a)\ng(a)\n", "|"},
		{"punctuation in text", "a.conf", "host = a:80\n", "host = a.80\n", ":|."},
		{"a script block", "a.vue", "<script>\nf(a) // x\n</script>\n", "<script>\nf(b)\n</script>\n", "|"},
	} {
		if got := departing(coreOfTexts(t, c.path, c.a, c.b), c.a, c.b); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func TestLinesThatAllDifferStillShareTheirNames(t *testing.T) {
	for _, lines := range []int{3, 30, 300, 3000} {
		var a, b strings.Builder
		for i := range lines {
			fmt.Fprintf(&a, "--bar%d-edge-tint: $pale%d;\n", i, i)
			fmt.Fprintf(&b, "--bar%d-edge-tint: deep(%d);\n", i, i)
		}
		if core := coreOfTexts(t, "a.scss", a.String(), b.String()); len(core.Shared) < lines*99/100 {
			t.Errorf("%d of %d lines hold part of the core", len(core.Shared), lines)
		}
	}
}

// TestNoSwapGoesUnseen swaps two neighbouring tokens of real code, and renames all its variables. Only the first
// departs.
func TestNoSwapGoesUnseen(t *testing.T) {
	paths, _ := filepath.Glob("../lcs/*.go")
	r := rand.New(rand.NewPCG(3, 3))
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		src := string(data)
		tokens := slices.DeleteFunc(token.Named("go").Tokens(nil, data), func(t token.Token) bool { return t.Kind <= token.Import })
		if len(tokens) < 50 {
			continue
		}
		var renamed strings.Builder
		done := int32(0)
		for _, one := range tokens {
			if one.Kind == token.Local {
				renamed.WriteString(src[done:one.End] + "x9")
				done = one.End
			}
		}
		other := renamed.String() + src[done:]
		if got := departing(coreOfTexts(t, path, src, other), src, other); got != "|" {
			t.Errorf("%s departs from itself under new names: %s", path, got)
		}
		for range 8 {
			i := r.IntN(len(tokens) - 10)
			x, y := tokens[i], tokens[i+1]
			if x.Hash == y.Hash || x.Line != y.Line || src[x.Start] == ';' || src[y.Start] == ';' { // Go may leave those out.
				continue
			}
			other = src[:x.Start] + src[y.Start:y.End] + " " + src[x.End:y.Start] + src[x.Start:x.End] + " " + src[y.End:]
			lines := slices.Concat(coreOfTexts(t, path, src, other).Departs...)
			movesBrackets := x.Kind == token.Punctuation || y.Kind == token.Punctuation // Which tells on the lines after.
			if len(lines) == 0 || !movesBrackets && !slices.Contains(lines, int(x.Line)) {
				t.Errorf("%s:%d: swapping %s is no departure there", path, x.Line+1, src[x.Start:y.End])
			}
		}
	}
}

// Excerpts that are the same byte for byte are aligned as one. A comment at the end keeps them apart.
func TestEqualExcerptsHaveTheCoreOfUnequalOnes(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for range 100 {
		original := drawStatements(r, 8, 5)
		versions := make([]string, 3)
		for i := range versions {
			versions[i] = function(mutated(r, original, 2*i, 5))
		}
		var equal, unequal []string
		for i := range 5 {
			text := versions[r.IntN(len(versions))]
			equal, unequal = append(equal, text), append(unequal, fmt.Sprint(text, "// ", i, "\n"))
		}
		got, want := coreOfTexts(t, "a.go", equal...), coreOfTexts(t, "a.go", unequal...)
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("%q:\ngot  %+v\nwant %+v", equal, got, want)
		}
	}
}

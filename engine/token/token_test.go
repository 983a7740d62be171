package token

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/rogpeppe/go-internal/txtar"
)

// languages are all but plain text, whose number is 0.
var languages = func() (all []*Language) {
	for number := 1; Numbered(number) != nil; number++ {
		all = append(all, Numbered(number))
	}
	return all
}()

func samples(t testing.TB) []txtar.File {
	archive, err := txtar.ParseFile("../../testdata/token/units.txtar")
	if err != nil {
		t.Fatal(err)
	}
	return archive.Files
}

// unmark returns a sample without its marks, and the units that they describe.
func unmark(marked []byte) (src []byte, units []string) {
	for i, line := range strings.Split(string(marked), "\n") {
		line, ends := strings.CutSuffix(line, " »")
		line, name, begins := strings.Cut(line, " «")
		if begins {
			units = append(units, fmt.Sprintf("%s %d-", name, i+1))
		}
		if ends {
			units[len(units)-1] += fmt.Sprint(i + 1)
		}
		src = append(src, line+"\n"...)
	}
	return src, units
}

// cut describes the units of a file as unmark does.
func cut(name string, src []byte) (units []string) {
	d := ForFile(name, src).Read(src)
	lineOf := func(line int32) int32 {
		if d.Lines != nil {
			line = d.Lines[line]
		}
		return line + 1
	}
	for _, section := range d.Sections {
		tokens := section.Tokens(nil, d.Src)
		for _, unit := range section.Language.Units(tokens, d.Src) {
			name, last := "", tokens[unit.End-1]
			if unit.Name >= 0 {
				name = string(d.Src[tokens[unit.Name].Start:tokens[unit.Name].End])
			}
			units = append(units, fmt.Sprintf("%s %d-%d", name, lineOf(tokens[unit.First].Line), lineOf(last.Line+lang.CountLines(d.Src[last.Start:last.End]))))
		}
	}
	return units
}

func TestUnits(t *testing.T) {
	seen := map[string]bool{}
	for _, file := range samples(t) {
		src, want := unmark(file.Data)
		seen[ForFile(file.Name, src).Name()] = true
		for _, src := range [][]byte{src, []byte(strings.ReplaceAll(string(src), "\n", "\r\n"))} {
			got := slices.DeleteFunc(cut(file.Name, src), func(unit string) bool { return unit[0] == ' ' && !slices.Contains(want, unit) })
			if !slices.Equal(got, want) {
				t.Errorf("%s:\n got %q\nwant %q", file.Name, cut(file.Name, src), want)
			}
		}
	}
	for _, l := range languages {
		if !seen[l.Name()] {
			t.Errorf("%s has no sample", l.Name())
		}
	}
}

func TestALanguageComesFromTheNameOrTheFirstLine(t *testing.T) {
	const code = "fn area(r) {\n  pi = constant(1)\n  check(r)\n  return pi * r\n}\n"
	for _, c := range [][3]string{
		{"a.unknown", code, "text"}, {"a.yaml", code, "yaml"}, {"run", "#!/usr/bin/env python3.12\n", "python"}, {"a.go", "#!/bin/sh\n", "go"},
		{"docs/Makefile.am", "", "makefile"}, {"makefile.go", "", "go"}, {"home.blade.php", "", "html"}, {`dir.py\Dockerfile`, "", "dockerfile"},
	} {
		if got := ForFile(c[0], []byte(c[1])).Name(); got != c[2] {
			t.Errorf("%s is read as %s, want %s", c[0], got, c[2])
		}
	}
	owners := map[string]int{}
	for _, l := range languages {
		for extension := range strings.FieldsSeq(l.table().Extensions) {
			owners[extension]++
			if owners[extension] > 1 {
				t.Errorf("%s has two languages", extension)
			}
		}
	}
}

func TestEachLanguageKnowsItsOwnTests(t *testing.T) {
	const tests = "a_test.go test_a.py src/ATest.java A.Tests/B.cs a.spec.ts spec/a.rb t/a.sh src/jvmTest/A.kt x/testdata/a.json FooTests.swift"
	const others = "src/hitTest.ts test_util.go api_spec.go spec/types.go Contest.java latest.py openapi.spec.yaml hitTest/a.ts"
	for _, path := range strings.Fields(tests + " " + others) {
		if got := IsTestFile(path); got != lang.Listed(tests, path) {
			t.Errorf("%s is a test: %v", path, got)
		}
	}
}

func TestInlineTests(t *testing.T) {
	for _, c := range [][3]string{
		{"a.rs", "fn a() {} #[cfg(test)] mod t { fn b() {} } fn c() {}", "#[cfg(test)] mod t { fn b() {} }"},
		{"a.rs", "#[tokio::test] async fn b() {} fn c() {}", "#[tokio::test] async fn b() {}"},
		{"a.rs", "#[cfg(all(unix, test))] mod t; fn c() {}", "#[cfg(all(unix, test))] mod t;"},
		{"a.rs", "struct S { #[cfg(test)] a: u8, b: u8 }", "#[cfg(test)] a: u8,"},
		{"a.rs", "#![cfg(test)] fn a() {}", "#![cfg(test)] fn a() {}"},
		{"a.rs", "#[cfg(not(test))] fn a() {} #[cfg(any(test, unix))] fn b() {} #[cfg_attr(test, inline)] fn c() {} #[allow(test)] fn d() {}", ""},
		{"a.zig", `fn a() void {} test "a" { a(); }`, `test "a" { a(); }`},
	} {
		language, got := ForFile(c[0], nil), ""
		tokens := language.Tokens(nil, []byte(c[1]))
		for _, test := range language.Tests(tokens, []byte(c[1])) {
			got += c[1][tokens[test.First].Start:tokens[test.End-1].End]
		}
		if got != c[2] {
			t.Errorf("in %q the tests are %q", c[1], got)
		}
	}
}

func TestKinds(t *testing.T) {
	const letters = "cipoksdlnTw" // By Kind.
	for _, c := range []struct{ name, src, want string }{
		{"a.go", `v := os.Open(name, 1.5) // why`, "lolpnplpdpc"},
		{"a.go", "import \"x\"\nvar b []item", "iiklppT"},
		{"a.c", "#include <a.h>\nitem x = p->next;", "iiiiiiiTlolpnp"},
		{"a.cs", "using A.B;\nusing var f = g();", "iiiiikklonppp"},
		{"a.js", "const a = require('a')\nx = a / b / c", "iiiiiiilololol"},
		{"a.sh", `out=$in; grep a#b`, "loplpnnon"},
		{"a.sql", `SELECT a from T`, "knkn"},
		{"a.py", "def f():\n  '''Doc.'''\n  x = '''y'''", "knpppclos"},
		{"a.txt", `it's 2 words`, "wowdw"},
	} {
		got := ""
		for _, token := range ForFile(c.name, nil).Tokens(nil, []byte(c.src)) {
			got += letters[token.Kind : token.Kind+1]
		}
		if got != c.want {
			t.Errorf("%s %q: kinds %s, want %s", c.name, c.src, got, c.want)
		}
	}
}

func TestHeading(t *testing.T) {
	for _, c := range []struct{ name, src, want string }{
		{"a.go", "func a() {\n\tgo func() {\n\t\tif x {\n@\t\t\ty()\n", "func a() {"},
		{"a.go", "func a() {\n}\n\n@var x int\n", ""},
		{"a.c", "int f(int a,\n      int b)\n{\n\tx();\nout:\n#if A\n@\ty();\n", "int f(int a,"},
		{"A.java", "class A {\n  void m() {\n    while (x) {\n      call(1,\n@        2);\n", "void m() {"},
		{"a.py", "class A:\n  def m(self):\n    pass\n@  x = 1\n", "class A:"},
		{"a.yml", "jobs:\n  lint:\n    x: 1\n  test: # slow\n    steps:\n      - run: a\n@      - run: b\n", "jobs.test:"},
		{"a.yml", "jobs:\n  test:\n    steps:\n    - name: a\n@      run: b\n", "jobs.test:"},
		{"a.yml", "stages:\n  - job: Pack\n    steps:\n@      - b\n", "stages: - job: Pack"},
		{"a.yml", "deploy:\n  image: a\n@  stage: b\n", "deploy:"},
		{"a.md", "## Use\n\ntext\n@more\n", "## Use"},
	} {
		src := []byte(strings.Replace(c.src, "@", "", 1))
		if got := ForFile(c.name, nil).Heading(src, strings.Index(c.src, "@")); string(got) != c.want {
			t.Errorf("%q: heading %q, want %q", c.src, got, c.want)
		}
	}
}

// FuzzTokens checks that tokens tile the text, that units tile the code, and that skipping ahead changes no literal.
func FuzzTokens(f *testing.F) {
	all := append(slices.Clone(languages), Numbered(0))
	for _, file := range samples(f) {
		src, _ := unmark(file.Data)
		for i := range all {
			f.Add(src, uint8(i), uint16(len(src)/2))
			f.Add(src[:len(src)*2/3], uint8(i), uint16(len(src)/3))
		}
	}
	f.Fuzz(func(t *testing.T, src []byte, which uint8, skip uint16) {
		language := all[int(which)%len(all)]
		tokens := language.NewScanner(src).Range(nil, 0, len(src))
		checkTiling(t, tokens, src)

		d := language.Read(src)
		for _, section := range d.Sections {
			checkUnits(t, section.Language, section.Tokens(nil, d.Src), d.Src)
		}
		if d.Lines != nil && len(d.Lines) != int(lang.CountLines(d.Src)) {
			t.Fatalf("%d line numbers for %q", len(d.Lines), d.Src)
		}

		from := strings.LastIndexByte(string(src[:min(int(skip), len(src))]), '\n') + 1
		language.Heading(src, from)
		want := slices.DeleteFunc(tokens, func(t Token) bool { return int(t.End) <= from || from == len(src) })
		got := language.NewScanner(src).Range(nil, from, len(src))
		if !slices.EqualFunc(got, want, func(a, b Token) bool { return a.Start == b.Start && a.End == b.End && a.Line == b.Line }) {
			t.Fatalf("from %d:\n got %v\nwant %v", from, got, want)
		}
	})
}

func checkUnits(t *testing.T, language *Language, tokens []Token, src []byte) {
	t.Helper()
	language.Tests(tokens, src)
	end := 0
	for _, unit := range append(language.Units(tokens, src), Unit{len(tokens), len(tokens) + 1, -1}) {
		if unit.First < end || unit.End <= unit.First || unit.Name >= unit.End || unit.Name >= 0 && unit.Name < unit.First {
			t.Fatalf("%s: unit %v after token %d of %d", language.Name(), unit, end, len(tokens))
		}
		if slices.ContainsFunc(tokens[end:unit.First], func(t Token) bool { return t.Kind > Import }) {
			t.Fatalf("%s: code before %v is in no unit", language.Name(), unit)
		}
		end = unit.End
	}
}

func checkTiling(t *testing.T, tokens []Token, src []byte) {
	t.Helper()
	at := int32(0)
	for _, token := range append(tokens, Token{Start: int32(len(src)), End: int32(len(src)) + 1, Line: lang.CountLines(src)}) {
		if token.Start < at || token.End <= token.Start || token.Line != lang.CountLines(src[:token.Start]) {
			t.Fatalf("token %v after byte %d", token, at)
		}
		if gap := src[at:token.Start]; slices.ContainsFunc(gap, func(c byte) bool { return c > ' ' }) {
			t.Fatalf("%q is in no token", gap)
		}
		at = token.End
	}
}

func Example() {
	src := []byte("def area(r):\n    return math.pi * r\n")
	language := ForFile("shapes.py", src)
	tokens := language.Tokens(nil, src)
	for _, unit := range language.Units(tokens, src) {
		name := tokens[unit.Name]
		fmt.Printf("%s, %d tokens\n", src[name.Start:name.End], unit.End-unit.First)
	}
	// Output: area, 12 tokens
}

func BenchmarkTokens(b *testing.B) {
	src, err := os.ReadFile("../internal/units/units.go")
	if err != nil {
		b.Fatal(err)
	}
	language := ForFile("units.go", nil)
	b.SetBytes(int64(len(src)))
	var tokens []Token
	for b.Loop() {
		tokens = language.Tokens(tokens[:0], src)
		language.Units(tokens, src)
	}
}

func TestComment(t *testing.T) {
	for name, want := range map[string]string{
		"a.go": "// x", "a.py": "# x", "a.sql": "-- x", "a.lua": "-- x", "a.php": "// x", "Makefile": "# x", "a.css": "/* x */",
		"a.pl": "# x", "a.R": "# x", "a.ex": "# x", "a.jl": "# x", "a.ps1": "# x", "a.md": "<!-- x -->", "a.json": "", "a.unknown": "",
	} {
		if got := ForFile(name, nil).Comment("x"); got != want {
			t.Errorf("%s: %q, want %q", name, got, want)
		}
	}
}

func TestALanguageReadsItsOwnComment(t *testing.T) {
	for _, l := range languages {
		src := []byte("  " + l.Comment("kindred:ignore") + "\n")
		tokens := l.Tokens(nil, src)
		l.MarkComments(tokens, src)
		if slices.ContainsFunc(tokens, func(t Token) bool { return t.Kind != Comment }) {
			t.Errorf("%s: %q is not all comment", l.table().Extensions, src)
		}
	}
}

func TestEditorIDs(t *testing.T) {
	for id, want := range map[string]string{"go": "go", "csharp": "c#", "typescriptreact": "typescript", "shellscript": "shell", "cpp": "c++"} {
		if got := ForFile("untitled"+ExtensionFor(id), nil).Name(); got != want {
			t.Errorf("%s is read as %s", id, got)
		}
	}
}

func TestEachLanguageIsFoundByItsNumber(t *testing.T) {
	for _, l := range append([]*Language{Numbered(0)}, languages...) {
		if found := Numbered(l.Number()); found != l {
			t.Errorf("the number of %s leads to another language", l.Name())
		}
	}
}

package view_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/view"
)

type layoutCase struct{ name, before, after string }

const (
	checks = "check_permissions(user, account);\nverify_balance(account, amount);\nwrite_audit_record(user, account);\n"
	others = "open_ledger(path);\nlock_ledger(path);\nread_entries(ledger);\nsort_entries(ledger);\nsum_entries(ledger);\nclose_ledger(path);\n"
)

// These have no oracle, or are too rare for the random edits.
var meaningful = []layoutCase{
	{"a.go", "func f() {\n//go:generate a\n}\n", "func f() {\n\t//go:generate a\n}\n"},
	{"a.sh", "declare -A m=([a b]=1)\n", "declare -A m=([a  b]=1)\n"},
	{"a.sh", "ls @(x y)\n", "ls @(x  y)\n"},
	{"a.css", ".a\\31  b{c:d}\n", ".a\\31 b{c:d}\n"},
	{"a.php", "<?php\n__halt_compiler();\na b\n", "<?php\n__halt_compiler();\na  b\n"},
	{"a.md", "a | b\n--|--\n1 | 2\n3 | 4\n", "a | b\n--|--\n1 | 2 3 | 4\n"},
	{"a.md", "+++\ntitle = 1\ndraft = true\n+++\n", "+++\ntitle = 1 draft = true\n+++\n"},
	{"a.md", "> [!NOTE]\n> hi\n", "> [!NOTE] hi\n"},
	{"a.md", "{% highlight py %}\nx = 1\ny = 2\n{% end %}\n", "{% highlight py %}\nx = 1 y = 2\n{% end %}\n"},
	{"a.py", "!rm -rf ./build/tmp\n", "!rm -rf ./build /tmp\n"},
	{"a.py", "files = !ls a/*\n", "files = !ls a/ *\n"},
	{"a.py", "%env KEY=a#b\n", "%env KEY=a #b\n"},
	{"a.py", "x = match[1,]\n", "x = match[1]\n"},
	{"a.py", "x = table \\\n  [1,]\n", "x = table \\\n  [1]\n"},
	{"a.py", "# /// script\n# a = 1\n# b = 2\n# ///\n", "# /// script\n# a = 1 b = 2\n# ///\n"},
	{"a.rs", "fn f(a: &'a (u8,)) {}\n", "fn f(a: &'a (u8)) {}\n"},
	{"a.rs", "fn f() { if a {} (1,) }\n", "fn f() { if a {} (1) }\n"},
	{"a.rs", "m! { ($($a,)*) }\n", "m! { ($($a)*) }\n"},
	{"a.rs", "macro_rules! m {\n    ($a:tt, $b:tt,) => {};\n}\n", "macro_rules! m {\n    ($a:tt, $b:tt) => {};\n}\n"},
	{"a.js", "for (let x = (a in b);;) {}\n", "for (let x = a in b;;) {}\n"},
	{"a.js", "const x = /** @type {A} */ (y);\n", "const x = /** @type {A} */ y;\n"},
	{"a.tsx", "/**\n * @jsx h\n * more\n */\n", "/**\n * @jsx h more\n */\n"},
	{"a.css", "@charset \"utf-8\";\n", "@charset 'utf-8';\n"},
	{"a.mdx", "import a from 'a'\nexport const b = 1\n", "import a from 'a' export const b = 1\n"},
	{"a.py", "run(sh, 'rm /srv/x', check)\n", "run(\n    sh, 'rm / srv/x', check\n)\n"},
	{"a.py", "x = first + second * third\n", "x = (\n    first + second\n) * third\n"},
	{"a.py", "assert is_paid(order), message\n", "assert (\n    is_paid(order), message\n)\n"},
	{"a.py", "x = first\n-second\n", "x = (\n    first\n    -second\n)\n"},
	{"a.py", "x = first - second\n", "x = (\n    first\n)\n- second\n"},
	{"a.js", "return\n  total + tax;\n", "return (\n  total + tax\n);\n"},
	{"a.py", "x = (first)\n", "x = (\n    first,\n)\n"},
	{"a.py", "x = table[key]\n", "x = table[\n    key,\n]\n"},
	{"a.py", "x = f\"{\" \".join(names)}\"\n", "x = f\"{\"  \".join(names)}\"\n"},
	{"a.py", "# check the user\nallow(user)\n", "# check the user allow(user)\n"},
	{"a.py", "if a:\n    one()\n    two()\n", "if a:\n    one()\n  two()\n"},
	{"a.py", "if a:\n    one()\n    two()\n", "if a:\n      one()\n    two()\n"},
	{"a.go", "func f() int {\n\treturn total + tax\n}\n", "func f() int {\n\treturn\n\ttotal + tax\n}\n"},
	{"a.go", "//go:embed logo.png\nvar logo []byte\n", "// go:embed logo.png\nvar logo []byte\n"},
	{"a.go", "var q = `\n\tSELECT 1\n`\n", "var q = `\n\t\tSELECT 1\n`\n"},
	{"a.js", "function f() {\n  return price * count;\n}\n", "function f() {\n  return\n    price * count;\n}\n"},
	{"a.js", "total = a + +b;\n", "total = a ++b;\n"},
	{"a.js", "const f = x => /a b/.test(x);\n", "const f = x => /a  b/.test(x);\n"},
	{"a.jsx", "const p = <p><b>Hi</b> there</p>;\n", "const p = <p><b>Hi</b>there</p>;\n"},
	{"a.kt", "val sum = first + second\n", "val sum = first\n    + second\n"},
	{"a.c", "#define TWICE(x) x + x\n", "#define TWICE (x) x + x\n"},
	{"a.c", "#define LIMIT one + two\n", "#define LIMIT one\n + two\n"},
	{"a.c", "int x = width\n\t* height + margin;\n", "int x = width\n\t- height\n\t+ margin;\n"},
	{"a.c", "// first of all\n// check(user);\n", "// first of\n// all\ncheck(user);\n"},
	{"a.rs", "// Adds two\n// numbers up.\n", "/// Adds two numbers\n/// up.\n"},
	{"a.rb", "puts total -1\n", "puts total - 1\n"},
	{"a.rb", "x = %q(a b)\n", "x = %q(a  b)\n"},
	{"a.sh", "limit=5\n", "limit = 5\n"},
	{"a.sh", "rm -rf build out\n", "rm -rf build\nout\n"},
	{"a.sh", "cat <<EOF\n  text\nEOF\n", "cat <<EOF\n    text\nEOF\n"},
	{"a.sh", "cat <<eof\n  text\neof\n", "cat <<eof\n    text\neof\n"},
	{"a.css", "nav :hover { color: red }\n", "nav:hover { color: red }\n"},
	{"a.sql", "SELECT \"first name\" FROM t;\n", "SELECT \"first  name\" FROM t;\n"},
	{"a.html", "<pre>\n  art\n</pre>\n", "<pre>\n    art\n</pre>\n"},
	{"a.vue", "<script>\nlet s = `\n  a\n`\n</script>\n", "<script>\nlet s = `\n    a\n`\n</script>\n"},
	{"a.yml", "web:\n  tls:\n    on: true\n    verify: true\n", "web:\n  tls:\n    on: true\n  verify: true\n"},
	{"a.yml", "web:\n  tls:\n  port: 80\n", "web:\n tls:\n  port: 80\n"},
	{"a.yml", "- env:\n    debug: true\n", "- env:\n  debug: true\n"},
	{"a.yml", "run: |\n  make\n  # all\n", "run: |\n  make\n    # all\n"},
	{"a.yml", "a: 1\n# note\nb: 2\n", "a: 1\n\t# note\nb: 2\n"},
	{"a.yml", "run: |\n  make\n", "run: |\n \t make\n"},
	{"a.yml", "url: a b\n", "url: a  b\n"},
	{"Makefile", "all:\n\tcc main.c\n", "all:\n    cc main.c\n"},
	{"Makefile", "OUT = build \n", "OUT = build\n"},
	{"a.hs", "main = do\n  when ok $ do\n    one\n    two\n", "main = do\n  when ok $ do\n    one\n  two\n"},
	{"a.hs", "f = let a = 1\n        b = 2\n    in a\n", "f = let a = 1\n         b = 2\n    in a\n"},
	{"a.md", "- fruit\n- apples\n", "- fruit\n  - apples\n"},
	{"a.md", "We need one thing and another thing.\n", "We need one thing\n- and another thing.\n"},
	{"a.md", "# The title\nof the page\n", "# The title of the page\n"},
	{"a.md", "```\nmake all\nmake install\n```\n", "```\nmake all make install\n```\n"},
	{"a.md", "Roses are red,  \nand so on.\n", "Roses are red,\nand so on.\n"},
	{"a.md", "<pre>\none line\ntwo lines\n</pre>\n", "<pre>\none line two lines\n</pre>\n"},
	{"a.js", "if (ok) /a b/.test(text);\n", "if (ok) /a  b/.test(text);\n"},
	{"a.js", "function f() {\n  return (value);\n}\n", "function f() {\n  return\n  (value);\n}\n"},
	{"a.rb", "text.split /a b/\n", "text.split /a  b/\n"},
	{"a.rb", "join(<<A, <<B)\none\nA\ntwo words\nB\n", "join(<<A, <<B)\none\nA\ntwo   words\nB\n"},
	{"a.rb", "puts DATA.read\n__END__\nname  value\n", "puts DATA.read\n__END__\nname value\n"},
	{"a.rb", "x = `ls [a]`\n", "x = `ls [ a ]`\n"},
	{"a.sh", "x=${name:-a b}\n", "x=${name:-a   b}\n"},
	{"a.kt", "return@outer value\n", "return @outer value\n"},
	{"a.swift", "let s = #\"a \"b  c\" d\"#\n", "let s = #\"a \"b c\" d\"#\n"},
	{"a.swift", "let r = /a  b/\n", "let r = /a b/\n"},
	{"a.cs", "s = $\"a {f(\"x y\")} b\";\n", "s = $\"a {f(\"x  y\")} b\";\n"},
	{"Makefile", "define USAGE\n  first line\nendef\n", "define USAGE\n    first line\nendef\n"},
	{"a.c", checks + others + "#if 0\nold();\n#endif\n", others + "#if 0\nold();\n" + checks + "#endif\n"},
	{"a.c", "#define S(x) #x\nputs(S(a+b));\n", "#define S(x) #x\nputs(S(a + b));\n"},
	{"a.yml", "say: it is 'fine'\n", "say: it is \"fine\"\n"},
	{"Dockerfile", "ENV NAME a  b\n", "ENV NAME a b\n"},
	{"a.tf", "size = var.disk-size\n", "size = var.disk - size\n"},
	{"a.tf", "a = <<-eot\n  x:\n    y: 1\n  eot\n", "a = <<-eot\n  x:\n  y: 1\n  eot\n"},
	{"a.scala", "s\"${xs.join(\"a  b\")}\"\n", "s\"${xs.join(\"a b\")}\"\n"},
	{"a.groovy", "x = /a  b/\n", "x = /a b/\n"},
	{"a.sql", "select $q$a  b$q$;\n", "select $q$a b$q$;\n"},
	{"a.sql", "select [a  b];\n", "select [a b];\n"},
	{"a.sql", "COPY t FROM stdin;\n1\ta b\n", "COPY t FROM stdin;\n1 a\tb\n"},
	{"a.sql", "select 1\nGO\n", "select 1 GO\n"},
	{"a.xml", "<a>\n  text\n</a>\n", "<a>\n    text\n</a>\n"},
	{"a.sh", "#!/bin/sh\nls\n", " #!/bin/sh\nls\n"},
	{"a.rb", "# frozen_string_literal: true\n# Tools.\n", "# frozen_string_literal: true Tools.\n"},
	{"a.go", "// #define A 1\n// int f();\nimport \"C\"\n", "// #define A 1 int f();\nimport \"C\"\n"},
	{"requirements.txt", "flask>=2\nrequests\n", "flask>=2 requests\n"},
	{"a.unknown", "rule one\n  step two\n", "rule one\n    step two\n"},
	{"a.unknown", "call(first, second)\n", "call(first,\n  second)\n"},
}

var harmless = []layoutCase{
	{"a.py", "%matplotlib inline\nx=1\n", "%matplotlib inline\nx = 1\n"},
	{"a.py", "x = (a % b != c)\n", "x = (a\n  % b\n  != c)\n"},
	{"a.py", "run(sh, 'rm /srv/x', check)\n", "run(\n    sh,\n    'rm /srv/x',\n    check,\n)\n"},
	{"a.py", "x = (first +\n     second)\n", "x = (first\n     + second)\n"},
	{"a.py", "total = first + second\n", "total = first + \\\n    second\n"},
	{"a.py", "from shop import Cart\n", "from shop import (\n    Cart,\n)\n"},
	{"a.py", "self.total = sum(prices)\n", "self.total = (\n    sum(prices)\n)\n"},
	{"a.py", "if paid and packed:\n    ship()\n", "if (\n    paid\n    and packed\n):\n    ship()\n"},
	{"a.js", "return paid && packed;\n", "return (\n  paid &&\n  packed\n);\n"},
	{"a.py", "ok = size_of(body) > limit\n", "ok = (\n    size_of(\n        body\n    )\n    > limit\n)\n"},
	{"a.py", "x=-1 #note\n", "x = -1  # note\n"},
	{"a.py", "if a:\n  one()\n  if b:\n    two()\n", "if a:\n    one()\n    if b:\n        two()\n"},
	{"a.py", "x = 1  \n", "x = 1\n"},
	{"a.go", "var x = f(one, two)\n", "var x = f(\n\tone,\n\ttwo,\n)\n"},
	{"a.go", "func f() int { return 1 }\n", "func f() int {\n\treturn 1\n}\n"},
	{"a.go", "// Prices are in cents, and\n// include tax.\n", "// Prices are in\n// cents, and include tax.\n"},
	{"a.c", "/*\n * Prices are in cents, and\n * include tax.\n */\n", "/*\n * Prices are in\n * cents, and include tax.\n */\n"},
	{"a.c", "int f(char* s) {\n", "int f(char *s)\n{\n"},
	{"a.js", "if (ready) start(job);\n", "if (ready)\n  start(job);\n"},
	{"a.js", "list.map(f).filter(g);\n", "list\n  .map(f)\n  .filter(g);\n"},
	{"a.jsx", "const p = <p><b>Hi</b></p>;\n", "const p = <p>\n  <b>Hi</b>\n</p>;\n"},
	{"a.rs", "let p = Point { x, y };\n", "let p = Point {\n    x,\n    y,\n};\n"},
	{"a.sh", "curl -s -o out url\n", "curl -s \\\n  -o out url\n"},
	{"a.css", "a{color:red;}\n", "a {\n  color: red;\n}\n"},
	{"a.json", "{\"a\":[1,2]}\n", "{\n  \"a\": [1, 2]\n}\n"},
	{"a.html", "<ul>\n<li>one</li>\n</ul>\n", "<ul>\n  <li>one</li>\n</ul>\n"},
	{"a.yml", "steps:\n- run: |\n    make\n      all\n  name: x\n", "steps:\n  - run: |\n      make\n        all\n    name: x\n"},
	{"a.yml", "port:   80\n", "port: 80\n"},
	{"Makefile", "SRC = a.c \\\n  b.c\n", "SRC = a.c \\\n\tb.c\n"},
	{"a.md", "> Each bundle must be sealed before\n> the upload.\n", "> Each bundle must be\n> sealed before the upload.\n"},
	{"a.md", "- Each bundle must be sealed before\n  the upload.\n", "- Each bundle must be\n  sealed before the upload.\n"},
	{"a.c", "#if 0\n#if A\n#endif\n#else\nint  x;\n#endif\n", "#if 0\n#if A\n#endif\n#else\nint x;\n#endif\n"},
	{"a.js", "x = a / b  / c;\n", "x = a / b / c;\n"},
	{"a.sh", "cp ${a:-${b}}   out\n", "cp ${a:-${b}} out\n"},
	{"a.swift", "let a   = f(b)\n", "let a = f(b)\n"},
	{"a.py", "x = ['a', b'']\n", "x = [\"a\", b\"\"]\n"},
	{"a.ts", "const f = x => g('a')\nf(1)\n", "const f = (x) => g(\"a\");\nf(1);\n"},
	{"a.go", "func f(a int,\n\tb int) error {\n}\n", "func f(a int,\n\tb int,\n) error {\n}\n"},
	{"a.rs", "match a {\n    B => c(),\n}\n", "match a {\n    B => {\n        c()\n    }\n}\n"},
	{"a.c", "a();\r\nb();\nc();\n", "a();\nb();\nc();\n"},
	{"a.txt", "Each bundle must be sealed before\nthe upload.\n", "Each bundle must be\nsealed before the upload.\n"},
}

func totalOf(pairs ...change.Pair) view.Tally {
	return view.Build(pairs, change.Options{}, view.Policy{}).Total()
}

func TestWhiteSpaceThatHasMeaningIsAnEdit(t *testing.T) {
	for _, c := range meaningful {
		if !isMarked(pairOf(c.name, c.before, c.after)) || !isMarked(pairOf(c.name, c.after, c.before)) {
			t.Errorf("%s: nothing is marked between %q and %q", c.name, c.before, c.after)
		}
	}
}

func TestWhiteSpaceThatIsIgnoredIsReformatting(t *testing.T) {
	for _, c := range harmless {
		got := totalOf(pairOf(c.name, c.before, c.after))
		if got.Reformatted == 0 || got != (view.Tally{Reformatted: got.Reformatted}) {
			t.Errorf("%s: from %q to %q is %+v", c.name, c.before, c.after, got)
		}
	}
}

func indented(text string) string {
	return regexp.MustCompile(`(?m)^.`).ReplaceAllString(text, "    $0")
}

// below returns a pair as the pager sees it, if it stands far down in its file.
func below(pair change.Pair) change.Pair {
	lines := func(s *change.Side) int { return strings.Count(string(s.Data), "\n") }
	pair.Parts = []change.Part{{OldLine: 90, OldCount: lines(&pair.Old), NewLine: 90, NewCount: lines(&pair.New)}}
	return pair
}

func TestABlockShiftsQuietlyUnderANewHeader(t *testing.T) {
	const loop = "for item in items:\n    reserve(item)\n    bill(item)\nclose(order)\n"
	const header = "with lock:\n"
	for _, c := range []struct {
		after string
		want  view.Tally
	}{
		{header + indented(loop), view.Tally{New: 1, Reformatted: 4}},
		{header + indented(strings.Replace(loop, "close", "    close", 1)), view.Tally{New: 1, Edited: 1, Reformatted: 3}},
		// Here "bill" keeps its bytes, so the line that it has left is marked.
		{header + indented(strings.Replace(loop, "    bill", "bill", 1)), view.Tally{New: 1, Edited: 1, Reformatted: 2}},
	} {
		for view, pair := range map[string]change.Pair{"whole": pairOf("a.py", loop, c.after), "in the pager": below(pairOf("a.py", loop, c.after))} {
			if got := totalOf(pair); got != c.want {
				t.Errorf("%s, to\n%sgot %+v, want %+v", view, c.after, got, c.want)
			}
		}
	}
	// The header is replaced, and one line does not stay under it.
	if got := totalOf(pairOf("a.py", "if paid:\n    ship(order)\n    bill(order)\n", "with lock():\n    ship(order)\nbill(order)\n")); got.Reformatted > 0 {
		t.Errorf("with the header replaced: %+v", got)
	}
	if got := totalOf(pairOf("a.unknown", header+indented(loop), loop)); got != (view.Tally{Removed: 1, Reformatted: 4}) {
		t.Errorf("with the header removed, in an unknown language: %+v", got)
	}
}

func TestThePagerClaimsOnlyWhatAHunkShows(t *testing.T) {
	const before, after = "\tcall(first, second)\n", "\t\tcall(first,  second)\n"
	for name, edits := range map[string]int{"a.go": 1, "a.py": 1, "a.c": 0} { // C has no string of several lines.
		if got := totalOf(below(pairOf(name, before, after))); got.Edited != edits || got.Reformatted != 1-edits {
			t.Errorf("%s: %+v, want %d edited", name, got, edits)
		}
	}
}

func TestAMoveHasEditsIfItsMeaningChanges(t *testing.T) {
	const code = "total = sum(prices);\ntax = rate * total;\nprint(total + tax);\n"
	const function = "def total(prices):\n    \"\"\"Add up.\n\n    In cents.\n    \"\"\"\n    return sum(prices) + shipping(prices)\n"
	query := strings.Replace(function, `"""Add`, `sql = """Add`, 1)
	for name, c := range map[string]struct {
		extension, before, after string
		hasEdits                 bool
	}{
		"into a block":               {".c", code, "{\n" + indented(code) + "}\n", false},
		"into a comment":             {".c", code, "/*\n" + code + "*/\n", true},
		"into a string":              {".go", code, "var s = `\n" + code + "`\n", true},
		"a doc string into a class":  {".py", function, "class Cart:\n" + indented(function), false},
		"a long string into a class": {".py", query, "class Cart:\n" + indented(query), true},
	} {
		set := view.Build(movedTo(c.extension, c.before, c.after), change.Options{}, view.Policy{})
		if len(set.Moves) != 1 || set.Moves[0].Similarity < 1 != c.hasEdits || set.Total().Edited > 0 != c.hasEdits {
			t.Errorf("%s: %d moves and %+v", name, len(set.Moves), set.Total())
		}
	}
}

func TestALineThatChangesPlacesIsNotReformatted(t *testing.T) {
	before := "if (ready) {\n\tstart(engine);\n\tlog(\"started\");\n}\nwait(engine);\n"
	after := "if (ready) {\n\tstart(engine);\n}\nwait(engine);\nlog( \"started\" );\n"
	if got := totalOf(pairOf("a.c", before, after)); got != (view.Tally{Moved: 1}) {
		t.Errorf("got %+v, want one moved line", got)
	}
}

// marks returns the marked texts of the deleted lines, and of the inserted ones.
func marks(pair change.Pair) string {
	var sides [2][]string
	for _, edit := range view.Build([]change.Pair{pair}, change.Options{}, view.Policy{}).Files[0].Diff.Edits {
		for side, lines := range [...][]diff.Line{edit.Deleted, edit.Inserted} {
			for _, line := range lines {
				for _, span := range line.Spans {
					sides[side] = append(sides[side], string(line.Text[span.Start:span.End]))
				}
			}
		}
	}
	return fmt.Sprintf("%q %q", sides[0], sides[1])
}

func TestWhatIsMarked(t *testing.T) {
	for want, c := range map[string]layoutCase{
		`[" " "1"] ["  " "2"]`:          {"a.py", "show('a b', 1)\n", "show('a  b',  2)\n"},
		`["    " "1"] ["2"]`:            {"a.py", "if a:\n    one()\n    show(x, 1)\n", "if a:\n    one()\nshow(x, 2)\n"},
		`[" "] ["  "]`:                  {"a.js", "return total + tax\n", "return\n  total + tax\n"},
		`["x"] []`:                      {"a.go", "var _ = call(first, second)(x)\n", "var _ = call(first,\n\tsecond)()\n"},
		`[] [" "]`:                      {"a.go", "x := 1\n", "x := 1 \n"},
		`["v1.2.9"] ["v1.2.10"]`:        {"go.mod", "require x/y v1.2.9\n", "require x/y v1.2.10\n"},
		`["2.0"] ["2.0.1-rc.1"]`:        {"a.toml", "version = \"2.0\"\n", "version = \"2.0.1-rc.1\"\n"},
		`["abcdef12"] ["abcdef3a"]`:     {"a.txt", "built from abcdef12\n", "built from abcdef3a\n"},
		`["limit100"] ["limit105"]`:     {"a.txt", "set to limit100\n", "set to limit105\n"},
		`["2024-01-30"] ["2024-02-01"]`: {"a.txt", "due on 2024-01-30\n", "due on 2024-02-01\n"},
		`["Qk1/aa+b7Zx9Lm2Pq8Rs3w=="] ["Qk1/cc+b7Zx9Lm2Pq8Rs3w=="]`: {
			"a.yml", "integrity: md5-Qk1/aa+b7Zx9Lm2Pq8Rs3w==\n", "integrity: md5-Qk1/cc+b7Zx9Lm2Pq8Rs3w==\n",
		},
		`[] ["[" "](docs/a/long/way/down/sealing.md)"]`: {
			"a.md", "Every box is sealed when the van has come.\nThat is all.\n", "Every box is [sealed](docs/a/long/way/down/sealing.md)\nwhen the van has come. That is all.\n",
		},
	} {
		if got := marks(pairOf(c.name, c.before, c.after)); got != want {
			t.Errorf("from %q to %q: %s, want %s", c.before, c.after, got, want)
		}
	}
}

func TestANewLastLineWithoutALineBreakIsNoted(t *testing.T) {
	for _, c := range []struct {
		before, after string
		notes         int
	}{{"", "a", 1}, {"a", "b", 1}, {"a\n", "b", 1}, {"a\nend", "b\nend", 0}, {"", "a\n", 0}} {
		notes := view.Build([]change.Pair{pairOf("a.txt", c.before, c.after)}, change.Options{}, view.Policy{}).Files[0].Notes
		if len(notes) != c.notes || c.notes > 0 && !strings.Contains(notes[0], "newline") {
			t.Errorf("from %q to %q: %q", c.before, c.after, notes)
		}
	}
}

func TestAGuessAtAnEncodingIsCalledOne(t *testing.T) {
	const shiftJIS = "\x93\xfa\x96\x7b\x8c\xea\n"
	for _, c := range []struct {
		before, after      string
		isGuess, isRecoded bool
	}{
		{shiftJIS, "\x93\xfa\x96\x7b\x90\x6c\n", true, false}, {shiftJIS, "日本語\n", true, true}, {"caf\xe9\n", "café\n", false, true},
	} {
		v := view.Build([]change.Pair{pairOf("a.txt", c.before, c.after)}, change.Options{}, view.Policy{})
		notes := strings.Join(v.Files[0].Notes, "\n")
		if strings.Contains(notes, "guess") != c.isGuess || strings.Contains(notes, "→") != c.isRecoded {
			t.Errorf("from %q to %q: %q", c.before, c.after, notes)
		}
	}
}

func TestAShortLineThatShiftsIsShownOnce(t *testing.T) {
	f := hiding(0, "a.c", "f();\ni++;\ng();\n", "f();\nif (x) {\n  i++;\n}\ng();\n").Files[0]
	var kinds []view.Kind
	f.Arranger().Blocks(0, func(b *view.Block) { kinds = append(kinds, b.Kind) })
	if !slices.Contains(kinds, view.Reindented) {
		t.Errorf("the blocks are %v", kinds)
	}
}

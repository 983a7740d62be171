package syntax

import (
	"bytes"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/token"
)

// paint returns a letter for the colour of each byte of a text.
func paint(name, text string) string {
	letters := map[token.Kind]byte{token.Comment: 'c', token.Keyword: 'k', token.String: 's', token.Number: 'n', token.Name: 'f', token.Type: 't'}
	out := bytes.Repeat([]byte("."), len(text))
	grammar := For(name, token.ForFile(name, nil), 1)
	if grammar == nil {
		return string(out)
	}
	colored := grammar.Text([]byte(text + "\n"))
	colored.Expect(0, len(text)+1)
	start := 0
	for line := range strings.SplitSeq(text, "\n") {
		for _, t := range colored.Line(nil, start, start+len(line)) {
			for i := max(int(t.Start), start); i < min(int(t.End), start+len(line)) && letters[t.Kind] != 0; i++ {
				out[i] = letters[t.Kind]
			}
		}
		start += len(line) + 1
	}
	return string(out)
}

func TestColors(t *testing.T) {
	for _, c := range [][3]string{
		{"a.json", `{"a": true, "b": [1, "c"]}`, `.fff..kkkk..fff...n..sss..`},
		{"a.yml", "- a-b: 12 # c\nd: |\n  e: 1", "kkfff..nn.ccc.f..t.ssssss"},
		{"Cargo.lock", "[a]\nb = \"c\"", "ttt.ff..sss"},
		{"a.ini", "; a\nb=1", "ccc.f.n"},
		{"go.mod", "require a v1.2", "kkkkkkk...nnnn"},
		{"a.css", "a { b: 1px }", "tt..f..nnn.."},
		{"a.xml", `<a b="c">d</a>`, "kk.f.sssk.kkkk"},
		{"a.html", "<script>\nvar a\n</script>", "kkkkkkkk.kkk...kkkkkkkkk"},
		{"a.md", "# a\n- `b` [c](d)\n```\n# e\n```", "kkk.k.sss.fffccc.sss.sss.sss"},
		{"Makefile", "a: $(B)", "f..tttt"},
		{"Dockerfile", "FROM a # b", "kkkk...ccc"},
		{"a.proto", "/* é\n*/ enum", "ccccc.cc.kkkk"}, // By Chroma, across lines.
		{"a.txt", "if 1 # a", "........"},
	} {
		if got := paint(c[0], c[1]); got != c[2] {
			t.Errorf("%s, %q:\ngot  %s\nwant %s", c[0], c[1], got, c[2])
		}
	}
}

func TestChromaStopsAtItsBudget(t *testing.T) {
	got := paint("a.proto", strings.Repeat("//"+strings.Repeat("a", 1021)+"\n", mostBudget/1024+1))
	if !strings.HasPrefix(got, "ccc") || strings.Contains(got[mostBudget:], "c") {
		t.Errorf("%d bytes have colour", strings.Count(got, "c"))
	}
}

func TestAnyTextCanBePainted(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := strings.Split("a|1|é|\xff| |\t|\n|\n|\r|\"|'|`|```|\\|#|:|=|-|*|[|]|(|)|{|}|<|>|/|$|@|;|,|.|<!--|/*|<script>|</script>", "|")
	for _, name := range strings.Fields("a.json a.yml a.toml a.ini go.mod a.css a.html a.md Makefile Dockerfile") {
		for range 2000 {
			var text strings.Builder
			for range random.IntN(10) {
				text.WriteString(pieces[random.IntN(len(pieces))])
			}
			if got := paint(name, text.String()); strings.Trim(got, ".cksnft") != "" {
				t.Fatalf("%s, %q: %q", name, text.String(), got)
			}
		}
	}
}

package report

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/kindred-diff/kindred/difftool/internal/duplication"
	"github.com/kindred-diff/kindred/difftool/internal/render/page/pagetest"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
)

func TestMain(m *testing.M) {
	pagetest.Main(m)
}

func TestAlignKeepsEveryLineInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		var members [][]row
		var texts [][]byte
		for range 2 + random.IntN(3) {
			var text []byte
			for range random.IntN(12) {
				text = fmt.Appendf(text, "total%d = sum(total%d)\n", random.IntN(4), random.IntN(2))
			}
			members, texts = append(members, rowsOf(token.Named("python"), text, 0)), append(texts, text)
		}
		align(members)
		for i, rows := range members {
			kept := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.isPadding })
			if len(rows) != len(members[0]) || !bytes.Equal(textOf(kept), texts[i]) {
				t.Fatalf("member %d of %q has %d rows for %d: %q", i, texts, len(rows), len(members[0]), textOf(rows))
			}
		}
	}
}

const hostile = `<img src=x onerror="window.ran=1">.py`

// scanPage has fifty families of one pair, a large one of code, and one of tests.
func scanPage(t *testing.T) []byte {
	texts := map[string]string{
		"a.py":      "open_door(key)\r\n\r\nif far:\r\n\twalk(" + strings.Repeat("far, ", 60) + ")\r\nclose_door(key)\r\n",
		"data.py":   "open_door(key)\nlook_around()\nwait(5)\nwalk(far)\nclose_door(key)\n",
		hostile:     "sing(song)\n",
		"a_test.go": "check(it)\n",
	}
	place := func(path string) similar.Place {
		return similar.Place{Path: path, Count: strings.Count(texts[path], "\n")}
	}
	family := func(members ...similar.Place) similar.Family {
		return similar.Family{Members: members, Language: token.Named("python"), Kind: similar.Code}
	}
	families := slices.Repeat([]similar.Family{family(place("a.py"), place("data.py"))}, openCards)
	var many []similar.Place
	for i := range 15 {
		path := fmt.Sprintf("lib/%d/a.py", i)
		texts[path] = fmt.Sprintf("def total(v: Type%d):\n    return sum(v)  # of %[1]d\n", i)
		many = append(many, similar.Place{Path: path, Count: 2, Name: "total"})
	}
	families = append(families, family(many...), family(place(hostile), place(hostile)))
	families = append(families, family(place("a_test.go"), place("a_test.go")))
	scan := &Scan{
		Families: NewFamilies(t.Context(), families, func(path string) []byte { return []byte(texts[path]) }, nil),
		Files:    []duplication.File{{Path: hostile}},
	}
	var page bytes.Buffer
	if err := Write(&page, scan, HTML, Look{TabWidth: 4}); err != nil {
		t.Fatal(err)
	}
	return page.Bytes()
}

func listed(count int) string {
	return fmt.Sprintf(`shown(".box").length == %d && shown("nav li").length == %[1]d`, count)
}

func filtered(words string, count int) pagetest.Step {
	return pagetest.Step{Do: chromedp.Steps(pagetest.Script(`$("#filter").blur()`), chromedp.KeyEvent("/\b"+words)), Want: listed(count)}
}

func TestAScansFilter(t *testing.T) {
	pagetest.Run(t, scanPage(t), []pagetest.Step{
		{Want: `!window.ran && !$("img") && ` + listed(53)},
		{Do: chromedp.KeyEvent("\t\t"), Want: `focus == $("nav li a")`},
		filtered("IMG", 1),
		{Want: `$("#shown").textContent == "1 of 53" && !document.documentElement.dataset.theme`},
		filtered("-img", 52),
		filtered("total", 1),
		filtered("code", 52),
		filtered("test", 1),
		filtered("a.py", 50),
		{Do: chromedp.Reload(), Want: `$("#filter").value == "a.py" && ` + listed(50)},
		{Do: pagetest.LeaveAndComeBack(), Want: `$("#filter").value == "a.py" && ` + listed(50)},
		{Do: chromedp.Click(chromedp.CSS("#files summary")), Want: `$("#files table").checkVisibility()`},
		{Do: chromedp.Click(chromedp.CSS("#files button")), Want: listed(1) + ` && !$("#finding-52").hidden`},
		{Do: pagetest.Visit("#finding-51"), Want: listed(53) + ` && $("#finding-51").open && inView($("#finding-51"))`},
	})
}

func TestAFamilysMembers(t *testing.T) {
	const marks = `all("#finding-51 .panel").map((p) => [...p.querySelectorAll("mark")].map((m) => m.textContent).join())`
	pagetest.Run(t, scanPage(t), []pagetest.Step{
		{Want: `new Set(all("#finding-1 .line").filter((r) => r.textContent.includes("close_door")).map(top)).size == 1`},
		{Want: marks + `.filter((words, i) => words == "Type" + i + "," + i).length == 15`},
		{Want: `readable()`},
		{Do: chromedp.KeyEvent("t"), Want: `readable()`},
		{
			Do:   pagetest.Copy("#finding-1 ", "open_door", "close_door"),
			Want: pagetest.Pasted("open_door(key)\r\n\r\nif far:\r\n\twalk(" + strings.Repeat("far, ", 60) + ")\r\nclose_door"),
		},
		{Do: pagetest.ClickNumber("#finding-2 ", "wait"), Want: `location.hash == "#finding-2:data.py:3"`},
		{Do: pagetest.Visit("#finding-51:lib/14/a.py:2"), Want: `inView($(".addressed")) && line("of 14") == $(".addressed")`},
		{Do: pagetest.Phone(), Want: `document.documentElement.scrollWidth <= 390 && !$("nav").checkVisibility()`},
		{Want: `all("#finding-51 .panel").every((p) => p.offsetWidth > 350 && p.offsetLeft < 20)`},
	})
}

func TestAnAuditsPage(t *testing.T) {
	const twin = "def load():\n\tmode = 644\n\n\treturn mode\n"
	finding := drift.Finding{
		Level: drift.Warning,
		Edits: []drift.Edit{{
			Twin:    drift.Place{Path: "b.py", Count: 4, Name: "load"},
			Changed: drift.Place{Path: "a.py", Count: 1, Name: "save"}, Before: []byte("x = 644\n"), After: []byte("x = 600\n"),
		}},
		Fixes: []drift.Fix{{Line: 1, Count: 1, Text: []byte("\tmode = 600\n")}},
	}
	finding.Edit = finding.Edits[0]
	audit := NewDrifts([]Drift{{Finding: finding, Commit: "abc"}}, DriftOptions{Read: func(string) []byte { return []byte(twin) }})
	var page bytes.Buffer
	if err := Write(&page, audit, HTML, Look{TabWidth: 4}); err != nil {
		t.Fatal(err)
	}
	pagetest.Run(t, page.Bytes(), []pagetest.Step{
		{Do: pagetest.Copy("", "def", "return"), Want: pagetest.Pasted("def load():\n\tmode = 600\n\n\treturn")},
		{Do: pagetest.Copy("", "mode = 644", "return"), Want: pagetest.Pasted("mode = 644\n\n\treturn")},
		{Do: pagetest.ClickNumber("", "mode = 644"), Want: `location.hash == "#finding-1:b.py:2" && readable()`},
		filtered("hint", 0), filtered("save", 1), filtered("c.py", 0), filtered("load", 1), filtered("warning", 1),
	})
}

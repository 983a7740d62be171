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
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
)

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

func TestReportInChromium(t *testing.T) {
	const hostile = `<img src=x onerror="window.ran=1">.py`
	texts := map[string]string{
		"a.py":  "open_door(key)\nwalk(" + strings.Repeat("far, ", 60) + ")\nclose_door(key)\n",
		"b.py":  "open_door(key)\nlook_around()\nwait(5)\nwalk(far)\nclose_door(key)\n",
		hostile: "sing(song)\n",
	}
	place := func(path string) similar.Place {
		return similar.Place{Path: path, Count: strings.Count(texts[path], "\n")}
	}
	families := slices.Repeat([]similar.Family{{Members: []similar.Place{place("a.py"), place("b.py")}}}, openCards)
	families = append(families, similar.Family{Members: []similar.Place{place(hostile), place(hostile)}})
	scan := &Scan{
		Families: NewFamilies(t.Context(), families, func(path string) []byte { return []byte(texts[path]) }, nil),
		Files:    []duplication.File{{Path: hostile}},
	}
	var page bytes.Buffer
	if err := Write(&page, scan, HTML, Look{TabWidth: 4}); err != nil {
		t.Fatal(err)
	}
	const shown = `all(".card:not([hidden])").length + " " + all("nav li:not([hidden])").length`
	pagetest.Run(t, page.Bytes(), []pagetest.Step{
		{Want: `!window.ran && !$("img") && ` + shown + ` == "51 51"`},
		{Want: `new Set(all("#finding-1 .row").filter((r) => r.textContent.includes("close_door")).map((r) => r.offsetTop)).size == 1`},
		{Want: `all("#finding-1 .padding").length >= 2 && !$("#finding-51").open`},
		{Do: chromedp.Click(`nav a[href="#finding-51"]`), Want: `$("#finding-51").open && inView($("#finding-51"))`},
		{Do: chromedp.KeyEvent("/"), Want: `focus == $("#filter")`},
		{Do: chromedp.KeyEvent("\bIMG"), Want: shown + ` == "1 1" && $("#shown").textContent == "1 of 51"`},
		{Do: chromedp.KeyEvent(" t"), Want: shown + ` == "0 0" && !document.documentElement.dataset.theme`},
		{Do: chromedp.KeyEvent("\b\b\b\b\b-img"), Want: shown + ` == "50 50"`},
		{Do: chromedp.Click(chromedp.CSS("#files summary")), Want: `$("#files table").checkVisibility()`},
		{Do: chromedp.Click(chromedp.CSS("#files button")), Want: shown + ` == "1 1" && !$("#finding-51").hidden`},
	})
}

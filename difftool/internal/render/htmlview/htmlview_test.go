package htmlview_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/kindred-diff/kindred/difftool/internal/render/htmlview"
	"github.com/kindred-diff/kindred/difftool/internal/render/page/pagetest"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/view"
)

const hostile = `</code></script><img src=x onerror="window.ran=1"><script>window.ran=1</script> '%s' **bold**`

func writePage(t *testing.T) []byte {
	var filler strings.Builder
	for i := range 100 {
		fmt.Fprintf(&filler, "var filler%d = %d\n", i, i)
	}
	const function = "func area(width, height int) int {\n\tproduct := width * height\n\treturn absolute(product)\n}\n"
	pair := func(name, before, after string) change.Pair {
		return change.Pair{Old: change.Side{Name: name, Data: []byte(before)}, New: change.Side{Name: name, Data: []byte(after)}}
	}
	set := view.Build([]change.Pair{
		pair("a.go", function+filler.String()+"const limit = 1\n", filler.String()+"const limit = 2\n"),
		pair(hostile, "plain\n", "plain\n"+hostile+"\n"),
		pair("lib/deep/b.go", filler.String(), filler.String()+function),
	}, change.Options{Context: 3}, view.Policy{})
	var page bytes.Buffer
	if err := htmlview.Write(&page, set, 4, nil); err != nil {
		t.Fatal(err)
	}
	return page.Bytes()
}

func TestPageInChromium(t *testing.T) {
	pagetest.Run(t, writePage(t), []pagetest.Step{
		{Want: `all("nav li a").length == 3 && all(".folder summary").at(-1).textContent == "lib/deep/" && all(".folder a").at(-1).hash == "#file-2"`},
		{Want: fmt.Sprintf(`!window.ran && !$("img") && $("#file-1 .ins").textContent == %q && $('nav a[href="#file-1"]').title.includes(%[1]q)`, hostile)},
		{Want: `$("del").textContent == "1" && $("ins").textContent == "2" && $("del").offsetTop == $("ins").offsetTop && $("del").offsetLeft < $("ins").offsetLeft`},
		{Want: `!$(".fold .row").checkVisibility()`},
		{Do: chromedp.KeyEvent("j"), Want: `focus == all(".hunk")[0]`},
		{Do: chromedp.KeyEvent("\t\r"), Want: `$(":target").textContent.includes("moved from a.go:1") && inView($(":target"))`},
		{Do: chromedp.KeyEvent("\t\r"), Want: `$(":target").textContent.includes("moved to lib/deep/b.go:101") && inView($(":target"))`},
		{Do: chromedp.KeyEvent("\t\t\r"), Want: `$(".fold .row").checkVisibility() && $(".fold").textContent.includes("filler50")`},
		{Do: chromedp.KeyEvent("j"), Want: `focus == all(".hunk")[1] && inView(focus)`},
		{Do: chromedp.KeyEvent("nn"), Want: `focus == $("#file-2 > summary") && inView(focus)`},
		{Do: chromedp.KeyEvent("pk"), Want: `focus == all(".hunk")[1] && inView(focus)`},
		{Do: chromedp.KeyEvent("e"), Want: `all(".fold").every((fold) => fold.open)`},
		{Do: chromedp.Click(`nav a[href="#file-2"]`), Want: `inView($("#file-2"))`},
		{Do: chromedp.Click("#hide-moves"), Want: `$("#file-2").hidden && all(".folder").at(-1).hidden && !$(".caption").checkVisibility() && $("del").checkVisibility()`},
		{Want: `$("output").value == "hidden: 4 moved lines, 1 file that has no other change"`},
		{Do: chromedp.Click("#hide-moves"), Want: `!$("[hidden]")`},
		{Want: `(window.background = getComputedStyle(document.body).backgroundColor) != ""`},
		{Do: chromedp.KeyEvent("t"), Want: `getComputedStyle(document.body).backgroundColor != window.background`},
	})
}

func TestARepeatOpensToItsPlaces(t *testing.T) {
	var pairs []change.Pair
	for i := range 5 {
		side := func(call string) change.Side {
			return change.Side{Name: fmt.Sprint("<b>", i, ".py"), Data: fmt.Appendf(nil, "def job():\n    %s(%q, part%d)\n", call, hostile, i)}
		}
		pairs = append(pairs, change.Pair{Old: side("push"), New: side("enqueue")})
	}
	var page bytes.Buffer
	if err := htmlview.Write(&page, view.Build(pairs, change.Options{Context: 3}, view.Policy{Fold: true}), 4, nil); err != nil {
		t.Fatal(err)
	}
	const shown = `all(".ins").filter((row) => row.checkVisibility()).length`
	pagetest.Run(t, page.Bytes(), []pagetest.Step{
		{Want: `!window.ran && !$("img") && all(".file").length == 1 && $("nav a").textContent.includes("5 times in 5 files")`},
		{Want: shown + ` == 2`},
		{Do: chromedp.KeyEvent("e"), Want: shown + ` == 7 && $(".fold").textContent.includes("at <b>4.py:2")`},
	})
}

package htmlview_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/kindred-diff/kindred/difftool/internal/render/htmlview"
	"github.com/kindred-diff/kindred/difftool/internal/render/page/pagetest"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/review"
	"github.com/kindred-diff/kindred/internal/view"
)

const hostile = `</code></script><img src=x onerror="window.ran=1"><script>window.ran=1</script> '%s' **bold**`

type steps = []pagetest.Step

var (
	key   = chromedp.KeyEvent
	click = chromedp.Click[chromedp.CSS]
)

func TestMain(m *testing.M) {
	pagetest.Main(m)
}

func pair(name, before, after string) change.Pair {
	return change.Pair{Old: change.Side{Name: name, Data: []byte(before)}, New: change.Side{Name: name, Data: []byte(after)}}
}

func filler(from, to int) (lines string) {
	for i := from; i < to; i++ {
		lines += fmt.Sprintf("var filler%d = %d\n", i, i)
	}
	return lines
}

func pageOf(t *testing.T, options htmlview.Options, pairs ...change.Pair) []byte {
	v := view.Build(pairs, change.Options{Context: 3, ByCell: true}, view.Policy{Fold: true})
	options.TabWidth = 4
	var page bytes.Buffer
	if err := htmlview.Write(&page, v, options); err != nil {
		t.Fatal(err)
	}
	return page.Bytes()
}

const function = "func area(width, height int) int {\n\tproduct := width * height\n\treturn absolute(product)\n}\n"

func usualPage(t *testing.T, options htmlview.Options) []byte {
	return pageOf(t, options,
		pair("a.go", function+filler(0, 100)+"const limit = 1 // Why.\n", filler(0, 100)+"const limit = 2 // Why.\n"),
		pair(hostile, "plain\n", "plain\n"+hostile+"\n"),
		pair("lib/deep/b.go", filler(100, 700), filler(100, 700)+function),
		pair("z.txt", filler(0, 40), strings.ToUpper(filler(0, 40))))
}

func TestKeysAndLinks(t *testing.T) {
	pagetest.Run(t, usualPage(t, htmlview.Options{Title: "old → <new>"}), steps{
		{Want: `document.title.startsWith("old → <new>") && $("h1").textContent == "old → <new>"`},
		{Want: `all("nav li a").every((link, i) => link.getAttribute("href") == "#" + all(".box")[i].id)`},
		{Want: fmt.Sprintf(`!window.ran && !$("img") && all(".file")[1].querySelector(".ins").textContent == %q`, hostile)},
		{Want: `$("del").textContent == "1" && top($("del")) == top($("ins")) && $("del").offsetLeft < $("ins").offsetLeft`},
		{Do: key("\t\t"), Want: `focus == $("nav li a")`},
		{Do: key("j"), Want: `focus == all(".hunk")[0]`},
		{Do: key("\t\r"), Want: `$(":target").textContent.includes("moved from a.go:1") && inView($(":target"))`},
		{Do: key("\t\r"), Want: `$(":target").textContent.includes("moved to lib/deep/b.go:601") && inView($(":target"))`},
		{Do: key("\t\t\r"), Want: `line("filler50 ", ".after").dataset.n == 51 && line("filler50 ", ".before").dataset.n == 55`},
		{Do: pagetest.Script(`line("filler50 ").scrollIntoView()`), Want: `focus.matches(".fold > summary")`},
		{Do: key("j"), Want: `focus == all(".hunk")[1] && inView(focus)`},
		{Do: key("nn"), Want: `focus.textContent.startsWith("lib/deep/b.go") && inView(focus)`},
		{Want: `$("[aria-current]").title == "lib/deep/b.go"`},
		{Do: key("pk"), Want: `focus == all(".hunk")[1] && inView(focus) && $("[aria-current]").title == "a.go"`},
		{Do: pagetest.Script(`line("filler60 ").scrollIntoView()`), Want: `true`},
		{Do: key("k"), Want: `focus == all(".hunk")[0]`},
		{Do: key("i"), Want: `focus == $("nav li a")`},
		{Do: key("v"), Want: `top($("del")) < top($("ins")) && shown(".same > .before").length == 0`},
	})
}

func TestCopyGivesOneSideAsItIs(t *testing.T) {
	const head, tail = "// Start\n\n\tkept \x1b[0m\u200b  \n", "\nconst end = 0\n"
	before := head + "const gone = 1\n\nx := f(a,  b)\n" + function + filler(0, 30) + tail
	after := head + "const added = 2\n\n\tx := f(a,\tc)\t\n" + filler(0, 30) + function + tail
	crlf := func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") }
	page := pageOf(t, htmlview.Options{}, pair("a.go", before, after),
		pair("dos.txt", crlf("first\n\nsecond\nlast\n"), crlf("first\n\nother\nlast\n")))
	copied := func(side, text string) pagetest.Step {
		return pagetest.Step{Do: pagetest.Copy(side, "Start", "end = 0"), Want: pagetest.Pasted(text[3 : len(text)-1])}
	}
	pagetest.Run(t, page, steps{
		{Do: chromedp.EmulateViewport(1300, 1600), Want: `$(".tab") && $(".caption") && $(".fold:not([open])")`},
		copied(".after", after),
		copied(".before", before),
		{Do: pagetest.Copy(".after", "pt", "[0"), Want: pagetest.Pasted("pt \x1b[0")},
		{Do: pagetest.Copy(".before", "rst", "last"), Want: pagetest.Pasted("rst\r\n\r\nsecond\r\nlast")},
		{Do: key("ev"), Want: `line("filler15 ")`},
		copied(".after", after),
		{Do: pagetest.Copy("", "second", "la"), Want: pagetest.Pasted("second\r\nla")},
	})
}

func isAddressed(text string) string {
	return fmt.Sprintf(`$(".addressed").textContent.includes(%q) && inView($(".addressed"))`, text)
}

func TestALineHasAnAddress(t *testing.T) {
	pagetest.Run(t, usualPage(t, htmlview.Options{}), steps{
		{Do: pagetest.ClickNumber(".after", "limit"), Want: `location.hash == "#a.go:101"`},
		{Do: pagetest.ClickNumber(".before", "limit"), Want: `location.hash == "#old:a.go:105"`},
		{Do: pagetest.ClickNumber(".before", "product :="), Want: `location.hash == "#old:a.go:2"`},
		{Do: chromedp.Reload(), Want: isAddressed("product :=")},
		{Do: pagetest.ClickNumber(".ins", "bold"), Want: `location.hash.endsWith("bold%2A%2A:2")`},
		{Do: chromedp.Reload(), Want: isAddressed("bold")},
		{Do: pagetest.Visit("#lib/deep/b.go:451"), Want: isAddressed("filler550 ")},
		{Do: pagetest.Script(`location.hash = "old:a.go:50"`), Want: isAddressed("filler45 ")},
		{Do: click("#hide-moves"), Want: `all(".file")[2].hidden`},
		{Do: pagetest.Visit("#lib/deep/b.go:602"), Want: isAddressed("product :=") + ` && !$("#hide-moves").checked`},
		{Do: pagetest.Visit("#file:z.txt"), Want: `inView(all(".file")[3])`},
	})
}

func TestAFileComesToTheTopBelowLinesThatWrap(t *testing.T) {
	var pairs []change.Pair
	for i := range 9 {
		pairs = append(pairs, pair(fmt.Sprint(i, ".txt"), "", strings.Repeat(fmt.Sprintf("word%d ", i), 600)+"\n"+filler(0, 40)))
	}
	const isAtTop = `Math.abs(top(all(".file")[7]) - $("header").offsetHeight) < 2`
	pagetest.Run(t, pageOf(t, htmlview.Options{}, pairs...), steps{
		{Do: click(`nav [title="7.txt"]`), Want: isAtTop},
		{Do: key("np"), Want: isAtTop},
	})
}

func TestACellsLineHasTheAddressOfItsNotebook(t *testing.T) {
	const book = `{"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": [
{"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": null, "source": [
"import math\n",
"print(%d)"
]}]}
`
	pagetest.Run(t, pageOf(t, htmlview.Options{}, pair("a.ipynb", fmt.Sprintf(book, 1), fmt.Sprintf(book, 2))), steps{
		{Do: pagetest.ClickNumber(".after", "print"), Want: `location.hash == "#a.ipynb:4" && $(".addressed").dataset.n == 2`},
		{Do: chromedp.Reload(), Want: `$(".addressed").textContent == "print(2)"`},
		{Do: click(".tick"), Want: `$(".section") && !$(".file[open]")`},
	})
}

func TestFoldsHoldEveryLine(t *testing.T) {
	long := strings.Repeat("some line of a long file\n", 70_000)
	page := pageOf(t, htmlview.Options{}, pair("a.txt", "1\n"+long+"needle\n"+long, "2\n"+long+"needle\n"+long))
	pagetest.Run(t, page, steps{
		{Want: `$(".fold").textContent.includes("needle") && all(".row").length == 4`},
		{Do: key("e"), Want: `$(".fold .row").checkVisibility() && all(".row").length < 2000`},
		{Want: `find("needle") || getSelection().toString() == "needle"`},
		{Do: pagetest.Visit("#a.txt:70002"), Want: `$(".addressed").textContent == "needle" && inView($(".addressed"))`},
	})
}

func TestOnAPhone(t *testing.T) {
	pagetest.Run(t, usualPage(t, htmlview.Options{Title: strings.Repeat("long/", 40)}), steps{
		{Do: pagetest.Phone(), Want: `document.documentElement.scrollWidth <= 390 && !$("nav").checkVisibility()`},
		{Want: `shown("[data-n] > code").every((code) => code.offsetWidth > 280) && top($("del")) < top($("ins"))`},
		{Want: `all("h1, summary").every((e) => e.scrollHeight <= e.clientHeight) && top($("main")) < 300`},
		{Do: click("#show-index"), Want: `$("nav").checkVisibility()`},
		{Do: click(`nav [title="z.txt"]`), Want: `!$("nav").checkVisibility() && inView(all(".file")[3])`},
	})
}

// The oracle for a switch is the page of the same change, written with that hidden.
func TestSwitchesGiveWhatTheFlagsGive(t *testing.T) {
	pairs := []change.Pair{
		pair("a.py", "import os\nf(a,b)\nimport sys\nx = 1\n"+strings.Repeat("pass\n", 20)+"g( c )\n",
			"import os\nf(a, b)\nimport sys\nx = 2\n"+strings.Repeat("pass\n", 20)+"g(c)\n"),
		pair("lib/b.py", "h( 1 )\n", "h(1)\n"),
	}
	const drawn = `shown(".counts, nav li a, .file > summary, .fold > summary, .gap, [data-n]").map((e) => e.textContent).join()`
	var hidden bytes.Buffer
	v := view.Build(pairs, change.Options{Context: 3}, view.Policy{Hide: view.Layout})
	if err := htmlview.Write(&hidden, v, htmlview.Options{TabWidth: 4}); err != nil {
		t.Fatal(err)
	}
	other := filepath.Join(t.TempDir(), "hidden.html")
	if err := os.WriteFile(other, hidden.Bytes(), 0o644); err != nil {
		t.Fatal(err)
	}
	const agrees = `$("#hide-layout").checked && all(".file")[1].hidden && $(".folder").hidden`
	const theme = `getComputedStyle(document.body).backgroundColor`
	pagetest.Run(t, pageOf(t, htmlview.Options{}, pairs...), steps{
		{Do: pagetest.Script(`localStorage.whole = ` + drawn + `; localStorage.light = ` + theme), Want: `!$(".cut")`},
		{Do: chromedp.Steps(click("#hide-layout"), key("t")), Want: agrees + ` && shown(".cut").length > 0`},
		{Do: chromedp.Reload(), Want: agrees + ` && localStorage.light != ` + theme},
		{Do: pagetest.LeaveAndComeBack(), Want: agrees + ` && localStorage.light != ` + theme},
		{Do: key("e"), Want: `line("g(c)") && !$(".lines") && (localStorage.switched = ` + drawn + `)`},
		{Do: click("#hide-layout"), Want: `localStorage.whole == ` + drawn},
		{Do: chromedp.Steps(chromedp.Navigate("file://"+other), key("e")), Want: `localStorage.switched == ` + drawn},
	})
	pagetest.Run(t, pageOf(t, htmlview.Options{}, pairs[1]), steps{
		{Do: click("#hide-layout"), Want: `$("main").innerText.startsWith("All changes are hidden.\nhidden: 1 line of layout")`},
	})
}

func TestAllTextIsReadableUnderAnyPalette(t *testing.T) {
	for _, color := range []string{"", "#ffffff", "#000000", "#808080"} {
		colors := map[string]string{}
		for _, name := range config.ColorNames {
			if color != "" {
				colors[name] = color
			}
		}
		pagetest.Run(t, usualPage(t, htmlview.Options{Colors: colors}), steps{
			{Want: `readable()`},
			{Do: key("t"), Want: `readable()`},
		})
	}
}

func TestARepeatOpensToItsPlaces(t *testing.T) {
	var pairs []change.Pair
	for i := range 5 {
		side := func(call string) string { return fmt.Sprintf("def job():\n    %s(%q, part%d)\n", call, hostile, i) }
		pairs = append(pairs, pair(fmt.Sprint("<b>", i, ".py"), side("push"), side("enqueue")))
	}
	pagetest.Run(t, pageOf(t, htmlview.Options{}, pairs...), steps{
		{Want: `!window.ran && !$("img") && all(".box").length == 1 && $("nav li").textContent.includes("5 times in 5 files")`},
		{Want: `shown(".ins").length == 2`},
		{Do: key("e"), Want: `shown(".ins").length == 7 && $(".fold").textContent.includes("at <b>4.py:2")`},
		{Do: pagetest.Visit("#%3Cb%3E3.py:2"), Want: `$(".addressed.ins").textContent.includes("part3")`},
	})
}

func TestAReviewsPage(t *testing.T) {
	options := htmlview.Options{Read: []string{"done/<b>.go"}, Notes: []review.Note{
		{ID: "1", Path: "a.go", Start: 101, End: 101, Text: hostile, Code: "const limit = 2 // Why.\n"},
		{ID: "2", Path: "done/<b>.go", Start: 3, End: 3, Text: "Stale", Code: "gone()\n", Outdated: true},
		{ID: "3", Path: "a.go", Start: 50, End: 51, Text: "In a fold"},
	}}
	const isTicked = `$(".tick input").checked && !$(".file").open && $("#ticked").value == "1 of 4 ticked" && $("nav .ticked")`
	pagetest.Run(t, usualPage(t, options), steps{
		{Want: `!window.ran && $("#read li").textContent == "done/<b>.go" && $("#notes").textContent.includes("outdated")`},
		{Want: `all("#notes .remark").length == 3 && $(".edit .remark").previousElementSibling.textContent.includes("limit = 2")`},
		{Do: click("#notes a"), Want: `$(".file .addressed").textContent.includes("limit = 2")`},
		{Want: `$(".fold:has(.remark) > summary").textContent.includes("lines, 1 note")`},
		{Do: click(`#notes [href$=":50"]`), Want: `top(line("filler51 ")) > top($(".fold .remark"))`},
		{Want: `top(line("filler50 ")) < top($(".fold .remark")) && inView($(".fold .remark"))`},
		{Do: click(".tick"), Want: isTicked},
		{Do: pagetest.Visit(""), Want: isTicked},
		{Do: key("nnr"), Want: `!$(".ticked") && $(".file").open`},
	})
}

func TestATickIsForOneChange(t *testing.T) {
	seen := map[string]bool{}
	for _, after := range []string{"2\n", "3\n", "\x00a", "\x00b"} {
		page := pageOf(t, htmlview.Options{}, pair("a", "1\n", after))
		tick := regexp.MustCompile(`class="tick".* value="(\w+)"`).FindSubmatch(page)[1]
		if seen[string(tick)] {
			t.Errorf("the change to %q has the tick of another", after)
		}
		seen[string(tick)] = true
	}
}

package htmlview_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/kindred-diff/kindred/difftool/internal/render/htmlview"
	"github.com/kindred-diff/kindred/difftool/internal/render/page/pagetest"
	"github.com/kindred-diff/kindred/internal/change"
)

const endOfComment = "--> --!> <!-- " + hostile

// largePage has a repeat, many files, and then one with a fold, a change of layout and the end of a move.
func largePage(t *testing.T) []byte {
	pairs := []change.Pair{pair("a.go", function+filler(0, 9), filler(0, 9))}
	for i := range 170 {
		name := fmt.Sprintf("lib/%d.txt", i)
		pairs = append(pairs, pair(name, "", strings.Repeat("in "+name+"\n", 60)))
	}
	for i := range 5 {
		call := fmt.Sprintf("(queue, part%d)\n", i)
		pairs = append(pairs, pair(fmt.Sprint("r", i, ".py"), "push"+call, "enqueue"+call))
	}
	before := "var x = f( 1 )\n" + filler(10, 50) + "var y = 1\n"
	after := "var x = f(1)\n" + filler(10, 50) + "var y = 2\n// " + endOfComment + "\n" + function
	return pageOf(t, htmlview.Options{}, append(pairs, pair("z (1).go", before, after))...)
}

const (
	lastFile     = `all(".file").at(-1)`
	fewAreDrawn  = `all(".body.deferred").length > 70`
	clickForLast = `all("nav li a").at(-1).click()`
)

func TestALargePageDrawsWhatComesIntoSight(t *testing.T) {
	pagetest.Run(t, largePage(t), steps{
		{Want: fewAreDrawn + ` && line("enqueue") && ` + lastFile + `.textContent.includes("filler30 ")`},
		{Do: chromedp.Steps(key("e"), click("#hide-layout")), Want: fewAreDrawn + ` && $(".places").open`},
		{Want: `!all("nav li a").at(-1).textContent.includes("reformatted")`},
		{Do: pagetest.Script(`all(".file")[150].scrollIntoView()`), Want: `inView(line("lib/149.txt"))`},
		{Do: key("nnnj"), Want: `focus.textContent.includes("in lib/152.txt") && inView(focus)`},
		{Do: pagetest.Script(clickForLast), Want: `inView(line("f(1)")) && line("f(1)").closest(".cut[open]")`},
		{Want: fmt.Sprintf(`!window.ran && !$("img") && line(%q, ".ins")`, endOfComment)},
		{Do: click("#hide-layout"), Want: `line("f( 1 )")`},
	})
}

func TestALargePageIsAddressedSearchedAndCopied(t *testing.T) {
	const selectFiles = `const files = all(".file");
		getSelection().setBaseAndExtent(files[140], 0, files[143], 0);
		const event = new ClipboardEvent("copy", {clipboardData: new DataTransfer()});
		document.dispatchEvent(event);
		window.pasted = event.clipboardData.getData("text/plain")`
	var copied string
	for i := 139; i < 142; i++ {
		copied += strings.Repeat(fmt.Sprintf("in lib/%d.txt\n", i), 60)
	}
	pagetest.Run(t, largePage(t), steps{
		{Do: pagetest.Script(selectFiles), Want: pagetest.Pasted(copied)},
		{Do: pagetest.Script(`$(".caption a").click()`), Want: `inView($(".addressed")) && line("absolute", ".after")`},
		{Do: pagetest.Visit("#z%20(1).go:22"), Want: isAddressed("filler30 ") + " && " + fewAreDrawn},
		{Do: pagetest.Visit("#old:a.go:2"), Want: isAddressed("product :=")},
		{Do: pagetest.Visit("#r3.py:1"), Want: isAddressed("part3")},
		{Do: pagetest.Visit("#file:z%20(1).go"), Want: `inView(line("var y"))`},
		// An address of this form starts the browser's own search.
		{Do: pagetest.Visit("#:~:text=in%20lib/120.txt"), Want: `inView(line("lib/120.txt"))`},
	})
}

func TestAHugeFileIsDrawnAtTheStart(t *testing.T) {
	pagetest.Run(t, pageOf(t, htmlview.Options{}, pair("a.go", "", filler(0, 6000))), steps{
		{Want: `inView(line("filler0 ")) && $("noscript")`},
	})
}

func TestKeysLeaveTheReaderInPlace(t *testing.T) {
	const stays = `Math.abs(top(all(".file")[2]) - $("header").offsetHeight) < 2`
	pagetest.Run(t, usualPage(t, htmlview.Options{}), steps{
		{Do: chromedp.EmulateViewport(1300, 400), Want: `innerHeight == 400`},
		{Do: click(`nav [title="lib/deep/b.go"]`), Want: stays},
		{Do: key("e"), Want: stays},
		{Do: key("v"), Want: stays},
		{Do: key("i"), Want: stays},
		{Do: pagetest.Script(`$("#skip").focus(); $("#theme").focus()`), Want: stays},
	})
}

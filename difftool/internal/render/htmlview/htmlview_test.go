package htmlview_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/kindred-diff/kindred/difftool/internal/render/htmlview"
	"github.com/kindred-diff/kindred/internal/change"
)

const hostile = `</code></script><img src=x onerror="window.ran=1"><script>window.ran=1</script> '%s' **bold**`

func writePage(t *testing.T) string {
	var filler strings.Builder
	for i := range 100 {
		fmt.Fprintf(&filler, "var filler%d = %d\n", i, i)
	}
	const function = "func area(width, height int) int {\n\tproduct := width * height\n\treturn absolute(product)\n}\n"
	pair := func(name, before, after string) change.Pair {
		return change.Pair{Old: change.Side{Name: name, Data: []byte(before)}, New: change.Side{Name: name, Data: []byte(after)}}
	}
	set := change.Compare([]change.Pair{
		pair("a.go", function+filler.String()+"const limit = 1\n", filler.String()+"const limit = 2\n"),
		pair(hostile, "plain\n", "plain\n"+hostile+"\n"),
		pair("b.go", filler.String(), filler.String()+function),
	}, change.Options{Context: 3})
	var page bytes.Buffer
	if err := htmlview.Write(&page, set, 4); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "diff.html")
	if err := os.WriteFile(path, page.Bytes(), 0o644); err != nil {
		t.Fatal(err)
	}
	return "file:///" + strings.TrimPrefix(filepath.ToSlash(path), "/")
}

func browser(t *testing.T) context.Context {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
			t.Cleanup(cancel)
			ctx, cancel = chromedp.NewExecAllocator(ctx,
				append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.NoSandbox, chromedp.WindowSize(1300, 400))...)
			t.Cleanup(cancel)
			ctx, cancel = chromedp.NewContext(ctx)
			t.Cleanup(cancel)
			return ctx
		}
	}
	if os.Getenv("CI") == "true" {
		t.Fatal("Chromium is not installed")
	}
	t.Skip("Chromium is not installed")
	return nil
}

func TestPageInChromium(t *testing.T) {
	address, ctx := writePage(t), browser(t)
	const helpers = `const $ = (s) => document.querySelector(s), all = (s) => [...document.querySelectorAll(s)], focus = document.activeElement,
		inView = (e) => e.checkVisibility() && e.getBoundingClientRect().top > -1 && e.getBoundingClientRect().top < innerHeight;`
	for _, step := range []struct {
		action chromedp.Action[chromedp.Void]
		want   string
	}{
		{chromedp.Navigate(address), `performance.getEntriesByType("resource").length == 0 && all("nav li").length == 3`},
		{nil, fmt.Sprintf(`!window.ran && !$("img") && $("#file-1 .ins").textContent == %q && all("nav li")[1].textContent.includes(%[1]q)`, hostile)},
		{nil, `$("del").textContent == "1" && $("ins").textContent == "2" && $("del").offsetTop == $("ins").offsetTop && $("del").offsetLeft < $("ins").offsetLeft`},
		{nil, `!$(".fold .row").checkVisibility()`},
		{chromedp.KeyEvent("j"), `focus == all(".hunk")[0]`},
		{chromedp.KeyEvent("\t\r"), `$(":target").textContent.includes("moved from a.go:1") && inView($(":target"))`},
		{chromedp.KeyEvent("\t\r"), `$(":target").textContent.includes("moved to b.go:101") && inView($(":target"))`},
		{chromedp.KeyEvent("\t\t\r"), `$(".fold .row").checkVisibility() && $(".fold").textContent.includes("filler50")`},
		{chromedp.KeyEvent("j"), `focus == all(".hunk")[1] && inView(focus)`},
		{chromedp.KeyEvent("nn"), `focus == $("#file-2 > summary") && inView(focus)`},
		{chromedp.KeyEvent("pk"), `focus == all(".hunk")[1] && inView(focus)`},
		{chromedp.KeyEvent("e"), `all(".fold").every((fold) => fold.open)`},
		{chromedp.Click(`nav a[href="#file-2"]`), `inView($("#file-2"))`},
		{nil, `(window.background = getComputedStyle(document.body).backgroundColor) != ""`},
		{chromedp.KeyEvent("t"), `getComputedStyle(document.body).backgroundColor != window.background`},
	} {
		if step.action != nil {
			if err := chromedp.Do(ctx, step.action); err != nil {
				t.Fatal(err)
			}
		}
		if holds, err := chromedp.Run(ctx, chromedp.Evaluate[bool]("{"+helpers+step.want+"}")); err != nil || !holds {
			t.Fatalf("does not hold: %s (%v)", step.want, err)
		}
	}
}

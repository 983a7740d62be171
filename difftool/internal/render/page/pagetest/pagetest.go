// Package pagetest tries a page out in Chromium.
package pagetest

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// A Step is something that a reader does, if Do is set, and JavaScript that must then be true.
type Step struct {
	Do   chromedp.Action[chromedp.Void]
	Want string
}

const helpers = `const $ = (s) => document.querySelector(s), all = (s) => [...document.querySelectorAll(s)], focus = document.activeElement,
	inView = (e) => e.checkVisibility() && e.getBoundingClientRect().top > -1 && e.getBoundingClientRect().top < innerHeight;`

// Run opens a page and takes the steps. Their JavaScript can use $, all, focus and inView.
func Run(t *testing.T, page []byte, steps []Step) {
	path := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, page, 0o644); err != nil {
		t.Fatal(err)
	}
	open := Step{chromedp.Navigate("file:///" + strings.TrimPrefix(filepath.ToSlash(path), "/")), `performance.getEntriesByType("resource").length == 0`}
	ctx := browser(t)
	for _, step := range append([]Step{open}, steps...) {
		if step.Do != nil {
			if err := chromedp.Do(ctx, step.Do); err != nil {
				t.Fatalf("on the way to %s: %v", step.Want, err)
			}
		}
		holds, err := chromedp.Run(ctx, chromedp.Evaluate[bool]("{"+helpers+step.Want+"}"))
		if err != nil || !holds {
			t.Fatalf("does not hold: %s (%v)", step.Want, err)
		}
	}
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

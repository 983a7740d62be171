// Package pagetest tries a page out in Chromium.
package pagetest

import (
	"context"
	_ "embed" // For the helpers.
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// A Step is something that a reader does, if Do is set, and JavaScript that must then be true.
type Step struct {
	Do   chromedp.Action[chromedp.Void]
	Want string
}

//go:embed helpers.js
var helpers string

// Run opens a page from a file and takes the steps. Their JavaScript can use focus, and all that is in helpers.js.
func Run(t *testing.T, page []byte, steps []Step) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, page, 0o644); err != nil {
		t.Fatal(err)
	}
	address := "file:///" + strings.TrimPrefix(filepath.ToSlash(path), "/")
	visit := chromedp.Steps(chromedp.EmulateViewport(1300, 800), chromedp.Navigate(address))
	open := Step{visit, `performance.getEntriesByType("resource").length == 0`}
	ctx := newTab(t)
	for _, step := range append([]Step{open}, steps...) {
		if step.Do != nil {
			if err := chromedp.Do(ctx, step.Do); err != nil {
				t.Fatalf("on the way to %s: %v", step.Want, err)
			}
		}
		holds, err := evaluate[bool](ctx, "soon(() => { const focus = document.activeElement; return "+step.Want+" })")
		if err != nil || !holds {
			seen, _ := evaluate[string](ctx, `JSON.stringify([location.hash, window.pasted, window.faults])`)
			t.Fatalf("does not hold: %s (%v) %s", step.Want, err, seen)
		}
	}
}

func evaluate[T any](ctx context.Context, script string) (T, error) {
	return chromedp.Run(ctx, chromedp.Evaluate[T]("{"+helpers+script+"}", chromedp.EvalAwaitPromise))
}

// All tests share one Chromium, which is slow to start.
var (
	stopChromium = func() {}
	chromium     = sync.OnceValues(func() (context.Context, error) {
		for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
			if path, err := exec.LookPath(name); err == nil {
				return start(path)
			}
		}
		return nil, exec.ErrNotFound
	})
)

// start starts Chromium with a temporary folder of its own, since it leaves files behind.
func start(path string) (context.Context, error) {
	folder, err := os.MkdirTemp("", "kindred-chromium")
	if err != nil {
		return nil, err
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.NoSandbox)
	options = append(options, chromedp.UserDataDir(folder), chromedp.Env("TMPDIR="+folder))
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, _ = chromedp.NewContext(ctx)
	stopChromium = func() {
		_ = chromedp.Cancel(ctx) // If it were killed, its other processes would write on.
		stop()
		_ = os.RemoveAll(folder)
	}
	return ctx, chromedp.Do(ctx)
}

// Main is the TestMain of a package that calls Run.
func Main(m *testing.M) {
	m.Run()
	stopChromium()
}

// newTab returns a tab that shares no storage with others.
func newTab(t *testing.T) context.Context {
	ctx, err := chromium()
	if errors.Is(err, exec.ErrNotFound) && os.Getenv("CI") != "true" {
		t.Skip("Chromium is not installed")
	} else if err != nil {
		t.Fatalf("Chromium: %v", err)
	}
	ctx, cancel := context.WithTimeout(ctx, 5*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx, chromedp.WithNewBrowserContext())
	t.Cleanup(cancel)
	return ctx
}

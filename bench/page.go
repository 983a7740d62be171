package main

import (
	"context"
	"errors"
	"fmt"
	"html"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/chromedp/chromedp"
)

const (
	// A page is "about as fast" as a plain one up to this many times its time.
	aboutPlain = 1.5
	// The keys of a page, in an order in which each has something to do.
	pageKeys = "jjknnpvvttreei"
	// The keys are pressed at the top, among the repeats, and again in the middle, among the files.
	toMiddle = `scrollTo(0, document.body.scrollHeight / 2);`
	// drawn waits until what has happened is on the screen.
	drawn = `new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`
)

// page measures the page of each corpus in Chromium, against a page that has the new files as plain text.
func (b *bench) page() error {
	if !b.installed("chromium", "page") {
		return nil
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath("chromium"), chromedp.NoSandbox)
	profile := b.path("chromium") // It leaves files behind, also in its temporary folder.
	options = append(options, chromedp.UserDataDir(profile), chromedp.Env("TMPDIR="+filepath.Dir(profile)))
	browser, stop := chromedp.NewExecAllocator(b.ctx, options...)
	defer stop()
	browser, _ = chromedp.NewContext(browser)
	if err := chromedp.Do(browser); err != nil {
		return err
	}
	defer func() { _ = chromedp.Cancel(browser) }()
	return b.eachCorpus(func(name, before, after string) error {
		ours, plain := &visit{path: b.path("page.html")}, &visit{path: b.path("plain.html")}
		if err := b.writePages(ours.path, plain.path, before, after); err != nil {
			return err
		}
		costs, err := b.contest(b.runs, ours.in(browser), plain.in(browser))
		if err != nil {
			return err
		}
		b.time("opening a page, "+name, costs[0].wall, "plain text", costs[1].wall, 1/aboutPlain)
		key, slowest := ours.slowestKey()
		_, usual := plain.slowestKey()
		b.time("a page's slowest key, "+name, slowest, "plain text, + 50 ms", usual+unnoticed, 1/aboutPlain)
		b.note("page, %s: the slowest key is %c.", name, key)
		return nil
	})
}

func (b *bench) writePages(ours, plain, before, after string) error {
	if _, err := b.process("", b.kindred, "--format=html", before, after)(); err != nil {
		return err
	}
	pairs, err := readPairs(before, after)
	var text strings.Builder
	text.WriteString(`<!DOCTYPE html><meta charset="utf-8"><style>pre { white-space: pre-wrap }</style>`)
	for _, p := range pairs {
		text.WriteString("<pre>" + html.EscapeString(string(p.after)) + "</pre>\n")
	}
	return errors.Join(err, os.Rename(b.path("output"), ours), writeFile(plain, text.String()))
}

// A visit opens a page and presses its keys. It keeps the best time of each key.
type visit struct {
	path string
	keys [2 * len(pageKeys)]time.Duration
}

func (v *visit) in(browser context.Context) contestant {
	return func() (c cost, err error) {
		tab, closeTab := chromedp.NewContext(browser, chromedp.WithNewBrowserContext())
		defer closeTab()
		await := func(script string) {
			_, problem := chromedp.Run(tab, chromedp.Evaluate[bool](script, chromedp.EvalAwaitPromise))
			err = errors.Join(err, problem)
		}
		timed := func(action chromedp.Action[chromedp.Void]) time.Duration {
			began := time.Now()
			err = errors.Join(err, chromedp.Do(tab, action))
			await(drawn)
			return time.Since(began)
		}
		timed(chromedp.EmulateViewport(1300, 800))
		c.wall = timed(chromedp.Navigate(fmt.Sprint("file:///", strings.TrimPrefix(filepath.ToSlash(v.path), "/"))))
		for i, key := range pageKeys + pageKeys {
			if i == len(pageKeys) {
				await(toMiddle + drawn)
				await(drawn)
			}
			if took := timed(chromedp.KeyEvent(string(key))); v.keys[i] == 0 || took < v.keys[i] {
				v.keys[i] = took
			}
		}
		return c, err
	}
}

func (v *visit) slowestKey() (key byte, took time.Duration) {
	for i := range v.keys {
		if v.keys[i] > took {
			key, took = pageKeys[i%len(pageKeys)], v.keys[i]
		}
	}
	return key, took
}

//go:build unix

package main

import (
	"strings"
	"testing"
)

func (p *pane) awaitOutput(script, want string) {
	p.t.Helper()
	p.await(script+" to print "+want, func() bool { return strings.TrimSpace(p.run("sh", "-c", script+"; true")) == want })
}

func TestAReviewInTheViewer(t *testing.T) {
	p := openPane(t)
	p.shell(`git branch -M main && git checkout -qb topic && git commit -qam 'Count the items' &&
		printf '#!/bin/sh\nprintf "Two\\nlines" >"$1"\n' >"$HOME/scribe" && chmod +x "$HOME/scribe"`)
	p.tmux("set", "-g", "set-clipboard", "on")
	p.enter(`VISUAL="$HOME/scribe" kindred review --no-drift --theme dark`)
	p.awaitText("3 of 3 files left")

	p.press("n", "j", "c", "Why the count?", "Enter")
	p.awaitText("✎ Why the count?")
	p.press("C")
	p.awaitText("2 notes")
	p.press("Y")
	p.await("the clipboard", func() bool { return strings.Contains(p.tmux("list-buffers"), "cart.py:9") })
	p.awaitOutput("kindred review --notes | grep -c -e '^lines$' -e '^### .cart.py:9'", "3")

	p.press("R")
	p.awaitText("2 of 3 files left")
	p.press("U")
	p.awaitText("3 of 3 files left")
	p.press(".")
	p.awaitText("Count the items")
	p.press(".", "}", "}", "n", "q")
	p.awaitShell("2 notes")

	// It opens where it was left, and follows the work tree and other writers.
	p.enter("kindred review --no-drift --theme dark")
	p.awaitText(" shipping.py:")
	p.press("A")
	p.awaitText("Press A again")
	p.shell("echo 'late = 1' >late.py")
	p.awaitText("4 of 4 files left")
	p.press("A")
	p.shell("rm late.py")
	p.awaitText("3 of 3 files left")
	p.press("A", "A")
	p.awaitText("all is read")
	p.shell("echo 'fixup = 1' >>cart.py")
	p.awaitText("1 of 3 files left, 1 line")
	p.press("g", "n", "+")
	p.awaitOutput("git diff --cached --name-only", "cart.py")
	p.press("-")
	p.awaitOutput("git diff --cached --name-only", "")
	p.shell("kindred review --mark")
	p.awaitText("all is read")
	p.press("q")
	p.awaitShell("All is read")
}

func TestAFindingIsAppliedAndDismissedInTheViewer(t *testing.T) {
	p := openPane(t)
	p.enter("kindred git --browse --hints --theme dark")
	p.awaitText("quotes.py:4")
	p.press("g", "x")
	p.awaitOutput("grep -c quotes.py .kindred-dismissed", "1")
	p.await("the finding to go", func() bool { return !p.shows("quotes.py:4") && !p.shows("looking for") })
	p.press("U")
	p.awaitOutput("ls .kindred-dismissed 2>/dev/null", "")
	p.awaitText("quotes.py:4")
	p.press("g", "a")
	p.awaitOutput("grep -c utf-8 quotes.py", "1")
	p.awaitText("4 files differ")
	p.press("U")
	p.awaitOutput("grep -c utf-8 quotes.py", "0")
	p.press("2")
	p.awaitText("hidden: moves")
	p.press("q")
	p.awaitShell("")
}

//go:build unix

package main

import (
	"strings"
	"testing"
	"unicode/utf8"
)

// stallingGit is a git that lists no files while .git/stall exists, which keeps the search for twins from ending.
const stallingGit = `mkdir .git/bin && touch .git/stall && cat >.git/bin/git <<END && chmod +x .git/bin/git
#!/bin/sh
case "\$*" in *ls-files*--others*) while [ -e "$PWD/.git/stall" ]; do sleep 0.1; done ;; esac
exec "$(command -v git)" "\$@"
END`

func TestTheReaderNeverWaitsForMissedTwins(t *testing.T) {
	p := openPane(t)
	p.shell(stallingGit)
	const slowly = `PATH="$PWD/.git/bin:$PATH" KINDRED_PAGER='head -n 1' `

	p.start(slowly+"kindred git", "━━ cart.py")
	p.awaitShell("ended with 1")

	p.start(slowly+"kindred git invoices.py", "━━ invoices.py")
	if p.shows("missed its twin") {
		t.Fatal("the search was not held up")
	}
	p.shell("rm .git/stall")
	p.awaitShell("but not quotes.py:4")
}

func TestThePagerEndsWithTheNextOne(t *testing.T) {
	p := openPane(t)
	const endlessInput = "rm -f .git/in; mkfifo .git/in; exec 3<>.git/in; echo first >&3; "
	p.start(endlessInput+"KINDRED_PAGER='head -n 1' kindred pager <&3", "first")
	p.awaitShell("ended with 0")
	p.start(endlessInput+"KINDRED_PAGER='no-such-pager;' kindred pager <&3", "the pager could not be run")
	p.awaitShell("ended with 2")
}

func TestGitDifftoolPages(t *testing.T) {
	p := openPane(t)
	p.shell("kindred setup git && seq -f 'option_%g = 1' 80 >>cart.py")
	p.start("KINDRED_PAGER='sed s/^/paged:/' git difftool -y cart.py", "option_80")
	p.awaitText("ended with 0")
	for row := range strings.Lines(p.tmux("capture-pane", "-p")) {
		if strings.Contains(row, "option_80") && !strings.HasPrefix(row, "paged:") {
			t.Errorf("this did not pass the pager: %s", row)
		}
	}
}

func TestAPipeKeepsTheWidthOfTheTerminal(t *testing.T) {
	p := openPane(t)
	p.tmux("resize-window", "-x", "203")
	p.shell("echo old >a && echo new >b")
	p.start("unset COLUMNS; kindred -y a b | cat", "ended with 0")
	for row := range strings.Lines(p.tmux("capture-pane", "-p")) {
		if strings.HasPrefix(row, "━━") && utf8.RuneCountInString(strings.TrimSpace(row)) == 203 {
			return
		}
	}
	t.Errorf("no title is as wide as the terminal:\n%s", p.tmux("capture-pane", "-p"))
}

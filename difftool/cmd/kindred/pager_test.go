//go:build unix

package main

import "testing"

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

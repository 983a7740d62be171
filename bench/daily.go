package main

import (
	"errors"
	"fmt"
	"os"
	"time"
)

// unnoticed is a wait that is added to git's, as nobody tells one short wait from another.
const unnoticed = 50 * time.Millisecond

// git measures "kindred git", with drift, on the work tree against older commits.
func (b *bench) git() error {
	if b.repo == "" {
		b.note("kindred git: not measured without -repo.")
		return nil
	}
	for _, base := range []string{"HEAD~1", "HEAD~30"} {
		work := "kindred git " + base
		if _, err := b.output("git", "-C", b.repo, "rev-parse", "--verify", base); err != nil {
			b.note("%s: the history is too short.", work)
			continue
		}
		ours := b.process(b.repo, b.kindred, "git", "--format=inline", "--color=always", base)
		theirs := b.process(b.repo, "git", "diff", "--color", "--color-moved", base)
		costs, err := b.contest(b.runs, b.cold(ours), ours, b.unseen(ours), theirs)
		if err != nil {
			return err
		}
		const peer, atMostTwice = "git diff --color-moved, + 50 ms", 0.5
		allowed := costs[3].wall + unnoticed
		b.time(work+", cold", costs[0].wall, peer, allowed, 0)
		b.time(work+", again", costs[1].wall, peer, allowed, atMostTwice)
		b.time(work+", files known", costs[2].wall, peer, allowed, atMostTwice)
	}
	return nil
}

// pager redraws a log with all its colours.
func (b *bench) pager() error {
	if b.repo == "" {
		b.note("pager: not measured without -repo.")
		return nil
	}
	log, err := b.command(b.repo, "git", "log", "-p", "--color", "--no-merges", "-n", "1000").Output()
	if err != nil {
		return fmt.Errorf("git log: %w", err)
	}
	if err := writeFile(b.path(inputFile), string(log)); err != nil {
		return err
	}
	err = b.versus("pager", []string{"pager", "--format=inline", "--color=always"},
		rival{name: "delta", args: []string{"delta", "--paging=never"}, time: 10})
	return errors.Join(err, os.Remove(b.path(inputFile)))
}

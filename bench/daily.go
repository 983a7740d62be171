package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"time"
)

// unnoticed is a wait that is added to git's, as nobody tells one short wait from another.
const unnoticed = 50 * time.Millisecond

const (
	atMostTwice  = 0.5
	shownCommits = 100
)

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
		const peer = "git diff --color-moved, + 50 ms"
		allowed := costs[3].wall + unnoticed
		b.time(work+", cold", costs[0].wall, peer, allowed, 0)
		b.time(work+", again", costs[1].wall, peer, allowed, atMostTwice)
		b.time(work+", files known", costs[2].wall, peer, allowed, atMostTwice)
	}
	return b.commits()
}

// commits shows each of the newest commits to its last finding: first with what the newer ones left in the cache, and
// then with its whole tree there, but not its findings.
func (b *bench) commits() error {
	commits, err := b.newestCommits(shownCommits)
	if err != nil {
		return err
	}
	var inTurn, known, allowed, slowest, slowestAllowed time.Duration
	inTime := 0
	for _, commit := range commits {
		ours := b.process(b.repo, b.kindred, "git", "--format=inline", "--color=always", commit+"^!")
		first, err := b.unseen(ours)()
		if err != nil {
			return err
		}
		show := b.process(b.repo, "git", "show", "--color", "--color-moved", commit)
		costs, err := b.contest(b.runs, b.unseen(ours), show)
		if err != nil {
			return err
		}
		own, theirs := costs[0].wall, costs[1].wall+unnoticed
		inTurn, known, allowed = inTurn+first.wall, known+own, allowed+theirs
		if own > slowest {
			slowest, slowestAllowed = own, theirs
		}
		if float64(theirs)/float64(own) >= atMostTwice {
			inTime++
		}
	}
	const work, peer = "kindred git COMMIT^!", "git show --color-moved, + 50 ms"
	count := time.Duration(len(commits))
	b.time(work+", one after another", inTurn/count, peer, allowed/count, 0)
	b.time(work+", tree known", known/count, peer, allowed/count, atMostTwice)
	b.time(work+", tree known, the slowest", slowest, peer, slowestAllowed, 0)
	b.note("%s: the mean of %d commits, of which %d meet the target.", work, len(commits), inTime)
	return nil
}

// newestCommits returns those that have one parent.
func (b *bench) newestCommits(most int) ([]string, error) {
	count := fmt.Sprint(most)
	commits, err := b.output("git", "-C", b.repo, "rev-list", "--min-parents=1", "--max-parents=1", "-n", count, "HEAD")
	if err == nil && commits == "" {
		err = errors.New("the repository has no commit with one parent")
	}
	return strings.Fields(commits), err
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

package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// review measures a branch that has the first corpus as its change, not committed.
func (b *bench) review() error {
	measured := false
	return b.eachCorpus(func(name, before, after string) error {
		if measured || !b.installed("tmux", "review") {
			return nil
		}
		measured = true
		repo := b.path("review")
		file, err := b.writeBranch(repo, before, after)
		if err != nil {
			return err
		}
		costs, err := b.contest(b.runs,
			b.firstScreen(repo, "files left", "review", "--no-drift"),
			b.firstScreen(repo, "files differ", "git", "--browse", "--no-drift", "main"))
		if err != nil {
			return err
		}
		b.time("opening a review, "+name, costs[0].wall, "kindred git --browse", costs[1].wall, 1/1.5)
		resetAndRun := func(reset []string, args ...string) contestant {
			return func() (cost, error) {
				if _, err := b.process(repo, reset...)(); err != nil {
					return cost{}, err
				}
				return b.process(repo, args...)()
			}
		}
		if _, err = b.process(repo, b.kindred, "review", "--mark")(); err != nil { // The most that a mark must carry along.
			return err
		}
		costs, err = b.contest(b.runs,
			resetAndRun([]string{b.kindred, "review", "--unmark", "--", file}, b.kindred, "review", "--mark", "--", file),
			resetAndRun([]string{"git", "reset", "-q"}, "git", "add", "--", file))
		if err == nil {
			b.time("a mark, "+name, costs[0].wall, "git add, + 50 ms", costs[1].wall+unnoticed, 1)
		}
		return err
	})
}

// writeBranch commits one folder on main, puts the other in the work tree of a branch, and returns a changed file.
func (b *bench) writeBranch(repo, before, after string) (file string, err error) {
	git := func(args ...string) string {
		identity := []string{"git", "-C", repo, "-c", "user.name=bench", "-c", "user.email=bench@example.com"}
		out, problem := b.output(append(identity, args...)...)
		err = errors.Join(err, problem)
		return out
	}
	err = os.CopyFS(repo, os.DirFS(before))
	git("init", "-q", "-b", "main")
	git("add", "-f", ".")
	git("commit", "-qm", "Before")
	git("checkout", "-qb", "topic")
	git("rm", "-rq", ".")
	err = errors.Join(err, os.CopyFS(repo, os.DirFS(after)))
	git("reset", "-q")
	file, _, _ = strings.Cut(git("diff", "--name-only"), "\n")
	return file, err
}

// firstScreen starts a viewer in tmux, and waits until that shows a text.
func (b *bench) firstScreen(dir, text string, args ...string) contestant {
	tmux := []string{"tmux", "-u", "-f", os.DevNull, "-S", filepath.Join(b.path(""), "tmux")}
	return func() (c cost, err error) {
		start := append([]string{"new-session", "-d", "-x", "120", "-y", "40", "-c", dir, b.kindred}, args...)
		began := time.Now()
		_, err = b.output(append(tmux, append(start, "--theme=dark")...)...)
		for screen := ""; err == nil && !strings.Contains(screen, text); {
			time.Sleep(5 * time.Millisecond)
			screen, err = b.output(append(tmux, "capture-pane", "-p")...)
		}
		c.wall = time.Since(began)
		if _, stopErr := b.output(append(tmux, "kill-server")...); err != nil || stopErr != nil {
			return c, fmt.Errorf("kindred %s in tmux: %w", args[0], errors.Join(err, stopErr))
		}
		time.Sleep(100 * time.Millisecond) // Its socket goes a moment later.
		return c, nil
	}
}

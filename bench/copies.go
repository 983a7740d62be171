package main

import (
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
)

func scanArgs(tree string) []string {
	return []string{"scan", "--all", "--include", "**/*.go", tree}
}

func (b *bench) scan() error {
	return b.versus("scan", scanArgs(b.tree), rival{
		name: "jscpd", args: []string{jscpd(), "-f", "go", "--no-gitignore", "-z", "100mb", "-r", "silent", b.tree},
		time: 6, memory: 12,
	})
}

// jscpd returns the native program behind npm's launcher, so that Node's cost is not counted as the peer's.
func jscpd() string {
	path, err := exec.LookPath("jscpd")
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err != nil {
		return "jscpd"
	}
	for _, packages := range []string{"..", "node_modules"} {
		pattern := filepath.Join(filepath.Dir(path), packages, "jscpd-*", "bin", "jscpd*")
		if native, _ := filepath.Glob(pattern); len(native) > 0 {
			return native[0]
		}
	}
	return path
}

const (
	driftCommits = 10
	grepWord     = "timeout" // In most code, but in few lines, so that printing is no part of the cost.
)

// drift takes the newest commits that have one parent.
func (b *bench) drift() error {
	if b.repo == "" {
		b.note("drift: not measured without -repo.")
		return nil
	}
	count := fmt.Sprint(driftCommits)
	commits, err := b.output("git", "-C", b.repo, "rev-list", "--min-parents=1", "--max-parents=1", "-n", count, "HEAD")
	if err != nil {
		return err
	}
	if commits == "" {
		return errors.New("the repository has no commit with one parent")
	}
	var total, worst [2]cost
	worstCommit := ""
	slowdown := func(c []cost) float64 { return c[0].wall.Seconds() / c[1].wall.Seconds() }
	for commit := range strings.FieldsSeq(commits) {
		costs, err := b.driftContest(b.repo, commit)
		if err != nil {
			return err
		}
		for i, c := range costs {
			total[i] = cost{wall: total[i].wall + c.wall, peak: max(total[i].peak, c.peak)}
		}
		if worstCommit == "" || slowdown(costs) > slowdown(worst[:]) {
			worst, worstCommit = [2]cost(costs), commit
		}
	}
	const atMostThrice = 1.0 / 3
	work := fmt.Sprintf("drift, %d commits", len(strings.Fields(commits)))
	b.time(work, total[0].wall, "git grep", total[1].wall, atMostThrice)
	b.time(fmt.Sprintf("drift, the worst (%.10s)", worstCommit), worst[0].wall, "git grep", worst[1].wall, atMostThrice)
	b.memory(work, total[0].peak, "git grep", total[1].peak, 0)
	return nil
}

func (b *bench) driftContest(repo, commit string) ([]cost, error) {
	ours := b.process(repo, b.kindred, "drift", commit+"^", commit)
	return b.contest(b.runs, b.cold(ours), b.process(repo, "git", "grep", grepWord, commit))
}

package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
)

func scanArgs(tree string) []string {
	return []string{"scan", "--all", "--format=json", "--include", "**/*.go", tree}
}

func (b *bench) scan() error {
	return b.versus("scan", scanArgs(b.tree), rival{
		name: "jscpd", args: []string{jscpd(), "-f", "go", "--no-gitignore", "-z", "100mb", "-r", "silent", b.tree},
		time: 5, memory: 12,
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
	commits, err := b.newestCommits(driftCommits)
	if err != nil {
		return err
	}
	var total, worst [2]cost
	worstCommit := ""
	slowdown := func(c []cost) float64 { return c[0].wall.Seconds() / c[1].wall.Seconds() }
	for _, commit := range commits {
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
	work := fmt.Sprintf("drift, %d commits", len(commits))
	b.time(work, total[0].wall, "git grep", total[1].wall, atMostThrice)
	b.time(fmt.Sprintf("drift, the worst (%.10s)", worstCommit), worst[0].wall, "git grep", worst[1].wall, atMostThrice)
	b.memory(work, total[0].peak, "git grep", total[1].peak, 0)
	return nil
}

func (b *bench) driftContest(repo, commit string) ([]cost, error) {
	ours := b.process(repo, b.kindred, "drift", commit+"^", commit)
	return b.contest(b.runs, b.cold(ours), b.process(repo, "git", "grep", grepWord, commit))
}

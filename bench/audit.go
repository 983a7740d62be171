package main

const auditCommits = "2000"

// audit runs over the commits that it takes by default.
func (b *bench) audit() error {
	if b.repo == "" {
		b.note("audit: not measured without -repo.")
		return nil
	}
	costs, err := b.contest(b.runs,
		b.cold(b.process(b.repo, b.kindred, "audit", "-n", auditCommits)),
		b.process(b.repo, "git", "log", "-p", "--no-merges", "-n", auditCommits))
	if err != nil {
		return err
	}
	const atMostTwice = 0.5
	b.time("audit", costs[0].wall, "git log -p", costs[1].wall, atMostTwice)
	b.time("audit, CPU", costs[0].cpu, "git log -p", costs[1].cpu, atMostTwice)
	b.memory("audit", costs[0].peak, "git log -p", costs[1].peak, 0)
	return nil
}

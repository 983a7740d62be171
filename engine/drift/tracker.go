package drift

import (
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/level"
	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/probe"
	"github.com/kindred-diff/kindred/engine/internal/rule"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/workers"
)

// A Tracker finds drift, in rounds: Begin with a change, visit every file as it is after the change, then ask for the
// Findings. Visits may run at the same time as each other. From one round to the next it remembers where it has looked
// for what, so a round costs what is new in it.
type Tracker struct {
	options   Options
	index     *match.Index
	change    *edit.Set
	judged    level.Memory
	dismissed rule.Tally // Of the twins.
}

// NewTracker returns a Tracker that remembers nothing yet.
func NewTracker(options Options) *Tracker {
	return &Tracker{options: options, index: match.NewIndex(match.Options(options)), change: edit.NewSet(nil)}
}

// Begin starts a round, also if the last one was given up. It keeps the texts.
func (t *Tracker) Begin(changes []Change) {
	revisions := make([]*edit.Revision, len(changes))
	workers.Each(len(changes), func(i int) {
		c := changes[i]
		revisions[i] = t.change.Revisions[c.Path]
		if !revisions[i].IsOf(c.Old, c.New) {
			revisions[i] = edit.NewRevision(c.Path, c.Old, c.New, t.options.Languages)
		}
	})
	t.change, t.dismissed = edit.NewSet(revisions), nil
	t.index.Begin(t.change.Edits)
}

// Idle reports whether this round has nothing to look for, so that no file need be visited.
func (t *Tracker) Idle() bool {
	return len(t.change.Edits) == 0
}

// Wants reports whether a file with this path could hold a twin in this round.
func (t *Tracker) Wants(path string) bool {
	return t.index.Probe().Wants(t.options.Languages.ForFile(path, nil))
}

// Visit searches a file of UTF-8 text. It does not keep src.
func (t *Tracker) Visit(path string, src []byte) {
	t.index.Visit(path, src, nil)
}

// VisitAndSummarize is Visit and Summarize, at little more than the cost of one.
func (t *Tracker) VisitAndSummarize(path string, src []byte) (summary *Summary) {
	t.index.Visit(path, src, func(file *code.File) { summary = probe.SummaryOf(file) })
	return summary
}

// VisitForCache is VisitAndSummarize, and also returns the file's skeleton for Screen: its tokens without its text.
// Only the same build can rely on that. It is empty for a file that has none.
func (t *Tracker) VisitForCache(path string, src []byte) (summary *Summary, skeleton []byte) {
	t.index.Visit(path, src, func(file *code.File) {
		summary, skeleton = probe.SummaryOf(file), syntax.SkeletonOf(file)
	})
	return summary, skeleton
}

// Screen stands for the visits of those files whose skeletons show that they hold no twin, and returns the indexes of
// the others. skeleton is called concurrently, and may use the memory of buffer. It returns nil if it has none.
func (t *Tracker) Screen(paths []string, skeleton func(i int, buffer []byte) []byte) (toVisit []int) {
	return t.index.Screen(paths, func(i int, buffer []byte) []byte {
		if t.change.Revisions[paths[i]] != nil { // There the change's own edits dismiss candidates first.
			return nil
		}
		return skeleton(i, buffer)
	})
}

// MayMatch reports whether a file with this summary could hold a twin in this round. If not, it need not be visited.
func (t *Tracker) MayMatch(summary *Summary) bool {
	return t.index.Probe().MayMatch(summary)
}

// VisitSummary is Visit for callers that go many rounds. It calls read only if the summary is not that of the last
// round or there is something new to look for, and then only if the file may well hold it.
func (t *Tracker) VisitSummary(summary *Summary, read func() []byte) {
	t.index.VisitSummary(summary, read)
}

// Findings ends the round, and returns its warnings and hints in the order of the edits. No two twins overlap.
func (t *Tracker) Findings() []Finding {
	r := match.Round{Options: match.Options(t.options), Change: t.change, Regions: t.index.End()}
	verdicts, dismissed := t.judged.Judge(&r, t.index)
	t.dismissed = dismissed
	return findingsOf(verdicts)
}

// Stats returns what the cascade did in all rounds so far.
func (t *Tracker) Stats() Stats {
	return t.index.Stats()
}

// Dismissals returns, after Findings, the rules that applied in this round.
func (t *Tracker) Dismissals() []Dismissal {
	return dismissalsOf(t.change.Dismissed, t.dismissed)
}

package drift

import (
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/probe"
	"github.com/kindred-diff/kindred/engine/workers"
)

// A Tracker finds drift, in rounds: Begin with a change, visit every file as it is after the change, then ask for the
// Findings. Visits may run at the same time as each other. From one round to the next it remembers where it has looked
// for what, so a round costs what is new in it.
type Tracker struct {
	options   Options
	revisions map[string]*revision
	edits     []*edit   // Those that are worth a search.
	updates   []*update // Of those edits.
	shapes    map[uint64][]*edit
	sites     map[siteKey]*site
	all       search
	unseen    search // The sites that unchanged files have not been searched for.

	// An Audit sets these.
	editsElsewhere int // Those of the change that it does not hand over.
	sparesHints    bool

	editsDismissed, twinsDismissed tally

	mutex           sync.Mutex
	visited, before map[string]*Summary // In this round, and in the last that was completed.
	hasRegions      map[string]bool     // The paths that some site may list.
	stats           Stats
}

// NewTracker returns a Tracker that remembers nothing yet.
func NewTracker(options Options) *Tracker {
	return &Tracker{options: options, all: newSearch(nil), unseen: newSearch(nil), hasRegions: map[string]bool{}}
}

// Begin starts a round, also if the last one was given up. It keeps the texts.
func (t *Tracker) Begin(changes []Change) {
	for path, summary := range t.visited { // What an unfinished round saw of changed files cannot be relied on.
		if t.before[path] != summary {
			delete(t.before, path)
		}
	}
	t.visited = make(map[string]*Summary, len(t.before))
	t.listEdits(t.revise(changes))
	t.listSites()
}

// revise returns a revision for each change, the last round's where that still holds.
func (t *Tracker) revise(changes []Change) []*revision {
	revisions := make([]*revision, len(changes))
	workers.Each(len(changes), func(i int) {
		revisions[i] = t.revisions[changes[i].Path]
		if !revisions[i].isOf(changes[i]) {
			revisions[i] = newRevision(changes[i], t.options.Languages)
		}
	})
	t.revisions = make(map[string]*revision, len(changes))
	for _, r := range revisions {
		t.revisions[r.new.Path] = r
	}
	return revisions
}

func (t *Tracker) listEdits(revisions []*revision) {
	t.edits, t.updates = nil, nil
	t.editsDismissed, t.twinsDismissed = tally{}, tally{}
	t.shapes = map[uint64][]*edit{}
	var edits []*edit
	for _, r := range revisions {
		edits = append(edits, r.edits...)
	}
	t.addEdits(edits, changedLinesOf(edits))
	for _, move := range movedFunctions(revisions) {
		t.addEdits(move.edits, changedLines{})
	}
}

func (t *Tracker) addEdits(edits []*edit, all changedLines) {
	var own changedLines
	for _, e := range edits {
		if e == e.parts[0] {
			own = changedLinesOf(e.parts)
		}
		e.dismissed = e.dismissedAlone
		if e.dismissed == nil && e.onlyMoves(all, own) {
			e.dismissed = moved
		}
		if e.dismissed != nil {
			t.editsDismissed[e.dismissed]++
			continue
		}
		t.edits = append(t.edits, e)
		shape := e.shape()
		t.shapes[shape] = append(t.shapes[shape], e)
		if n := len(t.updates); n == 0 || t.updates[n-1] != e.update {
			t.updates = append(t.updates, e.update)
		}
	}
}

// listSites gives each edit its site, the last round's if there is one.
func (t *Tracker) listSites() {
	known := t.sites
	t.sites = map[siteKey]*site{}
	var all, unseen []*site
	for _, e := range t.edits {
		key := e.siteKey()
		e.site = t.sites[key]
		if e.site != nil {
			continue
		}
		e.site = known[key]
		if e.site == nil {
			e.site = newSite(e)
		}
		t.sites[key] = e.site
		all = append(all, e.site)
		if !e.site.searched {
			unseen = append(unseen, e.site)
		}
	}
	t.all, t.unseen = newSearch(all), newSearch(unseen)
}

// Idle reports whether this round has nothing to look for, so that no file need be visited.
func (t *Tracker) Idle() bool {
	return len(t.edits) == 0
}

// Wants reports whether a file with this path could hold a twin in this round.
func (t *Tracker) Wants(path string) bool {
	return t.all.Wants(t.options.Languages.ForFile(path, nil))
}

// Visit searches a file of UTF-8 text. It does not keep src.
func (t *Tracker) Visit(path string, src []byte) {
	t.noteVisit(path, nil)
	t.search(t.all, path, src, nil)
}

// VisitAndSummarize is Visit and Summarize, at little more than the cost of one.
func (t *Tracker) VisitAndSummarize(path string, src []byte) (summary *Summary) {
	t.noteVisit(path, nil)
	t.search(t.all, path, src, func(file *code.File) { summary = probe.SummaryOf(file) })
	return summary
}

// MayMatch reports whether a file with this summary could hold a twin in this round. If not, it need not be visited.
func (t *Tracker) MayMatch(summary *Summary) bool {
	return t.all.MayMatch(summary)
}

// VisitSummary is Visit for callers that go many rounds. It calls read only if the summary is not that of the last
// round or there is something new to look for, and then only if the file may well hold it.
func (t *Tracker) VisitSummary(summary *Summary, read func() []byte) {
	path, wanted := probe.PathOf(summary), t.unseen
	hasChanged := t.noteVisit(path, summary)
	if hasChanged {
		wanted = t.all
	}
	if wanted.MayMatch(summary) {
		t.search(wanted, path, read(), nil)
	}
}

// noteVisit drops what is known of a file if it has changed.
func (t *Tracker) noteVisit(path string, summary *Summary) (hasChanged bool) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.visited[path] = summary
	if summary != nil && t.before[path] == summary {
		return false
	}
	if t.hasRegions[path] {
		delete(t.hasRegions, path)
		for _, s := range t.all.sites {
			delete(s.regions, path)
		}
	}
	return true
}

func (t *Tracker) search(wanted search, path string, src []byte, see func(*code.File)) {
	found, stats := wanted.in(path, src, &t.options, see)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.stats.Add(stats)
	for s, regions := range found {
		s.regions[path] = regions
		t.hasRegions[path] = true
	}
}

// Findings ends the round, and returns its warnings and hints in the order of the edits. No two twins overlap.
func (t *Tracker) Findings() []Finding {
	t.endVisits()
	byUpdate := make([][]Finding, len(t.updates))
	judges := workers.EachWith(len(t.updates), func(j *judge, i int) {
		if j.dismissed == nil {
			*j = judge{round: round{t.options, t.revisions, t.shapes, len(t.edits) + t.editsElsewhere}, dismissed: tally{}, sparesHints: t.sparesHints}
		}
		byUpdate[i] = j.findings(t.updates[i])
	})
	t.twinsDismissed = tally{}
	for i := range judges {
		t.twinsDismissed.add(judges[i].dismissed)
	}
	return inFinalOrder(slices.Concat(byUpdate...))
}

// endVisits forgets the files that this round has not seen.
func (t *Tracker) endVisits() {
	if t.visited == nil {
		return
	}
	for _, s := range t.all.sites {
		s.searched = true
		for path := range s.regions {
			if _, ok := t.visited[path]; !ok {
				delete(s.regions, path)
			}
		}
	}
	t.before, t.visited = t.visited, nil
}

// Stats returns what the cascade did in all rounds so far.
func (t *Tracker) Stats() Stats {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.stats
}

// Dismissals returns, after Findings, the rules that applied in this round.
func (t *Tracker) Dismissals() []Dismissal {
	all := tally{}
	all.add(t.editsDismissed)
	all.add(t.twinsDismissed)
	return all.dismissals()
}

package similar

import (
	"bytes"
	"cmp"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/workers"
)

// DriftOptions say what counts as a missed twin.
type DriftOptions struct {
	Threshold float64 // How similar its surroundings must be to the edit's, from 0.3 to 1.
	MaxTwins  int     // An edit with more twins than this is in an idiom, and is not reported.
	NoSketch  bool    // Leaves that stage of the cascade out, which changes no answer.
}

// A Change is a file, as UTF-8 text, before and after. Old is empty for an added file, and New for a deleted one.
type Change struct {
	Path     string // After the change.
	Old, New []byte
}

// A Drift is a place that looked like an edited one, still has the old text, and was not changed alike.
type Drift struct {
	Changed    Place // In the new text. For a deletion, the line that now stands there.
	Twin       Place // The lines that would have to change. For an insertion, the line that it would go before.
	Similarity float64
	Before     []byte // The whole lines that the edit replaced,
	After      []byte // and those that it wrote.
	Fix        Fix
}

// A Fix makes the same edit in the twin's file, in the twin's own names: it replaces Count lines, which may be none,
// from line number Line with the whole lines in Text.
type Fix struct {
	Line, Count int
	Text        []byte
}

// A Tracker finds drift, in rounds: Begin with a change, visit every file as it is after the change, then ask for the
// Drifts. Visits may run at the same time as each other. From one round to the next it remembers where it has looked
// for what, so a round costs what is new in it.
type Tracker struct {
	options   DriftOptions
	revisions map[string]*revision
	edits     []*edit
	sites     map[siteKey]*site
	all, news *probe // Every site, and those that unchanged files have not been searched for.

	mutex           sync.Mutex
	visited, before map[string]*Summary // In this round, and in the last that was completed.
	stats           Stats
}

// NewTracker returns a Tracker that remembers nothing yet.
func NewTracker(options DriftOptions) *Tracker {
	return &Tracker{options: options, all: newProbe(nil), news: newProbe(nil)}
}

// Begin starts a round, also if the last one was given up. It keeps the texts.
func (t *Tracker) Begin(changes []Change) {
	for path, summary := range t.visited { // What an unfinished round saw of changed files cannot be relied on.
		if t.before[path] != summary {
			delete(t.before, path)
		}
	}
	list := make([]*revision, len(changes))
	workers.EachWith(len(changes), func(_ *struct{}, i int) {
		r := t.revisions[changes[i].Path]
		if r == nil || !bytes.Equal(r.new.src, changes[i].New) || !bytes.Equal(r.old.src, changes[i].Old) {
			p := parsers.Get().(*parser)
			defer parsers.Put(p)
			r = p.revision(changes[i])
		}
		list[i] = r
	})
	revisions, census := make(map[string]*revision, len(changes)), lineCensus{}
	for _, r := range list {
		revisions[r.new.path] = r
		for side, hashes := range [...][]uint32{r.deleted, r.inserted} {
			for _, hash := range hashes {
				counts := census[hash]
				counts[side]++
				census[hash] = counts
			}
		}
	}
	t.revisions, t.edits, t.visited = revisions, nil, make(map[string]*Summary, len(t.before))

	known := t.sites
	t.sites = map[siteKey]*site{}
	var all, news []*site
	for _, change := range changes {
		for _, e := range revisions[change.Path].edits {
			if e.onlyMoves(census) {
				continue
			}
			key := e.siteKey()
			if t.sites[key] == nil {
				s := known[key]
				if s == nil {
					s = newSite(e)
				}
				if t.sites[key], all = s, append(all, s); !s.searched {
					news = append(news, s)
				}
			}
			e.site, t.edits = t.sites[key], append(t.edits, e)
		}
	}
	t.all, t.news = newProbe(all), newProbe(news)
}

// Idle reports whether this round has nothing to look for, so that no file need be visited.
func (t *Tracker) Idle() bool {
	return len(t.edits) == 0
}

// Wants reports whether a file with this path could hold a twin in this round.
func (t *Tracker) Wants(path string) bool {
	return t.all.kins[kinOf(path)]
}

// Visit searches a file of UTF-8 text. It does not keep src.
func (t *Tracker) Visit(path string, src []byte) {
	t.forget(path, nil)
	t.search(t.all, path, src)
}

// VisitSummary is Visit for callers that go many rounds. It calls read only if the summary is not that of the last
// round or there is something new to look for, and then only if the file may well hold it.
func (t *Tracker) VisitSummary(summary *Summary, read func() []byte) {
	wanted := t.news
	if t.forget(summary.path, summary) {
		wanted = t.all
	}
	if slices.ContainsFunc(wanted.sites, func(s *site) bool { return s.kin == summary.kin && summary.mayHold(s.grams, s.need) }) {
		t.search(wanted, summary.path, read())
	}
}

// forget records a visit, and drops what is known of the file if it has changed.
func (t *Tracker) forget(path string, summary *Summary) (changed bool) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.visited[path] = summary
	if changed = summary == nil || t.before[path] != summary; changed {
		for _, s := range t.all.sites {
			if len(s.regions) > 0 {
				delete(s.regions, path)
			}
		}
	}
	return changed
}

func (t *Tracker) search(wanted *probe, path string, src []byte) {
	found, counts := wanted.search(path, src, &t.options)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.stats.add(counts)
	for s, regions := range found {
		s.regions[path] = regions
	}
}

// Stats returns the counts of all rounds so far.
func (t *Tracker) Stats() Stats {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return t.stats
}

// Drifts ends the round, and returns what it found in the order of the edits. No two twins overlap.
func (t *Tracker) Drifts() []Drift {
	if t.visited != nil {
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
	byEdit := make([][]Drift, len(t.edits))
	workers.EachWith(len(t.edits), func(j *judge, i int) { byEdit[i] = t.twinsOf(t.edits[i], j) })
	drifts := bestForEachTwin(slices.Concat(byEdit...))
	slices.SortFunc(drifts, func(a, b Drift) int {
		return cmp.Or(comparePlaces(a.Changed, b.Changed), comparePlaces(a.Twin, b.Twin))
	})
	return drifts
}

// An edit with too many twins is in an idiom. Yet a twin is one if it is nearer than the others by this margin.
const idiomMargin = 0.05

// An edit that fits more places than this, in regions that resemble its own, is in an idiom without a closer look.
const maxFits = 1000

func (e *edit) fitsOften() bool {
	fits := 0
	for _, regions := range e.site.regions {
		for i := range regions {
			for at := int(regions[i].within.from); at+int(e.gone.length()) <= int(regions[i].within.to); at++ {
				if e.fitsAt(&regions[i], at) {
					if fits++; fits > maxFits {
						return true
					}
				}
			}
		}
	}
	return false
}

func (t *Tracker) twinsOf(e *edit, j *judge) []Drift {
	if e.fitsOften() {
		return nil
	}
	var twins []candidateTwin
	exact := 0
	for path, regions := range e.site.regions {
		var inFile []candidateTwin
		for i := range regions {
			inFile = j.appendTwins(inFile, e, &regions[i], t.revisions[path], t.options.Threshold)
		}
		for _, twin := range bestForEachTwin(inFile) {
			if twins = append(twins, twin); twin.Similarity >= 1-idiomMargin {
				exact++
			}
		}
		if exact > t.options.MaxTwins { // None can stand out any more.
			return nil
		}
	}
	twins = bestForEachTwin(twins)
	var drifts []Drift
	for _, twin := range twins {
		if twin.convincing && (len(twins) <= t.options.MaxTwins || twins[t.options.MaxTwins].Similarity < twin.Similarity-idiomMargin) {
			drifts = append(drifts, twin.Drift)
		}
	}
	return drifts
}

// bestForEachTwin keeps the most similar of those whose twins overlap, and puts the most similar first.
func bestForEachTwin[D interface{ drift() Drift }](list []D) []D {
	slices.SortFunc(list, func(x, y D) int {
		a, b := x.drift(), y.drift()
		return cmp.Or(cmp.Compare(b.Similarity, a.Similarity), comparePlaces(a.Changed, b.Changed), comparePlaces(a.Twin, b.Twin))
	})
	taken := map[string][]Place{}
	return slices.DeleteFunc(list, func(d D) bool {
		twin := d.drift().Twin
		if slices.ContainsFunc(taken[twin.Path], twin.overlaps) {
			return true
		}
		taken[twin.Path] = append(taken[twin.Path], twin)
		return false
	})
}

func (d Drift) drift() Drift {
	return d
}

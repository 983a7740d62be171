package match

import (
	"maps"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/probe"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
)

// An Index finds the regions of edits, in rounds, and remembers where it has looked for what.
type Index struct {
	options Options
	sites   map[siteKey]*site
	regions Regions
	all     search
	unseen  search // The sites that unchanged files have not been searched for.

	mutex           sync.Mutex
	visited, before map[string]*probe.Summary // In this round, and in the last that was completed.
	hasRegions      map[string]bool           // The paths that some site may list.
	stats           cascade.Stats
}

// Regions has, for each edit that is worth a search, its regions by path.
type Regions map[*edit.Edit]map[string][]Region

// NewIndex returns one that remembers nothing yet.
func NewIndex(options Options) *Index {
	return &Index{options: options, all: newSearch(nil), unseen: newSearch(nil), hasRegions: map[string]bool{}}
}

// Begin starts a round, also if the last one was given up. An edit gets the last round's site if there is one.
func (x *Index) Begin(edits []*edit.Edit) {
	// What an unfinished round saw of changed files cannot be relied on.
	maps.DeleteFunc(x.before, func(path string, summary *probe.Summary) bool {
		latest, isVisited := x.visited[path]
		return isVisited && latest != summary
	})
	x.visited = make(map[string]*probe.Summary, len(x.before))
	known := x.sites
	x.sites, x.regions = map[siteKey]*site{}, Regions{}
	var all, unseen []*site
	for _, e := range edits {
		tokens := sought(e)
		key := siteKey{e.Language(), code.Fingerprint(code.AppendSymbols(nil, tokens))}
		if x.sites[key] == nil {
			s := known[key]
			if s == nil {
				target := probe.NewTarget(e.Language(), tokens, tuned.GramShare)
				s = &site{Target: target, regions: map[string][]Region{}}
			}
			x.sites[key], all = s, append(all, s)
			if !s.searched {
				unseen = append(unseen, s)
			}
		}
		x.regions[e] = x.sites[key].regions
	}
	x.all, x.unseen = newSearch(all), newSearch(unseen)
}

// Probe tells which files could hold a twin in this round.
func (x *Index) Probe() *probe.Probe {
	return x.all.Probe
}

// Visit searches a file. It shows see, which may be nil, the parsed file.
func (x *Index) Visit(path string, src []byte, see func(*code.File)) {
	x.noteVisit(path, nil)
	x.search(x.all, path, src, see)
}

// VisitSummary is Visit for a file that is read only if it may hold something not yet known.
func (x *Index) VisitSummary(summary *probe.Summary, read func() []byte) {
	path, wanted := probe.PathOf(summary), x.unseen
	hasChanged := x.noteVisit(path, summary)
	if hasChanged {
		wanted = x.all
	}
	if wanted.MayMatch(summary) {
		x.search(wanted, path, read(), nil)
	}
}

// noteVisit drops what is known of a file if it has changed.
func (x *Index) noteVisit(path string, summary *probe.Summary) (hasChanged bool) {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	x.visited[path] = summary
	if summary != nil && x.before[path] == summary {
		return false
	}
	if x.hasRegions[path] {
		delete(x.hasRegions, path)
		for _, s := range x.all.sites {
			delete(s.regions, path)
		}
	}
	return true
}

func (x *Index) search(wanted search, path string, src []byte, see func(*code.File)) {
	found, stats := wanted.in(path, src, &x.options, see)
	x.mutex.Lock()
	defer x.mutex.Unlock()
	x.stats.Add(stats)
	for s, regions := range found {
		s.regions[path] = regions
		x.hasRegions[path] = true
	}
}

// End forgets the files that this round has not seen, and returns the regions in the others.
func (x *Index) End() Regions {
	if x.visited == nil {
		return x.regions
	}
	for _, s := range x.all.sites {
		s.searched = true
		for path := range s.regions {
			if _, ok := x.visited[path]; !ok {
				delete(s.regions, path)
			}
		}
	}
	x.before, x.visited = x.visited, nil
	return x.regions
}

// Stats returns what the cascade did in all rounds so far.
func (x *Index) Stats() cascade.Stats {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	return x.stats
}

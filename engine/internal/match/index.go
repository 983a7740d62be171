package match

import (
	"cmp"
	"maps"
	"slices"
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
	siteOf  map[*edit.Edit]*site
	ended   int // Counts the rounds that were completed.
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
	known, siteOf := x.sites, x.siteOf
	x.sites, x.siteOf = make(map[siteKey]*site, len(known)), make(map[*edit.Edit]*site, len(edits))
	x.regions = make(Regions, len(edits))
	var all, unseen []*site
	for _, e := range edits {
		s := siteOf[e]
		if s == nil {
			s = x.siteFor(e, known)
		}
		if x.sites[s.key] == nil {
			x.sites[s.key], all, s.edits = s, append(all, s), nil
			if !s.searched {
				unseen = append(unseen, s)
			}
		}
		x.siteOf[e], x.regions[e], s.edits = s, s.regions, append(s.edits, e)
	}
	if !slices.Equal(all, x.all.sites) {
		x.all = newSearch(all)
	}
	x.unseen = newSearch(unseen)
}

func (x *Index) siteFor(e *edit.Edit, known map[siteKey]*site) *site {
	tokens := sought(e)
	key := siteKey{e.Language(), code.Fingerprint(code.AppendSymbols(nil, tokens))}
	if s := cmp.Or(x.sites[key], known[key]); s != nil {
		return s
	}
	target := probe.NewTarget(e.Language(), tokens, tuned.GramShare)
	return &site{Target: target, key: key, regions: map[string][]Region{}, changedIn: x.ended + 1}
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
	x.forget(path)
	return true
}

func (x *Index) search(wanted search, path string, src []byte, see func(*code.File)) {
	found, stats := wanted.in(path, src, &x.options, see)
	x.add(path, found, stats)
}

func (x *Index) add(path string, found map[*site][]Region, stats cascade.Stats) {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	x.stats.Add(stats)
	for s, regions := range found {
		x.keepFormer(s, path)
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
		if s.changedIn <= x.ended {
			s.former = nil // It would keep old texts alive.
		}
	}
	for path := range x.hasRegions {
		if _, isVisited := x.visited[path]; !isVisited {
			x.forget(path)
		}
	}
	x.before, x.visited = x.visited, nil
	x.ended++
	return x.regions
}

// forget drops the regions in a file.
func (x *Index) forget(path string) {
	if !x.hasRegions[path] {
		return
	}
	delete(x.hasRegions, path)
	for _, s := range x.all.sites {
		if s.regions[path] != nil {
			x.keepFormer(s, path)
			delete(s.regions, path)
		}
	}
}

// keepFormer comes before each change to a site's regions in a file.
func (x *Index) keepFormer(s *site, path string) {
	if !s.searched {
		return
	}
	if s.changedIn != x.ended+1 {
		s.changedIn, s.former = x.ended+1, map[string][]Region{}
	}
	if _, isKept := s.former[path]; !isKept {
		s.former[path] = s.regions[path]
	}
}

// Stats returns what the cascade did in all rounds so far.
func (x *Index) Stats() cascade.Stats {
	x.mutex.Lock()
	defer x.mutex.Unlock()
	return x.stats
}

package behind

import (
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/internal/view"
)

// A Left is the places at which a repeat's old text still stands, though the change made it at as many or more.
type Left struct {
	Repeat   int // Its number,
	Index    int // and its place in [view.View.Repeats].
	Old, New string
	Done     int
	Sites    []Site
}

// A ruleSearch looks for the old sides of repeats.
type ruleSearch struct {
	changed *changed
	rules   []*rule
	mutex   sync.Mutex
}

type rule struct {
	view.Repeat
	index int
	names []string
	done  int
	sites []Site
	seen  int // The sites, and those that are not to be listed.
}

func newRuleSearch(repeats []view.Repeat, c *changed) *ruleSearch {
	s := &ruleSearch{changed: c}
	for i, r := range repeats {
		if names := r.Names(); len(names) > 0 {
			s.rules = append(s.rules, &rule{Repeat: r, index: i, names: names, done: len(r.Places) + len(r.Beside)})
		}
	}
	return s
}

func (s *ruleSearch) addWords(words *wordSet) {
	for _, r := range s.rules {
		for _, name := range r.names {
			words.add(name)
		}
	}
}

func (s *ruleSearch) visit(f *file, found hits) {
	for _, r := range s.rules {
		lacksName := slices.ContainsFunc(r.names, func(name string) bool { return found[name] == nil })
		if lacksName || s.isOutnumbered(r) || f.isRecord() {
			continue
		}
		var sites []Site
		all := r.Sites(f.text)
		for _, at := range all {
			site := f.site(at.Start, at.End)
			site.New = at.New
			if s.changed.editAt(f.path, site.Line) == nil && !f.isSilenced(site.Line, site.Count) {
				sites = append(sites, site)
			}
		}
		s.mutex.Lock()
		r.sites, r.seen = append(r.sites, sites...), r.seen+len(all)
		s.mutex.Unlock()
	}
}

func (s *ruleSearch) isOutnumbered(r *rule) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return r.seen > r.done
}

func (s *ruleSearch) left() (left []Left) {
	for _, r := range s.rules {
		if len(r.sites) > 0 && !s.isOutnumbered(r) {
			left = append(left, Left{r.Number, r.index, r.Old, r.New, r.done, sortSites(r.sites)})
		}
	}
	return left
}

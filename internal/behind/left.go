package behind

import (
	"slices"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/engine/repeat"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/view"
)

// A Left is the places at which a repeat's old text still stands, though the change made it at as many or more.
type Left struct {
	Repeat   int // Its number,
	Index    int // and its place in [view.View.Repeats].
	Old, New string
	Done     int // How often the change made it.
	Sites    []Site
}

// A ruleSearch looks for the old sides of repeats.
type ruleSearch struct {
	changed *changed
	rules   []*rule
	mutex   sync.Mutex
}

type rule struct {
	Left
	repeat     *repeat.Repeat
	names      []string
	dropped    string // The longest name that it does away with, if any.
	isForTests bool   // It was made nowhere else.
	mostListed int    // With more places left, the change was no sweep.
	seen       int    // The sites, and those that are not to be listed.
}

func newRuleSearch(repeats []view.Repeat, c *changed) *ruleSearch {
	s := &ruleSearch{changed: c}
	for i, r := range repeats {
		if r.OnlyReformats() {
			continue
		}
		if one := s.ruleOf(r); one.mostListed > 0 {
			one.Index = i
			s.rules = append(s.rules, one)
		}
	}
	return s
}

// ruleOf counts only the places in files that the search covers.
func (s *ruleSearch) ruleOf(r view.Repeat) *rule {
	one := &rule{Left: Left{Repeat: r.Number, Old: r.Old, New: r.New}, repeat: r.Repeat, names: r.Names()}
	files := map[*changedFile]bool{}
	one.isForTests = true
	for _, p := range slices.Concat(r.Places, r.Beside) {
		if f := s.changed.byFile[r.FileOf(p).File]; f != nil {
			one.Done++
			files[f] = true
			one.isForTests = one.isForTests && token.IsTestFile(f.path)
		}
	}
	kept := map[string]bool{}
	for _, word := range wordsOf([]byte(r.New)) {
		kept[string(word)] = true
	}
	if i := slices.IndexFunc(one.names, func(name string) bool { return !kept[name] }); i >= 0 {
		one.dropped = one.names[i]
	}
	one.mostListed = int(float64(one.Done) * one.share(len(files)))
	return one
}

// share returns how many places may be left for each that was done. The less a rule says, the more the count must.
func (r *rule) share(files int) float64 {
	old := strings.TrimSpace(r.Old)
	hasCompound := slices.ContainsFunc(r.names, isCompound)
	isOneWord := len(r.names) == 1 && old == r.names[0] && !hasCompound
	onlyDeletes := strings.TrimSpace(r.New) == ""
	switch {
	case len(r.names) == 0 || len(r.names) == 1 && !hasCompound && onlyDeletes:
		return 0
	case isOneWord && files < leastRenamedFiles:
		return 0
	case isOneWord:
		return oneWordShare
	case onlyDeletes && token.Line(old).IsImport(): // It went where its last use did.
		return 0
	case onlyDeletes:
		return deletionShare
	}
	share := 1.0
	if files == 1 {
		share *= weakShare
	}
	if !hasCompound && strings.Contains(old, "⟨") {
		share *= weakShare
	}
	return share
}

func (s *ruleSearch) addWords(words *wordSearch) {
	for _, r := range s.rules {
		words.addGroup(r.names...)
	}
}

func (s *ruleSearch) visit(f *file, found hits) {
	for _, r := range s.rules {
		lacksName := slices.ContainsFunc(r.names, func(name string) bool { return found[name] == nil })
		if lacksName || s.isOutnumbered(r) || f.isRecord() {
			continue
		}
		all := r.repeat.Sites(f.text)
		var sites []Site
		if len(all) > 0 && (!r.isForTests || token.IsTestFile(f.path)) {
			sites = s.sitesAt(f, r.withoutOwn(f, all, found))
		}
		s.mutex.Lock()
		r.Sites, r.seen = append(r.Sites, sites...), r.seen+len(all)
		s.mutex.Unlock()
	}
}

// sitesAt leaves out the lines that the change wrote: the diff shows those.
func (s *ruleSearch) sitesAt(f *file, all []repeat.Site) (sites []Site) {
	for _, at := range all {
		site := f.site(at.Start, at.End)
		site.New, site.CanFix = at.New, at.IsUsual && !f.definesWithParameters(at)
		if s.changed.editAt(f.path, site.Line) == nil && !f.isSilenced(site.Line, site.Count) {
			sites = append(sites, site)
		}
	}
	return sites
}

// definesWithParameters reports whether a site begins at a function's own name. A rule for calls does not suit that.
func (f *file) definesWithParameters(at repeat.Site) bool {
	i := f.code().at(at.Start)
	return i >= 0 && f.code().isFunctionName(i) && at.End > int(f.code().tokens[i].End)
}

// withoutOwn leaves out the sites that may mean a name of the file's own. Several words in a string or a comment, such
// as a path, do not.
func (r *rule) withoutOwn(f *file, sites []repeat.Site, found hits) []repeat.Site {
	if !f.hasItsOwn(found[r.dropped]) {
		return sites
	}
	return slices.DeleteFunc(slices.Clone(sites), func(at repeat.Site) bool {
		return len(r.names) == 1 || f.code().at(at.Start) >= 0 || f.code().at(at.End-1) >= 0
	})
}

// hasItsOwn reports whether a file both defines and uses the name at some offsets, which is then another thing's.
func (f *file) hasItsOwn(offsets []int) bool {
	defines, uses := false, false
	for _, offset := range offsets {
		switch i := f.code().at(offset); {
		case i < 0:
		case f.code().isFunctionName(i):
			return true
		case f.code().mayDefine(i) && f.code().tokens[i].Kind != token.Import:
			defines = true
		default:
			uses = true
		}
	}
	return defines && uses
}

func (s *ruleSearch) isOutnumbered(r *rule) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return r.seen > r.Done || len(r.Sites) > r.mostListed
}

func (s *ruleSearch) left() (left []Left) {
	type start struct {
		path         string
		line, column int
	}
	isListed := map[start]bool{} // Several rules may have one old text.
	isNew := func(site Site) bool { return !isListed[start{site.Path, site.Line, site.Span.Start}] }
	for _, r := range s.rules {
		if !slices.ContainsFunc(r.Sites, isNew) || s.isOutnumbered(r) {
			continue
		}
		left = append(left, r.Left)
		for _, site := range sortSites(r.Sites) {
			isListed[start{site.Path, site.Line, site.Span.Start}] = true
		}
	}
	return left
}

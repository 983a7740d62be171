package drift

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/engine/workers"
)

// An Audit finds the drift of many past changes in today's files, with one pass over those. First Add each file that
// the changes edited, then Visit every file, then ask for the Findings. Calls of Add may run at the same time as each
// other, and so may visits.
//
// A change is judged as if it had just been made: from today's files with its edits undone, to today's files. That is
// done only for the files in which the leads (leads.go) show a twin to be likely, so a faint one may be missed.
type Audit struct {
	options Options
	leads   func() *leadIndex

	mutex     sync.Mutex
	edited    map[string]*editedFile
	changed   map[int][]*editedFile // By change.
	languages map[*token.Language]bool
	dismissed tally
}

// A PastEdit says that a change wrote Count lines of today's file, from line number Line, in place of the lines in Old.
type PastEdit struct {
	Change      int // Its number, from 0.
	Line, Count int
	Old         []byte
	// Rewritten says that the edit does not stand as it was made. The lines are then about where it was.
	Rewritten bool
}

// NewAudit returns an Audit that knows no change yet.
func NewAudit(options Options) *Audit {
	a := &Audit{
		options: options, edited: map[string]*editedFile{}, changed: map[int][]*editedFile{},
		languages: map[*token.Language]bool{}, dismissed: tally{},
	}
	a.leads = sync.OnceValue(func() *leadIndex { return newLeadIndex(a.edited, a.leadsOfSmallChanges()) })
	return a
}

// Add tells of today's UTF-8 text of a file, which it keeps, and of its past edits. Those of one change must not overlap.
func (a *Audit) Add(path string, src []byte, edits []PastEdit) {
	f := &editedFile{file: parse(path, src, a.options.Languages), edits: map[int][]PastEdit{}}
	for _, e := range edits {
		f.edits[e.Change] = append(f.edits[e.Change], e)
	}
	for _, change := range slices.Sorted(maps.Keys(f.edits)) {
		slices.SortStableFunc(f.edits[change], func(a, b PastEdit) int { return cmp.Or(a.Line-b.Line, a.Count-b.Count) })
		f.leads = append(f.leads, f.leadsOf(f.edits[change])...)
	}
	a.mutex.Lock()
	defer a.mutex.Unlock()
	a.edited[path] = f
	for change := range f.edits {
		a.changed[change] = append(a.changed[change], f)
	}
	for _, l := range f.leads {
		a.languages[l.language] = true
	}
}

// Wants reports whether a file with this path could hold a twin.
func (a *Audit) Wants(path string) bool {
	own := a.options.Languages.ForFile(path, nil)
	for language := range a.languages {
		if own.MayHold(language) {
			return true
		}
	}
	return false
}

// Visit searches a file of UTF-8 text. It may keep src.
func (a *Audit) Visit(path string, src []byte) {
	var tokens code.File
	var whole func() *file
	if f := a.edited[path]; f != nil {
		tokens = f.File
		whole = func() *file { return f.file }
	} else {
		parser := code.NewParser()
		defer parser.Release()
		language := a.options.Languages.ForFile(path, src)
		tokens = parser.Parse(path, language, code.AsStored(language, src), false)
		whole = sync.OnceValue(func() *file { return parseAs(path, src, language) })
	}
	sightings := a.leads().sightingsIn(&tokens)
	a.mutex.Lock()
	defer a.mutex.Unlock()
	for _, s := range sightings {
		s.file = whole
		s.lead.sightings = append(s.lead.sightings, s)
		s.lead.likeness = max(s.lead.likeness, s.likeness)
	}
}

// Findings calls found, from several goroutines, with the warnings and hints of each change that may have any, and
// with the number of such changes. Hints have neither Fixes nor WhyNoFix unless those are asked for.
func (a *Audit) Findings(fixHints bool, found func(change, of int, findings []Finding)) {
	changes := a.pastChanges()
	workers.Each(len(changes), func(i int) { found(changes[i].number, len(changes), a.judge(changes[i], fixHints)) })
}

// judge runs a round of a Tracker, with the regions that the leads give.
func (a *Audit) judge(c pastChange, fixHints bool) []Finding {
	t := NewTracker(a.options)
	t.revisions, t.sparesHints = map[string]*revision{}, !fixHints
	var revisions []*revision
	for _, f := range a.changed[c.number] {
		if !slices.ContainsFunc(c.leads, func(l *lead) bool { return l.concerns(f) }) {
			t.editsElsewhere += len(f.edits[c.number])
			continue
		}
		t.revisions[f.Path] = f.revision(c.number)
	}
	for _, path := range slices.Sorted(maps.Keys(t.revisions)) {
		revisions = append(revisions, t.revisions[path])
	}
	t.listEdits(revisions)
	for _, e := range t.edits {
		e.site = &site{regions: regionsFor(e, c.leads)}
	}
	findings := t.Findings()
	a.mutex.Lock()
	defer a.mutex.Unlock()
	a.dismissed.add(t.editsDismissed)
	a.dismissed.add(t.twinsDismissed)
	return findings
}

// regionsFor returns those of the leads at an edit, by path. The two may differ a little, as blocks can slide.
func regionsFor(e *edit, leads []*lead) map[string][]region {
	regions := map[string][]region{}
	for _, l := range leads {
		if l.path != e.new.Path || e.new.widened(l.edited, twinSlack).Overlap(e.new.widened(e.newLines, 1)) == 0 {
			continue
		}
		for _, s := range l.sightings {
			twin := s.file()
			regions[s.path] = append(regions[s.path], region{twin, twin.widened(s.lines, twinSlack)})
		}
	}
	return regions
}

// Dismissals returns, after Findings, the rules that applied.
func (a *Audit) Dismissals() []Dismissal {
	return a.dismissed.dismissals()
}

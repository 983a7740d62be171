package repeat

import (
	"cmp"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/workers"
)

// A Repeat is one edit that was made at many places.
type Repeat struct {
	// Old and New are its rule. ⟨1⟩, ⟨2⟩ and so on are holes, each of which stands for the same text on both sides.
	// A rule that deletes or inserts whole lines ends in "\n", and lacks the indentation that its lines share.
	Old, New string
	// Places are where it was made, in order. Each of their lines is wholly the work of repeats.
	Places []Place
	// Beside are the lines in which it was made beside an edit of another kind.
	Beside []Place
	// Departures are the lines in which its old text gave way to something else than its new.
	Departures []Place

	old, new pattern
	forms    func() map[holeForm]bool
}

// A Place is whole lines of the File-th file.
type Place struct {
	File     int
	Old, New diff.Range
	// From and To are set where a place is a line and its partner, and count in those lines. They are what the rule
	// changed; or, in a departure, the rule's old text and the words that differ from what the rule makes of it.
	From, To diff.Span
}

// Find returns the repeats of a change whose files have been through [diff.Explain], the most frequent first. A repeat
// counts only if it leaves less to read in a view with so many lines of context. Find uses all processors.
func Find(files []*diff.File, context int) []*Repeat {
	graphs := graphsOf(files, context)
	rules := choose(graphs)
	repeats := make([]*Repeat, len(rules))
	workers.Each(len(rules), func(i int) { repeats[i] = rules[i].repeat() })
	byFrequency := func(a, b *Repeat) int { return cmp.Compare(len(b.Places), len(a.Places)) }
	slices.SortStableFunc(repeats, byFrequency)
	repeats = withoutSwaps(repeats)
	unfoldOutvoted(files, repeats)
	unfoldOdd(files, repeats)
	slices.SortStableFunc(repeats, byFrequency)
	compareWithRules(files, repeats)
	for _, r := range repeats {
		r.forms = sync.OnceValue(func() map[holeForm]bool { return r.formsAtPlaces(files) })
	}
	return repeats
}

// repeat returns what a chosen rule is to a reader.
func (r *rule) repeat() *Repeat {
	shown := r.widened()
	repeat := &Repeat{Old: shown.old.String(), New: shown.new.String(), old: shown.old, new: shown.new}
	for _, use := range r.uses {
		repeat.Places = append(repeat.Places, use.place)
	}
	return repeat
}

// A Site is a stretch of a text at which a rule could be made.
type Site struct {
	diff.Span
	New string // What the rule makes of the stretch.
	// IsUsual says that the stretch is like the repeat's places. Else New may not parse, or may mean something else.
	IsUsual bool

	holes [][]byte
}

// Sites returns where a text has the rule's old side, and not its new one already. A rule that only inserts has none.
func (r *Repeat) Sites(text []byte) []Site {
	sites := sitesOf(r.old, r.new, text)
	for i := range sites {
		sites[i].IsUsual = r.suits(sites[i].holes)
	}
	return sites
}

// Names returns the names that every site has, the longest first. They tell how specific the rule is, and which texts
// need no search.
func (r *Repeat) Names() []string {
	return r.old.names()
}

package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/repeat"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
)

// The repeats of a set, and what they mean for each line.
type repeats struct {
	// list begins with so many that may change a meaning. The others only reformat, and a reader can pass over them.
	list        []*repeat.Repeat
	withMeaning int
	folded      []map[*diff.Line]bool // By file. Most have none, and are then quick to ask.
	// echoes has, for a line that is shown, the words that a repeat accounts for.
	echoes map[*diff.Line][]diff.Span
}

func findRepeats(set *change.Set) *repeats {
	diffs := make([]*diff.File, len(set.Files))
	for i, f := range set.Files {
		diffs[i] = f.Diff
		if f.Status == change.Unmerged || f.IsAside {
			diffs[i] = new(diff.File)
		}
	}
	var edits, reformattings []*repeat.Repeat
	for _, r := range repeat.Find(diffs, set.Options.Context) {
		if all(r.Places, func(p repeat.Place) bool { return all(linesAt(set, p), keepsMeaning) }) {
			reformattings = append(reformattings, r)
		} else {
			edits = append(edits, r)
		}
	}
	found := &repeats{list: append(edits, reformattings...), withMeaning: len(edits)}
	found.echoes = map[*diff.Line][]diff.Span{}
	found.folded = make([]map[*diff.Line]bool, len(diffs))
	for _, r := range found.list {
		for _, p := range r.Places {
			if found.folded[p.File] == nil {
				found.folded[p.File] = map[*diff.Line]bool{}
			}
			for _, line := range linesAt(set, p) {
				found.folded[p.File][line] = true
			}
		}
		for _, p := range r.Beside {
			for side, line := range linesAt(set, p) {
				found.echoes[line] = append(found.echoes[line], [...]diff.Span{p.From, p.To}[side])
			}
		}
	}
	return found
}

func keepsMeaning(line *diff.Line) bool {
	return ClassOf(line, New) == Reformatted || !isChange(line)
}

// linesAt returns the deleted lines of a place, and then the inserted ones.
func linesAt(set *change.Set, p repeat.Place) (lines []*diff.Line) {
	f := set.Files[p.File]
	for k := range p.Old.Count {
		lines = append(lines, f.DeletedLine(p.Old.Line+k))
	}
	for k := range p.New.Count {
		lines = append(lines, f.InsertedLine(p.New.Line+k))
	}
	return lines
}

func (f *File) folds(line *diff.Line) bool {
	return f.view.Fold && f.view.repeats().folded[f.Index][line]
}

// A Repeat is an edit that a view says once.
type Repeat struct {
	*repeat.Repeat
	Number int // From 1. It is the same under every policy.

	view *View
}

// Repeats returns those of the change, even if the view does not fold them, but for those that it hides anyway.
func (v *View) Repeats() (shown []Repeat) {
	isInSight := func(p repeat.Place) bool {
		f := v.all[p.File]
		isHidden := func(line *diff.Line) bool { return f.reasonsToHide(line)&lineLevel != 0 }
		return !f.isHiddenAsGenerated() && (v.Hide&lineLevel == 0 || !all(linesAt(v.set, p), isHidden))
	}
	for i, r := range v.repeats().list {
		if slices.ContainsFunc(r.Places, isInSight) {
			shown = append(shown, Repeat{r, i + 1, v})
		}
	}
	return shown
}

// Folded returns the repeats that stand for folded lines.
func (v *View) Folded() []Repeat {
	if !v.Fold {
		return nil
	}
	return v.Repeats()
}

func all[T any](values []T, holds func(T) bool) bool {
	return !slices.ContainsFunc(values, func(value T) bool { return !holds(value) })
}

// RepeatsLabel returns the sentence that opens a folded view, or "".
func (v *View) RepeatsLabel() string {
	count := len(v.Folded())
	if count == 0 {
		return ""
	}
	sum := v.Total()
	return fmt.Sprintf("%s changed; %d of %d changed lines are %s",
		text.Plural(len(v.Changed), "file"), sum.Repeated, sum.Lines(), text.Plural(count, "repeat"))
}

// Title says how often the edit was made, as "1: the same edit, 35 times in 12 files".
func (r Repeat) Title() string {
	files := 0
	for i, p := range r.Places {
		if i == 0 || r.FileOf(p).Name() != r.FileOf(r.Places[i-1]).Name() {
			files++
		}
	}
	title := fmt.Sprintf("%d: the same edit, %d times in %s", r.Number, len(r.Places), text.Plural(files, "file"))
	if r.OnlyReformats() {
		title += " (reformatted)"
	}
	return title
}

// OnlyReformats reports whether the repeat is known to change no meaning at any of its places.
func (r Repeat) OnlyReformats() bool {
	return r.Number > r.view.repeats().withMeaning
}

// Summary names the repeat in a few words, as "35× enqueue". They are not yet safe to show.
func (r Repeat) Summary() string {
	line, _, _ := strings.Cut(strings.TrimSpace(cmp.Or(r.New, r.Old)), "\n")
	return fmt.Sprintf("%d× %s", len(r.Places), line)
}

// FileOf returns the file that a place is in.
func (r Repeat) FileOf(p repeat.Place) *File {
	return r.view.all[p.File]
}

// A Sample is a few lines that are shown away from their file: a rule, or one of its places.
type Sample struct {
	Label string // Such as "as at ", which Place follows. A rule has neither.
	Place string // Its path and line, not yet safe to show.
	Line  int    // Of the new text, from 1.
	File  *File
	Block *Block // Nil if the label says all.
}

// A repeat shows this many of the places that depart from it. All stand in their files too.
const mostDepartures = 3

// Samples returns the rule, an example, and the places that depart from the rule. With everyPlace, all places follow it
// in place of the example.
func (r Repeat) Samples(everyPlace bool) (samples []Sample) {
	size := func(p repeat.Place) int { return p.Old.End - p.Old.Start + p.New.End - p.New.Start }
	shortest := slices.MinFunc(r.Places, func(a, b repeat.Place) int { return cmp.Compare(size(a), size(b)) })
	example := r.sample("as at ", shortest)
	if !r.isSaidBy(example.Block) {
		samples = append(samples, r.rule(example.File))
	}
	departures := r.Departures
	if everyPlace {
		for _, p := range slices.CompactFunc(slices.Clone(r.Places), haveSameLines) {
			samples = append(samples, r.sample("at ", p))
		}
	} else {
		samples = append(samples, example)
		departures = departures[:min(len(departures), mostDepartures)]
	}
	for _, p := range departures {
		s := r.sample("differs at ", p)
		s.Block.New[0].Spans = []diff.Span{p.To}
		samples = append(samples, s)
	}
	if more := len(r.Departures) - len(departures); more > 0 {
		samples = append(samples, Sample{Label: "and at " + text.Count(more, "more place", "more places") + " below"})
	}
	return samples
}

// A rule can be made several times in one line.
func haveSameLines(a, b repeat.Place) bool {
	return a.File == b.File && a.Old == b.Old && a.New == b.New
}

// isSaidBy reports whether the rule would only say again what its example does.
func (r Repeat) isSaidBy(example *Block) bool {
	for side, lines := range [...][]Line{example.Old, example.New} {
		var shown []byte
		for i := range lines {
			shown = append(shown, lines[i].Text...)
		}
		if ink(string(shown)) != ink([...]string{r.Old, r.New}[side]) {
			return false
		}
	}
	return true
}

// ink leaves out white space, and what ends a statement or an item.
func ink(s string) string {
	return strings.TrimRight(strings.Join(strings.Fields(s), ""), ";,")
}

func (r Repeat) sample(label string, p repeat.Place) Sample {
	f := r.FileOf(p)
	b := &Block{Kind: Changed, file: p.File}
	for k, line := range linesAt(r.view.set, p) {
		if k < p.Old.Count {
			b.Old = append(b.Old, Line{Line: *line, Number: p.Old.Line + k + 1, Offset: -1})
		} else {
			b.New = append(b.New, Line{Line: *line, Number: p.New.Line + k - p.Old.Count + 1, Offset: -1})
		}
	}
	unmarkLonely(b.Old, p.New)
	unmarkLonely(b.New, p.Old)
	line := p.New.Line + 1
	place := f.placeOf(New, line)
	if f.Status == change.Deleted {
		place = f.placeOf(Old, p.Old.Line+1)
	}
	return Sample{label, place, line, f, b}
}

// rule compares the sides of the rule as two texts in the language of a file, which marks their words.
func (r Repeat) rule(like *File) Sample {
	side := func(pattern string) change.Side {
		if pattern != "" {
			pattern = strings.TrimSuffix(pattern, "\n") + "\n"
		}
		return change.Side{Name: like.LanguageName(), Data: []byte(pattern)}
	}
	pair := change.Pair{Old: side(r.Old), New: side(r.New), Note: "rule"}
	f := Build([]change.Pair{pair}, change.Options{Context: len(r.Old), Text: true}, Policy{}).Files[0]
	b := &Block{Kind: Changed}
	for k := range f.Entries {
		for before, after := range f.Lines(k) {
			for side, line := range [...]*Line{before, after} {
				if lines := [...]*[]Line{&b.Old, &b.New}[side]; line != nil {
					*lines = append(*lines, Line{Line: diff.Line{Text: line.Text, Spans: line.Spans}, Offset: -1})
				}
			}
		}
	}
	if len(b.Old) == 1 && len(b.New) == 1 && len(b.Old[0].Spans)+len(b.New[0].Spans) == 0 {
		markSpaces(&b.Old[0], &b.New[0])
	}
	return Sample{File: f, Block: b}
}

// markSpaces marks where two lines differ, if that is in white space alone, which a rule must show.
func markSpaces(before, after *Line) {
	x, y := before.Text, after.Text
	if ink(string(x)) != ink(string(y)) {
		return
	}
	head := 0
	for ; len(x) > 0 && len(y) > 0 && x[0] == y[0]; head++ {
		x, y = x[1:], y[1:]
	}
	for len(x) > 0 && len(y) > 0 && x[len(x)-1] == y[len(y)-1] {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	before.Spans = []diff.Span{{Start: head, End: head + len(x)}}
	after.Spans = []diff.Span{{Start: head, End: head + len(y)}}
}

// markEchoes turns the marks of the words that a repeat accounts for into weaker ones.
func (a *Arranger) markEchoes(lines []Line, changed []diff.Line) {
	for i := range lines {
		if len(lines[i].Spans) == 0 {
			continue
		}
		echoes := a.view.repeats().echoes[&changed[i]]
		if len(echoes) == 0 {
			continue
		}
		line, spans := &lines[i], lines[i].Spans
		line.Spans = nil
		for _, span := range spans {
			covers := func(echo diff.Span) bool { return echo.Start <= span.Start && span.End <= echo.End }
			if slices.ContainsFunc(echoes, covers) {
				line.Echoes = append(line.Echoes, span)
			} else {
				line.Spans = append(line.Spans, span)
			}
		}
	}
}

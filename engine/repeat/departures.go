package repeat

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/ends"
	"github.com/kindred-diff/kindred/engine/workers"
)

// A meeting is a changed line that has the old side of a rule, and is not folded.
type meeting struct {
	repeat  *Repeat
	place   Place
	follows bool // The line has what the rule makes of it.
}

// compareWithRules holds the lines that are left to read against the rules, and fills in Beside and Departures.
func compareWithRules(files []*diff.File, repeats []*Repeat) {
	index := ruleIndex{}
	for _, r := range repeats {
		index.add(r)
	}
	if len(index) == 0 {
		return
	}
	settled := settledLines(len(files), repeats)
	meetings := make([][]meeting, len(files))
	workers.EachWith(len(files), func(b *builder, i int) {
		for k := range files[i].Edits {
			b.cut(&files[i].Edits[k], i)
			for n, u := range b.units {
				if u.isPair && !u.isFixed && !u.isLayout && !settled[i][u.old.Line] {
					place := Place{File: i, Old: u.old, New: u.new}
					found := b.meet(files[i], place, index)
					if isWrapped(b.units, n) { // Half a statement says nothing of how the whole departs.
						departsHere := func(m meeting) bool { return !m.follows && m.standsIn(files[i], k) }
						found = slices.DeleteFunc(found, departsHere)
					}
					meetings[i] = append(meetings[i], found...)
				}
			}
		}
	})
	for _, m := range slices.Concat(meetings...) {
		if m.follows {
			m.repeat.Beside = append(m.repeat.Beside, m.place)
		} else {
			m.repeat.Departures = append(m.repeat.Departures, m.place)
		}
	}
	for _, r := range repeats {
		slices.SortStableFunc(r.Departures, func(a, b Place) int { return cmp.Or(a.File-b.File, a.Old.Line-b.Old.Line) })
		isSameLine := func(a, b Place) bool { return a.File == b.File && a.Old == b.Old }
		r.Departures = slices.CompactFunc(r.Departures, isSameLine)
	}
}

// settledLines returns, for each file, the old lines that are folded or known to depart.
func settledLines(files int, repeats []*Repeat) []map[int]bool {
	settled := make([]map[int]bool, files)
	for _, r := range repeats {
		for _, p := range slices.Concat(r.Places, r.Departures) {
			if settled[p.File] == nil {
				settled[p.File] = map[int]bool{}
			}
			for k := range p.Old.Count {
				settled[p.File][p.Old.Line+k] = true
			}
		}
	}
	return settled
}

// isWrapped reports whether lines without partners stand next to the n-th unit, as when a line is split or joined.
func isWrapped(units []unit, n int) bool {
	return n > 0 && !units[n-1].isPair || n+1 < len(units) && !units[n+1].isPair
}

// standsIn reports whether the k-th edit of a file has all names of the rule's new side.
func (m meeting) standsIn(file *diff.File, k int) bool {
	isLacking := func(w word) bool { return w.isName() && !bytes.Contains(textOf(file.New, file.Edits[k].New), w.text) }
	return !slices.ContainsFunc(m.repeat.new, isLacking)
}

// A ruleIndex has the rules for single lines, by the symbol of their longest name.
type ruleIndex map[uint32][]*Repeat

func (x ruleIndex) add(r *Repeat) {
	names := r.Names()
	if len(names) == 0 || r.old.count(isLineBreak)+r.new.count(isLineBreak) > 0 {
		return
	}
	if symbol := wordAt([]byte(names[0])).symbol; len(x[symbol]) < mostRulesOfWord {
		x[symbol] = append(x[symbol], r)
	}
}

// candidates returns the rules of whose old side a line has every word.
func (x ruleIndex) candidates(line []byte) (found []*Repeat) {
	isLacking := func(w word) bool { return isInk(w) && !bytes.Contains(line, w.text) }
	for rest := line; len(rest) > 0; {
		w := wordAt(rest)
		if rest = rest[len(w.text):]; w.kind != name {
			continue
		}
		for _, r := range x[w.symbol] {
			if !slices.ContainsFunc(r.old, isLacking) && !slices.Contains(found, r) {
				found = append(found, r)
			}
		}
	}
	return found
}

// meet returns where a line and its partner follow a rule, and where they depart from one and follow no other.
func (c *comparison) meet(file *diff.File, place Place, index ruleIndex) (meetings []meeting) {
	oldLine, newLine := lineOf(file.Old, place.Old), lineOf(file.New, place.New)
	head := ends.Prefix(oldLine, newLine, ends.Same)
	tail := ends.Suffix(oldLine[head:], newLine[head:], ends.Same)
	changed := diff.Span{Start: head - 1, End: len(oldLine) - tail + 1} // With what touches it.
	isAligned := false
	for i, r := range index.candidates(oldLine) {
		if i == 0 {
			c.old = appendWords(c.old[:0], oldLine)
		}
		for _, site := range sitesIn(r.old, r.new, oldLine, c.old) {
			if !overlap(site.Span, changed) {
				continue
			}
			if !isAligned {
				c.align(oldLine, newLine)
				isAligned = true
			}
			became, isChanged := c.counterpart(site.Span)
			if !isChanged {
				continue
			}
			made := slices.Concat(oldLine[:site.Start], []byte(site.New), oldLine[site.End:])
			m := meeting{repeat: r, place: place}
			m.place.From, m.place.To = site.Span, c.difference(made, became)
			if at := bytes.Index(newLine[became.Start:became.End], []byte(site.New)); at >= 0 && site.New != "" {
				at += became.Start
				m.follows, m.place.To = true, diff.Span{Start: at, End: at + len(site.New)}
			}
			if m.follows || !bytes.Contains(newLine[became.Start:became.End], oldLine[site.Start:site.End]) {
				meetings = append(meetings, m)
			}
		}
	}
	return nearest(meetings)
}

// nearest leaves one departure for each stretch of a line, from the rule that it differs least from, and none where the
// line follows another rule.
func nearest(meetings []meeting) (kept []meeting) {
	distance := func(m meeting) int {
		if m.follows {
			return -1
		}
		return m.place.To.End - m.place.To.Start
	}
	slices.SortStableFunc(meetings, func(a, b meeting) int { return distance(a) - distance(b) })
	for _, m := range meetings {
		isRival := func(other meeting) bool { return overlap(other.place.From, m.place.From) }
		if m.follows || !slices.ContainsFunc(kept, isRival) {
			kept = append(kept, m)
		}
	}
	return kept
}

func overlap(a, b diff.Span) bool {
	return a.Start < b.End && b.Start < a.End
}

// counterpart returns what a span of the old text became, with all atoms that touch it, and whether there are any.
func (c *comparison) counterpart(s diff.Span) (became diff.Span, changed bool) {
	became = s
	for _, a := range c.atoms {
		from, to := spanOf(c.old, a.old), spanOf(c.new, a.new)
		shift := to.End - from.End
		switch {
		case from.End < s.Start:
			became = diff.Span{Start: s.Start + shift, End: s.End + shift}
		case from.Start <= s.End:
			became, changed = diff.Span{Start: min(became.Start, to.Start), End: max(s.End+shift, to.End)}, true
		}
	}
	return became, changed
}

// difference returns the words of the new text that differ from what was expected, as far as they lie within a span.
func (c *comparison) difference(expected []byte, within diff.Span) diff.Span {
	c.expected = appendWords(c.expected[:0], expected)
	a, differs := betweenEqualEnds(c.expected, c.new)
	if !differs {
		return within
	}
	s := spanOf(c.new, a.new)
	start := min(max(s.Start, within.Start), within.End)
	return diff.Span{Start: start, End: max(min(s.End, within.End), start)}
}

package diff

import (
	"bytes"
	"slices"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/engine/token"
)

// Pairing looks at words alone. This pass then asks the language about all white space that differs between partners,
// and makes an edit of whatever it does not ignore.

// A reading is the changed lines of a file, with the layout of its two texts. Those are read only if a line needs them.
type reading struct {
	*File
	rows
	old, new func() *token.Layout
}

func newReading(f *File, changed rows) reading {
	r := reading{File: f, rows: changed}
	if f.Language == nil || len(f.Edits) == 0 {
		return r
	}
	read := func(text []byte, side func(oldPart, newPart Range) Range) func() *token.Layout {
		return sync.OnceValue(func() *token.Layout {
			var excerpts, changed []token.Section
			for _, hunk := range f.Excerpts {
				excerpts = append(excerpts, side(hunk.Old, hunk.New).section())
			}
			for _, edit := range f.Edits {
				changed = append(changed, side(edit.Old, edit.New).section())
			}
			return f.Language.Layout(text, excerpts, changed)
		})
	}
	r.old = read(f.Old, func(oldPart, _ Range) Range { return oldPart })
	r.new = read(f.New, func(_, newPart Range) Range { return newPart })
	return r
}

func (r Range) section() token.Section {
	return token.Section{Start: int32(r.Start), End: int32(r.End), Line: int32(r.Line)}
}

// judgeFile judges the deleted lines of a file, and what they became in whichever file.
func (p *pairer) judgeFile(all []reading, file int) {
	from := &all[file]
	for i := range from.deleted {
		a := &from.deleted[i]
		b := a.counterpart()
		if b == nil || from.Language == nil || all[b.file].Language == nil {
			continue
		}
		to := &all[b.file]
		if !needsJudging(a, b, from.Language) {
			continue
		}
		j := judge{
			pairer: p,
			old:    judgedSide{text: from.Old, layout: from.old(), rows: []*row{a}},
			new:    judgedSide{text: to.New, layout: to.new(), rows: []*row{b}},
		}
		j.isCertain = j.old.layout.IsCertain(a.end()) && j.new.layout.IsCertain(b.end())
		switch {
		case a.group != nil:
			j.old.rows, j.new.rows = a.group.deleted, a.group.inserted
			j.reformatting()
		case a.Change != Edited:
			j.margins()
		case a.reworded && !differInStyleMarks(a, b):
			j.spacesInEdit()
		default:
			j.reformatting()
		}
	}
	judgeIndentation(all, file)
}

// needsJudging is false for most partners, which spares most files the reading.
func needsJudging(a, b *row, language *token.Language) bool {
	switch {
	case a.group != nil && a.group.isProven:
		return false
	case a.Change == Same:
		return a.Displaced || a.Move != nil
	case a.Change == Edited && (a.isLong() || a.isWordy || b.isWordy): // It stays an edit.
		return false
	case a.reworded:
		return a.respaced || language.IndentationMatters() && isShifted(a, b) || differInStyleMarks(a, b)
	}
	return true
}

// differInStyleMarks reports whether all that is marked in two partners is marks that a formatter may add or change.
func differInStyleMarks(a, b *row) bool {
	for _, r := range [...]*row{a, b} {
		for _, span := range r.Spans {
			if len(bytes.Trim(r.Text[span.Start:span.End], `,;"' `)) > 0 {
				return false
			}
		}
	}
	return true
}

// A judge compares two partners, or the two sides of a re-wrap.
type judge struct {
	*pairer
	old, new     judgedSide
	isCertain    bool
	marksAllGaps bool // Also those that most likely mean nothing.
}

type judgedSide struct {
	text   []byte
	layout *token.Layout
	rows   []*row
	words  []word // Their offsets count in text.
	owners []*row // Of each word.
}

// gather lists the words of the rows. With strip, fillers are left out, and a word in a comment or a string differs
// from the same word elsewhere.
func (s *judgedSide) gather(p *pairer, strip bool) {
	// What an optional bracket holds may have a line break that needs it, so it goes only along with its partner.
	keepsBrackets := strip && opened(s.layout, s.text, int(s.rows[0].start), s.rows[len(s.rows)-1].end()) != 0
	for _, r := range s.rows {
		p.split(r)
		for _, w := range r.words {
			w.start += r.start
			w.end += r.start
			isKept := keepsBrackets && strings.IndexByte("(){}", s.text[w.start]) >= 0
			if strip && !isKept && s.layout.IsFiller(int(w.start)) {
				continue
			}
			if strip && s.isPlainQuote(w) {
				w.symbol &= 1<<weightBits - 1 // Its weight stays.
			}
			if strip {
				// The product spreads the zone over all bits, and the shift keeps it off the low ones, which hold the
				// weight. The zone of code is 0, so the xor leaves its words as they are.
				w.symbol ^= (s.layout.Zone(int(w.start)) * hashFactor) << weightBits
			}
			s.words = append(s.words, w)
			s.owners = append(s.owners, r)
		}
	}
}

func (s *judgedSide) isPlainQuote(w word) bool {
	return isQuote(s.text[w.start]) && w.end == w.start+1 && s.layout.IsPlainQuote(int(w.start))
}

// margins judges two lines that differ in their indentation at most.
func (j *judge) margins() {
	a, b := j.old.rows[0], j.new.rows[0]
	if a.size == 0 {
		return
	}
	if j.old.zoneOfLine(a) != j.new.zoneOfLine(b) {
		a.markEdit(Span{a.indentation().End, len(a.Text)})
		b.markEdit(Span{b.indentation().End, len(b.Text)})
		return
	}
	j.indentations()
}

// zoneOfLine returns the zone of the string or comment in which a line begins.
func (s *judgedSide) zoneOfLine(r *row) uint32 {
	if r.start == 0 {
		return 0
	}
	return s.layout.Zone(int(r.start) - 1)
}

// indentations marks those of the first rows, if they differ in a way that counts whatever the other lines do.
func (j *judge) indentations() {
	a, b := j.old.rows[0], j.new.rows[0]
	if isShifted(a, b) && j.old.layout.Margin(int(a.start)) != j.new.layout.Margin(int(b.start)) {
		markIndentations(a, b)
	}
}

// spacesInEdit adds the white space that has meaning to the marks of partners whose words differ too.
func (j *judge) spacesInEdit() {
	j.old.gather(j.pairer, false)
	j.new.gather(j.pairer, false)
	j.indentations()
	for _, run := range j.alignWords(j.old.words, j.new.words) {
		j.gapsWithin(run.X, run.Y, run.Len)
	}
}

// reformatting calls the rows re-wrapped, and then makes an edit of each in which more than the layout differs.
func (j *judge) reformatting() {
	for _, side := range [...]*judgedSide{&j.old, &j.new} {
		for _, r := range side.rows {
			r.Spans = nil
			r.Change = Rewrapped
			if !j.isCertain {
				r.Change = Edited
			}
		}
		side.gather(j.pairer, true)
	}
	j.indentations()
	j.leaders()
	j.words()
	j.lineEnds()
	if !j.isCertain && !j.old.hasMarks() && !j.new.hasMarks() { // A reader must be able to find what may be the edit.
		j.marksAllGaps = true
		j.words()
	}
}

func (s *judgedSide) hasMarks() bool {
	return slices.ContainsFunc(s.rows, func(r *row) bool { return len(r.Spans) > 0 })
}

// leaders marks the fillers that the two sides begin with, if they differ.
func (j *judge) leaders() {
	a, b := j.old.leader(), j.new.leader()
	oldRow, newRow := j.old.rows[0], j.new.rows[0]
	if !bytes.Equal(oldRow.Text[a.Start:a.End], newRow.Text[b.Start:b.End]) {
		oldRow.markEdit(a)
		newRow.markEdit(b)
	}
}

func (s *judgedSide) leader() Span {
	r := s.rows[0]
	end := len(r.Text)
	if len(s.words) > 0 && s.owners[0] == r {
		end = int(s.words[0].start - r.start)
	}
	start := r.indentation().End
	return Span{start, start + len(trimSpace(r.Text[start:max(start, end)]))}
}

// words marks the words that only one side has, and the gaps between the others that changed their meaning.
func (j *judge) words() {
	a, b := j.old.words, j.new.words
	var x, y int // Where the last kept run ended.
	for _, run := range j.alignWords(a, b) {
		atEnd := run.X+run.Len == len(a) && run.Y+run.Len == len(b)
		if isLoneMark(a[run.X:run.X+run.Len], run.X-x, run.Y-y) && !atEnd {
			continue
		}
		j.replaced(x, run.X, y, run.Y)
		for k := range run.Len {
			oldWord, newWord := a[run.X+k], b[run.Y+k]
			areQuotes := j.old.isPlainQuote(oldWord) && j.new.isPlainQuote(newWord)
			if !areQuotes && !bytes.Equal(oldWord.of(j.old.text), newWord.of(j.new.text)) { // Hashes can collide.
				j.replaced(run.X+k, run.X+k+1, run.Y+k, run.Y+k+1)
			}
		}
		j.gapsWithin(run.X, run.Y, run.Len)
		x, y = run.X+run.Len, run.Y+run.Len
	}
	j.replaced(x, len(a), y, len(b))
}

// replaced marks old words that gave way to new ones.
func (j *judge) replaced(oldFrom, oldTo, newFrom, newTo int) {
	if oldFrom < oldTo || newFrom < newTo {
		j.old.markWords(oldFrom, oldTo)
		j.new.markWords(newFrom, newTo)
	}
}

// markWords makes an edit of the line where the words are. If there are none, that is the line of the word before.
func (s *judgedSide) markWords(from, to int) {
	switch {
	case len(s.words) == 0:
		s.rows[0].Change = Edited
	case from == to:
		s.owners[max(from-1, 0)].Change = Edited
	}
	for from < to {
		r, last := s.owners[from], from
		for last+1 < to && s.owners[last+1] == r {
			last++
		}
		r.markEdit(Span{int(s.words[from].start - r.start), int(s.words[last].end - r.start)})
		from = last + 1
	}
}

// gapsWithin judges the gaps between count kept words, from the x-th old and the y-th new one.
func (j *judge) gapsWithin(x, y, count int) {
	for k := 1; k < count; k++ {
		a, b := j.old.gapBefore(x+k), j.new.gapBefore(y+k)
		mayHaveLostBrackets := j.isCertain && j.old.owners[x+k-1] != j.old.owners[x+k] && j.old.isClear(x+k)
		if bytes.Equal(j.old.text[a.Start:a.End], j.new.text[b.Start:b.End]) && !mayHaveLostBrackets {
			continue
		}
		oldIsClear, newIsClear := j.old.isClear(x+k), j.new.isClear(y+k)
		hasMeaning := !oldIsClear || !newIsClear || j.old.layout.Gap(a.Start, a.End) != j.new.layout.Gap(b.Start, b.End)
		if hasMeaning || j.marksAllGaps {
			j.old.markGap(x+k, hasMeaning || b.Start == b.End)
			j.new.markGap(y+k, hasMeaning || a.Start == a.End)
		}
	}
}

// gapBefore returns what lies between the k-th word and the one before, in the whole text.
func (s *judgedSide) gapBefore(k int) Span {
	return Span{int(s.words[k-1].end), int(s.words[k].start)}
}

// isClear reports whether no other text stands between the k-th word and the one before.
func (s *judgedSide) isClear(k int) bool {
	above, below := s.owners[k-1], s.owners[k]
	return below.number-above.number <= 1 || sizeOf(s.text[above.end():below.start]) == 0
}

// markGap marks the gap before the k-th word. A line break has no bytes to mark, so with markBreak the indentation
// after it stands in, or else the word.
func (s *judgedSide) markGap(k int, markBreak bool) {
	above, below := s.owners[k-1], s.owners[k]
	gap := s.gapBefore(k)
	above.Change = Edited
	switch {
	case above == below:
		below.markEdit(Span{gap.Start - int(below.start), gap.End - int(below.start)})
	case markBreak && below.indentation().End == gap.End-int(below.start) && below.indentation().End > 0:
		below.markEdit(below.indentation())
	case markBreak:
		s.markWords(k, k+1)
	}
}

// lineEnds marks what follows the last words, if it differs by more than white space that was dropped and meant
// nothing.
func (j *judge) lineEnds() {
	a, b := j.old.rows[len(j.old.rows)-1], j.new.rows[len(j.new.rows)-1]
	oldTail, newTail := j.old.tail(a), j.new.tail(b)
	oldText, newText := a.Text[oldTail.Start:], b.Text[newTail.Start:]
	if bytes.Equal(oldText, newText) {
		return
	}
	endsInSpace := len(newText) > 0 && isSpace(newText[len(newText)-1]) // Git takes that for an error.
	hadReturn := bytes.HasSuffix(oldText, []byte{'\r'})
	if endsInSpace || hadReturn || !j.isCertain || j.old.tailMeaning(a, oldTail) != j.new.tailMeaning(b, newTail) {
		a.markEdit(oldTail)
		b.markEdit(newTail)
	}
}

// tail returns what follows the last word on the last row.
func (s *judgedSide) tail(r *row) Span {
	last := len(s.words) - 1
	if last < 0 || s.owners[last] != r {
		return Span{0, len(r.Text)}
	}
	return Span{int(s.words[last].end - r.start), len(r.Text)}
}

func (s *judgedSide) tailMeaning(r *row, tail Span) uint32 {
	return s.layout.Gap(int(r.start)+tail.Start, min(r.end()+1, len(s.text)))
}

// end returns the offset of the row's line break in its text.
func (r *row) end() int {
	return int(r.start) + len(r.Text)
}

func (r *row) indentation() Span {
	return Span{0, len(r.Text) - len(unindented(r.Text))}
}

// isShifted reports whether two lines have text, and are not indented alike.
func isShifted(a, b *row) bool {
	return a.size > 0 && b.size > 0 && !bytes.Equal(a.Text[:a.indentation().End], b.Text[:b.indentation().End])
}

func markIndentations(a, b *row) {
	a.markEdit(a.indentation())
	b.markEdit(b.indentation())
}

// markEdit makes an edit of a line, and adds a span unless that is empty. Spans that overlap become one.
func (r *row) markEdit(span Span) {
	r.Change = Edited
	if span.Start >= span.End {
		return
	}
	from, _ := slices.BinarySearchFunc(r.Spans, span.Start+1, func(s Span, end int) int { return s.End - end })
	to := from
	for ; to < len(r.Spans) && r.Spans[to].Start < span.End; to++ {
		span = Span{min(span.Start, r.Spans[to].Start), max(span.End, r.Spans[to].End)}
	}
	r.Spans = slices.Replace(r.Spans, from, to, span)
}

// limitSimilarity keeps the similarity of a move under 1 if anything in it is an edit.
func limitSimilarity(all []reading) {
	limit := func(list []row, layout func() *token.Layout) {
		for i := range list {
			r := &list[i]
			if r.Move == nil || r.Move.Similarity < 1 {
				continue
			}
			blankIsText := r.Change == Whole && layout != nil && r.start > 0 && layout().Zone(int(r.start)-1) != 0
			if r.Change == Edited || len(r.Spans) > 0 || blankIsText {
				r.Move.Similarity = maxEditedSimilarity
			}
		}
	}
	for i := range all {
		limit(all[i].deleted, all[i].old)
		limit(all[i].inserted, all[i].new)
	}
}

package diff

import (
	"bytes"
	"sort"

	"github.com/kindred-diff/kindred/engine/token"
)

// What a formatter did is found before moves and partners, by reading both texts side by side: the same bytes of code,
// with gaps of the same meaning between them. The reading is cut into passages wherever a line ends on both sides.
//
//	f(a, 'b')    f(         one passage
//	                 a,
//	                 "b",
//	             )
//	g( c )       g(c)       another
//
// It may run through kept lines, since a "}" that the alignment kept can be another one than before. It counts only up
// to a point at which it agrees with the alignment again.

// A point is the start of an old line and of a new one.
type point struct {
	old, new int
}

type passage struct {
	from, to point
}

type reformatting struct {
	*pairer
	*reading
	budget   int    // The bytes that may still be read.
	last     *group // That was settled.
	hasMixed bool   // The new text has both kinds of line end, so a change of one is worth showing.
}

func (p *pairer) settleReformatted(file *reading) {
	if file.old == nil || len(file.deleted) == 0 || len(file.inserted) == 0 {
		return
	}
	r := reformatting{pairer: p, reading: file, budget: reformattingPasses * (len(file.Old) + len(file.New))}
	returns := bytes.Count(r.New, []byte("\r\n"))
	r.hasMixed = returns > 0 && returns < bytes.Count(r.New, newline)
	var at point
	for i := range r.Edits {
		edit := &r.Edits[i]
		at = point{max(at.old, edit.Old.Start), max(at.new, edit.New.Start)}
		for r.budget > 0 && at.old <= edit.Old.End && at.new <= edit.New.End && at != edit.end() {
			at = r.resume(edit, r.settleFrom(edit, at))
		}
	}
}

func (e *Edit) end() point {
	return point{e.Old.End, e.New.End}
}

// settleFrom settles the passages from a point in an edit on, and returns the point where they end.
func (r *reformatting) settleFrom(edit *Edit, at point) point {
	if rest := r.skipShifted(edit, at); rest == edit.end() || !sameLetters(r.Old[rest.old:], r.New[rest.new:]) {
		return rest // The languages are not asked, so most files need not be read.
	}
	var passages []passage
	agreed, end := 0, at
	unmatched := 0 // Optional brackets that only one side has open. They decide what the line breaks in them mean.
	for {
		from := point{skipBlankLines(r.Old, at.old), skipBlankLines(r.New, at.new)}
		if isAgreed, _ := r.agreement(from); isAgreed && unmatched == 0 {
			agreed, end = len(passages), from
		}
		to, ok := r.readPassage(from)
		if !ok {
			break
		}
		passages, at = append(passages, passage{from, to}), to
		unmatched += opened(r.old(), r.Old, from.old, to.old) - opened(r.new(), r.New, from.new, to.new)
		isAgreed, isKept := r.agreement(to)
		if !isAgreed || unmatched != 0 {
			continue
		}
		agreed, end = len(passages), to
		if isKept {
			break
		}
	}
	for _, p := range passages[:agreed] {
		r.settle(p)
	}
	return end
}

// skipShifted passes the lines of an edit that differ in their indentation at most.
func (r *reformatting) skipShifted(edit *Edit, at point) point {
	for at.old < edit.Old.End && at.new < edit.New.End {
		next := point{lineAfter(r.Old, at.old), lineAfter(r.New, at.new)}
		if !sameButIndentation(r.Old[at.old:next.old], r.New[at.new:next.new]) {
			break
		}
		at = next
	}
	return at
}

func sameButIndentation(a, b []byte) bool {
	return bytes.Equal(unindented(a), unindented(b))
}

// sameLetters reports whether two texts have the same letters and digits up to the end of a line of each.
func sameLetters(a, b []byte) bool {
	next := func(text []byte) (rest []byte, passesBreak bool) {
		for len(text) > 0 && !wordByte[text[0]] {
			passesBreak = passesBreak || text[0] == '\n'
			text = text[1:]
		}
		return text, passesBreak || len(text) == 0
	}
	a, _ = next(a)
	b, _ = next(b)
	for range maxRewrapWords {
		if len(a) == 0 || len(b) == 0 || a[0] != b[0] {
			return len(a)+len(b) == 0
		}
		var oldEnds, newEnds bool
		a, oldEnds = next(a[1:])
		b, newEnds = next(b[1:])
		if oldEnds && newEnds {
			break
		}
	}
	return true
}

func skipBlankLines(text []byte, at int) int {
	for next := at; next < len(text) && isSpace(text[next]); next++ {
		if text[next] == '\n' {
			at = next + 1
		}
	}
	return at
}

// agreement reports whether the alignment passes through a point, and whether kept lines go on from there.
func (r *reformatting) agreement(at point) (isAgreed, isKept bool) {
	i := sort.Search(len(r.Edits), func(i int) bool { return r.Edits[i].Old.Start > at.old }) - 1
	if i < 0 {
		return at.old == at.new, true
	}
	edit := &r.Edits[i]
	if at.old >= edit.Old.End && at.old-edit.Old.End == at.new-edit.New.End {
		return true, true
	}
	return at.old <= edit.Old.End && at.new >= edit.New.Start && at.new <= edit.New.End, false
}

// resume returns the nearest later point of an edit from which the two sides begin alike, or the edit's end.
func (r *reformatting) resume(edit *Edit, at point) point {
	var oldRoom, newRoom [resumingLines]opening
	for at.old < edit.Old.End && at.new < edit.New.End {
		a := appendOpenings(oldRoom[:0], r.Old, at.old, edit.Old.End)
		b := appendOpenings(newRoom[:0], r.New, at.new, edit.New.End)
		for sum := 1; sum < resumingLines; sum++ {
			for i := max(sum-len(b)+1, 0); i <= min(sum, len(a)-1); i++ {
				if a[i].letters != 0 && a[i].letters == b[sum-i].letters {
					return point{a[i].start, b[sum-i].start}
				}
			}
		}
		if min(len(a), len(b)) <= resumingLines/2 {
			break
		}
		at = point{a[resumingLines/2].start, b[resumingLines/2].start}
	}
	return point{max(at.old, edit.Old.End), max(at.new, edit.New.End)}
}

// An opening is a line, with a hash of the first letters from there on. That is 0 if the line has none itself.
type opening struct {
	start   int
	letters uint32
}

func appendOpenings(list []opening, text []byte, from, to int) []opening {
	for start := from; start < to && len(list) < resumingLines; start = lineAfter(text, start) {
		var hash uint32
		for at, count := start, 0; at < len(text) && count < resumingLetters && (count > 0 || text[at] != '\n'); at++ {
			if wordByte[text[at]] {
				hash = (hash+uint32(text[at]))*hashFactor | 1
				count++
			}
		}
		list = append(list, opening{start, hash})
	}
	return list
}

// A cursor walks over the code of one side. The gap before the byte at its offset starts at gap.
type cursor struct {
	text    []byte
	layout  *token.Layout
	gap, at int
}

// opened returns by how much the optional brackets in some lines leave more open than before.
func opened(layout *token.Layout, text []byte, from, to int) (count int) {
	for at := from; at < to; at++ {
		switch c := text[at]; {
		case (c == '(' || c == '{') && layout.IsFiller(at):
			count++
		case (c == ')' || c == '}') && layout.IsFiller(at):
			count--
		}
	}
	return count
}

func (c *cursor) isGap(at int) bool {
	return isSpace(c.text[at]) || !wordByte[c.text[at]] && c.layout.IsFiller(at)
}

func (c *cursor) skipGap(from int) {
	c.gap, c.at = from, from
	for c.at < len(c.text) && c.isGap(c.at) {
		c.at++
	}
}

// extendGap lets the gap start right after the code above it.
func (c *cursor) extendGap() {
	for c.gap > 0 && c.isGap(c.gap-1) {
		c.gap--
	}
}

func (c *cursor) gapText() []byte {
	return c.text[c.gap:c.at]
}

func (c *cursor) isPastLine() bool {
	return c.at == len(c.text) || bytes.IndexByte(c.gapText(), '\n') >= 0
}

// lineStart returns that of the line of the cursor's byte, if that is in the gap.
func (c *cursor) lineStart() int {
	return c.gap + bytes.LastIndexByte(c.gapText(), '\n') + 1
}

// endPassage ends the gap with its last line break, and returns the end of its last line that is not blank.
func (c *cursor) endPassage() int {
	if c.at < len(c.text) {
		c.at = c.lineStart()
	}
	return lineAfter(c.text, c.gap+len(bytes.TrimRight(c.gapText(), " \t\r\n")))
}

func sameGap(a, b *cursor) bool {
	isPlain := bytes.Equal(a.gapText(), b.gapText()) && !a.isPastLine() // A line break depends on the brackets around.
	return isPlain || a.layout.Gap(a.gap, a.at) == b.layout.Gap(b.gap, b.at)
}

func isQuote(c byte) bool {
	return c == '"' || c == '\''
}

func sameByte(a, b *cursor) bool {
	oldByte, newByte := a.text[a.at], b.text[b.at]
	if oldByte != newByte {
		return isQuote(oldByte) && isQuote(newByte) && a.layout.IsPlainQuote(a.at) && b.layout.IsPlainQuote(b.at)
	}
	isWithinWord := wordByte[oldByte] && a.gap == a.at && b.gap == b.at && a.at > 0 && wordByte[a.text[a.at-1]]
	return isWithinWord || a.layout.Zone(a.at) == b.layout.Zone(b.at)
}

// readPassage returns the end of the passage that starts at a point, if its sides differ in layout alone.
func (r *reformatting) readPassage(from point) (to point, ok bool) {
	a, b := &cursor{text: r.Old, layout: r.old()}, &cursor{text: r.New, layout: r.new()}
	a.skipGap(from.old)
	b.skipGap(from.new)
	defer func() { r.budget -= a.at - from.old + b.at - from.new }()
	if a.at == len(a.text) || b.at == len(b.text) || !startAlike(*a, *b) {
		return to, false
	}
	for {
		if a.at == len(a.text) || b.at == len(b.text) || !sameByte(a, b) {
			return to, false
		}
		a.skipGap(a.at + 1)
		b.skipGap(b.at + 1)
		if a.isPastLine() && b.isPastLine() {
			break
		}
		if !sameGap(a, b) {
			return to, false
		}
	}
	to = point{a.endPassage(), b.endPassage()}
	isCertain := a.layout.IsCertain(to.old-1) && b.layout.IsCertain(to.new-1)
	return to, isCertain && sameGap(a, b) && r.maySettle(passage{from, to})
}

func startAlike(a, b cursor) bool {
	if a.layout.Margin(a.lineStart()) != b.layout.Margin(b.lineStart()) {
		return false
	}
	if bytes.Equal(trimSpace(a.gapText()), trimSpace(b.gapText())) {
		return true
	}
	a.extendGap()
	b.extendGap()
	return a.gap > 0 && b.gap > 0 && sameGap(&a, &b)
}

// maySettle leaves to the later passes what a reader should see though it means nothing, and a shift that the outline
// cannot judge for want of partners.
func (r *reformatting) maySettle(p passage) bool {
	oldText, newText := r.Old[p.from.old:p.to.old], r.New[p.from.new:p.to.new]
	if sameButIndentation(oldText, newText) && !r.Language.IndentationMatters() {
		return true
	}
	for line := range bytes.Lines(newText) {
		content := bytes.TrimRight(line, "\r\n")
		if len(content) > 0 && isSpace(content[len(content)-1]) && !bytes.Contains(oldText, unindented(line)) {
			return false // Git takes white space at the end of a line for an error.
		}
	}
	if r.hasMixed && bytes.HasSuffix(oldText, []byte("\r\n")) != bytes.HasSuffix(newText, []byte("\r\n")) {
		return false
	}
	deleted, inserted := r.rowsOf(p)
	havePartners := len(deleted) > 0 && len(inserted) > 0 &&
		int(deleted[0].start) == p.from.old && int(inserted[0].start) == p.from.new
	margin := func(text []byte) []byte { return text[:len(text)-len(unindented(text))] }
	closesBracket := bytes.IndexByte([]byte(")]}"), trimSpace(newText)[0]) >= 0
	isFree := closesBracket && r.Language.Content() == token.Code || !r.Language.IndentationMatters()
	return havePartners || isFree || bytes.Equal(margin(oldText), margin(newText))
}

// rowsOf returns the changed lines of a passage that are not blank.
func (r *reformatting) rowsOf(p passage) (deleted, inserted []*row) {
	within := func(list []row, from, to int) (found []*row) {
		i := sort.Search(len(list), func(i int) bool { return int(list[i].start) >= from })
		for ; i < len(list) && int(list[i].start) < to; i++ {
			if list[i].size > 0 {
				found = append(found, &list[i])
			}
		}
		return found
	}
	return within(r.deleted, p.from.old, p.to.old), within(r.inserted, p.from.new, p.to.new)
}

func (r *reformatting) settle(p passage) {
	deleted, inserted := r.rowsOf(p)
	isPair := len(deleted) == 1 && len(inserted) == 1 && deleted[0].edit == inserted[0].edit
	if isPair && sameButIndentation(deleted[0].Text, inserted[0].Text) {
		a, b := deleted[0], inserted[0]
		link(a, b, 1)
		r.mark(a, b)
		a.settled, b.settled = true, true
		return
	}
	if len(deleted) > 0 && len(inserted) > 0 {
		r.last = &group{isProven: true}
	}
	g := r.last // Lines whose counterparts were kept join the group above.
	if g == nil {
		return
	}
	g.deleted, g.inserted = append(g.deleted, deleted...), append(g.inserted, inserted...)
	g.join(deleted, g.inserted[len(g.inserted)-max(len(inserted), 1):])
	g.join(inserted, g.deleted[len(g.deleted)-max(len(deleted), 1):])
}

// join settles lines as members of the group. Each gets as its partner the one of the others that it overlaps most.
func (g *group) join(members, others []*row) {
	var start, otherStart int32 // In bytes that are not white space.
	for _, member := range members {
		member.settled, member.group, member.Change = true, g, Rewrapped
		end, most := start+member.size, int32(-1)
		member.Partner = others[0].place()
		for {
			otherEnd := otherStart + others[0].size
			if shared := min(end, otherEnd) - max(start, otherStart); shared > most {
				most, member.Partner = shared, others[0].place()
			}
			if otherEnd > end || len(others) == 1 {
				break
			}
			others, otherStart = others[1:], otherEnd
		}
		start = end
	}
}

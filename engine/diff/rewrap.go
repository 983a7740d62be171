package diff

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// A stream is the words of some lines, without the comment marks that begin them.
type stream struct {
	rows   []row
	words  []word
	line   []int32 // Of each word.
	kept   []bool  // Of each word: the other side has it too.
	first  []int32 // Of each line, and past the last.
	intact []bool  // Of each line.
}

// A tie is a stretch of words that one deleted line shares with one inserted line.
type tie struct {
	a, b    int32 // The deleted line, and the inserted one.
	weight  int
	crosses bool // It goes on from the tie before, across a line break that only one side has.
}

// findRewraps settles the groups of lines that have the same words with their line breaks in other places.
func (p *pairer) findRewraps(deleted, inserted []row) {
	if len(deleted)+len(inserted) < 3 || max(len(deleted), len(inserted)) > maxRewrapLines {
		return
	}
	hasMarks := hasWrappingMarks(deleted) || hasWrappingMarks(inserted)
	if !hasMarks && !p.joinsABreak(deleted, inserted) && !p.joinsABreak(inserted, deleted) {
		return
	}
	a, b := &p.streams[0], &p.streams[1]
	p.fill(a, deleted)
	p.fill(b, inserted)
	if max(len(a.words), len(b.words)) > maxRewrapWords {
		return
	}
	ties := p.ties(a, b)
	// A group is ties of which each has a line in common with the one before.
	for first := 0; first < len(ties); {
		end, crosses := first+1, false
		for ; end < len(ties) && (ties[end].a == ties[end-1].a || ties[end].b == ties[end-1].b); end++ {
			crosses = crosses || ties[end].crosses
		}
		if crosses {
			p.settleRewrap(a, b, ties[first:end])
		}
		first = end
	}
}

// prose returns the words of a line after any comment mark or quote mark, and before a mark that joins it to the next.
func (p *pairer) prose(r *row) []word {
	if r.settled {
		return nil
	}
	p.split(r)
	words := r.words
	if len(words) == 0 {
		return nil
	}
	end := words[len(words)-1].end
	prose := token.Line(r.Text[words[0].start:end]).Prose()
	start := end - int32(len(prose))
	for words[0].start < start {
		words = words[1:]
	}
	if len(words) > 1 && prose.IsJoined() {
		return words[:len(words)-1]
	}
	return words
}

// hasWrappingMarks is a sign of re-wrapping where the words around a break are not the same without it.
func hasWrappingMarks(list []row) bool {
	var above token.Line
	for i := range list {
		line := token.Line(trimSpace(list[i].Text))
		hasLeader := i > 0 && !line.IsComment() && len(line.Prose()) < len(line)
		if line.OpensValue() || line.ContinuesString(above) || hasLeader {
			return true
		}
		above = line
	}
	return false
}

// joinsABreak is a cheap sign of re-wrapping: three words around a line break of one side are on one line of the other.
func (p *pairer) joinsABreak(broken, whole []row) bool {
	var seen [256]uint64 // A bit for the hash of each three words around a break.
	slot := func(a, b, c word) (int, uint64) {
		hash := ((a.symbol*31+b.symbol)*31 + c.symbol) * hashFactor
		return int(hash >> 24), 1 << (hash >> 18 & 63)
	}
	var last [2]word
	for i := range broken {
		words := p.prose(&broken[i])
		for sinceBreak := range min(len(words), 2) {
			at, bit := slot(last[0], last[1], words[sinceBreak])
			seen[at] |= bit
			last = [2]word{last[1], words[sinceBreak]}
		}
		if len(words) > 2 {
			last = [2]word(words[len(words)-2:])
		}
	}
	for i := range whole {
		words := p.prose(&whole[i])
		for k := 2; k < len(words); k++ {
			at, bit := slot(words[k-2], words[k-1], words[k])
			if seen[at]&bit != 0 {
				return true
			}
		}
	}
	return false
}

// fill makes a stream of some rows, in the memory that it has.
func (p *pairer) fill(s *stream, list []row) {
	s.rows, s.words, s.line, s.first = list, s.words[:0], s.line[:0], append(s.first[:0], 0)
	for i := range list {
		for _, w := range p.prose(&list[i]) {
			s.words = append(s.words, w)
			s.line = append(s.line, int32(i))
		}
		s.first = append(s.first, int32(len(s.words)))
	}
	s.kept = append(s.kept[:0], make([]bool, len(s.words))...)
}

func (s *stream) wordCount(line int32) int {
	return int(s.first[line+1] - s.first[line])
}

// findIntactLines notes the lines that have lost or gained nothing but marks that formatters add.
func (s *stream) findIntactLines() {
	s.intact = slices.Repeat([]bool{true}, len(s.rows))
	for k, w := range s.words {
		if !s.kept[k] && !token.Line(w.of(s.rows[s.line[k]].Text)).IsWrapping() {
			s.intact[s.line[k]] = false
		}
	}
}

// ties aligns two streams, notes which words are kept, and cuts the kept runs at the line breaks of both.
func (p *pairer) ties(a, b *stream) []tie {
	var ties []tie
	runs := p.alignWords(a.words, b.words)
	for _, run := range runs {
		for k := range run.Len {
			a.kept[run.X+k], b.kept[run.Y+k] = true, true
		}
	}
	a.findIntactLines()
	b.findIntactLines()
	for _, run := range runs {
		for from := 0; from < run.Len; {
			t := tie{a: a.line[run.X+from], b: b.line[run.Y+from]}
			to := from
			for ; to < run.Len && a.line[run.X+to] == t.a && b.line[run.Y+to] == t.b; to++ {
				t.weight += a.words[run.X+to].weight()
			}
			isWholeLine := to-from == min(a.wordCount(t.a), b.wordCount(t.b))
			// A mark that happens to match across the break, such as the ";" of an added statement, ties nothing.
			areIntact := a.intact[t.a] && b.intact[t.b]
			if isWholeLine || areIntact || run.Len >= tyingRun && t.weight > 1 {
				if (from > 0 || areIntact) && len(ties) > 0 {
					previous := ties[len(ties)-1]
					t.crosses = (previous.a == t.a) != (previous.b == t.b)
				}
				ties = append(ties, t)
			}
			from = to
		}
	}
	return ties
}

// settleRewrap settles the lines of a group of ties, if enough of their words are kept.
func (p *pairer) settleRewrap(a, b *stream, ties []tie) {
	first, last := ties[0], ties[len(ties)-1]
	keptA, totalA := a.weigh(first.a, last.a)
	keptB, totalB := b.weigh(first.b, last.b)
	likeness := float64(2*min(keptA, keptB)) / float64(totalA+totalB)
	isAlike := likeness >= rewrapLikeness && a.eachKeepsEnough(first.a, last.a) && b.eachKeepsEnough(first.b, last.b)
	if !isAlike && (likeness < reflowLikeness || !hasFlowingPhrase(ties)) {
		return
	}
	g := new(group)
	for _, t := range ties {
		p.settleLine(a, t.a, &b.rows[t.b], t.weight)
		p.settleLine(b, t.b, &a.rows[t.a], t.weight)
		a.rows[t.a].group, b.rows[t.b].group = g, g
	}
	g.deleted = p.members(a, first.a, g)
	g.inserted = p.members(b, first.b, g)
}

// members returns the lines of a group from its first on. It takes in those that only close a parenthesis that the
// other side lacks.
func (p *pairer) members(s *stream, first int32, g *group) []*row {
	var list []*row
	opened := 0
	for line := first; int(line) < len(s.rows); line++ {
		r := &s.rows[line]
		if opened > 0 && r.isFree() && s.isLooseCloser(line) && r.number == list[len(list)-1].number+1 {
			opened--
			r.settled, r.group = true, g
			r.Change, r.Partner = Rewrapped, list[len(list)-1].Partner
			p.addSpan(r, r.words)
		}
		if r.group == g {
			list = append(list, r)
			opened += int(count(token.Line(r.Text).OpensValue()))
		}
	}
	return list
}

func (s *stream) isLooseCloser(line int32) bool {
	isLoneWord := s.wordCount(line) == 1 && s.intact[line] && !s.kept[s.first[line]]
	return isLoneWord && token.Line(trimSpace(s.rows[line].Text)).Closes()
}

// hasFlowingPhrase reports whether one line shares a whole phrase with each of two others. Paired with either, it would
// have the other phrase marked.
func hasFlowingPhrase(ties []tie) bool {
	var last *tie
	for i := range ties {
		t := &ties[i]
		if t.weight < phraseWeight {
			continue
		}
		if last != nil && (last.a == t.a) != (last.b == t.b) {
			return true
		}
		last = t
	}
	return false
}

func (s *stream) weigh(first, last int32) (kept, total int) {
	for k := s.first[first]; k < s.first[last+1]; k++ {
		total += s.words[k].weight()
		if s.kept[k] {
			kept += s.words[k].weight()
		}
	}
	return kept, total
}

func (s *stream) eachKeepsEnough(first, last int32) bool {
	for line := first; line <= last; line++ {
		kept, total := s.weigh(line, line)
		if rewrapKeptParts*kept < total && !s.intact[line] {
			return false
		}
	}
	return true
}

// settleLine gives a re-wrapped line its marks, and as its partner the line that it shares most with.
func (p *pairer) settleLine(s *stream, line int32, other *row, shared int) {
	r := &s.rows[line]
	if float32(shared) > r.likeness {
		r.likeness = float32(shared)
		r.Partner = other.place()
	}
	if r.settled {
		return
	}
	r.settled = true
	r.Change = Rewrapped
	end := s.first[line+1]
	for from := s.first[line]; from < end; from++ {
		to := from
		for to < end && !s.kept[to] {
			to++
		}
		p.addSpan(r, s.words[from:to])
		from = to
	}
}

package diff

import "github.com/kindred-diff/kindred/engine/token"

const (
	// Lines were re-wrapped if their words are this alike, read as one stream.
	rewrapLikeness = 0.8
	// This many words in a row tie the lines that they are on together.
	tyingRun = 3
	// Larger edits are not searched.
	maxRewrapLines = 400
	maxRewrapWords = 8000
)

// A stream is the words of some lines, without the comment marks that begin them.
type stream struct {
	rows  []row
	words []word
	line  []int32 // Of each word.
	kept  []bool
	first []int32 // Of each line, and past the last.
}

// A tie is a stretch of words that one deleted line shares with one inserted line.
type tie struct {
	a, b    int32
	weight  int
	crosses bool // It goes on from the tie before, across a line break that only one side has.
}

// findRewraps settles the groups of lines that say the same with their line breaks in other places.
func (p *pairer) findRewraps(deleted, inserted []row) {
	if len(deleted)+len(inserted) < 3 || max(len(deleted), len(inserted)) > maxRewrapLines ||
		!p.joinsABreak(deleted, inserted) && !p.joinsABreak(inserted, deleted) {
		return
	}
	a, b := p.stream(deleted), p.stream(inserted)
	if max(len(a.words), len(b.words)) > maxRewrapWords {
		return
	}
	ties := p.ties(&a, &b)
	for first := 0; first < len(ties); {
		end, crosses := first+1, false
		for ; end < len(ties) && (ties[end].a == ties[end-1].a || ties[end].b == ties[end-1].b); end++ {
			crosses = crosses || ties[end].crosses
		}
		if crosses {
			p.settleRewrap(&a, &b, ties[first:end])
		}
		first = end
	}
}

// prose returns the words of a line after any comment mark or quote mark.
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
	return words
}

// joinsABreak is a cheap sign of re-wrapping: three words around a line break of one side are on one line of the other.
func (p *pairer) joinsABreak(broken, whole []row) bool {
	var seen [256]uint64
	slot := func(a, b, c word) (int, uint64) {
		hash := ((a.symbol*31+b.symbol)*31 + c.symbol) * 0x9E3779B1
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
			if at, bit := slot(words[k-2], words[k-1], words[k]); seen[at]&bit != 0 {
				return true
			}
		}
	}
	return false
}

func (p *pairer) stream(list []row) stream {
	total := 0
	for i := range list {
		total += len(p.prose(&list[i]))
	}
	s := stream{list, make([]word, 0, total), make([]int32, 0, total), make([]bool, total), make([]int32, 1, len(list)+1)}
	for i := range list {
		for _, w := range p.prose(&list[i]) {
			s.words, s.line = append(s.words, w), append(s.line, int32(i))
		}
		s.first = append(s.first, int32(len(s.words)))
	}
	return s
}

func (s *stream) count(line int32) int {
	return int(s.first[line+1] - s.first[line])
}

func (p *pairer) ties(a, b *stream) []tie {
	var ties []tie
	for _, run := range p.alignWords(a.words, b.words) {
		for from := 0; from < run.Len; {
			t, to := tie{a: a.line[run.X+from], b: b.line[run.Y+from]}, from
			for ; to < run.Len && a.line[run.X+to] == t.a && b.line[run.Y+to] == t.b; to++ {
				a.kept[run.X+to], b.kept[run.Y+to] = true, true
				t.weight += a.words[run.X+to].weight()
			}
			// A mark that happens to match across the break, such as the ";" of an added statement, ties nothing.
			if to-from == min(a.count(t.a), b.count(t.b)) || run.Len >= tyingRun && t.weight > 1 {
				t.crosses = from > 0 && len(ties) > 0 && (ties[len(ties)-1].a == t.a) != (ties[len(ties)-1].b == t.b)
				ties = append(ties, t)
			}
			from = to
		}
	}
	return ties
}

func (p *pairer) settleRewrap(a, b *stream, ties []tie) {
	first, last := ties[0], ties[len(ties)-1]
	keptA, totalA := a.weigh(first.a, last.a)
	keptB, totalB := b.weigh(first.b, last.b)
	if float64(2*min(keptA, keptB)) < rewrapLikeness*float64(totalA+totalB) || !a.mostlyKept(first.a, last.a) || !b.mostlyKept(first.b, last.b) {
		return
	}
	for _, t := range ties {
		x, y := &a.rows[t.a], &b.rows[t.b]
		p.settle(a, t.a, y, t.weight)
		p.settle(b, t.b, x, t.weight)
	}
}

func (s *stream) weigh(first, last int32) (kept, total int) {
	for k := s.first[first]; k < s.first[last+1]; k++ {
		if total += s.words[k].weight(); s.kept[k] {
			kept += s.words[k].weight()
		}
	}
	return kept, total
}

func (s *stream) mostlyKept(first, last int32) bool {
	for line := first; line <= last; line++ {
		if kept, total := s.weigh(line, line); 3*kept < total {
			return false
		}
	}
	return true
}

// settle gives a re-wrapped line its marks, and as its partner the line that it shares most with.
func (p *pairer) settle(s *stream, line int32, other *row, shared int) {
	r := &s.rows[line]
	if float32(shared) > r.likeness {
		r.likeness, r.Partner = float32(shared), other.place()
	}
	if r.settled {
		return
	}
	r.settled, r.Change = true, Rewrapped
	for from, end := s.first[line], s.first[line+1]; from < end; from++ {
		to := from
		for to < end && !s.kept[to] {
			to++
		}
		p.addSpan(r, s.words[from:to])
		from = to
	}
}

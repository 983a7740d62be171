package probe

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A Probe looks for many targets in one pass over a file. It is safe for concurrent use.
type Probe struct {
	targets   []*Target
	languages []*token.Language // Of the targets, each once.
	numbers   []numbered        // A hash table of the targets' grams.
	holders   [][]gramIndex     // By the number of a gram.
	passes    sync.Pool
}

// numbered gives a gram its number, from 1. An empty slot has 0.
type numbered struct {
	gram   uint32
	number int32
}

// A gramIndex is targets[target].grams[gram].
type gramIndex struct {
	target, gram int32
}

// A vote says that one of a target's grams, by its index, ends at some token.
type vote struct {
	gram, at int32
}

// An occurrence is a gram, by its number, that ends at some token.
type occurrence struct {
	number, at int32
}

// A pass holds the buffers for one file after another.
type pass struct {
	occurrences []occurrence
	seen        []int32       // The numbers of those, each once.
	isSeen      []bool        // By number.
	voters      [][]gramIndex // By number: its holders that have enough grams somewhere in the file.
	lacking     []int32       // By target: how many more different grams the file must have.
	windows     []window      // By target.
}

// New returns a Probe for the targets.
func New(targets []*Target) *Probe {
	grams := 0
	for _, t := range targets {
		grams += len(t.grams)
	}
	p := &Probe{targets: targets, numbers: make([]numbered, 4<<bits.Len(uint(grams))), holders: make([][]gramIndex, 1)}
	for i, t := range targets {
		if !slices.Contains(p.languages, t.Language) {
			p.languages = append(p.languages, t.Language)
		}
		for k, gram := range t.grams {
			slot := p.slot(gram)
			if slot.number == 0 {
				*slot = numbered{gram, int32(len(p.holders))}
				p.holders = append(p.holders, nil)
			}
			p.holders[slot.number] = append(p.holders[slot.number], gramIndex{int32(i), int32(k)})
		}
	}
	p.passes.New = func() any {
		return &pass{
			isSeen: make([]bool, len(p.holders)), voters: make([][]gramIndex, len(p.holders)),
			lacking: make([]int32, len(targets)), windows: make([]window, len(targets)),
		}
	}
	return p
}

// slot returns that of a gram, or the empty one where it would be.
func (p *Probe) slot(gram uint32) *numbered {
	mask := uint32(len(p.numbers) - 1)
	at := gram & mask
	for p.numbers[at].number != 0 && p.numbers[at].gram != gram {
		at = (at + 1) & mask
	}
	return &p.numbers[at]
}

// Wants reports whether a file of this language could hold a target.
func (p *Probe) Wants(language *token.Language) bool {
	return slices.ContainsFunc(p.languages, language.MayHold)
}

// MayMatch reports whether a file is worth reading.
func (p *Probe) MayMatch(summary *Summary) bool {
	for _, t := range p.targets {
		if t.MayBeIn(summary) {
			return true
		}
	}
	return false
}

// EachStretch calls visit for the stretches of a file that hold enough grams of a target, which it gives by its index.
func (p *Probe) EachStretch(file *code.File, visit func(target int, stretch code.Span)) {
	p.EachStretchWhile(file, 0, func(target int, stretch code.Span, _ bool) bool {
		visit(target, stretch)
		return true
	})
}

// EachStretchWhile is EachStretch, but drops a target once visit wants no more of it. Unless long is 0, a stretch is
// also shown, once and unfinished, when it has grown to that many lengths of its target.
func (p *Probe) EachStretchWhile(file *code.File, long int32, visit func(target int, s code.Span, isLong bool) bool) {
	s := p.passes.Get().(*pass)
	defer p.passes.Put(s)
	p.findOccurrences(s, file)
	p.findVoters(s, file.Language)
	for _, o := range s.occurrences {
		voters := s.voters[o.number][:0]
		for _, index := range s.voters[o.number] {
			t, w := p.targets[index.target], &s.windows[index.target]
			if w.isDropped {
				continue
			}
			voters = append(voters, index)
			next, ok := w.add(t, vote{index.gram, o.at}, int32(len(file.Tokens)))
			switch {
			case !ok:
			case w.open.Len() == 0 || w.open.To < next.From:
				w.isDropped = w.open.Len() > 0 && !visit(int(index.target), w.open, false)
				w.open = next
			default:
				wasShort := w.open.Len() < long*t.Length
				w.open = code.Span{From: min(w.open.From, next.From), To: max(w.open.To, next.To)}
				w.isDropped = wasShort && w.open.Len() >= long*t.Length && !visit(int(index.target), w.open, true)
			}
		}
		s.voters[o.number] = voters
	}
	for i := range s.windows {
		w := &s.windows[i]
		if w.open.Len() > 0 && !w.isDropped {
			visit(i, w.open, false)
		}
		*w = window{votes: w.votes[:0], counts: w.counts[:0]}
	}
}

func (p *Probe) findOccurrences(s *pass, file *code.File) {
	for _, number := range s.seen {
		s.isSeen[number] = false
	}
	s.occurrences, s.seen = s.occurrences[:0], s.seen[:0]
	code.EachGram(file.Tokens, func(gram uint32, at int, _ bool) {
		number := p.slot(gram).number
		if number == 0 {
			return
		}
		s.occurrences = append(s.occurrences, occurrence{number, int32(at)})
		if !s.isSeen[number] {
			s.isSeen[number] = true
			s.seen = append(s.seen, number)
		}
	})
}

func (p *Probe) findVoters(s *pass, language *token.Language) {
	for i, t := range p.targets {
		s.lacking[i] = int32(t.need)
	}
	for _, number := range s.seen {
		for _, index := range p.holders[number] {
			s.lacking[index.target]--
		}
	}
	for i, t := range p.targets {
		if s.lacking[i] <= 0 && !language.MayHold(t.Language) {
			s.lacking[i] = 1
		}
	}
	for _, number := range s.seen {
		s.voters[number] = s.voters[number][:0]
		for _, index := range p.holders[number] {
			if s.lacking[index.target] <= 0 {
				s.voters[number] = append(s.voters[number], index)
			}
		}
	}
}

// A window is a little longer than its target, and slides over that target's votes.
type window struct {
	votes     []vote
	first     int     // The votes before this one have left it.
	counts    []int32 // Of the others, by gram.
	different int
	open      code.Span // The stretch that may still grow.
	isDropped bool
}

// add slides the window on to a vote. If it then holds enough different grams, it returns where the target may lie.
func (w *window) add(t *Target, v vote, end int32) (stretch code.Span, ok bool) {
	if len(w.counts) == 0 {
		w.counts = append(w.counts, make([]int32, len(t.grams))...)
	}
	if len(w.votes) == cap(w.votes) && w.first > len(w.votes)/2 {
		w.votes, w.first = w.votes[:copy(w.votes, w.votes[w.first:])], 0
	}
	w.votes = append(w.votes, v)
	w.counts[v.gram]++
	if w.counts[v.gram] == 1 {
		w.different++
	}
	width := t.Length + max(maxSkew, t.Length/4)
	for ; v.at-w.votes[w.first].at > width; w.first++ {
		w.counts[w.votes[w.first].gram]--
		if w.counts[w.votes[w.first].gram] == 0 {
			w.different--
		}
	}
	if w.different < t.need {
		return stretch, false
	}
	// The target may go on past its votes, with tokens that have no gram of their own.
	start := w.votes[w.first].at
	margin := max(width-(v.at-start), t.Length/3)
	return code.Span{From: max(start-margin, 0), To: min(v.at+margin, end)}, true
}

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
	votes       [][]vote      // By target.
	inWindow    []int32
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
			lacking: make([]int32, len(targets)), votes: make([][]vote, len(targets)),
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
	s := p.passes.Get().(*pass)
	p.findOccurrences(s, file)
	p.findVoters(s, file.Language)
	for _, o := range s.occurrences {
		for _, index := range s.voters[o.number] {
			s.votes[index.target] = append(s.votes[index.target], vote{index.gram, o.at})
		}
	}
	for i, t := range p.targets {
		for _, stretch := range s.stretches(t, s.votes[i], int32(len(file.Tokens))) {
			visit(i, stretch)
		}
		s.votes[i] = s.votes[i][:0]
	}
	p.passes.Put(s)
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

// stretches slides a window a little longer than the target over its votes, and joins the places where that holds
// enough different grams.
func (s *pass) stretches(t *Target, votes []vote, end int32) []code.Span {
	if len(votes) == 0 {
		return nil
	}
	var stretches []code.Span
	s.inWindow = append(s.inWindow[:0], make([]int32, len(t.grams))...)
	inWindow := s.inWindow
	different, first := 0, 0 // The window is from votes[first] to the latest vote.
	width := t.Length + max(maxSkew, t.Length/4)
	for _, v := range votes {
		inWindow[v.gram]++
		if inWindow[v.gram] == 1 {
			different++
		}
		for ; v.at-votes[first].at > width; first++ {
			inWindow[votes[first].gram]--
			if inWindow[votes[first].gram] == 0 {
				different--
			}
		}
		if different < t.need {
			continue
		}
		// The target may go on past its votes, with tokens that have no gram of their own.
		margin := max(width-(v.at-votes[first].at), t.Length/3)
		stretch := code.Span{From: max(votes[first].at-margin, 0), To: min(v.at+margin, end)}
		if n := len(stretches); n > 0 && stretches[n-1].To >= stretch.From {
			last := &stretches[n-1]
			last.From = min(last.From, stretch.From)
			last.To = max(last.To, stretch.To)
		} else {
			stretches = append(stretches, stretch)
		}
	}
	return stretches
}

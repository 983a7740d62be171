package probe

import (
	"math/bits"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A Probe looks for many targets in one pass over a file. It is safe for concurrent use.
type Probe struct {
	targets   []*Target
	languages []*token.Language // Of the targets, each once.
	filter    []uint64          // A bit for each gram, to spare most lookups.
	byGram    map[uint32][]gramIndex
}

// A gramIndex is targets[target].grams[gram].
type gramIndex struct {
	target, gram int32
}

// A vote says that one of a target's grams, by its index, ends at some token.
type vote struct {
	gram, at int32
}

// An occurrence is a gram, by its hash, that ends at some token.
type occurrence struct {
	gram uint32
	at   int32
}

// New returns a Probe for the targets.
func New(targets []*Target) *Probe {
	p := &Probe{targets: targets, byGram: map[uint32][]gramIndex{}}
	p.filter = make([]uint64, 64<<bits.Len(uint(len(targets))))
	for i, t := range targets {
		if !slices.Contains(p.languages, t.Language) {
			p.languages = append(p.languages, t.Language)
		}
		for k, gram := range t.grams {
			p.byGram[gram] = append(p.byGram[gram], gramIndex{int32(i), int32(k)})
			*p.filterWord(gram) |= 1 << (gram & 63)
		}
	}
	return p
}

func (p *Probe) filterWord(gram uint32) *uint64 {
	return &p.filter[int(gram>>6)&(len(p.filter)-1)]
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
	occurrences, counts := p.occurrences(file)
	possible := map[uint32][]gramIndex{} // Only of the targets that have enough grams somewhere in the file.
	for i, t := range p.targets {
		if int(counts[i]) < t.need || !file.Language.MayHold(t.Language) {
			continue
		}
		for k, gram := range t.grams {
			possible[gram] = append(possible[gram], gramIndex{int32(i), int32(k)})
		}
	}
	if len(possible) == 0 {
		return
	}
	votes := make([][]vote, len(p.targets))
	for _, o := range occurrences {
		for _, index := range possible[o.gram] {
			votes[index.target] = append(votes[index.target], vote{index.gram, o.at})
		}
	}
	for i, t := range p.targets {
		for _, stretch := range t.stretches(votes[i], int32(len(file.Tokens))) {
			visit(i, stretch)
		}
	}
}

// occurrences returns the grams of a file that a target may have, and by target how many different ones it does have.
func (p *Probe) occurrences(file *code.File) (found []occurrence, counts []int32) {
	counts = make([]int32, len(p.targets))
	counted := map[uint32]bool{}
	code.EachGram(file.Tokens, func(gram uint32, at int, _ bool) {
		if *p.filterWord(gram)&(1<<(gram&63)) == 0 {
			return
		}
		found = append(found, occurrence{gram, int32(at)})
		if counted[gram] {
			return
		}
		counted[gram] = true
		for _, index := range p.byGram[gram] {
			counts[index.target]++
		}
	})
	return found, counts
}

// stretches slides a window a little longer than the target over its votes, and joins the places where that holds
// enough different grams.
func (t *Target) stretches(votes []vote, end int32) []code.Span {
	if len(votes) == 0 {
		return nil
	}
	var stretches []code.Span
	inWindow := make([]int32, len(t.grams))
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

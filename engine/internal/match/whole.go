package match

import (
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/lcs"
	"github.com/kindred-diff/kindred/engine/token"
)

// A wholeAlignment pairs the old function with the twin's, through the place where they were found to meet. It keeps
// only stretches that are too long to be chance.
type wholeAlignment struct {
	own, twin  *syntax.File
	stretches  []stretch // In order.
	alike      code.Span // The own tokens of the stretches that follow each other closely around that place.
	Similarity float64
}

// A stretch is tokens that stand for the twin's one for one.
type stretch struct {
	code.Span
	shift int32 // From an own token to the twin's.
}

func alignWhole(c Candidate, theirs syntax.Scope) wholeAlignment {
	w := wholeAlignment{own: c.Old, twin: c.Twin}
	reach := int32(tuned.MaxAlignedTokens)
	if c.IsInSameFunction() { // The two must not run into each other.
		reach = min(reach, max(c.At-c.Inserted.From, c.Inserted.From-c.At))
	}
	meeting := stretch{c.Deleted, c.At - c.Deleted.From}
	own := syntax.Within(c.Before.Span, c.Deleted, reach)
	twin := syntax.Within(theirs.Span, c.Counterpart(c.Deleted), reach)
	above := w.common(syntax.Range(own.From, meeting.From), syntax.Range(twin.From, c.At))
	below := w.common(syntax.Range(meeting.To, own.To), syntax.Range(meeting.To+meeting.shift, twin.To))
	all := w.joined(slices.Concat(above, []stretch{meeting}, below))

	shared := 0
	for _, s := range all {
		shared += w.score(s)
	}
	w.Similarity = window{shared, c.scoreOf(own, twin)}.similarity()
	least := tuned.LeastStretchScore
	if w.Similarity >= tuned.AlikeFunctions {
		least /= 2
	}
	isChance := func(s stretch) bool { return w.score(s) < least && (s.To < meeting.From || s.From > meeting.To) }
	w.stretches = slices.DeleteFunc(all, isChance)
	w.alike = w.extentAround(c.Deleted)
	return w
}

// common returns the heaviest common subsequence, in which any variable matches any other.
func (w *wholeAlignment) common(own, twin code.Span) []stretch {
	symbols := func(tokens []token.Token) []uint32 {
		all := make([]uint32, len(tokens))
		for i, t := range tokens {
			all[i] = t.Symbol()<<2 | uint32(max(t.Weight(), 1))
		}
		return all
	}
	weight := func(symbol uint32) int { return int(symbol & 3) }
	runs, _ := lcs.AlignWeighted(symbols(w.own.Slice(own)), symbols(w.twin.Slice(twin)), weight, 0)
	stretches := make([]stretch, len(runs))
	for i, run := range runs {
		from := own.From + int32(run.X)
		stretches[i] = stretch{syntax.Range(from, from+int32(run.Len)), twin.From + int32(run.Y) - from}
	}
	return stretches
}

// joined lets each stretch run on over names that differ, which may join it to the next.
func (w *wholeAlignment) joined(stretches []stretch) []stretch {
	var all []stretch
	for _, s := range stretches {
		if len(all) == 0 {
			all = append(all, s)
			continue
		}
		last := &all[len(all)-1]
		hasRoom := func() bool { return last.To < s.From && last.To+last.shift < s.From+s.shift }
		for hasRoom() && w.canPair(last.To, last.shift) && (last.shift == s.shift || !w.own.StartsLine(last.To)) {
			last.To++
		}
		for hasRoom() && w.canPair(s.From-1, s.shift) && !w.own.StartsLine(s.From) {
			s.From--
		}
		if last.shift == s.shift && last.To == s.From {
			last.To = s.To
		} else {
			all = append(all, s)
		}
	}
	return all
}

func (w *wholeAlignment) canPair(own, shift int32) bool {
	return pairScore(&w.own.Tokens[own], &w.twin.Tokens[own+shift]) > 0
}

func (w *wholeAlignment) score(s stretch) int {
	total := 0
	for i := s.From; i < s.To; i++ {
		total += int(pairScore(&w.own.Tokens[i], &w.twin.Tokens[i+s.shift]))
	}
	return total
}

func (w *wholeAlignment) extentAround(s code.Span) code.Span {
	for _, next := range w.stretches {
		if next.From-s.To <= tuned.ContextTokens/2 {
			s.To = max(s.To, next.To)
		}
	}
	for _, previous := range slices.Backward(w.stretches) {
		if s.From-previous.To <= tuned.ContextTokens/2 {
			s.From = min(s.From, previous.From)
		}
	}
	return s
}

// positionsOf returns where the twin's counterpart of some own tokens may begin, by the stretches that touch them. The
// longest of those comes first.
func (w *wholeAlignment) positionsOf(s code.Span) []int32 {
	touching := slices.DeleteFunc(slices.Clone(w.stretches), func(other stretch) bool {
		return other.To < s.From-tuned.Anchor || other.From > s.To+tuned.Anchor
	})
	slices.SortStableFunc(touching, func(a, b stretch) int { return cmp.Compare(b.Len(), a.Len()) })
	var positions []int32
	for _, other := range touching {
		positions = append(positions, s.From+other.shift)
	}
	return positions
}

// Pairs yields each own token with the twin's.
func (w *wholeAlignment) Pairs(yield func(TokenPair) bool) {
	for _, s := range w.stretches {
		for i := s.From; i < s.To; i++ {
			if !yield(TokenPair{i, i + s.shift}) {
				return
			}
		}
	}
}

package drift

import (
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/lcs"
	"github.com/kindred-diff/kindred/engine/token"
)

// A wholeAlignment pairs the old function with the twin's, through the place where they were found to meet. It keeps
// only stretches that are too long to be chance.
type wholeAlignment struct {
	own, twin  *file
	stretches  []stretch // In order.
	alike      code.Span // The own tokens of the stretches that follow each other closely around that place.
	similarity float64
}

// A stretch is tokens that stand for the twin's one for one.
type stretch struct {
	code.Span
	shift int32 // From an own token to the twin's.
}

func alignWhole(c candidate, theirs scope) wholeAlignment {
	w := wholeAlignment{own: c.old, twin: c.twin}
	reach := int32(maxAlignedTokens)
	if c.isInSameFunction() { // The two must not run into each other.
		reach = min(reach, max(c.at-c.inserted.From, c.inserted.From-c.at))
	}
	meeting := stretch{c.deleted, c.at - c.deleted.From}
	own, twin := within(c.before.Span, c.deleted, reach), within(theirs.Span, c.counterpart(c.deleted), reach)
	above := w.common(span(own.From, meeting.From), span(twin.From, c.at))
	below := w.common(span(meeting.To, own.To), span(meeting.To+meeting.shift, twin.To))
	all := w.joined(slices.Concat(above, []stretch{meeting}, below))

	shared := 0
	for _, s := range all {
		shared += w.score(s)
	}
	w.similarity = window{shared, c.scoreOf(own, twin)}.similarity()
	least := leastStretchScore
	if w.similarity >= alikeFunctions {
		least /= 2
	}
	w.stretches = slices.DeleteFunc(all, func(s stretch) bool { return w.score(s) < least && (s.To < meeting.From || s.From > meeting.To) })
	w.alike = w.extentAround(c.deleted)
	return w
}

// within returns the part of bounds that is within reach of a span, and the span in any case.
func within(bounds, s code.Span, reach int32) code.Span {
	return span(min(max(bounds.From, s.From-reach), s.From), max(min(bounds.To, s.To+reach), s.To))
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
		stretches[i] = stretch{span(from, from+int32(run.Len)), twin.From + int32(run.Y) - from}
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
		if next.From-s.To <= contextTokens/2 {
			s.To = max(s.To, next.To)
		}
	}
	for _, previous := range slices.Backward(w.stretches) {
		if s.From-previous.To <= contextTokens/2 {
			s.From = min(s.From, previous.From)
		}
	}
	return s
}

// positionsOf returns where the twin's counterpart of some own tokens may begin, by the stretches that touch them. The
// longest of those comes first.
func (w *wholeAlignment) positionsOf(s code.Span) []int32 {
	touching := slices.DeleteFunc(slices.Clone(w.stretches), func(other stretch) bool { return other.To < s.From-anchorTokens || other.From > s.To+anchorTokens })
	slices.SortStableFunc(touching, func(a, b stretch) int { return cmp.Compare(b.Len(), a.Len()) })
	var positions []int32
	for _, other := range touching {
		positions = append(positions, s.From+other.shift)
	}
	return positions
}

// pairs yields each own token with the twin's.
func (w *wholeAlignment) pairs(yield func(tokenPair) bool) {
	for _, s := range w.stretches {
		for i := s.From; i < s.To; i++ {
			if !yield(tokenPair{i, i + s.shift}) {
				return
			}
		}
	}
}

// copiedWords counts the words and literals that both copies have, in the stretches around the edit.
func (w *wholeAlignment) copiedWords() int {
	count := 0
	for pair := range w.pairs {
		own := w.own.Tokens[pair.own]
		if own.Kind >= token.String && w.alike.From <= pair.own && pair.own < w.alike.To && sameText(own, w.twin.Tokens[pair.twin]) {
			count++
		}
	}
	return count
}

// pairsUp reports whether one word stands for the other anywhere.
func (w *wholeAlignment) pairsUp(own, twin token.Token) bool {
	for pair := range w.pairs {
		if sameText(w.own.Tokens[pair.own], own) && sameText(w.twin.Tokens[pair.twin], twin) {
			return own.IsWord()
		}
	}
	return false
}

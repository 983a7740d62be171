package drift

import (
	"math"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// Evidence is what aligning the surroundings of an edit with those of a candidate shows.
type evidence struct {
	candidate
	*aligner            // Its pairs begin with the deleted tokens. They last until the next candidate is weighed.
	revised   *revision // Of the twin's file, if the change has one.
	threshold float64

	overall    float64 // The similarity of all the surroundings,
	block      float64 // of their most similar part,
	similarity float64 // and of the two together.
	// nearest gives, for a name or literal of the edited copy, the twin's token that first stands in its place.
	nearest    map[nameKey]int32
	agreeing   int // Different names and strings that both have, or that were renamed the same way more than once.
	mismatched int // Called names, fields and types that stand against another name just once.
}

// A namePair is the hashes of an own name and of the twin's in its place.
type namePair struct {
	own, twin uint32
}

// A window is some tokens of both copies: the score of their pairs, and that of them all.
type window struct {
	shared, total int
}

func (w window) similarity() float64 {
	return float64(2*w.shared) / float64(max(w.total, 1))
}

func (w window) plus(other window) window {
	return window{w.shared + other.shared, w.total + other.total}
}

// weigh aligns the surroundings outwards from the edit, and learns the twin's names from that.
func (v *evidence) weigh() {
	total := v.align()
	v.nearest = map[nameKey]int32{}
	seen := map[namePair]int{}
	scores := make([]int, len(v.pairs))
	shared := 0
	for k, pair := range v.pairs {
		own, twin := v.old.Tokens[pair.own], v.twin.Tokens[pair.twin]
		scores[k] = int(pairScore(&own, &twin))
		isDeleted := k < int(v.deleted.Len())
		if own.IsWord() || isDeleted && own.Kind >= token.String {
			scores[k] = v.learn(pair, scores[k])
		}
		shared += scores[k]
		if own.IsWord() || own.Kind == token.String && own.Hash == twin.Hash {
			names := namePair{own.Hash, twin.Hash}
			seen[names]++
			v.count(pair, seen[names], scores[k] > 0)
		}
	}
	v.overall = window{shared, total}.similarity()
	v.block = v.bestBlock(scores)
	v.similarity = max(v.overall, min((v.overall+v.block)/2, mostForBlock))
}

// align fills in the pairs, and returns the total score of the tokens of both sides.
func (v *evidence) align() int {
	theirs := v.counterpart(v.deleted)
	v.pairs = v.pairs[:0]
	for k := range v.deleted.Len() {
		v.pairs = append(v.pairs, tokenPair{v.deleted.From + k, theirs.From + k})
	}
	above, below := int(v.deleted.From-v.surroundings.From), int(v.surroundings.To-v.deleted.To)
	total := totalScore(v.deletedTokens()) + totalScore(v.twin.Slice(theirs))
	total += v.outwards(v.old.Tokens, v.twin.Tokens, int(v.deleted.From)-1, int(theirs.From)-1, above, -1)
	total += v.outwards(v.old.Tokens, v.twin.Tokens, int(v.deleted.To), int(theirs.To), below, 1)
	return total
}

// bestBlock returns the similarity of the most similar whole lines around the edit that are enough to go by. A copied
// block may begin or end anywhere in the surroundings.
func (v *evidence) bestBlock(scores []int) float64 {
	theirs := v.counterpart(v.deleted)
	var middle window
	above, below := []window{{}}, []window{{}}
	var sharedAbove, sharedBelow int
	for k, pair := range v.pairs {
		switch {
		case pair.own < v.deleted.From:
			sharedAbove += scores[k]
			if v.old.StartsLine(pair.own) {
				above = append(above, window{sharedAbove, v.scoreOf(span(pair.own, v.deleted.From), span(pair.twin, theirs.From))})
			}
		case pair.own >= v.deleted.To:
			sharedBelow += scores[k]
			if v.old.StartsLine(pair.own + 1) {
				below = append(below, window{sharedBelow, v.scoreOf(span(v.deleted.To, pair.own+1), span(theirs.To, pair.twin+1))})
			}
		default:
			middle.shared += scores[k]
		}
	}
	middle.total = v.scoreOf(v.deleted, theirs)
	best := 0.0
	for _, a := range above {
		for _, b := range below {
			if block := middle.plus(a).plus(b); block.total >= leastBlockScore {
				best = max(best, block.similarity())
			}
		}
	}
	return best
}

func (c candidate) scoreOf(own, theirs code.Span) int {
	return totalScore(c.old.Slice(own)) + totalScore(c.twin.Slice(theirs))
}

// learn notes a pair of names, and returns its score in the light of the nearer pairs.
func (v *evidence) learn(pair tokenPair, score int) int {
	own, twin := v.old.Tokens[pair.own], v.twin.Tokens[pair.twin]
	known, ok := v.nearest[v.old.key(pair.own)]
	switch {
	case !ok:
		v.nearest[v.old.key(pair.own)] = pair.twin
	case v.twin.Tokens[known].Hash == twin.Hash: // A renaming that holds is as good as the same name.
		return min(tokenScore[own.Kind], tokenScore[twin.Kind])
	case own.Hash != twin.Hash: // One name cannot have become two.
		return 0
	}
	return score
}

// count takes in a pair of names that has been seen so many times now.
func (v *evidence) count(pair tokenPair, times int, consistent bool) {
	own, twin := v.old.Tokens[pair.own], v.twin.Tokens[pair.twin]
	same := own.Hash == twin.Hash
	anyCopyRenames := own.Kind == token.Local || v.old.namesFunction(pair.own)
	switch {
	case times == 1 && same:
		v.agreeing++
	case times == 1 && !anyCopyRenames:
		v.mismatched++
	case times == 2 && !same && consistent:
		v.agreeing++
		if !anyCopyRenames {
			v.mismatched--
		}
	}
}

// translated returns a token of a side of the edit as the twin most likely has it.
func (v *evidence) translated(side *file, i int32) token.Token {
	if known, ok := v.nearest[side.key(i)]; ok {
		return v.twin.Tokens[known]
	}
	return side.Tokens[i]
}

// reached returns the span of the twin's tokens that were aligned.
func (v *evidence) reached() code.Span {
	reached := code.Span{From: math.MaxInt32}
	for _, pair := range v.pairs {
		reached.From = min(reached.From, pair.twin)
		reached.To = max(reached.To, pair.twin+1)
	}
	return reached
}

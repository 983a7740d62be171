package drift

import (
	"math"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// Evidence is what aligning the surroundings of an edit with those of a candidate shows.
type evidence struct {
	candidate
	*aligner            // Its pairs begin with the deleted tokens. They last until the next candidate is weighed.
	revised   *revision // Of the twin's file, if the change has one.
	threshold float64

	similarity float64
	// renaming gives, for a name or literal of the edited copy, the twin's token that stands in its place.
	renaming   map[nameKey]int32
	agreeing   int  // Different names and strings that both have, or that were renamed the same way more than once.
	mismatched int  // Called names, fields and types that stand against another name just once.
	guesses    bool // The fix would rest on such a pair.
}

type nameKey struct {
	hash    uint32
	isLocal bool
}

func keyOf(t token.Token) nameKey {
	return nameKey{t.Hash, t.Kind == token.Local}
}

// A namePair is the hashes of an own name and of the twin's in its place.
type namePair struct {
	own, twin uint32
}

// weigh aligns the surroundings outwards from the edit, and learns the twin's names from that.
func (v *evidence) weigh() {
	total := v.align()
	v.renaming = map[nameKey]int32{}
	seen := map[namePair]int{}
	shared := 0
	for k, pair := range v.pairs {
		own, twin := v.old.Tokens[pair.own], v.twin.Tokens[pair.twin]
		score := int(pairScore(&own, &twin))
		isDeleted := k < int(v.deleted.Len())
		if own.IsWord() || isDeleted && own.Kind >= token.String {
			score = v.learn(pair, score)
		}
		shared += score
		if own.IsWord() || own.Kind == token.String && own.Hash == twin.Hash {
			names := namePair{own.Hash, twin.Hash}
			seen[names]++
			v.count(own, twin, seen[names], score > 0)
		}
	}
	v.similarity = float64(2*shared) / float64(total)
	v.guesses = slices.ContainsFunc(v.insertedTokens(), func(t token.Token) bool {
		twin := v.translated(t)
		return t.Kind > token.Local && twin.Hash != t.Hash && seen[namePair{t.Hash, twin.Hash}] == 1
	})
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

// learn takes a pair into the renaming, and returns its score in the light of the nearer pairs.
func (v *evidence) learn(pair tokenPair, score int) int {
	own, twin := v.old.Tokens[pair.own], v.twin.Tokens[pair.twin]
	known, ok := v.renaming[keyOf(own)]
	switch {
	case !ok:
		v.renaming[keyOf(own)] = pair.twin
	case v.twin.Tokens[known].Hash == twin.Hash: // A renaming that holds is as good as the same name.
		return min(tokenScore[own.Kind], tokenScore[twin.Kind])
	case own.Hash != twin.Hash: // One name cannot have become two.
		return 0
	}
	return score
}

// count takes in a pair of names that has been seen so many times now.
func (v *evidence) count(own, twin token.Token, times int, consistent bool) {
	same := own.Hash == twin.Hash
	anyCopyRenames := own.Kind == token.Local || v.namesFunction(own)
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

func (e *edit) namesFunction(old token.Token) bool {
	_, found := slices.BinarySearchFunc(e.old.Functions, old.Start, func(f code.Function, start int32) int { return int(f.NameStart - start) })
	return found
}

// translated returns a token of the new text as the twin would have it.
func (v *evidence) translated(t token.Token) token.Token {
	if known, ok := v.renaming[keyOf(t)]; ok {
		return v.twin.Tokens[known]
	}
	return t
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

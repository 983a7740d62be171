package match

import (
	"math"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// evidence is what speaks for a twin in the surroundings of an edit.
type evidence struct {
	Similarity float64 // Of the surroundings, with a bonus if one side of the edit is more alike.
	Agreeing   int     // Different names that both have, or that were renamed the same way more than once.
	IsInIdiom  bool
}

// A comparison is the surroundings of an edit, aligned with those of a candidate.
type comparison struct {
	Candidate
	evidence
	aligner   *aligner
	pairs     []TokenPair // They begin with the deleted tokens, and last until the aligner is used again.
	threshold float64
	// nearest gives, for a name or literal of the edited copy, the twin's token that first stands in its place.
	nearest map[syntax.NameKey]int32
}

// A window is some tokens of both copies: the score of their pairs, and that of them all.
type window struct {
	shared, total int
}

func (w window) similarity() float64 {
	return float64(2*w.shared) / float64(max(w.total, 1))
}

// weigh aligns the surroundings outwards from the edit, and learns the twin's names from that.
func (v *comparison) weigh() {
	theirs, a := v.Counterpart(v.Deleted), v.aligner
	a.pairs, v.nearest = a.pairs[:0], map[syntax.NameKey]int32{}
	seen := map[[2]uint32]int{} // Pairs of names.
	scored := func(total int) window {
		w := window{total: total}
		for _, pair := range a.pairs[len(v.pairs):] {
			w.shared += v.learn(pair, seen)
		}
		v.pairs = a.pairs
		return w
	}
	for i := v.Deleted.From; i < v.Deleted.To; i++ {
		a.pairs = append(a.pairs, TokenPair{i, v.InTwin(i)})
	}
	own, twin, around := v.Old.Tokens, v.Twin.Tokens, v.Surroundings
	middle := scored(v.scoreOf(v.Deleted, theirs))
	above := scored(a.outwards(own, twin, int(v.Deleted.From)-1, int(v.At)-1, int(v.Deleted.From-around.From), -1))
	below := scored(a.outwards(own, twin, int(v.Deleted.To), int(theirs.To), int(around.To-v.Deleted.To), 1))
	all := window{above.shared + middle.shared + below.shared, above.total + middle.total + below.total}
	overall := all.similarity()
	v.Similarity = overall
	for _, side := range [...]window{above, below} { // A copied block may begin or end at the edit.
		block := window{side.shared + middle.shared, side.total + middle.total}
		if block.total >= tuned.LeastBlockScore {
			v.Similarity = max(v.Similarity, min((overall+block.similarity())/2, tuned.MostForBlock))
		}
	}
}

func (c Candidate) scoreOf(own, theirs code.Span) int {
	return totalScore(c.Old.Slice(own)) + totalScore(c.Twin.Slice(theirs))
}

// learn notes a pair of names, and returns the score of any pair in the light of the nearer ones.
func (v *comparison) learn(pair TokenPair, seen map[[2]uint32]int) int {
	own, twin := v.Old.Tokens[pair.Own], v.Twin.Tokens[pair.Twin]
	score, isSame := int(pairScore(&own, &twin)), own.Hash == twin.Hash
	isDeleted := v.Deleted.From <= pair.Own && pair.Own < v.Deleted.To
	if own.Kind < token.String || !own.IsWord() && !isDeleted {
		return score
	}
	names := [2]uint32{own.Hash, twin.Hash}
	seen[names]++
	if isSame && seen[names] == 1 || !isSame && seen[names] == 2 {
		v.Agreeing++
	}
	switch known, ok := v.nearest[v.Old.Key(pair.Own)]; {
	case !ok:
		v.nearest[v.Old.Key(pair.Own)] = pair.Twin
	case v.Twin.Tokens[known].Hash == twin.Hash: // A renaming that holds is as good as the same name.
		return min(tuned.TokenScore[own.Kind], tuned.TokenScore[twin.Kind])
	case !isSame: // One name cannot have become two.
		return 0
	}
	return score
}

// translated returns a token of a side of the edit as the twin most likely has it.
func (v *comparison) translated(side *syntax.File, i int32) token.Token {
	if known, ok := v.nearest[side.Key(i)]; ok {
		return v.Twin.Tokens[known]
	}
	return side.Tokens[i]
}

// reached returns the span of the twin's tokens that were aligned.
func (v *comparison) reached() code.Span {
	reached := code.Span{From: math.MaxInt32}
	for _, pair := range v.pairs {
		reached.From = min(reached.From, pair.Twin)
		reached.To = max(reached.To, pair.Twin+1)
	}
	return reached
}

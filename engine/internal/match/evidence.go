package match

import (
	"math"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/edit"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// evidence is what speaks for a twin in the surroundings of an edit.
type evidence struct {
	Overall    float64 // The similarity of all the surroundings,
	Block      float64 // of their most similar part,
	Similarity float64 // and of the two together.
	Agreeing   int     // Different names and strings that both have, or that were renamed the same way more than once.
	Mismatched int     // Called names, fields and types that stand against another name just once.
	Rivals     int     // The other twins of the edit.
	IsInIdiom  bool
}

// A comparison is the surroundings of an edit, aligned with those of a candidate.
type comparison struct {
	Candidate
	evidence
	aligner   *aligner
	pairs     []TokenPair    // They begin with the deleted tokens, and last until the aligner is used again.
	revised   *edit.Revision // Of the twin's file, if the change has one.
	threshold float64
	// nearest gives, for a name or literal of the edited copy, the twin's token that first stands in its place.
	nearest map[syntax.NameKey]int32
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
func (v *comparison) weigh() {
	total := v.align()
	v.nearest = map[syntax.NameKey]int32{}
	seen := map[namePair]int{}
	scores := make([]int, len(v.pairs))
	shared := 0
	for k, pair := range v.pairs {
		own, twin := v.Old.Tokens[pair.Own], v.Twin.Tokens[pair.Twin]
		scores[k] = int(pairScore(&own, &twin))
		isDeleted := k < int(v.Deleted.Len())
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
	v.Overall = window{shared, total}.similarity()
	v.Block = v.bestBlock(scores)
	v.Similarity = max(v.Overall, min((v.Overall+v.Block)/2, tuned.MostForBlock))
}

// align fills in the pairs, and returns the total score of the tokens of both sides.
func (v *comparison) align() int {
	theirs := v.Counterpart(v.Deleted)
	a := v.aligner
	a.pairs = a.pairs[:0]
	for k := range v.Deleted.Len() {
		a.pairs = append(a.pairs, TokenPair{v.Deleted.From + k, theirs.From + k})
	}
	above, below := int(v.Deleted.From-v.Surroundings.From), int(v.Surroundings.To-v.Deleted.To)
	total := totalScore(v.DeletedTokens()) + totalScore(v.Twin.Slice(theirs))
	total += a.outwards(v.Old.Tokens, v.Twin.Tokens, int(v.Deleted.From)-1, int(theirs.From)-1, above, -1)
	total += a.outwards(v.Old.Tokens, v.Twin.Tokens, int(v.Deleted.To), int(theirs.To), below, 1)
	v.pairs = a.pairs
	return total
}

// bestBlock returns the similarity of the most similar whole lines around the edit that are enough to go by. A copied
// block may begin or end anywhere in the surroundings.
func (v *comparison) bestBlock(scores []int) float64 {
	theirs := v.Counterpart(v.Deleted)
	var middle window
	above, below := []window{{}}, []window{{}}
	var sharedAbove, sharedBelow int
	for k, pair := range v.pairs {
		switch {
		case pair.Own < v.Deleted.From:
			sharedAbove += scores[k]
			if v.Old.StartsLine(pair.Own) {
				total := v.scoreOf(syntax.Range(pair.Own, v.Deleted.From), syntax.Range(pair.Twin, theirs.From))
				above = append(above, window{sharedAbove, total})
			}
		case pair.Own >= v.Deleted.To:
			sharedBelow += scores[k]
			if v.Old.StartsLine(pair.Own + 1) {
				total := v.scoreOf(syntax.Range(v.Deleted.To, pair.Own+1), syntax.Range(theirs.To, pair.Twin+1))
				below = append(below, window{sharedBelow, total})
			}
		default:
			middle.shared += scores[k]
		}
	}
	middle.total = v.scoreOf(v.Deleted, theirs)
	best := 0.0
	for _, a := range above {
		for _, b := range below {
			if block := middle.plus(a).plus(b); block.total >= tuned.LeastBlockScore {
				best = max(best, block.similarity())
			}
		}
	}
	return best
}

func (c Candidate) scoreOf(own, theirs code.Span) int {
	return totalScore(c.Old.Slice(own)) + totalScore(c.Twin.Slice(theirs))
}

// learn notes a pair of names, and returns its score in the light of the nearer pairs.
func (v *comparison) learn(pair TokenPair, score int) int {
	own, twin := v.Old.Tokens[pair.Own], v.Twin.Tokens[pair.Twin]
	known, ok := v.nearest[v.Old.Key(pair.Own)]
	switch {
	case !ok:
		v.nearest[v.Old.Key(pair.Own)] = pair.Twin
	case v.Twin.Tokens[known].Hash == twin.Hash: // A renaming that holds is as good as the same name.
		return min(tuned.TokenScore[own.Kind], tuned.TokenScore[twin.Kind])
	case own.Hash != twin.Hash: // One name cannot have become two.
		return 0
	}
	return score
}

// count takes in a pair of names that has been seen so many times now.
func (v *comparison) count(pair TokenPair, times int, consistent bool) {
	own, twin := v.Old.Tokens[pair.Own], v.Twin.Tokens[pair.Twin]
	same := own.Hash == twin.Hash
	anyCopyRenames := own.Kind == token.Local || v.Old.NamesFunction(pair.Own)
	switch {
	case times == 1 && same:
		v.Agreeing++
	case times == 1 && !anyCopyRenames:
		v.Mismatched++
	case times == 2 && !same && consistent:
		v.Agreeing++
		if !anyCopyRenames {
			v.Mismatched--
		}
	}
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

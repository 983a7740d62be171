package similar

import (
	"math"
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// What a token says about where it is, when twins are judged. Unlike for copies, punctuation counts here: the edit
// has to fit token for token.
var tokenWorth = [...]int{
	token.Punctuation: 2, token.Operator: 4, token.Keyword: 4, token.String: 8, token.Number: 4,
	token.Local: 5, token.Name: 10, token.Type: 10, token.Word: 8,
}

const (
	// An insertion or a small edit must fit this many tokens on each side.
	anchorTokens = 2
	// The twin is read this many tokens further than the edit's surroundings go, as it may have more in between.
	twinSlack = 16

	// Surroundings of the same shape are weak evidence by themselves. So the similarity asked for rises: by up to
	// fewNamesCost where fewer than enoughNames names agree; by up to strangersCost where names differ at random, as
	// between the rows of a list; and by up to bulkCost as what is written grows from a fix to a feature.
	enoughNames   = 12
	fewNamesCost  = 0.18
	strangersCost = 0.45
	guessShare    = 0.3 // Of strangersCost.
	fixTokens     = 24
	featureTokens = 84
	bulkCost      = 0.3
	highestDemand = 0.97
)

// A judge decides whether a place in a region is a twin of an edit. It holds buffers.
type judge struct {
	table []int32
	pairs []tokenPair
	names renaming
}

// A tokenPair is a token of the old text and its counterpart in the twin.
type tokenPair struct {
	own, twin int32
}

// A renaming gives, for a name or literal of the edited copy, the twin's token that stands in its place.
type renaming map[nameKey]int32

type nameKey struct {
	hash    uint32
	isLocal bool
}

func keyOf(t token.Token) nameKey {
	return nameKey{t.Hash, t.Kind == token.Local}
}

// pairWorths are by the kinds of two tokens, and by whether their texts are equal.
var pairWorths = func() (table [16][16][2]int32) {
	for a := range token.Word + 1 {
		for b := range token.Word + 1 {
			worth := int32(min(tokenWorth[a], tokenWorth[b]))
			table[a][b][1] = worth
			if a == token.Local && b == token.Local {
				table[a][b][0] = worth - 1
			} else if areOfAKind(token.Token{Kind: a}, token.Token{Kind: b}) {
				table[a][b][0] = worth / 2
			}
		}
	}
	return table
}()

// worthOfPair returns 0 for tokens that cannot stand for each other.
func worthOfPair(a, b *token.Token) int32 {
	same := 0
	if a.Hash == b.Hash {
		same = 1
	}
	return pairWorths[a.Kind&15][b.Kind&15][same]
}

// areOfAKind reports whether one token may be the other under a new name or value.
func areOfAKind(a, b token.Token) bool {
	return a.IsWord() && b.IsWord() || a.Kind == b.Kind && (a.Kind == token.String || a.Kind == token.Number)
}

func worthOf(tokens []token.Token) int {
	total := 0
	for _, t := range tokens {
		total += tokenWorth[t.Kind]
	}
	return total
}

// A verdict is how well one place resembles an edit's surroundings.
type verdict struct {
	similarity float64
	names      int  // Different names and strings that both have, or that were renamed the same way more than once.
	strangers  int  // Called names, fields and types that stand against another name just once.
	guesses    bool // The fix would rest on such a pair.
}

// demand is how similar the surroundings must be, given what else speaks for a twin.
func (v verdict) demand(e *edit, threshold float64) float64 {
	fewNames := float64(max(enoughNames-v.names, 0)) / enoughNames
	strangers := float64(v.strangers) / float64(max(v.names+v.strangers, 1))
	if v.guesses {
		strangers = min(strangers+guessShare, 1)
	}
	bulk := min(float64(max(e.come.length()-fixTokens, 0))/(featureTokens-fixTokens), 1)
	return min(threshold+float64(fewNamesCost*fewNames)+float64(strangersCost*strangers)+float64(bulkCost*bulk), highestDemand)
}

// A candidateTwin is as similar as the threshold asks, which makes it count towards an idiom.
type candidateTwin struct {
	Drift
	convincing bool
	reached    span // The twin's tokens that were aligned.
}

// appendTwins appends the twins in a region. The revision is that of the region's file, if the change has one.
func (j *judge) appendTwins(twins []candidateTwin, e *edit, r *region, revised *revision, threshold float64) []candidateTwin {
	first := len(twins)
	for at := int(r.within.from); at+int(e.gone.length()) <= int(r.within.to); at++ {
		if !e.fitsAt(r, at) {
			continue
		}
		v := j.weigh(e, r, at)
		if v.similarity < threshold || e.isRevisedAt(r, at, revised) || j.isItself(e, r) || j.isBeside(e, r) ||
			!j.hasOldText(e, r, at) || j.hasNewText(e, r, at) || !j.hasTheNames(e, r, at) {
			continue
		}
		fix, twin := j.fix(e, r, at)
		before, after := e.old.src[e.raw.Old.Start:e.raw.Old.End], e.new.src[e.raw.New.Start:e.raw.New.End]
		twins = append(twins, candidateTwin{
			Drift{e.changed(), twin, v.similarity, before, after, fix},
			v.similarity >= v.demand(e, threshold) && !r.isSilenced(twin),
			j.reached(),
		})
	}
	// An edit has one counterpart in each copy: of those that rest on mostly the same tokens, the best.
	own := slices.Clone(twins[first:])
	return append(twins[:first], slices.DeleteFunc(slices.Clone(own), func(t candidateTwin) bool {
		return slices.ContainsFunc(own, func(other candidateTwin) bool {
			return other.Similarity > t.Similarity && sameSpan(t.reached, other.reached)
		})
	})...)
}

func (j *judge) reached() span {
	reached := span{math.MaxInt32, 0}
	for _, pair := range j.pairs {
		reached = span{min(reached.from, pair.twin), max(reached.to, pair.twin+1)}
	}
	return reached
}

// anchored returns what the edit removes, with the tokens beside it that a twin must have too: those on its own
// lines, and for an insertion those on any.
func (e *edit) anchored() span {
	bounds := e.goneLine
	if bounds.length() == 0 {
		bounds = e.window
	}
	return span{max(e.gone.from-anchorTokens, bounds.from), min(e.gone.to+anchorTokens, bounds.to)}
}

func (e *edit) fitsAt(r *region, at int) bool {
	anchored := e.anchored()
	from := at - int(e.gone.from-anchored.from)
	if from < 0 || from+int(anchored.length()) > len(r.tokens) {
		return false
	}
	for k, own := range e.old.slice(anchored) {
		if worthOfPair(&own, &r.tokens[from+k]) == 0 {
			return false
		}
	}
	for k, own := range e.old.slice(e.gone) { // A literal that the edit drops has to be the very same.
		if own.Hash != r.tokens[at+k].Hash && !own.IsWord() && !holds(e.new.slice(e.come), own) {
			return false
		}
	}
	return e.goneLine.length() > 0 || r.startsLine(at)
}

func (e *edit) isRevisedAt(r *region, at int, revised *revision) bool {
	anchored := e.anchored()
	from := at - int(e.gone.from-anchored.from)
	return revised != nil && revised.touches(r.line(from), r.line(from+int(anchored.length())-1))
}

// weigh aligns the surroundings outwards from the edit, and learns the twin's names from that.
func (j *judge) weigh(e *edit, r *region, at int) verdict {
	length := int(e.gone.length())
	j.pairs = j.pairs[:0]
	for k := range int32(length) {
		j.pairs = append(j.pairs, tokenPair{e.gone.from + k, int32(at) + k})
	}
	total := worthOf(e.old.slice(e.gone)) + worthOf(r.tokens[at:at+length]) +
		j.align(e.old.tokens, r.tokens, int(e.gone.from)-1, at-1, int(e.gone.from-e.window.from), -1) +
		j.align(e.old.tokens, r.tokens, int(e.gone.to), at+length, int(e.window.to-e.gone.to), 1)

	var v verdict
	j.names = renaming{}
	shared, seen := 0, map[[2]uint32]int{}
	for k, pair := range j.pairs {
		own, twin := e.old.tokens[pair.own], r.tokens[pair.twin]
		worth := int(worthOfPair(&own, &twin))
		if own.IsWord() || k < length && own.Kind >= token.String {
			switch known, ok := j.names[keyOf(own)]; {
			case !ok:
				j.names[keyOf(own)] = pair.twin
			case r.tokens[known].Hash == twin.Hash: // A renaming that holds is as good as the same name.
				worth = min(tokenWorth[own.Kind], tokenWorth[twin.Kind])
			case own.Hash != twin.Hash: // One name cannot have become two.
				worth = 0
			}
		}
		if shared += worth; own.IsWord() || own.Kind == token.String && own.Hash == twin.Hash {
			_, isOwnName := slices.BinarySearch(e.old.names, own.Start)
			seen[[2]uint32{own.Hash, twin.Hash}]++
			v.count(seen[[2]uint32{own.Hash, twin.Hash}], own.Hash == twin.Hash, worth > 0, own.Kind == token.Local || isOwnName)
		}
	}
	v.similarity = float64(2*shared) / float64(total)
	v.guesses = slices.ContainsFunc(e.new.slice(e.come), func(t token.Token) bool {
		twin := j.translated(t, r)
		return t.Kind > token.Local && twin.Hash != t.Hash && seen[[2]uint32{t.Hash, twin.Hash}] == 1
	})
	return v
}

// count takes in a pair of names, seen so many times now. A free name is one that any copy would change.
func (v *verdict) count(times int, same, consistent, free bool) {
	switch {
	case times == 1 && same:
		v.names++
	case times == 1 && !free:
		v.strangers++
	case times == 2 && !same && consistent:
		if v.names++; !free {
			v.strangers--
		}
	}
}

// align pairs count tokens of own, from i in one direction, with as many of the twin's from k as suits them best.
// It adds the pairs to j.pairs, the nearest first, and returns the worth of the tokens of both.
func (j *judge) align(own, twin []token.Token, i, k, count, direction int) (total int) {
	room := len(twin) - k
	if direction < 0 {
		room = k + 1
	}
	room = min(room, count+twinSlack)
	width := room + 1
	j.table = append(j.table[:0], make([]int32, (count+1)*width)...)
	ownWorth := 0
	for x := range count {
		a, row, next := own[i+x*direction], j.table[x*width:], j.table[(x+1)*width:]
		ownWorth += tokenWorth[a.Kind]
		best := int32(0)
		for y := range room {
			best = max(best, row[y+1], row[y]+worthOfPair(&a, &twin[k+y*direction]))
			next[y+1] = best
		}
	}
	last := j.table[count*width:]
	taken, twinWorth := 0, 0
	total = ownWorth
	for y := 1; y <= room; y++ {
		twinWorth += tokenWorth[twin[k+(y-1)*direction].Kind]
		if int(last[y])*total > int(last[taken])*(ownWorth+twinWorth) {
			taken, total = y, ownWorth+twinWorth
		}
	}
	first := len(j.pairs)
	for x, y := count, taken; x > 0 && y > 0; {
		switch score := j.table[x*width+y]; score {
		case j.table[(x-1)*width+y]:
			x--
		case j.table[x*width+y-1]:
			y--
		default:
			x, y = x-1, y-1
			j.pairs = append(j.pairs, tokenPair{int32(i + x*direction), int32(k + y*direction)})
		}
	}
	slices.Reverse(j.pairs[first:])
	return total
}

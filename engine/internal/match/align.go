package match

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// A TokenPair is a token of the old text and its counterpart in the twin.
type TokenPair struct {
	Own, Twin int32
}

// pairScores are by the kinds of two tokens, and by whether their texts are equal.
var pairScores = func() (table [16][16][2]int32) {
	for a := range token.Word + 1 {
		for b := range token.Word + 1 {
			score := int32(min(tuned.TokenScore[a], tuned.TokenScore[b]))
			table[a][b][1] = score
			if a == token.Local && b == token.Local {
				table[a][b][0] = score - 1
			} else if code.AreOfAKind(token.Token{Kind: a}, token.Token{Kind: b}) {
				table[a][b][0] = score / 2
			}
		}
	}
	return table
}()

// pairScore returns 0 for tokens that cannot stand for each other.
func pairScore(a, b *token.Token) int32 {
	same := 0
	if a.Hash == b.Hash {
		same = 1
	}
	return pairScores[a.Kind&15][b.Kind&15][same]
}

func totalScore(tokens []token.Token) int {
	total := 0
	for _, t := range tokens {
		total += tuned.TokenScore[t.Kind]
	}
	return total
}

// An aligner holds the buffers of one goroutine.
type aligner struct {
	table []int32
	pairs []TokenPair
	twin  []likeness
}

// A likeness is all that pairScore reads of a token. The inner loop is faster over a row of these.
type likeness struct {
	hash uint32
	kind token.Kind
}

// loadTwin takes count tokens, from one on, in one direction.
func (a *aligner) loadTwin(tokens []token.Token, from, count, direction int) {
	a.twin = a.twin[:0]
	for y := range count {
		t := &tokens[from+y*direction]
		a.twin = append(a.twin, likeness{t.Hash, t.Kind})
	}
}

// extend takes the best scores against each start of the twin, and fills in those with one more own token. The two
// rows may be the same.
func (a *aligner) extend(row, next []int32, own *token.Token) {
	scores, hash := &pairScores[own.Kind&15], own.Hash
	row, next = row[1:][:len(a.twin)], next[1:][:len(a.twin)] // Against no token, the score stays 0.
	var best, diagonal int32
	for y, t := range a.twin {
		same := 0
		if t.hash == hash {
			same = 1
		}
		above := row[y]
		best = max(best, max(above, diagonal+scores[t.kind&15][same]))
		next[y], diagonal = best, above
	}
}

// outwards pairs count tokens of own, from i in one direction, with as many of the twin's from k as suits them best.
// It adds the pairs to a.pairs, the nearest first, and returns the total score of the tokens of both.
func (a *aligner) outwards(own, twin []token.Token, i, k, count, direction int) (total int) {
	room := len(twin) - k
	if direction < 0 {
		room = k + 1
	}
	room = min(room, count+tuned.TwinSlack)

	// table[x*width+y] is the best score of x own tokens against y of the twin's.
	width := room + 1
	a.table = append(a.table[:0], make([]int32, (count+1)*width)...)
	a.loadTwin(twin, k, room, direction)
	ownScore := 0
	for x := range count {
		t := &own[i+x*direction]
		ownScore += tuned.TokenScore[t.Kind]
		a.extend(a.table[x*width:], a.table[(x+1)*width:], t)
	}

	// As many of the twin's are taken as give the highest share of the total.
	last := a.table[count*width:]
	taken, twinScore := 0, 0
	total = ownScore
	for y := 1; y <= room; y++ {
		twinScore += tuned.TokenScore[twin[k+(y-1)*direction].Kind]
		if int(last[y])*total > int(last[taken])*(ownScore+twinScore) {
			taken, total = y, ownScore+twinScore
		}
	}

	first := len(a.pairs)
	for x, y := count, taken; x > 0 && y > 0; {
		switch a.table[x*width+y] {
		case a.table[(x-1)*width+y]:
			x--
		case a.table[x*width+y-1]:
			y--
		default:
			x, y = x-1, y-1
			a.pairs = append(a.pairs, TokenPair{int32(i + x*direction), int32(k + y*direction)})
		}
	}
	slices.Reverse(a.pairs[first:])
	return total
}

// bestScore returns the score of the best alignment of two sequences, wherever it runs.
func (a *aligner) bestScore(own, twin []token.Token) int32 {
	a.table = append(a.table[:0], make([]int32, len(twin)+1)...)
	a.loadTwin(twin, 0, len(twin), 1)
	for i := range own {
		a.extend(a.table, a.table, &own[i])
	}
	return a.table[len(twin)]
}

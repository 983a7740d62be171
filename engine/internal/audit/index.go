package audit

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// A queryIndex finds all queries in one pass over a file. It is safe for concurrent use.
type queryIndex struct {
	queries []*query
	byGram  map[uint32][]queryGram

	tallies sync.Pool // Of one for each query.
}

// A queryGram says that a gram is one of a query's, which has a bit for it.
type queryGram struct {
	query int32
	bit   uint8
	need  uint8 // How many of those bits a twin has.
}

func newQueryIndex(edited map[string]*editedFile, queries []*query) *queryIndex {
	x := &queryIndex{queries: queries, byGram: map[uint32][]queryGram{}}
	x.tallies.New = func() any { return new(make([]gramTally, len(queries))) }
	counts := countGrams(edited)
	for i, q := range queries {
		rare := counts.rareOf(q.old)
		need := max(int(tuned.QueryShare*float64(min(len(rare), tallyBits))), tuned.LeastQueryGrams)
		for k, gram := range rare {
			x.byGram[gram] = append(x.byGram[gram], queryGram{int32(i), uint8(k % tallyBits), uint8(need)})
		}
	}
	return x
}

// gramCounts tell about how often each gram stands in the edited files, which are a fair sample of all.
type gramCounts []uint8

func countGrams(edited map[string]*editedFile) gramCounts {
	total := 0
	for _, f := range edited {
		total += len(f.Tokens)
	}
	counts := make(gramCounts, 1<<bits.Len(uint(total)))
	for _, f := range edited {
		code.EachGram(f.Tokens, func(gram uint32, _ int, _ bool) {
			count := counts.of(gram)
			*count = min(*count, tuned.CommonGram) + 1
		})
	}
	return counts
}

func (c gramCounts) of(gram uint32) *uint8 {
	return &c[int(gram)&(len(c)-1)]
}

// rareOf returns each of the rare grams once.
func (c gramCounts) rareOf(tokens []token.Token) (grams []uint32) {
	code.EachGram(tokens, func(gram uint32, _ int, _ bool) {
		if *c.of(gram) <= tuned.CommonGram {
			grams = append(grams, gram)
		}
	})
	slices.Sort(grams)
	return slices.Compact(grams)
}

const tallyBits = 64

// A gramTally is the grams of a query that were seen in the latest window of a file, and in the one before.
type gramTally struct {
	latest, before uint64
	window         int32
	triedTo        int32 // The token up to which the file has been tried for a twin.
}

func (t *gramTally) add(window int32, bit uint8) (seen int) {
	if window != t.window {
		t.before = 0
		if window == t.window+1 {
			t.before = t.latest
		}
		t.window, t.latest = window, 0
	}
	t.latest |= 1 << bit
	return bits.OnesCount64(t.latest | t.before)
}

// hitsIn returns the places in a file that may be twins, those of each query in order.
func (x *queryIndex) hitsIn(f *code.File) []hit {
	var found []hit
	tallies := x.tallies.Get().(*[]gramTally)
	defer x.tallies.Put(tallies)
	clear(*tallies)
	code.EachGram(f.Tokens, func(gram uint32, last int, _ bool) {
		at := int32(last)
		for _, entry := range x.byGram[gram] {
			tally := &(*tallies)[entry.query]
			hasEnough := tally.add(at/tuned.QueryWindow, entry.bit) >= int(entry.need)
			if !hasEnough || at < tally.triedTo {
				continue
			}
			q := x.queries[entry.query]
			isItself := q.own.From <= at && at < q.own.To && q.path == f.Path
			if isItself || q.isInIdiom() || !f.Language.MayHold(q.language) {
				continue
			}
			reach := q.reachFrom(at, f)
			reach.From = max(reach.From, tally.triedTo-q.deleted.Len())
			tally.triedTo = reach.To
			if s := q.bestIn(f, reach); s.likeness >= tuned.LeastHitLikeness {
				found = append(found, s)
				q.seen.Add(1)
			}
		}
	})
	return found
}

// reachFrom returns the tokens in which a twin may lie that has a gram at one of them. They end at the edit itself.
func (q *query) reachFrom(at int32, f *code.File) code.Span {
	above, below := int32(len(q.old))-q.deleted.From, q.deleted.To
	reach := syntax.Range(max(at-above-tuned.TwinSlack, 0), min(at+below+tuned.TwinSlack, f.All().To))
	if q.path != f.Path {
		return reach
	}
	if at < q.own.From {
		reach.To = min(reach.To, q.edited.From)
	} else {
		reach.From = max(reach.From, q.edited.To)
	}
	return reach
}

package drift

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/code"
)

// A leadIndex finds all leads in one pass over a file. It is safe for concurrent use.
type leadIndex struct {
	leads  []*lead
	slots  []int32 // For the first bits of a gram, where its entries start.
	shift  int
	byGram []leadGram

	tallies sync.Pool // Of one for each lead.
}

// A leadGram says that a gram is one of a lead's, which has a bit for it.
type leadGram struct {
	gram uint32
	lead int32
	bit  uint8
	need uint8 // How many of those bits a twin has.
}

func newLeadIndex(edited map[string]*editedFile, leads []*lead) *leadIndex {
	x := &leadIndex{leads: leads}
	x.tallies.New = func() any { return new(make([]gramTally, len(leads))) }
	counts := countGrams(edited)
	var entries []leadGram
	for i, l := range leads {
		rare := counts.rareOf(gramsOf(l.old))
		need := max(int(leadShare*float64(min(len(rare), tallyBits))), leastLeadGrams)
		for k, gram := range rare {
			entries = append(entries, leadGram{gram, int32(i), uint8(k % tallyBits), uint8(need)})
		}
	}
	x.shift = 32 - min(bits.Len(uint(len(entries))), 30)
	x.slots = make([]int32, 1<<(32-x.shift)+1)
	for _, e := range entries {
		x.slots[e.gram>>x.shift]++
	}
	for i := 1; i < len(x.slots); i++ {
		x.slots[i] += x.slots[i-1]
	}
	x.byGram = make([]leadGram, len(entries))
	for _, e := range entries { // This moves each slot from its end to its start.
		slot := &x.slots[e.gram>>x.shift]
		*slot--
		x.byGram[*slot] = e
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
			*count = min(*count, commonGram) + 1
		})
	}
	return counts
}

func (c gramCounts) of(gram uint32) *uint8 {
	return &c[int(gram)&(len(c)-1)]
}

// rareOf returns each of the rare grams once.
func (c gramCounts) rareOf(grams []uint32) []uint32 {
	grams = slices.DeleteFunc(grams, func(gram uint32) bool { return *c.of(gram) > commonGram })
	slices.Sort(grams)
	return slices.Compact(grams)
}

const tallyBits = 64

// A gramTally is the grams of a lead that were seen in the latest window of a file, and in the one before.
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

// sightingsIn returns the places in a file that may be twins, those of each lead in order.
func (x *leadIndex) sightingsIn(f *code.File) []sighting {
	var found []sighting
	tallies := x.tallies.Get().(*[]gramTally)
	defer x.tallies.Put(tallies)
	clear(*tallies)
	code.EachGram(f.Tokens, func(gram uint32, last int, _ bool) {
		at, slot := int32(last), gram>>x.shift
		for _, entry := range x.byGram[x.slots[slot]:x.slots[slot+1]] {
			tally := &(*tallies)[entry.lead]
			if entry.gram != gram || tally.add(at/leadWindow, entry.bit) < int(entry.need) || at < tally.triedTo {
				continue
			}
			l := x.leads[entry.lead]
			if l.own.From <= at && at < l.own.To && l.path == f.Path || l.isInIdiom() || !f.Language.MayHold(l.language) {
				continue
			}
			reach := l.reachFrom(at, f)
			reach.From = max(reach.From, tally.triedTo-l.deleted.Len())
			tally.triedTo = reach.To
			if s := l.bestIn(f, reach); s.likeness >= faintestLead {
				found = append(found, s)
				l.seen.Add(1)
			}
		}
	})
	return found
}

// reachFrom returns the tokens in which a twin may lie that has a gram at one of them. They end at the edit itself.
func (l *lead) reachFrom(at int32, f *code.File) code.Span {
	above, below := int32(len(l.old))-l.deleted.From, l.deleted.To
	reach := span(max(at-above-twinSlack, 0), min(at+below+twinSlack, f.All().To))
	if l.path != f.Path {
		return reach
	}
	if at < l.own.From {
		reach.To = min(reach.To, l.edited.From)
	} else {
		reach.From = max(reach.From, l.edited.To)
	}
	return reach
}

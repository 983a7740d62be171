package diff

import (
	"math/bits"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/engine/lcs"
	"github.com/kindred-diff/kindred/engine/token"
)

// A word is a name, a number or one mark of punctuation: Text[start:end] of its line.
type word struct {
	symbol     uint32 // A hash, with the weight in its low bits.
	start, end int32
}

// A wording is the words of a row. It stands apart, as a large change has many rows and few are split at a time.
type wording struct {
	words     []word
	signature uint64 // A bit for each word that is not punctuation.
	weight    int32  // Of all words.
}

const (
	weightBits       = 3
	wordsPerChunk    = 1 << 16
	wordingsPerChunk = 1 << 12
	// hashFactor is a prime near 2³² over the golden ratio, which spreads bits well.
	hashFactor = 0x9E3779B1
)

var wordByte = func() (table [256]bool) {
	for c := range table {
		table[c] = c|0x20 >= 'a' && c|0x20 <= 'z' || c >= '0' && c <= '9' || c == '_' || c >= utf8.RuneSelf
	}
	return table
}()

func symbolWeight(symbol uint32) int {
	return int(symbol & (1<<weightBits - 1))
}

func (w word) weight() int {
	return symbolWeight(w.symbol)
}

func (w word) span() Span {
	return Span{int(w.start), int(w.end)}
}

func (w word) of(line []byte) []byte {
	return line[w.start:w.end]
}

// A pairer holds the buffers of one worker.
type pairer struct {
	matcher            lcs.Matcher
	chunk              []word      // Rows keep slices of it, so a full one is replaced.
	wordings           []wording   // Likewise.
	spans              []Span      // Likewise.
	saved              []savedLine // As they were before followWords tried them.
	x, y               []uint32
	streams            [2]stream
	byWord             wordIndex
	candidates         [2][]word // Those of two lines that the other may have too.
	table              []int32   // One row of the table of sharedWeight.
	scores, likenesses []float32 // The tables of pairByTable.
}

// split gives a row its words. Punctuation weighs 1, and a name from 2 to 6 by its length.
func (p *pairer) split(r *row) {
	if r.wording != nil {
		return
	}
	if len(p.wordings) == cap(p.wordings) {
		p.wordings = make([]wording, 0, min(2*cap(p.wordings)+4, wordingsPerChunk))
	}
	p.wordings = append(p.wordings, wording{})
	r.wording = &p.wordings[len(p.wordings)-1]
	room := min(int(r.size), wordsPerChunk)
	if p.chunk == nil || cap(p.chunk)-len(p.chunk) < room {
		p.chunk = make([]word, 0, max(room, min(2*cap(p.chunk)+64, wordsPerChunk)))
	}
	text, words := r.Text, p.chunk[len(p.chunk):]
	if r.size > maxDirectWords {
		words = make([]word, 0, r.size/2) // Spares most of the growing.
	}
	for at := 0; at < len(text); {
		c := text[at]
		if isSpace(c) {
			at++
			continue
		}
		end, hash := at+1, uint32(c)
		weight := 1
		if wordByte[c] {
			end, hash = wordEnd(text, at)
		}
		if valueEnd := r.valueAt(at, end); valueEnd > end {
			end, hash = valueEnd, token.Hash(text[at:valueEnd])*hashFactor
		}
		if wordByte[c] || end > at+1 {
			weight = 2 + min(end-at, fullWeightLength)/2
			r.signature |= 1 << (hash >> 26)
		}
		words = append(words, word{hash<<weightBits | uint32(weight), int32(at), int32(end)})
		r.weight += int32(weight)
		at = end
	}
	if r.size <= maxDirectWords && len(words) <= cap(p.chunk)-len(p.chunk) {
		p.chunk = p.chunk[:len(p.chunk)+len(words)]
	}
	r.words = words[:len(words):len(words)]
	r.isWordy = len(words) > maxRewrapWords
}

// wordEnd returns the end and the hash of the name or number at text[start].
func wordEnd(text []byte, start int) (end int, hash uint32) {
	var previous rune
	for end = start; end < len(text) && text[end] < utf8.RuneSelf && wordByte[text[end]]; end++ { // Most need no more.
		previous = rune(text[end])
		hash = hashWith(hash, previous)
	}
	alone := false // The word is in a script without spaces.
	for end < len(text) && wordByte[text[end]] {
		r, size := rune(text[end]), 1
		if r >= utf8.RuneSelf {
			r, size = utf8.DecodeRune(text[end:])
			if r == utf8.RuneError {
				r = rune(text[end]) << 20 // Stray bytes differ from each other, and from all characters.
			}
		}
		if alone || r >= firstUnspaced && isUnspaced(r) {
			if end > start && !goesOn(previous, r) {
				break
			}
			alone = alone || end == start
		}
		previous = r
		hash = hashWith(hash, r)
		end += size
	}
	return end, hash ^ hash>>29
}

func hashWith(hash uint32, r rune) uint32 {
	return (bits.RotateLeft32(hash, 5) ^ uint32(r)) * hashFactor
}

// likeness is twice the weight of the words that two lines share in order, over the weight of both.
// It may return 0 for anything under least.
func (p *pairer) likeness(a, b *row, least float32) float32 {
	if a.key == b.key {
		return 1
	}
	p.split(a)
	p.split(b)
	total := float32(a.weight + b.weight)
	if float32(2*min(a.weight, b.weight)) < least*total {
		return 0
	}
	// Each bit that only one signature has is a word of weight 2 or more that only one line has.
	unshared := 2 * bits.OnesCount64(a.signature^b.signature)
	if total-float32(unshared) < least*total {
		return 0
	}
	ofWeight := func(shared int) float32 { return float32(2*shared) / total }
	shared, x, y := cutEqualEnds(a.words, b.words)
	// Most lines that come this far share little, and are told by the words that they could share in any order.
	p.candidates = [2][]word{appendCandidates(p.candidates[0][:0], x, y), appendCandidates(p.candidates[1][:0], y, x)}
	if ofWeight(shared+min(weightOf(p.candidates[0]), weightOf(p.candidates[1]))) < least {
		return 0
	}
	if int64(len(x))*int64(len(y)) <= smallTable {
		return ofWeight(shared + p.sharedWeight(p.candidates[0], p.candidates[1]))
	}
	for _, run := range p.alignWords(x, y) {
		shared += weightOf(x[run.X : run.X+run.Len])
	}
	return ofWeight(shared)
}

// cutEqualEnds returns the weight of the words that two lines begin and end with, and the words between those.
func cutEqualEnds(a, b []word) (shared int, _, _ []word) {
	for len(a) > 0 && len(b) > 0 && a[0].symbol == b[0].symbol {
		shared += a[0].weight()
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1].symbol == b[len(b)-1].symbol {
		shared += a[len(a)-1].weight()
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return shared, a, b
}

// appendCandidates appends those of some words that are among the others, and by chance a few more.
func appendCandidates(dst, words, others []word) []word {
	var seen [256]bool
	slot := func(w word) uint32 { return w.symbol * hashFactor >> 24 }
	for _, w := range others {
		seen[slot(w)] = true
	}
	for _, w := range words {
		if seen[slot(w)] {
			dst = append(dst, w)
		}
	}
	return dst
}

// sharedWeight returns the weight of the heaviest common subsequence, by the whole table.
func (p *pairer) sharedWeight(a, b []word) int {
	p.table = append(p.table[:0], make([]int32, len(b))...)
	var best int32
	for _, w := range a {
		var diagonal int32
		best = 0
		for j, above := range p.table {
			best = max(best, above)
			if w.symbol == b[j].symbol {
				best = diagonal + int32(w.weight())
			}
			diagonal = above
			p.table[j] = best
		}
	}
	return int(best)
}

// alignWords returns runs that are valid until the next call.
func (p *pairer) alignWords(a, b []word) []lcs.Run {
	if len(a)+len(b) > maxDirectWords {
		return p.alignByPhrases(a, b)
	}
	p.x, p.y = p.x[:0], p.y[:0]
	for _, w := range a {
		p.x = append(p.x, w.symbol)
	}
	for _, w := range b {
		p.y = append(p.y, w.symbol)
	}
	runs, _ := p.matcher.Align(p.x, p.y, symbolWeight, stepsPerWord*(len(a)+len(b)))
	return runs
}

func weightOf(words []word) int {
	total := 0
	for _, w := range words {
		total += w.weight()
	}
	return total
}

package diff

import "github.com/kindred-diff/kindred/engine/lcs"

// phrasesOf returns a symbol for each phrase, and where each starts and the last ends.
func phrasesOf(words []word) (symbols []uint32, starts []int) {
	var recent, hash uint32 // Of the last few words, and of the phrase so far.
	starts = []int{0}
	for i, w := range words {
		recent = recent<<6 ^ w.symbol
		hash = (hash^w.symbol)*hashFactor + hash>>15
		length := i + 1 - starts[len(starts)-1]
		if recent*hashFactor>>16%phraseWords == 0 || length == maxPhraseWords || i+1 == len(words) {
			symbols = append(symbols, hash)
			starts = append(starts, i+1)
			hash = 0
		}
	}
	return symbols, starts
}

// alignByPhrases matches equal phrases, and then the words in those gaps between them that are small enough.
func (p *pairer) alignByPhrases(a, b []word) []lcs.Run {
	x, startsX := phrasesOf(a)
	y, startsY := phrasesOf(b)
	phrases, _ := lcs.AlignWeighted(x, y, func(uint32) int { return 1 }, stepsPerWord*(len(x)+len(y)))
	var runs []lcs.Run
	var i, j int
	for _, phrase := range append(phrases, lcs.Run{X: len(x), Y: len(y)}) {
		next := lcs.Run{X: startsX[phrase.X], Y: startsY[phrase.Y]}
		endX, endY := startsX[phrase.X+phrase.Len], startsY[phrase.Y+phrase.Len]
		next.Len = commonWords(a[next.X:endX], b[next.Y:endY]) // Word by word, as hashes can collide.
		if next.X-i+next.Y-j <= maxDirectWords {
			for _, run := range p.alignWords(a[i:next.X], b[j:next.Y]) {
				runs = appendRun(runs, lcs.Run{X: i + run.X, Y: j + run.Y, Len: run.Len})
			}
		}
		runs = appendRun(runs, next)
		i, j = next.X+next.Len, next.Y+next.Len
	}
	return runs
}

// commonWords returns how many words at the start are equal.
func commonWords(a, b []word) int {
	n := 0
	for n < len(a) && n < len(b) && a[n].symbol == b[n].symbol {
		n++
	}
	return n
}

// appendRun joins a run to the last one if they touch, and drops it if it is empty.
func appendRun(runs []lcs.Run, run lcs.Run) []lcs.Run {
	if len(runs) > 0 {
		last := &runs[len(runs)-1]
		if last.X+last.Len == run.X && last.Y+last.Len == run.Y {
			last.Len += run.Len
			return runs
		}
	}
	if run.Len == 0 {
		return runs
	}
	return append(runs, run)
}

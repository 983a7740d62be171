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
				runs = append(runs, lcs.Run{X: i + run.X, Y: j + run.Y, Len: run.Len})
			}
		}
		runs = append(runs, next)
		i, j = next.X+next.Len, next.Y+next.Len
	}
	return joinRuns(runs)
}

// commonWords returns how many words at the start are equal.
func commonWords(a, b []word) int {
	n := 0
	for n < len(a) && n < len(b) && a[n].symbol == b[n].symbol {
		n++
	}
	return n
}

// joinRuns makes one of the runs that touch, and drops the empty ones.
func joinRuns(runs []lcs.Run) []lcs.Run {
	joined := runs[:0]
	endX, endY := -1, -1 // Of the last run kept.
	for _, run := range runs {
		switch {
		case run.Len == 0:
			continue
		case run.X == endX && run.Y == endY:
			joined[len(joined)-1].Len += run.Len
		default:
			joined = append(joined, run)
		}
		endX, endY = run.X+run.Len, run.Y+run.Len
	}
	return joined
}

package diff

import "github.com/kindred-diff/kindred/engine/lcs"

const (
	// Lines with more words than this, as in minified files, are first aligned by phrases.
	maxDirectWords = 20_000
	// A phrase ends where its last few words hash to a multiple of phraseWords, so that an edit moves only the ends
	// near it, and at the latest after maxPhraseWords.
	phraseWords    = 32
	maxPhraseWords = 512
)

// phrasesOf returns a symbol for each phrase, and where each starts and the last ends.
func phrasesOf(words []word) (symbols []uint32, starts []int) {
	var recent, hash uint32
	starts = []int{0}
	for i, w := range words {
		recent, hash = recent<<6^w.symbol, (hash^w.symbol)*0x9E3779B1+hash>>15
		if recent*0x9E3779B1>>16%phraseWords == 0 || i+1-starts[len(starts)-1] == maxPhraseWords || i+1 == len(words) {
			symbols, starts, hash = append(symbols, hash), append(starts, i+1), 0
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
	add := func(run lcs.Run) {
		if n := len(runs); n > 0 && runs[n-1].X+runs[n-1].Len == run.X && runs[n-1].Y+runs[n-1].Len == run.Y {
			runs[n-1].Len += run.Len
		} else if run.Len > 0 {
			runs = append(runs, run)
		}
	}
	var i, j int
	for _, phrase := range append(phrases, lcs.Run{X: len(x), Y: len(y)}) {
		next := lcs.Run{X: startsX[phrase.X], Y: startsY[phrase.Y]}
		for end := startsX[phrase.X+phrase.Len]; next.X+next.Len < end && next.Y+next.Len < startsY[phrase.Y+phrase.Len] &&
			a[next.X+next.Len].symbol == b[next.Y+next.Len].symbol; {
			next.Len++ // Word by word, as hashes can collide.
		}
		if next.X-i+next.Y-j <= maxDirectWords {
			for _, run := range p.alignWords(a[i:next.X], b[j:next.Y]) {
				add(lcs.Run{X: i + run.X, Y: j + run.Y, Len: run.Len})
			}
		}
		add(next)
		i, j = next.X+next.Len, next.Y+next.Len
	}
	return runs
}

package diff

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sergi/go-diff/diffmatchpatch"
)

// A respelling is the letters in which two like words differ.
type respelling struct {
	deleted, inserted []Span // In the old word, and in the new.
}

// respell returns what changed within a word, unless it reads better marked whole.
func respell(oldWord, newWord []byte) (r respelling, ok bool) {
	if !isPlainName(oldWord) || !isPlainName(newWord) {
		return r, false
	}
	if oldWord[0] != newWord[0] && oldWord[len(oldWord)-1] != newWord[len(newWord)-1] {
		return r, false
	}
	keepsEnough := func(kept int) bool {
		keepsMost := 2*kept > max(len(oldWord), len(newWord))
		keepsShorter := kept >= min(len(oldWord), len(newWord))
		return kept >= leastKeptPiece && (keepsMost || keepsShorter)
	}
	if !keepsEnough(sharedBytes(oldWord, newWord)) {
		return r, false
	}
	differ := diffmatchpatch.DiffMatchPatch{} // With no time-out, so that the result is the same on every machine.
	pieces := differ.DiffCleanupSemantic(differ.DiffMain(string(oldWord), string(newWord), false))
	var i, j, kept int
	for k, piece := range pieces {
		n := len(piece.Text)
		isKept := piece.Type == diffmatchpatch.DiffEqual
		if isKept && cutsNumber(pieces, k) {
			return r, false
		}
		// Between two letters that changed places, the diff keeps one of them.
		if isAtEnd := k == 0 || k == len(pieces)-1; isKept && (n >= leastKeptPiece || isAtEnd) {
			i, j, kept = i+n, j+n, kept+n
			continue
		}
		if piece.Type != diffmatchpatch.DiffInsert {
			r.deleted, i = appendJoined(r.deleted, Span{i, i + n}), i+n
		}
		if piece.Type != diffmatchpatch.DiffDelete {
			r.inserted, j = appendJoined(r.inserted, Span{j, j + n}), j+n
		}
	}
	return r, keepsEnough(kept)
}

// sharedBytes counts what two words share in any order. No diff keeps more, so most words need none.
func sharedBytes(a, b []byte) (shared int) {
	var unmatched [256]int32
	for _, c := range a {
		unmatched[c]++
	}
	for _, c := range b {
		if unmatched[c] > 0 {
			unmatched[c]--
			shared++
		}
	}
	return shared
}

func appendJoined(spans []Span, span Span) []Span {
	if last := len(spans) - 1; last >= 0 && spans[last].End == span.Start {
		spans[last].End = span.End
		return spans
	}
	return append(spans, span)
}

// typo is respell for words whose place does not say that one became the other: only a few letters may differ.
func typo(oldWord, newWord []byte) (respelling, bool) {
	if max(len(oldWord)-len(newWord), len(newWord)-len(oldWord)) > typoLetters*utf8.UTFMax {
		return respelling{}, false
	}
	if max(utf8.RuneCount(oldWord), utf8.RuneCount(newWord))-sharedBytes(oldWord, newWord) > typoLetters {
		return respelling{}, false
	}
	r, ok := respell(oldWord, newWord)
	return r, ok && max(lettersIn(oldWord, r.deleted), lettersIn(newWord, r.inserted)) <= typoLetters
}

func lettersIn(text []byte, spans []Span) (letters int) {
	for _, span := range spans {
		letters += utf8.RuneCount(text[span.Start:span.End])
	}
	return letters
}

// mark marks the letters, in the word x of a and the word y of b.
func (r respelling) mark(a, b *row, x, y word) {
	for _, span := range r.deleted {
		a.Spans = withSpan(a.Spans, Span{int(x.start) + span.Start, int(x.start) + span.End})
	}
	for _, span := range r.inserted {
		b.Spans = withSpan(b.Spans, Span{int(y.start) + span.Start, int(y.start) + span.End})
	}
}

// markTypo marks a word's letters if the other is the same but for a typo, and reports whether it is.
func markTypo(a, b *row, x, y word) bool {
	if bytes.Equal(x.of(a.Text), y.of(b.Text)) {
		return true
	}
	r, ok := typo(x.of(a.Text), y.of(b.Text))
	if ok {
		r.mark(a, b, x, y)
	}
	return ok
}

// differInTypos reports whether two lines would be the same without typos. Short ones may share no word at all.
func (p *pairer) differInTypos(a, b *row) bool {
	p.split(a)
	p.split(b)
	if len(a.words) != len(b.words) || len(a.words) == 0 {
		return false
	}
	for k, x := range a.words {
		if y := b.words[k]; x.symbol != y.symbol {
			if _, ok := typo(x.of(a.Text), y.of(b.Text)); !ok {
				return false
			}
		}
	}
	return true
}

// narrowTypos narrows the marks of a re-wrap to letters, where its sides have as many marked words.
func (p *pairer) narrowTypos(g *group) {
	type markedWord struct {
		*row
		word
	}
	var sides [2][]markedWord
	for side, list := range [...][]*row{g.deleted, g.inserted} {
		for _, r := range list {
			for _, w := range p.markedWords(r) {
				if w.weight() > 1 {
					sides[side] = append(sides[side], markedWord{r, w})
				}
			}
		}
	}
	if len(sides[0]) != len(sides[1]) {
		return
	}
	for k, a := range sides[0] {
		b := sides[1][k]
		if r, ok := typo(a.of(a.Text), b.of(b.Text)); ok && len(r.deleted)+len(r.inserted) > 0 {
			a.unmark(a.span())
			b.unmark(b.span())
			r.mark(a.row, b.row, a.word, b.word)
		}
	}
}

// cutsNumber reports whether the k-th piece, which is kept, ends or begins in the middle of some digits.
func cutsNumber(pieces []diffmatchpatch.Diff, k int) bool {
	kept := pieces[k].Text
	for i := max(k-2, 0); i < min(k+3, len(pieces)); i++ {
		text := pieces[i].Text
		switch {
		case pieces[i].Type == diffmatchpatch.DiffEqual:
		case i < k && isDigit(kept[0]) && isDigit(text[len(text)-1]):
			return true
		case i > k && isDigit(kept[len(kept)-1]) && isDigit(text[0]):
			return true
		}
	}
	return false
}

// isPlainName leaves out values, which are read whole; accents, which must stay on their letter; and stray bytes,
// which go-diff takes to be all alike.
func isPlainName(text []byte) bool {
	if len(text) < shortestMarkedWord || len(text) > longestMarkedWord {
		return false
	}
	isWhole := isValue(text) && (len(text) >= shortestHash || !isHex(text) || isDigit(text[0]))
	isOdd := func(r rune) bool { return r >= utf8.RuneSelf && !unicode.IsLetter(r) }
	return !isWhole && !strings.ContainsFunc(string(text), isOdd)
}

package diff

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sergi/go-diff/diffmatchpatch"

	"github.com/kindred-diff/kindred/engine/lcs"
)

// mark records how two partners differ.
func (p *pairer) mark(a, b *row) {
	a.Partner, b.Partner = b.place(), a.place()
	a.Change = Edited
	a.respaced = false
	switch {
	case bytes.Equal(a.Text, b.Text):
		a.Change = Same
	case a.size > 0 && bytes.Equal(bytes.TrimLeft(a.Text, " \t"), bytes.TrimLeft(b.Text, " \t")):
		a.Change = Reindented
	default:
		p.split(a)
		p.split(b)
		p.markWords(a, b)
		a.reworded = len(a.Spans)+len(b.Spans) > 0
		b.reworded = a.reworded
		markSpace(a, b)
	}
	b.Change = a.Change
}

// markWords marks the words between the kept runs. A run that is likely chance is marked along with them.
func (p *pairer) markWords(a, b *row) {
	runs := p.alignWords(a.words, b.words)
	var i, j int
	for k := range len(runs) + 1 {
		run := lcs.Run{X: len(a.words), Y: len(b.words)}
		if k < len(runs) {
			run = runs[k]
			atStart := run.X+run.Y == 0
			atEnd := run.X+run.Len == len(a.words) && run.Y+run.Len == len(b.words)
			byChance := a.likeness < markedLikeness || isLoneMark(a.words[run.X:run.X+run.Len], run.X-i, run.Y-j)
			if byChance && !atStart && !atEnd {
				continue
			}
			a.respaced = a.respaced || !bytes.Equal(a.textOf(run.X, run.Len), b.textOf(run.Y, run.Len))
		}
		p.markReplaced(a, b, a.words[i:run.X], b.words[j:run.Y])
		i, j = run.X+run.Len, run.Y+run.Len
	}
}

// textOf returns count words from the first-th, with the white space between them.
func (r *row) textOf(first, count int) []byte {
	return r.Text[r.words[first].start:r.words[first+count-1].end]
}

// markReplaced marks words of a that gave way to words of b.
func (p *pairer) markReplaced(a, b *row, deleted, inserted []word) {
	if len(deleted) == 1 && len(inserted) == 1 {
		pieces := characterDiff(deleted[0].of(a.Text), inserted[0].of(b.Text))
		if pieces != nil {
			markPieces(a, b, int(deleted[0].start), int(inserted[0].start), pieces)
			return
		}
	}
	p.addSpan(a, deleted)
	p.addSpan(b, inserted)
}

// isLoneMark reports whether kept words are one mark of punctuation after a change that is more than one word for
// another.
func isLoneMark(kept []word, deleted, inserted int) bool {
	return weightOf(kept) == 1 && min(deleted, inserted) > 0 && max(deleted, inserted) > 1
}

func (p *pairer) addSpan(r *row, words []word) {
	if len(words) == 0 {
		return
	}
	if r.Spans == nil { // Most lines have one or two.
		if len(p.spans) < 2 {
			p.spans = make([]Span, 64)
		}
		r.Spans = p.spans[:0:2]
		p.spans = p.spans[2:]
	}
	r.Spans = append(r.Spans, Span{int(words[0].start), int(words[len(words)-1].end)})
}

// characterDiff returns what changed within a word, or nil if it reads better marked whole.
func characterDiff(oldWord, newWord []byte) []diffmatchpatch.Diff {
	if !isPlainName(oldWord) || !isPlainName(newWord) {
		return nil
	}
	if oldWord[0] != newWord[0] && oldWord[len(oldWord)-1] != newWord[len(newWord)-1] {
		return nil
	}
	differ := diffmatchpatch.DiffMatchPatch{} // With no time-out, so that the result is the same on every machine.
	pieces := differ.DiffMain(string(oldWord), string(newWord), false)
	pieces = differ.DiffCleanupSemantic(pieces)
	kept := 0
	for k, piece := range pieces {
		if piece.Type != diffmatchpatch.DiffEqual {
			continue
		}
		if len(piece.Text) < leastKeptPiece && k > 0 && k < len(pieces)-1 {
			return nil
		}
		if cutsNumber(pieces, k) {
			return nil
		}
		kept += len(piece.Text)
	}
	keepsMost := 2*kept > max(len(oldWord), len(newWord))
	keepsShorter := kept >= min(len(oldWord), len(newWord))
	if kept < leastKeptPiece || !keepsMost && !keepsShorter {
		return nil
	}
	return pieces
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

// markPieces marks the diff of the words that start at a.Text[i] and b.Text[j].
func markPieces(a, b *row, i, j int, pieces []diffmatchpatch.Diff) {
	for _, piece := range pieces {
		n := len(piece.Text)
		switch piece.Type {
		case diffmatchpatch.DiffDelete:
			a.Spans = append(a.Spans, Span{i, i + n})
			i += n
		case diffmatchpatch.DiffInsert:
			b.Spans = append(b.Spans, Span{j, j + n})
			j += n
		case diffmatchpatch.DiffEqual:
			i += n
			j += n
		}
	}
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

// markSpace marks white space that differs at the end of the lines, and between their words if nothing else differs.
func markSpace(a, b *row) {
	i, j := len(a.words), len(b.words) // The gaps are those before these words, and all later ones.
	if len(a.Spans)+len(b.Spans) == 0 && i == j {
		i, j = min(i, 1), min(j, 1)
	}
	for ; i <= len(a.words); i, j = i+1, j+1 {
		gapA, gapB := a.gapBefore(i), b.gapBefore(j)
		if bytes.Equal(a.Text[gapA.Start:gapA.End], b.Text[gapB.Start:gapB.End]) {
			continue
		}
		if gapA.Start < gapA.End {
			a.Spans = append(a.Spans, gapA)
		}
		if gapB.Start < gapB.End {
			b.Spans = append(b.Spans, gapB)
		}
	}
}

// gapBefore returns the white space before the k-th word, or after the last one.
func (r *row) gapBefore(k int) Span {
	gap := Span{0, len(r.Text)}
	if k > 0 {
		gap.Start = int(r.words[k-1].end)
	}
	if k < len(r.words) {
		gap.End = int(r.words[k].start)
	}
	return gap
}

package diff

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sergi/go-diff/diffmatchpatch"

	"github.com/kindred-diff/kindred/engine/lcs"
)

const (
	// Under this likeness, what partners share in the middle is chance, and marking around it would be confetti.
	markedLikeness = 0.5
	// Characters are marked within a word of this length, if the rest of it is more than half and in large pieces.
	shortestMarkedWord = 4
	longestMarkedWord  = 64
	leastKeptPiece     = 3
)

// mark records how two partners differ.
func (p *pairer) mark(a, b *row) {
	a.Partner, b.Partner = b.place(), a.place()
	a.Change = Edited
	switch {
	case bytes.Equal(a.Text, b.Text):
		a.Change = Same
	case a.ink > 0 && bytes.Equal(bytes.TrimLeft(a.Text, " \t"), bytes.TrimLeft(b.Text, " \t")):
		a.Change = Reindented
	default:
		p.split(a)
		p.split(b)
		p.markWords(a, b)
		markSpace(a, b)
	}
	b.Change = a.Change
}

func (p *pairer) markWords(a, b *row) {
	runs := p.alignWords(a.words, b.words)
	var i, j int
	for k := range len(runs) + 1 {
		run := lcs.Run{X: len(a.words), Y: len(b.words)}
		if k < len(runs) {
			run = runs[k]
			atEdge := run.X+run.Y == 0 || run.X+run.Len == len(a.words) && run.Y+run.Len == len(b.words)
			if !atEdge && (a.likeness < markedLikeness || isCrumb(a.words[run.X:run.X+run.Len], run.X-i, run.Y-j)) {
				continue
			}
		}
		if gone, come := a.words[i:run.X], b.words[j:run.Y]; len(gone) != 1 || len(come) != 1 || !markCharacters(a, b, gone[0], come[0]) {
			p.addSpan(a, gone)
			p.addSpan(b, come)
		}
		i, j = run.X+run.Len, run.Y+run.Len
	}
}

// isCrumb reports whether kept words are a lone mark after a change that is more than one word for another.
func isCrumb(kept []word, gone, come int) bool {
	return weightOf(kept) == 1 && min(gone, come) > 0 && max(gone, come) > 1
}

func (p *pairer) addSpan(r *row, words []word) {
	if len(words) == 0 {
		return
	}
	if r.Spans == nil { // Most lines have one or two.
		if len(p.spans) < 2 {
			p.spans = make([]Span, 64)
		}
		r.Spans, p.spans = p.spans[:0:2], p.spans[2:]
	}
	r.Spans = append(r.Spans, Span{int(words[0].start), int(words[len(words)-1].end)})
}

// markCharacters marks just what changed within a word, and reports whether that helps.
func markCharacters(a, b *row, gone, come word) bool {
	before, after := a.Text[gone.start:gone.end], b.Text[come.start:come.end]
	if !isPlainName(before) || !isPlainName(after) || before[0] != after[0] && before[len(before)-1] != after[len(after)-1] {
		return false
	}
	differ := diffmatchpatch.DiffMatchPatch{} // With no time-out, so that the result is the same on every machine.
	pieces := differ.DiffCleanupSemantic(differ.DiffMain(string(before), string(after), false))
	kept := 0
	for k, piece := range pieces {
		if piece.Type == diffmatchpatch.DiffEqual {
			if len(piece.Text) < leastKeptPiece && k > 0 && k < len(pieces)-1 {
				return false
			}
			kept += len(piece.Text)
		}
	}
	if kept < leastKeptPiece || 2*kept <= max(len(before), len(after)) && kept < min(len(before), len(after)) {
		return false
	}
	i, j := int(gone.start), int(come.start)
	for _, piece := range pieces {
		n := len(piece.Text)
		switch piece.Type {
		case diffmatchpatch.DiffDelete:
			a.Spans, i = append(a.Spans, Span{i, i + n}), i+n
		case diffmatchpatch.DiffInsert:
			b.Spans, j = append(b.Spans, Span{j, j + n}), j+n
		case diffmatchpatch.DiffEqual:
			i, j = i+n, j+n
		}
	}
	return true
}

// isPlainName leaves out numbers, which are read whole; accents, which must stay on their letter; and stray bytes,
// which go-diff takes to be all alike.
func isPlainName(text []byte) bool {
	return len(text) >= shortestMarkedWord && len(text) <= longestMarkedWord && (text[0] < '0' || text[0] > '9') &&
		!strings.ContainsFunc(string(text), func(r rune) bool { return r >= utf8.RuneSelf && !unicode.IsLetter(r) })
}

// markSpace marks white space that differs at the end of the lines, and between their words if nothing else differs.
func markSpace(a, b *row) {
	first, second := len(a.words), len(b.words)
	if len(a.Spans)+len(b.Spans) == 0 && first == second {
		first, second = min(first, 1), min(second, 1)
	}
	for ; first <= len(a.words); first, second = first+1, second+1 {
		gapA, gapB := a.gapBefore(first), b.gapBefore(second)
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

package report

import (
	"bytes"
	"context"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/mcs"
)

// The search for shared words may take this many steps for each word. Cut short, it marks more, never less.
const stepsPerWord = 200

// markWords marks each word that not all of the aligned members have in its place. A core allows for names that
// differ throughout, and skips comments; a reader who has the members side by side wants to see those too.
func markWords(members [][]row) {
	type word struct {
		row  *row
		span diff.Span
	}
	words, sequences := make([][]word, len(members)), make([][]uint32, len(members))
	symbols, total := map[string]uint32{}, 1
	differing := differingRows(members)
	for k, rows := range members {
		for _, i := range differing {
			for _, span := range wordsOf(rows[i].Text) {
				text := string(rows[i].Text[span.Start:span.End])
				if _, isKnown := symbols[text]; !isKnown {
					symbols[text] = uint32(len(symbols))
				}
				words[k], sequences[k] = append(words[k], word{&rows[i], span}), append(sequences[k], symbols[text])
			}
		}
		total += len(words[k])
	}
	shared, _ := mcs.Core(context.Background(), sequences, stepsPerWord*total)
	for k := range members {
		for i, w := range words[k] {
			if _, isShared := slices.BinarySearch(shared[k], i); !isShared {
				w.row.Spans = withSpan(w.row.Spans, w.span)
			}
		}
	}
}

func differingRows(members [][]row) (indexes []int) {
	for i, first := range members[0] {
		text := bytes.TrimSpace(first.Text)
		differs := func(rows []row) bool { return !bytes.Equal(bytes.TrimSpace(rows[i].Text), text) }
		if slices.ContainsFunc(members, differs) {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

// withSpan adds a span to some that are in order and apart, and leaves them so. It does not change them.
func withSpan(spans []diff.Span, added diff.Span) []diff.Span {
	from, _ := slices.BinarySearchFunc(spans, added.Start, func(s diff.Span, at int) int { return s.End - at })
	to := from
	for ; to < len(spans) && spans[to].Start <= added.End; to++ {
		added = diff.Span{Start: min(added.Start, spans[to].Start), End: max(added.End, spans[to].End)}
	}
	return slices.Concat(spans[:from], []diff.Span{added}, spans[to:])
}

// wordsOf returns the runs of letters and digits, and each other character but white space.
func wordsOf(line []byte) (words []diff.Span) {
	inWord := false
	for at := 0; at < len(line); {
		r, size := utf8.DecodeRune(line[at:])
		isLetter := r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
		if isLetter && inWord {
			words[len(words)-1].End += size
		} else if !unicode.IsSpace(r) {
			words = append(words, diff.Span{Start: at, End: at + size})
		}
		inWord = isLetter
		at += size
	}
	return words
}

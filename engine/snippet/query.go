// Package snippet finds the ranges of files that are most like a piece of code.
//
// Grams and the pre-filter cascade pick the stretches worth a look. The all-substrings weighted LCS then scores the
// snippet against every range of a stretch at once, the same name above a renamed one, which gives exact bounds.
package snippet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/internal/probe"
	"github.com/kindred-diff/kindred/engine/substring"
	"github.com/kindred-diff/kindred/engine/token"
)

type (
	// A Place is Count lines of the file at Path, from line number Line, counted from 0.
	Place = place.Place
	// A Summary rules a file out of most searches without reading it. Package drift makes them.
	Summary = probe.Summary
)

// A Match is a place, and how similar it is to the snippet, from 0 to 1.
type Match struct {
	Place
	Similarity float64
	Verbatim   bool // It is the snippet byte for byte, comments and layout too.
}

// Rank sorts matches, the most similar first, of those the verbatim ones, and then by place.
func Rank(matches []Match) {
	slices.SortFunc(matches, func(a, b Match) int {
		if a.Verbatim != b.Verbatim { // No other can be more similar.
			if a.Verbatim {
				return -1
			}
			return 1
		}
		return cmp.Or(cmp.Compare(b.Similarity, a.Similarity), place.Compare(a.Place, b.Place))
	})
}

// A Query is a search for one snippet. It is safe for concurrent use.
type Query struct {
	snippet   code.File
	score     int // Of the snippet against itself.
	threshold float64
	target    *probe.Target
	probe     *probe.Probe
	languages *token.Mapping
}

// NewQuery prepares a search for UTF-8 text in some language, in the files that may hold that language.
// The mapping, which tells theirs, may be nil.
func NewQuery(language *token.Language, snippet []byte, threshold float64, languages *token.Mapping) (*Query, error) {
	file := new(code.Parser).Parse("", language, language.Read(snippet), false)
	if len(file.Tokens) > 0 {
		language = file.LanguageOn(file.Line(file.All().To / 2))
	}
	target := probe.NewTarget(language, file.Tokens, gramShare*threshold)
	switch {
	case len(file.Tokens) < leastTokens || !target.IsFindable():
		const least = "five tokens, three of them words or operators, besides comments and imports"
		return nil, errors.New("the snippet is too short: it needs " + least)
	case len(file.Tokens) > maxTokens:
		return nil, fmt.Errorf("the snippet has %d tokens, over the limit of %d", len(file.Tokens), maxTokens)
	}
	return &Query{file, totalScore(file.Tokens), threshold, target, probe.New([]*probe.Target{target}), languages}, nil
}

// Wants reports whether a file with this path may hold the snippet's language.
func (q *Query) Wants(path string) bool {
	return q.probe.Wants(q.languages.ForFile(path, nil))
}

// MayMatch reports whether a file is worth reading and searching.
func (q *Query) MayMatch(summary *Summary) bool {
	return q.probe.MayMatch(summary)
}

// Search returns the matches in a file of UTF-8 text, none of which overlap.
func (q *Query) Search(path string, src []byte) []Match {
	language := q.languages.ForFile(path, src)
	if !q.probe.Wants(language) {
		return nil
	}
	parser := code.NewParser()
	defer parser.Release()
	document := language.Read(src)
	file := parser.Parse(path, language, document, false)
	matches := q.pastes(&file)
	var sieve probe.Sieve
	passes := func(s code.Span) bool { return sieve.Passes(q.target, file.Slice(s), q.threshold) }
	q.probe.EachStretch(&file, func(_ int, stretch code.Span) {
		if !passes(stretch) {
			return
		}
		// Pieces overlap by two snippet lengths, so that every match lies whole in one.
		for from := stretch.From; ; from += (pieceLengths - 2) * q.target.Length {
			piece := code.Span{From: from, To: min(from+pieceLengths*q.target.Length, stretch.To)}
			if piece == stretch || passes(piece) {
				matches = q.appendMatches(matches, &file, piece)
			}
			if piece.To == stretch.To {
				break
			}
		}
	})
	for i := range matches {
		first, last := code.FileLines(document.Lines, matches[i].Line, matches[i].Count)
		matches[i].Line, matches[i].Count = first, last-first+1
	}
	return BestApart(matches)
}

// BestApart ranks matches, and keeps the best of those that overlap.
func BestApart(matches []Match) []Match {
	Rank(matches)
	var kept []Match
	for _, m := range matches {
		if !slices.ContainsFunc(kept, func(better Match) bool { return place.Overlap(better.Place, m.Place) }) {
			kept = append(kept, m)
		}
	}
	return kept
}

func (q *Query) appendMatches(matches []Match, file *code.File, piece code.Span) []Match {
	own, other := q.snippet.Tokens, file.Slice(piece)
	indexes := make([]uint32, max(len(own), len(other))) // The table's symbols are the positions of the tokens.
	for i := range indexes {
		indexes[i] = uint32(i)
	}
	pair := func(i, k uint32) int { return pairScore(own[i], other[k]) }
	scores := substring.Scores{Max: tokenScore[token.Name], Pair: pair}
	table, err := substring.New(context.Background(), indexes[:len(own)], indexes[:len(other)], scores, 0)
	if err != nil { // Only a budget or a context could stop it.
		return matches
	}
	penalty := substring.Penalty{Cost: func(k uint32) int { return 2 * tokenScore[other[k].Kind] }, Per: 5}
	for _, window := range table.Windows(penalty, pieceLengths) {
		similarity := float64(2*window.Score) / float64(q.score+totalScore(other[window.Start:window.End]))
		if similarity >= q.threshold {
			found := code.Span{From: piece.From + int32(window.Start), To: piece.From + int32(window.End)}
			matches = append(matches, Match{Place: q.bounds(file, found), Similarity: similarity})
		}
	}
	return matches
}

func totalScore(tokens []token.Token) int {
	total := 0
	for _, t := range tokens {
		total += tokenScore[t.Kind]
	}
	return total
}

func pairScore(a, b token.Token) int {
	switch {
	case a.Hash == b.Hash:
		return min(tokenScore[a.Kind], tokenScore[b.Kind])
	case code.AreOfAKind(a, b):
		return renamedScore
	}
	return 0
}

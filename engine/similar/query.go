package similar

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/substring"
	"github.com/kindred-diff/kindred/engine/token"
)

const (
	// A snippet's size in tokens: fewer match everywhere, and each more makes every comparison slower.
	leastSnippet = 5
	maxSnippet   = 5000
	// A stretch is looked at if it has this share of the snippet's grams, times the threshold.
	snippetGramShare = 0.4
	// A long stretch is scored in pieces of this many snippet lengths.
	pieceLengths = 6
)

// The score of a pair of tokens, and twice what a token costs a match that takes it in.
var snippetWorth = [...]int{
	token.Punctuation: 1, token.Operator: 2, token.Keyword: 2, token.String: 3, token.Number: 3,
	token.Local: 3, token.Name: 5, token.Type: 5, token.Word: 4,
}

// A Query finds the ranges of files that are most like a snippet. It is safe for concurrent use.
//
// Grams and the pre-filter cascade pick the stretches worth a look. The all-substrings weighted LCS then scores the
// snippet against every range of a stretch at once, the same name above a renamed one, which gives exact bounds.
type Query struct {
	snippet   code
	worth     int
	threshold float64
	site      *site
	probe     *probe
}

// NewQuery prepares a search for UTF-8 text in the language that path tells, in files of that language.
func NewQuery(path string, snippet []byte, threshold float64) (*Query, error) {
	c, _ := new(parser).parse(path, snippet, false)
	q := &Query{snippet: c, threshold: threshold, site: siteOf(path, c.tokens, snippetGramShare*threshold)}
	switch {
	case len(c.tokens) < leastSnippet || len(q.site.grams) == 0:
		return nil, errors.New("the snippet is too short: it needs five tokens, three of them words or operators, besides comments and imports")
	case len(c.tokens) > maxSnippet:
		return nil, fmt.Errorf("the snippet has %d tokens, over the limit of %d", len(c.tokens), maxSnippet)
	}
	q.worth, q.probe = snippetWorthOf(c.tokens), newProbe([]*site{q.site})
	return q, nil
}

func snippetWorthOf(tokens []token.Token) int {
	total := 0
	for _, t := range tokens {
		total += snippetWorth[t.Kind]
	}
	return total
}

// Wants reports whether a file with this path is in the snippet's language.
func (q *Query) Wants(path string) bool {
	return kinOf(path) == q.site.kin
}

// MayMatch reports whether a file is worth reading and searching.
func (q *Query) MayMatch(summary *Summary) bool {
	return summary.kin == q.site.kin && summary.mayHold(q.site.grams, q.site.need)
}

// Search returns the matches in a file of UTF-8 text, none of which overlap.
func (q *Query) Search(path string, src []byte) []Match {
	if !q.Wants(path) {
		return nil
	}
	p := parsers.Get().(*parser)
	defer parsers.Put(p)
	c, _ := p.parse(path, src, false)
	var matches []Match
	passes := func(s span) bool {
		p.symbols = weightedSymbols(p.symbols[:0], c.slice(s))
		p.filter.Load(q.site.symbols)
		_, ok := p.filter.Shared(p.symbols, cascade.Total(p.symbols), int(regionLeniency*q.threshold*float64(cascade.Total(q.site.symbols))))
		return ok
	}
	q.probe.eachStretch(&c, q.site.kin, func(s *site, stretch span) {
		if !passes(stretch) {
			return
		}
		for from := stretch.from; ; from += (pieceLengths - 2) * s.length {
			piece := span{from, min(from+pieceLengths*s.length, stretch.to)}
			if piece == stretch || passes(piece) {
				matches = q.appendMatches(matches, &c, piece)
			}
			if piece.to == stretch.to {
				break
			}
		}
	})
	Rank(matches)
	var kept []Match
	for _, m := range matches {
		if !slices.ContainsFunc(kept, func(k Match) bool { return k.overlaps(m.Place) }) {
			kept = append(kept, m)
		}
	}
	return kept
}

func (q *Query) appendMatches(matches []Match, c *code, piece span) []Match {
	own, other := q.snippet.tokens, c.slice(piece)
	indexes := make([]uint32, max(len(own), len(other)))
	for i := range indexes {
		indexes[i] = uint32(i)
	}
	scores := substring.Scores{Max: snippetWorth[token.Name], Pair: func(i, k uint32) int { return snippetPair(own[i], other[k]) }}
	table, err := substring.New(context.Background(), indexes[:len(own)], indexes[:len(other)], scores, 0)
	if err != nil { // Only a budget or a context could stop it.
		return matches
	}
	penalty := substring.Penalty{Cost: func(k uint32) int { return 2 * snippetWorth[other[k].Kind] }, Per: 5}
	for _, window := range table.Windows(penalty, pieceLengths) {
		if similarity := float64(2*window.Score) / float64(q.worth+snippetWorthOf(other[window.Start:window.End])); similarity >= q.threshold {
			matches = append(matches, Match{q.bounds(c, int(piece.from)+window.Start, int(piece.from)+window.End), similarity})
		}
	}
	return matches
}

// bounds returns the lines of tokens[from:to], with as many blank and comment lines around them as the snippet has.
func (q *Query) bounds(c *code, from, to int) Place {
	from, to = q.reach(c, from, 0, -1), q.reach(c, to-1, len(q.snippet.tokens)-1, 1)+1
	lastLine := func(c *code) int { return int(countLines(c.src[:len(c.src)-1])) }
	above, below := q.snippet.line(0), lastLine(&q.snippet)-q.snippet.line(len(q.snippet.tokens)-1)
	first, last := max(c.line(from)-above, 0), c.line(to-1)+below
	if from > 0 {
		first = min(max(first, c.line(from-1)+1), c.line(from))
	}
	if to < len(c.tokens) {
		last = max(min(last, c.line(to)-1), c.line(to-1))
	} else {
		last = min(last, lastLine(c))
	}
	return Place{Path: c.path, Line: first, Count: last - first + 1}
}

// reachLines is how far past a match the snippet's first or last line is looked for. Beyond a missing line, one of
// brackets alone does not pay for the stretch in the score.
const reachLines = 4

// reach returns the outer token of the nearest line, from that of token at, that is like the snippet's line with a token.
func (q *Query) reach(c *code, at, own, direction int) int {
	lineOf := func(c *code, i int) span {
		return span{int32(c.firstOnLine(c.line(i))), int32(c.firstOnLine(c.line(i) + 1))}
	}
	wanted := q.snippet.slice(lineOf(&q.snippet, own))
	for i := at; i >= 0 && i < len(c.tokens) && (c.line(i)-c.line(at))*direction <= reachLines; {
		line := lineOf(c, i)
		if i = int(line.from); direction > 0 {
			i = int(line.to) - 1
		}
		if slices.EqualFunc(wanted, c.slice(line), func(a, b token.Token) bool { return a.Symbol() == b.Symbol() }) &&
			(len(wanted) > 2 || bytes.Equal(c.indent(i), q.snippet.indent(own))) {
			return i
		}
		i += direction
	}
	return at
}

func snippetPair(a, b token.Token) int {
	switch {
	case a.Hash == b.Hash:
		return min(snippetWorth[a.Kind], snippetWorth[b.Kind])
	case areOfAKind(a, b):
		return 2
	}
	return 0
}

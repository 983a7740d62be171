package similar

import (
	"bytes"
	"context"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/mcs"
	"github.com/kindred-diff/kindred/engine/token"
)

const (
	// The exact search for a core may take this many steps for each symbol, before it falls back to pairs.
	coreSteps = 100
	// Between shared statements, single tokens join the core if no excerpt has more than maxGapTokens there, and if
	// they are at least this share of the fewest. Less is chance.
	maxGapTokens  = 400
	leastGapShare = 0.4
)

// An Excerpt is whole lines of a file. The path tells their language.
type Excerpt struct {
	Path string
	Text []byte
}

// A Core is what some excerpts all have, in order, whatever their layout, comments and local names: the longest run of
// statements, and between those the longest run of tokens. In text of no known language, a statement is a line.
type Core struct {
	Shared  []int           // The lines, from 0, of the first excerpt that hold part of it.
	Departs [][]int         // For each excerpt, the lines that hold something outside it.
	Words   [][][]diff.Span // For each of those lines, what that is.
	Exact   bool            // False if the search was cut short: they do share this core, and perhaps a longer one.
}

// A member is an excerpt, ready to be compared.
type member struct {
	code
	statements []uint32
	starts     []int  // The first token of each statement, and the end of the last.
	inCore     []bool // By token.
}

// Common returns the core of the excerpts.
func Common(ctx context.Context, excerpts []Excerpt) (Core, error) {
	members, sequences := make([]member, len(excerpts)), make([][]uint32, len(excerpts))
	p := parsers.Get().(*parser)
	known := plainText() // For an excerpt whose path tells nothing, such as standard input.
	for _, excerpt := range excerpts {
		if known == plainText() {
			known = token.ForFile(excerpt.Path, nil)
		}
	}
	for i, excerpt := range excerpts {
		members[i] = p.member(excerpt, known)
		sequences[i] = members[i].statements
	}
	parsers.Put(p)
	if len(members) == 0 {
		return Core{Exact: true}, nil
	}

	shared, exact := coreOf(ctx, sequences)
	gaps := make([]span, len(members))
	for k := range len(shared[0]) + 1 {
		for i := range members {
			m := &members[i]
			gaps[i] = span{0, int32(len(m.tokens))}
			if k > 0 {
				gaps[i].from = int32(m.starts[shared[i][k-1]+1])
				m.keep(m.starts[shared[i][k-1]], int(gaps[i].from))
			}
			if k < len(shared[i]) {
				gaps[i].to = int32(m.starts[shared[i][k]])
			}
		}
		exact = shareTokens(ctx, members, gaps) && exact
	}
	core := Core{Shared: members[0].sharedLines(), Exact: exact}
	for i := range members {
		lines, words := members[i].departures()
		core.Departs, core.Words = append(core.Departs, lines), append(core.Words, words)
	}
	return core, ctx.Err()
}

func coreOf(ctx context.Context, sequences [][]uint32) (positions [][]int, exact bool) {
	total := 1
	for _, sequence := range sequences {
		total += len(sequence)
	}
	return mcs.Core(ctx, sequences, coreSteps*total)
}

func (m *member) keep(from, to int) {
	for i := from; i < to; i++ {
		m.inCore[i] = true
	}
}

// coreSymbol tells literals apart, unlike the search for copies: where they differ is worth showing.
func coreSymbol(t token.Token) uint32 {
	if t.Kind == token.Local {
		return t.Symbol()
	}
	return t.Hash
}

func shareTokens(ctx context.Context, members []member, gaps []span) (exact bool) {
	if slices.ContainsFunc(gaps, func(gap span) bool { return gap.length() == 0 || gap.length() > maxGapTokens }) {
		return true
	}
	sequences, indexes, fewest := make([][]uint32, len(gaps)), make([][]int32, len(gaps)), maxGapTokens
	for i, gap := range gaps {
		sequences[i], indexes[i] = make([]uint32, 0, gap.length()), make([]int32, 0, gap.length())
		for k, t := range members[i].slice(gap) {
			if t.Kind != token.Punctuation {
				sequences[i], indexes[i] = append(sequences[i], coreSymbol(t)), append(indexes[i], gap.from+int32(k))
			}
		}
		fewest = min(fewest, len(sequences[i]))
	}
	shared, exact := coreOf(ctx, sequences)
	if float64(len(shared[0])) >= leastGapShare*float64(fewest) {
		for i, positions := range shared {
			for _, at := range positions {
				members[i].inCore[indexes[i][at]] = true
			}
		}
	}
	return exact
}

// sharedLines counts a line of punctuation alone, such as a closing brace, with the line that it is indented like.
func (m *member) sharedLines() []int {
	var lines []int
	sharedAt := map[int]bool{} // By indentation.
	for from := 0; from < len(m.tokens); {
		to, says, shares := from, false, false
		for ; to == from || !m.startsLine(to); to++ {
			isSaid := m.tokens[to].Kind != token.Punctuation
			says, shares = says || isSaid, shares || isSaid && m.inCore[to]
		}
		if indent := len(m.indent(from)); says {
			sharedAt[indent] = shares
		} else {
			shares = sharedAt[indent]
		}
		if shares {
			lines = append(lines, m.line(from))
		}
		from = to
	}
	return lines
}

// departures joins tokens outside the core that only punctuation parts.
func (m *member) departures() (lines []int, words [][]diff.Span) {
	lineStart, joins := 0, false
	for i, t := range m.tokens {
		if t.Kind == token.Punctuation {
			continue
		}
		if m.inCore[i] {
			joins = false
			continue
		}
		if len(lines) == 0 || lines[len(lines)-1] != int(t.Line) {
			lines, words, lineStart, joins = append(lines, int(t.Line)), append(words, nil), m.lineStart(t.Start), false
		}
		length := len(m.text(i))
		if n := bytes.IndexAny(m.text(i), "\r\n"); n >= 0 {
			length = n
		}
		spans, start := &words[len(words)-1], int(t.Start)-lineStart
		if joins {
			(*spans)[len(*spans)-1].End = start + length
		} else {
			*spans, joins = append(*spans, diff.Span{Start: start, End: start + length}), true
		}
	}
	return lines, words
}

// member ends a statement of code at a brace or semicolon, and at a line break unless the line is carried on.
// Punctuation alone is no statement, but goes with the one before.
func (p *parser) member(excerpt Excerpt, fallback *token.Language) member {
	src := excerpt.Text
	language := token.ForFile(excerpt.Path, src)
	if language == plainText() {
		language = fallback
	}
	isCode := language != plainText()
	p.tokens = language.Tokens(p.tokens[:0], src)
	if units := language.Units(p.tokens, src); len(units) > 0 && units[0].First == 0 && units[0].Name >= 0 {
		p.tokens[units[0].Name].Kind = token.Local // A copy has a name of its own.
	}
	p.tokens = slices.DeleteFunc(p.tokens, func(t token.Token) bool { return t.Kind == token.Comment })
	m := member{code: code{src: src, tokens: slices.Clone(p.tokens)}, inCore: make([]bool, len(p.tokens))}
	ended := true
	for i, t := range m.tokens {
		ended = ended || m.startsLine(i) && (!isCode || !carriesOn(m.tokens[i-1], t, src))
		if c := src[t.Start]; t.Kind == token.Punctuation && isCode {
			ended = ended || c == ';' || c == '{' || c == '}'
			continue
		}
		if ended {
			m.statements, m.starts, ended = append(m.statements, 0), append(m.starts, i), false
		}
		last := &m.statements[len(m.statements)-1]
		*last = mix(*last) + coreSymbol(t)
	}
	m.starts = append(m.starts, len(m.tokens))
	return m
}

func carriesOn(last, next token.Token, src []byte) bool {
	switch end, start := src[last.End-1], src[next.Start]; {
	case next.Kind == token.Punctuation && (start == '{' || start == ')' || start == '.'):
		return true
	case last.Kind == token.Operator:
		return end == '=' || end == '&' || end == '|' || end == '+' && last.End == last.Start+1
	default:
		return last.Kind == token.Punctuation && (end == '(' || end == '.' || end == ',' && next.Kind != token.Type)
	}
}

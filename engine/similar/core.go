package similar

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/mcs"
	"github.com/kindred-diff/kindred/engine/token"
)

// An Excerpt is whole lines of a file.
type Excerpt struct {
	Path     string
	Text     []byte
	Language *token.Language // If nil, the path tells it.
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
	code.File
	statements []uint32
	starts     []int  // The first token of each statement, and the end of the last.
	inCore     []bool // By token.
}

// Common returns the core of the excerpts.
func Common(ctx context.Context, excerpts []Excerpt) (Core, error) {
	members, sequences := make([]member, len(excerpts)), make([][]uint32, len(excerpts))
	known := token.ForFile("", nil) // For an excerpt whose path tells nothing, such as standard input.
	for _, excerpt := range excerpts {
		if known.IsPlain() {
			known = token.ForFile(excerpt.Path, nil)
		}
	}
	for i, excerpt := range excerpts {
		members[i] = newMember(excerpt, known)
		sequences[i] = members[i].statements
	}
	if len(members) == 0 {
		return Core{Exact: true}, nil
	}

	shared, exact := coreOf(ctx, sequences)
	gaps := make([]span, len(members))
	for k := range len(shared[0]) + 1 {
		for i := range members {
			m := &members[i]
			gaps[i] = m.All()
			if k > 0 {
				gaps[i].From = int32(m.starts[shared[i][k-1]+1])
				m.keep(m.starts[shared[i][k-1]], int(gaps[i].From))
			}
			if k < len(shared[i]) {
				gaps[i].To = int32(m.starts[shared[i][k]])
			}
		}
		exact = shareTokens(ctx, members, gaps) && exact
	}
	core := Core{Shared: members[0].sharedLines(), Exact: exact}
	for i := range members {
		lines, words := members[i].departures()
		core.Departs = append(core.Departs, lines)
		core.Words = append(core.Words, words)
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
	if slices.ContainsFunc(gaps, func(gap span) bool { return gap.Len() == 0 || gap.Len() > maxGapTokens }) {
		return true
	}
	sequences, indexes := make([][]uint32, len(gaps)), make([][]int32, len(gaps))
	fewest := maxGapTokens
	for i, gap := range gaps {
		sequences[i], indexes[i] = make([]uint32, 0, gap.Len()), make([]int32, 0, gap.Len())
		for k, t := range members[i].Slice(gap) {
			if t.Kind != token.Punctuation {
				sequences[i] = append(sequences[i], coreSymbol(t))
				indexes[i] = append(indexes[i], gap.From+int32(k))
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
	for from := 0; from < len(m.Tokens); {
		to := from
		says, shares := false, false
		for ; to == from || !m.StartsLine(int32(to)); to++ {
			isSaid := m.Tokens[to].Kind != token.Punctuation
			says, shares = says || isSaid, shares || isSaid && m.inCore[to]
		}
		if indent := len(m.Indent(int32(from))); says {
			sharedAt[indent] = shares
		} else {
			shares = sharedAt[indent]
		}
		if shares {
			lines = append(lines, m.Line(int32(from)))
		}
		from = to
	}
	return lines
}

// departures joins tokens outside the core that only punctuation parts.
func (m *member) departures() (lines []int, words [][]diff.Span) {
	lineStart, joins := 0, false
	for i, t := range m.Tokens {
		if t.Kind == token.Punctuation {
			continue
		}
		if m.inCore[i] {
			joins = false
			continue
		}
		if len(lines) == 0 || lines[len(lines)-1] != int(t.Line) {
			lines = append(lines, int(t.Line))
			words = append(words, nil)
			lineStart, joins = m.LineStart(t.Start), false
		}
		length := len(m.Text(int32(i)))
		if n := bytes.IndexAny(m.Text(int32(i)), "\r\n"); n >= 0 {
			length = n
		}
		spans, start := &words[len(words)-1], int(t.Start)-lineStart
		if joins {
			(*spans)[len(*spans)-1].End = start + length
		} else {
			*spans = append(*spans, diff.Span{Start: start, End: start + length})
			joins = true
		}
	}
	return lines, words
}

// newMember ends a statement of code at a brace or semicolon, and at a line break unless the line is carried on.
// Punctuation alone is no statement, but goes with the one before.
func newMember(excerpt Excerpt, fallback *token.Language) member {
	src := excerpt.Text
	language := cmp.Or(excerpt.Language, token.ForFile(excerpt.Path, src))
	if language.IsPlain() {
		language = fallback
	}
	isCode := !language.IsWords()
	tokens := language.Tokens(nil, src)
	if units := language.Units(tokens, src); len(units) > 0 && units[0].First == 0 && units[0].Name >= 0 {
		tokens[units[0].Name].Kind = token.Local // A copy has a name of its own.
	}
	tokens = slices.DeleteFunc(tokens, func(t token.Token) bool { return t.Kind == token.Comment })
	m := member{File: code.File{Src: src, Tokens: tokens}, inCore: make([]bool, len(tokens))}
	ended := true
	for i, t := range m.Tokens {
		ended = ended || m.StartsLine(int32(i)) && (!isCode || !carriesOn(m.Tokens[i-1], t, src))
		if c := src[t.Start]; t.Kind == token.Punctuation && isCode {
			ended = ended || c == ';' || c == '{' || c == '}'
			continue
		}
		if ended {
			m.statements = append(m.statements, 0)
			m.starts = append(m.starts, i)
			ended = false
		}
		last := &m.statements[len(m.statements)-1]
		*last = code.Mix(*last) + coreSymbol(t)
	}
	m.starts = append(m.starts, len(m.Tokens))
	return m
}

func carriesOn(last, next token.Token, src []byte) bool {
	end, start := src[last.End-1], src[next.Start]
	switch {
	case next.Kind == token.Punctuation && (start == '{' || start == ')' || start == '.'):
		return true
	case last.Kind == token.Operator:
		return end == '=' || end == '&' || end == '|' || end == '+' && last.End == last.Start+1
	default:
		return last.Kind == token.Punctuation && (end == '(' || end == '.' || end == ',' && next.Kind != token.Type)
	}
}

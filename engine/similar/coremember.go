package similar

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A member is an excerpt, ready to be compared.
type member struct {
	code.File
	// By statement: a hash without its local names, one with them, and its first token. The last start is the end.
	shapes, spellings []uint32
	starts            []int32
	// By token.
	facts  []tokenFacts
	inCore []bool
	strays []bool // Punctuation that the others lack.
}

type tokenFacts struct {
	language    *token.Language
	function    int32 // The first token of the one that it is in, counted from 1; or 0.
	blockEnd    int32 // If it is the last word before a block, the token after that; or 0.
	indents     int32 // Where indentation matters: how many blocks begin before it, or, if negative, end.
	beginsLine  bool  // Where indentation matters, and outside brackets.
	isParameter bool
}

func newMembers(excerpts []Excerpt) []member {
	languages := make([]*token.Language, len(excerpts))
	for i, excerpt := range excerpts {
		languages[i] = cmp.Or(excerpt.Language, token.ForFile(excerpt.Path, excerpt.Text))
	}
	known := slices.IndexFunc(languages, func(l *token.Language) bool { return !l.IsPlain() })
	members := make([]member, len(excerpts))
	for i, language := range languages {
		if language.IsPlain() && known >= 0 { // Its path tells nothing, as that of standard input.
			language = languages[known]
		}
		m := &members[i]
		m.Src = excerpts[i].Text
		for _, section := range code.AsStored(language, m.Src).Sections {
			m.read(section)
		}
		m.inCore, m.strays = make([]bool, len(m.Tokens)), make([]bool, len(m.Tokens))
		m.cutStatements()
		m.findBlocks()
	}
	return members
}

func (m *member) read(section token.Section) {
	tokens := section.Tokens(nil, m.Src)
	facts := make([]tokenFacts, len(tokens))
	for _, u := range section.Language.Units(tokens, m.Src) {
		if u.Name < 0 {
			continue
		}
		if u.First == 0 && section.Start == 0 {
			tokens[u.Name].Kind = token.Local // A copy has a name of its own.
		}
		body := u.First + bodyStart(tokens[u.First:u.End], u.Name-u.First, m.Src)
		for i := u.First; i < u.End; i++ {
			facts[i] = tokenFacts{function: int32(len(m.Tokens) + u.First + 1), isParameter: i < body}
		}
	}
	if m.Tokens == nil { // The first section is mostly the only one, and is filtered in place.
		m.Tokens, m.facts = tokens[:0], facts[:0]
	}
	for i, t := range tokens {
		if t.Kind != token.Comment {
			facts[i].language = section.Language
			m.Tokens = append(m.Tokens, t)
			m.facts = append(m.facts, facts[i])
		}
	}
}

// cutStatements ends a statement of code at a brace or semicolon, and at a line break unless the line is carried on.
// Punctuation alone is no statement, but goes with the one before.
func (m *member) cutStatements() {
	ended := true
	for i, t := range m.Tokens {
		isCode := !m.facts[i].language.IsWords()
		ended = ended || m.StartsLine(int32(i)) && (!isCode || !carriesOn(m.Tokens[i-1], t, m.Src))
		if c := m.Src[t.Start]; t.Kind == token.Punctuation {
			ended = ended || isCode && (c == ';' || c == '{' || c == '}')
			continue
		}
		if ended {
			m.shapes = append(m.shapes, 0)
			m.spellings = append(m.spellings, 0)
			m.starts = append(m.starts, int32(i))
			ended = false
		}
		last := len(m.shapes) - 1
		m.shapes[last] = code.Mix(m.shapes[last]) + coreSymbol(t)
		m.spellings[last] = code.Mix(m.spellings[last]) + t.Hash
	}
	m.starts = append(m.starts, m.All().To)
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

func (m *member) statement(k int) span {
	return span{From: m.starts[k], To: m.starts[k+1]}
}

// mark returns the character that a token is, if it is punctuation, and else 0.
func (m *member) mark(i int32) byte {
	if i < 0 || i >= m.All().To || m.Tokens[i].Kind != token.Punctuation {
		return 0
	}
	return m.Src[m.Tokens[i].Start]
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
		if t.Kind == token.Punctuation && !m.strays[i] {
			continue
		}
		if t.Kind != token.Punctuation && m.inCore[i] {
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

package similar

import (
	"bytes"
	"hash/crc32"
	"slices"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A member is an excerpt, ready to be compared.
type member struct {
	code.File
	excerpts int // How many it stands for, as they are the same byte for byte.
	// By statement: a hash without its local names, one with them, and its first token. The last start is the end.
	shapes, spellings []uint32
	starts            []int32
	// By token.
	facts   []tokenFacts
	inCore  []bool
	isExtra []bool // Punctuation that the others lack.
}

type tokenFacts struct {
	function    int32 // The first token of the one that it is in, counted from 1; or 0.
	blockEnd    int32 // If it is the last word before a block, the token after that; or 0.
	indents     int32 // Where indentation matters: how many blocks begin before it, or, if negative, end.
	beginsLine  bool  // Where indentation matters, and outside brackets.
	isParameter bool
	isWord      bool // Its language is cut into words.
	isOffside   bool // Indentation matters there.
}

// readMembers makes a member of each different excerpt, in the memory of earlier ones. It returns the member of each.
func (a *alignment) readMembers(excerpts []Excerpt) (memberOf []int) {
	languages := make([]*token.Language, len(excerpts))
	for i, excerpt := range excerpts {
		languages[i] = excerpt.Language
		if excerpt.Language == nil {
			languages[i] = token.ForFile(excerpt.Path, excerpt.Text)
		}
	}
	known := slices.IndexFunc(languages, func(l *token.Language) bool { return !l.IsPlain() })
	a.members = a.members[:0]
	byChecksum := map[uint32]int{}
	for i, language := range languages {
		if language.IsPlain() && known >= 0 { // Its path tells nothing, as that of standard input.
			language = languages[known]
		}
		text, checksum := excerpts[i].Text, crc32.ChecksumIEEE(excerpts[i].Text)
		k, isKnown := byChecksum[checksum]
		if isKnown && a.members[k].Language == language && bytes.Equal(a.members[k].Src, text) {
			memberOf = append(memberOf, k)
			a.members[k].excerpts++
			continue
		}
		byChecksum[checksum], memberOf = len(a.members), append(memberOf, len(a.members))
		a.members = resized(a.members, len(a.members)+1)
		m := &a.members[len(a.members)-1]
		m.Src, m.Language, m.excerpts = text, language, 1
		m.Tokens, m.facts = m.Tokens[:0], m.facts[:0]
		for _, section := range code.AsStored(language, m.Src).Sections {
			m.read(section)
		}
		m.inCore, m.isExtra = zeroed(m.inCore, len(m.Tokens)), zeroed(m.isExtra, len(m.Tokens))
		m.cutStatements()
		m.findBlocks()
	}
	return memberOf
}

// read adds the tokens of a section, without its comments.
func (m *member) read(section token.Section) {
	first := len(m.Tokens)
	m.Tokens = section.Tokens(m.Tokens, m.Src)
	m.facts = append(m.facts, make([]tokenFacts, len(m.Tokens)-first)...)
	tokens, facts := m.Tokens[first:], m.facts[first:]
	for _, u := range section.Language.Units(tokens, m.Src) {
		if u.Name < 0 {
			continue
		}
		if u.First == 0 && section.Start == 0 {
			tokens[u.Name].Kind = token.Local // A copy has a name of its own.
		}
		body := u.First + bodyStart(tokens[u.First:u.End], u.Name-u.First, m.Src)
		for i := u.First; i < u.End; i++ {
			facts[i].function = int32(first + u.First + 1)
			facts[i].isParameter = i < body
		}
	}
	isWord := section.Language.IsWords()
	isOffside := section.Language.IndentationMatters() && section.Language.Content() != token.Prose
	kept := 0
	for i := range tokens {
		if tokens[i].Kind == token.Comment {
			continue
		}
		if kept < i {
			tokens[kept], facts[kept] = tokens[i], facts[i]
		}
		facts[kept].isWord, facts[kept].isOffside = isWord, isOffside
		kept++
	}
	m.Tokens, m.facts = m.Tokens[:first+kept], m.facts[:first+kept]
}

// cutStatements ends a statement of code at a brace or semicolon, and at a line break unless the line is carried on.
// Punctuation alone is no statement, but goes with the one before.
func (m *member) cutStatements() {
	m.shapes, m.spellings = m.shapes[:0], m.spellings[:0]
	m.starts = m.starts[:0]
	ended := true
	for i := range m.Tokens {
		t := &m.Tokens[i]
		isCode := !m.facts[i].isWord
		ended = ended || m.StartsLine(int32(i)) && (!isCode || !carriesOn(&m.Tokens[i-1], t, m.Src))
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

func carriesOn(last, next *token.Token, src []byte) bool {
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
	var all []diff.Span // Those of all lines lie in one piece of memory, as there are many.
	var starts []int
	for i := range m.Tokens {
		t := &m.Tokens[i]
		if t.Kind == token.Punctuation && !m.isExtra[i] {
			continue
		}
		if t.Kind != token.Punctuation && m.inCore[i] {
			joins = false
			continue
		}
		if len(lines) == 0 || lines[len(lines)-1] != int(t.Line) {
			lines = append(lines, int(t.Line))
			starts = append(starts, len(all))
			lineStart, joins = m.LineStart(t.Start), false
		}
		length := len(m.Text(int32(i)))
		if n := bytes.IndexAny(m.Text(int32(i)), "\r\n"); n >= 0 {
			length = n
		}
		start := int(t.Start) - lineStart
		if joins {
			all[len(all)-1].End = start + length
		} else {
			all = append(all, diff.Span{Start: start, End: start + length})
			joins = true
		}
	}
	if len(lines) == 0 {
		return nil, nil
	}
	all = slices.Clone(all)
	starts = append(starts, len(all))
	words = make([][]diff.Span, len(lines))
	for k := range words {
		words[k] = slices.Clip(all[starts[k]:starts[k+1]])
	}
	return lines, words
}

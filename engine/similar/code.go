package similar

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/token"
)

// code is a file, or a piece of one, as the search for twins reads it: without comments and imports, and with some
// strings opened up.
type code struct {
	path            string
	src             []byte
	tokens          []token.Token
	names           []int32    // Where the names of its functions start, if they were wanted.
	isText, indents bool       // It is in no known language; its indentation has meaning.
	silenced        [][2]int32 // First and last lines.
}

const documents = "document"

// kinOf returns a name shared by the files between which twins are looked for. Documents are kept apart from scripts
// and configuration, which spares reading them for most changes.
func kinOf(name string) string {
	switch strings.ToLower(path.Ext(name)) {
	case ".md", ".markdown", ".txt", ".adoc", ".rst":
		return documents
	}
	return token.ForFile(name, nil).Family()
}

// parse returns code whose tokens are in the parser's buffer, and the lines of its functions if they are wanted.
func (p *parser) parse(name string, src []byte, wantFunctions bool) (c code, functions [][2]int32) {
	language := token.ForFile(name, src)
	p.tokens = language.Tokens(p.tokens[:0], src)
	c = code{path: name, src: src, isText: language == plainText(), indents: language.Name() == "python"}
	var names []int32
	if marked := markedLines(p.tokens, src, language); wantFunctions || marked != nil {
		units := language.Units(p.tokens, src)
		lines := func(u token.Unit) [2]int32 { return [2]int32{p.tokens[u.First].Line, p.tokens[u.End-1].Line} }
		for _, u := range silencedUnits(units, p.tokens, src, language) {
			c.silenced = append(c.silenced, lines(u))
		}
		for _, line := range marked {
			c.silenced = append(c.silenced, [2]int32{line, line + 1})
		}
		for _, u := range units {
			if u.Name >= 0 {
				functions, names = append(functions, lines(u)), append(names, p.tokens[u.Name].Start)
			}
		}
	}
	c.tokens = p.code[:0]
	for _, t := range p.tokens {
		if t.Kind == token.String {
			c.tokens = appendString(c.tokens, t, src)
		} else if t.Kind > token.Import {
			c.tokens = append(c.tokens, t)
		}
	}
	if c.isText {
		c.tokens = withoutRemarks(c.tokens, src)
	}
	p.code, c.names = c.tokens, names
	return c, functions
}

// firstOnLine returns the first token on or after a line.
func (c *code) firstOnLine(line int) int {
	i, _ := slices.BinarySearchFunc(c.tokens, line, func(t token.Token, line int) int { return int(t.Line) - line })
	return i
}

func (c *code) text(i int) []byte {
	return c.src[c.tokens[i].Start:c.tokens[i].End]
}

func (c *code) line(i int) int {
	return int(c.tokens[i].Line)
}

func (c *code) startsLine(i int) bool {
	return i == 0 || i == len(c.tokens) || c.tokens[i].Line != c.tokens[i-1].Line
}

// startsParagraph reports whether a blank line parts a token from the one before.
func (c *code) startsParagraph(i int32) bool {
	return i > 0 && (bytes.Contains(c.gapBefore(i), []byte("\n\n")) || bytes.Contains(c.gapBefore(i), []byte("\n\r\n")))
}

func (c *code) lineStart(offset int32) int {
	return bytes.LastIndexByte(c.src[:offset], '\n') + 1
}

// lineEnd includes the line break.
func (c *code) lineEnd(offset int32) int {
	if n := bytes.IndexByte(c.src[offset:], '\n'); n >= 0 {
		return int(offset) + n + 1
	}
	return len(c.src)
}

func (c *code) isSilenced(p Place) bool {
	return slices.ContainsFunc(c.silenced, func(lines [2]int32) bool { return p.Line <= int(lines[1]) && int(lines[0]) < p.end() })
}

// piece returns a copy of tokens[from:to] with the whole lines that they are on.
func (c *code) piece(from, to int) code {
	start := c.lineStart(c.tokens[from].Start)
	p := *c
	p.src, p.tokens = bytes.Clone(c.src[start:c.lineEnd(c.tokens[to-1].End)]), slices.Clone(c.tokens[from:to])
	for i := range p.tokens {
		p.tokens[i].Start -= int32(start)
		p.tokens[i].End -= int32(start)
	}
	return p
}

// eachGram calls visit with the hash of each three symbols in a row, punctuation aside, the index of the last, and
// whether any is a name that copies keep.
func eachGram(tokens []token.Token, visit func(gram uint32, at int, hasName bool)) {
	var first, second, names uint32
	for i, t := range tokens {
		if t.Kind > token.Punctuation {
			third := t.Symbol()
			if names <<= 1; t.Kind > token.Local {
				names++
			}
			if first != 0 {
				visit(mix((first*0x9E3779B1+second)*0x85EBCA6B+third), i, names&7 != 0)
			}
			first, second = second, third|1
		}
	}
}

// A Summary is a few bits for each line of a file, enough to rule it out of most searches without reading it.
type Summary struct {
	path, kin string
	bloom     []uint64
}

// Summarize returns the Summary of a file of UTF-8 text.
func Summarize(path string, src []byte) *Summary {
	p := parsers.Get().(*parser)
	defer parsers.Put(p)
	c, _ := p.parse(path, src, false)
	s := &Summary{path, kinOf(path), make([]uint64, 1+len(c.tokens)/12)}
	eachGram(c.tokens, func(gram uint32, _ int, _ bool) {
		word, bits := s.slot(gram)
		s.bloom[word] |= bits
	})
	return s
}

func (s *Summary) slot(gram uint32) (word int, bits uint64) {
	return int(uint64(gram) * uint64(len(s.bloom)) >> 32), 1<<(gram&63) | 1<<(gram>>6&63) | 1<<(gram>>12&63)
}

// mayHold never denies that the file has at least need of the grams.
func (s *Summary) mayHold(grams []uint32, need int) bool {
	spare := len(grams) - need
	for _, gram := range grams {
		if word, bits := s.slot(gram); s.bloom[word]&bits != bits {
			if spare--; spare < 0 {
				break
			}
		}
	}
	return spare >= 0
}

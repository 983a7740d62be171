package baseline

import (
	"math/bits"
	"sort"
	"strings"

	"github.com/kindred-diff/kindred/engine/token"
)

// An oldReading is a file in one of the languages that it may have had.
type oldReading struct {
	*query
	src        []byte
	salt       uint32
	tokens     []token.Token // Without comments and imports.
	symbols    []uint32
	symbolAt   []int // By token.
	paragraphs []int // Where they start and end among the tokens.
	fits       bool  // An entry was found in it, so the file was read in this way.
	steps      int
}

// read starts a paragraph at the margin after a blank line, and where one has grown too long.
func (r *oldReading) read(language *token.Language) {
	tokens := language.Tokens(nil, r.src)
	language.MarkComments(tokens, r.src)
	first, last := 0, -1 // Of the paragraph so far.
	for i, t := range tokens {
		if t.Kind <= token.Import {
			continue
		}
		isAtMargin := t.Start > 0 && r.src[t.Start-1] == '\n' && !strings.ContainsRune(")]}", rune(r.src[t.Start]))
		isTooLong := i-first > longestOldParagraph && t.Line > tokens[i-1].Line
		if last < 0 || isAtMargin && t.Line > tokens[last].Line+1 || isTooLong {
			r.paragraphs = append(r.paragraphs, len(r.tokens))
			first = i
		}
		last = i
		r.tokens = append(r.tokens, t)
		r.symbolAt = append(r.symbolAt, len(r.symbols))
		r.symbols = appendOldSymbol(r.symbols, t, r.salt)
	}
	r.symbolAt = append(r.symbolAt, len(r.symbols))
	r.paragraphs = append(r.paragraphs, len(r.tokens))
}

// firstOn returns the first token on a line, or after it.
func (r *oldReading) firstOn(line int) int {
	return sort.Search(len(r.tokens), func(i int) bool { return int(r.tokens[i].Line) >= line })
}

// An oldHeader is the symbols of a function up to the token at end. Its name counted as a local one, and up to the end
// of its parameters only the names counted, as keywords.
type oldHeader struct {
	symbols []uint32
	end     int
}

// headers returns the ways to read the code from a token on: as it is, and as each function that is looked for.
func (r *oldReading) headers(start int) []oldHeader {
	headers := []oldHeader{{}}
	for name := start; name < min(len(r.tokens), start+longestHeader); name++ {
		if !r.tokens[name].IsWord() || !r.names[r.tokens[name].Hash] {
			continue
		}
		parametersEnd := r.parametersEnd(name)
		header := oldHeader{end: max(parametersEnd, name+1)}
		for i := start; i < header.end; i++ {
			t := r.tokens[i]
			switch {
			case i == name:
				t.Kind = token.Local
			case i < parametersEnd && t.Kind > token.Local:
				t.Kind = token.Keyword
			case i < parametersEnd:
				continue
			}
			header.symbols = appendOldSymbol(header.symbols, t, r.salt)
		}
		headers = append(headers, header)
	}
	return headers
}

// parametersEnd returns 0 if no parenthesis opens on the line of the name, before any brace.
func (r *oldReading) parametersEnd(name int) int {
	open := 0
	for i, t := range r.tokens[name:] {
		switch mark := string(r.src[t.Start:t.End]); {
		case open == 0 && (mark == "{" || t.Line > r.tokens[name].Line):
			return 0
		case mark == "(":
			open++
		case mark == ")" && open == 1:
			return name + i + 1
		case mark == ")":
			open--
		}
	}
	return 0
}

// appendOldSymbol and oldFingerprint are part of the format of version 1, whatever becomes of the engine's.
func appendOldSymbol(dst []uint32, t token.Token, salt uint32) []uint32 {
	if t.Weight() == 0 {
		return dst
	}
	hash := t.Symbol() ^ salt
	hash = (hash ^ hash>>16) * 0x7FEB352D
	hash = (hash ^ hash>>15) * 0x846CA68B
	return append(dst, (hash^hash>>16)<<2|uint32(t.Weight()))
}

// kindred:ignore: it must not follow a change to its twin.
func oldFingerprint(symbols []uint32) uint64 {
	hash := uint64(len(symbols))
	for _, symbol := range symbols {
		high, low := bits.Mul64(hash^uint64(symbol)^0xA0761D6478BD642F, 0x9E3779B97F4A7C15)
		hash = high ^ low
	}
	return hash
}

package similar

import (
	"slices"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A File is what an Index keeps of a source file: the symbols of its functions and blocks, but not its text.
type File struct {
	path        string
	units       []unit
	size        int // In symbols.
	salt        uint32
	folder      string
	chanceShare float64
}

// A parser holds the buffers for parsing one file after another.
type parser struct {
	tokens  []token.Token
	symbols []uint32
	breaks  []uint16
}

var parsers = sync.Pool{New: func() any { return new(parser) }}

// Parse prepares a file of UTF-8 text, under 2 GiB, for an Index with the same options.
func Parse(path string, src []byte, options Options) *File {
	if token.ForFile(path, nil).Content() == token.Data && !options.Tables {
		return &File{path: path}
	}
	p := parsers.Get().(*parser)
	defer parsers.Put(p)
	language := token.ForFile(path, src)
	p.symbols, p.breaks = p.symbols[:0], p.breaks[:0]
	p.tokens = language.Tokens(p.tokens[:0], src)
	language.MarkComments(p.tokens, src)
	units := language.Units(p.tokens, src)
	silenced := code.SilencedUnits(units, p.tokens, src, language)
	if language.IsPlain() && !options.Comments {
		units = slices.DeleteFunc(units, func(u token.Unit) bool { return isLicence(p.tokens[u.First:u.End], src) })
	}
	if options.Imports || options.Comments {
		units = withGaps(units, len(p.tokens))
	}

	f := &File{path: path, folder: path[:strings.LastIndexAny(path, `/\`)+1], salt: saltOf(language), chanceShare: chanceShareOf(language, src)}
	for _, u := range units {
		from := len(p.symbols)
		if parsed, ok := p.unit(u, src, f.salt, &options); ok && !slices.Contains(silenced, u) {
			parsed.file = f
			f.units = append(f.units, parsed)
		} else {
			p.symbols, p.breaks = p.symbols[:from], p.breaks[:from]
		}
	}
	// The units move out of the buffers into memory of just their size.
	symbols, breaks := slices.Clone(p.symbols), slices.Clone(p.breaks)
	f.units, f.size = slices.Clone(f.units), len(symbols)
	for i := range f.units {
		u, n := &f.units[i], len(f.units[i].symbols)
		u.symbols, symbols = symbols[:n:n], symbols[n:]
		u.breaks, breaks = breaks[:n:n], breaks[n:]
	}
	return f
}

// saltOf keeps the symbols of unrelated languages apart.
func saltOf(language *token.Language) uint32 {
	return token.Hash(language.Family())
}

func (p *parser) unit(u token.Unit, src []byte, salt uint32, options *Options) (unit, bool) {
	tokens := p.tokens[u.First:u.End]
	parsed := unit{line: tokens[0].Line, count: code.LastLine(tokens[len(tokens)-1], src) - tokens[0].Line + 1}
	if int(parsed.count) < options.MinLines {
		return parsed, false
	}
	from := len(p.symbols)
	line, size := parsed.line, 0
	add := func(t token.Token) {
		size++
		if t.Weight() > 0 {
			p.symbols = append(p.symbols, code.Symbol(t, salt))
			p.breaks = append(p.breaks, uint16(min(t.Line-line, opensBlock-1)))
			line = t.Line
		} else if src[t.Start] == '{' && len(p.breaks) > from {
			p.breaks[len(p.breaks)-1] |= opensBlock
		}
	}
	body := bodyStart(tokens, u.Name-u.First, src)
	for i, t := range tokens {
		switch {
		case u.First+i == u.Name: // A copy has a name of its own.
			parsed.name, t.Kind = string(src[t.Start:t.End]), token.Local
			add(t)
		case i < body && t.Kind != token.Comment:
			add(inSignature(t))
		case t.Kind == token.Comment && options.Comments, t.Kind == token.Import && options.Imports:
			for _, word := range t.Words(nil, src) {
				add(word)
			}
		case t.Kind != token.Comment && t.Kind != token.Import:
			add(t)
		}
	}
	parsed.symbols = p.symbols[from:]
	if size < options.MinTokens || len(parsed.symbols) == 0 || !isWorthTelling(parsed.symbols, salt, options) {
		return parsed, false
	}
	parsed.weight, parsed.fingerprint = int32(cascade.Total(parsed.symbols)), code.Fingerprint(parsed.symbols)
	return parsed, true
}

// inSignature lightens a token of a function's signature, which callbacks and overrides share without being copies:
// types weigh 1 there, and the rest nothing.
func inSignature(t token.Token) token.Token {
	if t.IsWord() && t.Kind != token.Local {
		t.Kind = token.Keyword
	} else {
		t.Kind = token.Punctuation
	}
	return t
}

// bodyStart returns where the parameters of a function end, given the index of its name, or 0 for other code.
func bodyStart(tokens []token.Token, name int, src []byte) int {
	depth := 0
	for i := name + 1; name >= 0 && i < len(tokens) && (depth > 0 || tokens[i].Line == tokens[name].Line); i++ {
		if tokens[i].Kind != token.Punctuation {
			continue
		}
		switch src[tokens[i].Start] {
		case '{':
			if depth == 0 {
				return 0
			}
		case '(':
			depth++
		case ')':
			depth--
			if depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

// withGaps adds what lies between the units as units too.
func withGaps(units []token.Unit, end int) []token.Unit {
	var all []token.Unit
	from := 0
	for _, u := range append(units, token.Unit{First: end, End: end}) {
		if from < u.First {
			all = append(all, token.Unit{First: from, End: u.First, Name: -1})
		}
		all = append(all, u)
		from = u.End
	}
	return all[:len(all)-1]
}

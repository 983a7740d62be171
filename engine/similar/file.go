package similar

import (
	"bytes"
	"math/bits"
	"slices"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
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

// A unit is a function or block that is large and varied enough to be a copy of something.
type unit struct {
	file        *File
	symbols     []uint32 // As package cascade packs them.
	breaks      []uint16 // By symbol: how many lines below the last one it stands, and opensBlock.
	name        string
	fingerprint uint64
	line, count int32
	weight      int32
}

// opensBlock is set on a symbol that a "{" follows.
const opensBlock = 1 << 15

// A parser holds the buffers for parsing one file after another.
type parser struct {
	tokens  []token.Token
	code    []token.Token
	filter  cascade.Filter
	symbols []uint32
	breaks  []uint16
}

var parsers = sync.Pool{New: func() any { return new(parser) }}

// Parse prepares a file of UTF-8 text, under 2 GiB, for an Index with the same options.
func Parse(path string, src []byte, options Options) *File {
	if isData(path) && !options.Tables {
		return &File{path: path}
	}
	p := parsers.Get().(*parser)
	defer parsers.Put(p)
	language := token.ForFile(path, src)
	p.tokens, p.symbols, p.breaks = language.Tokens(p.tokens[:0], src), p.symbols[:0], p.breaks[:0]
	if language == plainText() {
		markRemarks(p.tokens, src)
	}
	units := language.Units(p.tokens, src)
	silenced := silencedUnits(units, p.tokens, src, language)
	if language == plainText() && !options.Comments {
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
		u.symbols, u.breaks, symbols, breaks = symbols[:n:n], breaks[:n:n], symbols[n:], breaks[n:]
	}
	return f
}

// saltOf keeps the symbols of unrelated languages apart.
func saltOf(language *token.Language) uint32 {
	return token.Hash(language.Family())
}

func symbolOf(t token.Token, salt uint32) uint32 {
	return cascade.Symbol(mix(t.Symbol()^salt), t.Weight())
}

func (p *parser) unit(u token.Unit, src []byte, salt uint32, options *Options) (unit, bool) {
	tokens := p.tokens[u.First:u.End]
	last := tokens[len(tokens)-1]
	parsed := unit{line: tokens[0].Line, count: last.Line + countLines(src[last.Start:last.End]) - tokens[0].Line + 1}
	if int(parsed.count) < options.MinLines {
		return parsed, false
	}
	from, line, size := len(p.symbols), parsed.line, 0
	add := func(t token.Token) {
		if size++; t.Weight() > 0 {
			p.symbols, p.breaks = append(p.symbols, symbolOf(t, salt)), append(p.breaks, uint16(min(t.Line-line, opensBlock-1)))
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
			for _, word := range wordsOf(nil, t, src) {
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
	parsed.weight, parsed.fingerprint = int32(cascade.Total(parsed.symbols)), fingerprint(parsed.symbols)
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
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

// wordsOf appends the words and marks inside a token.
func wordsOf(dst []token.Token, t token.Token, src []byte) []token.Token {
	first := len(dst)
	dst = plainText().Tokens(dst, src[t.Start:t.End])
	for i := first; i < len(dst); i++ {
		dst[i].Start, dst[i].End, dst[i].Line = dst[i].Start+t.Start, dst[i].End+t.Start, dst[i].Line+t.Line
	}
	return dst
}

var plainText = sync.OnceValue(func() *token.Language { return token.ForFile("plain.txt", nil) })

func countLines(text []byte) int32 {
	return int32(bytes.Count(text, []byte{'\n'}))
}

// fingerprint is stored in baselines, so it must stay as it is.
func fingerprint(symbols []uint32) uint64 {
	hash := uint64(len(symbols))
	for _, symbol := range symbols {
		high, low := bits.Mul64(hash^uint64(symbol)^0xA0761D6478BD642F, 0x9E3779B97F4A7C15)
		hash = high ^ low
	}
	return hash
}

// withGaps adds what lies between the units as units too.
func withGaps(units []token.Unit, end int) []token.Unit {
	var all []token.Unit
	from := 0
	for _, u := range append(units, token.Unit{First: end, End: end}) {
		if from < u.First {
			all = append(all, token.Unit{First: from, End: u.First, Name: -1})
		}
		all, from = append(all, u), u.End
	}
	return all[:len(all)-1]
}

func (u *unit) place(s span) Place {
	from, to := int(s.from), int(s.to)
	p := Place{u.file.path, int(u.line), int(u.count), u.name, u.fingerprint}
	if to-from == len(u.symbols) {
		return p
	}
	p.Count, p.Fingerprint = 1, fingerprint(u.symbols[from:to])
	for i, lines := range u.breaks[:to] {
		if i <= from {
			p.Line += int(lines &^ opensBlock)
		} else {
			p.Count += int(lines &^ opensBlock)
		}
	}
	return p
}

func (u *unit) startsLine(i int) bool {
	return i == 0 || i == len(u.breaks) || u.breaks[i]&^opensBlock > 0
}

package similar

import (
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/token"
)

// A builder makes one File after another, and holds the buffers for that.
type builder struct {
	*code.Cut
	parser  code.Parser
	file    *File
	options Options
	leftOut []bool // By token; empty if none is.

	symbols []uint32
	breaks  []uint16
	lines   []line
	words   []token.Token
	uses    map[uint32]int // Of the local names in one piece.
	// The unit that is being read: where its symbols start, and the line of its last one.
	start int
	line  int32
}

var builders = sync.Pool{New: func() any { return &builder{uses: map[uint32]int{}} }}

// Parse prepares a file of UTF-8 text, under 2 GiB, for an Index with the same options.
func Parse(path string, src []byte, options Options) *File {
	language := options.Languages.ForFile(path, src)
	f := &File{path: path, folder: path[:strings.LastIndexAny(path, `/\`)+1], language: language, top: math.MaxInt32}
	if language.Content() == token.Data && !options.Tables {
		return f
	}
	b := builders.Get().(*builder)
	defer builders.Put(b)
	b.file, b.options = f, options
	b.Cut = b.parser.Cut(language.Read(src), true)
	f.sections, f.fileLines = b.Sections, b.Lines
	b.findLeftOut()
	b.readUnits()
	b.readLines()
	b.moveOut()
	return f
}

// counts reports whether a kind of token is code, or else one that the options take in.
func (b *builder) counts(kind token.Kind) bool {
	isAskedFor := kind == token.Comment && b.options.Comments || kind == token.Import && b.options.Imports
	return kind > token.Import || isAskedFor
}

// readUnits makes a unit of each piece that is large enough, and of each run of those that are not.
func (b *builder) readUnits() {
	b.symbols, b.breaks = b.symbols[:0], b.breaks[:0]
	pieces := b.Units
	if b.options.Imports || b.options.Comments {
		pieces = b.withGaps(pieces)
	}
	var d *dialect
	var short []code.Unit
	for i, piece := range pieces {
		if i == 0 || piece.Section != pieces[i-1].Section {
			b.readRun(short, d)
			short = short[:0]
			d = newDialect(b.Sections[piece.Section].Language, b.Src)
		}
		isShort := !b.isLarge(piece.First, piece.End)
		if isShort && !b.isLeftOut(piece.First) {
			short = append(short, piece)
			if piece.End-short[0].First < maxRunTokens {
				continue
			}
		}
		b.readRun(short, d)
		short = short[:0]
		if !isShort {
			b.readPiece(piece, d)
		}
	}
	b.readRun(short, d)
}

func newDialect(language *token.Language, src []byte) *dialect {
	return &dialect{language, token.Hash(language.Family()), chanceShareOf(language, src)}
}

// withGaps adds the comments and imports between the units as pieces too.
func (b *builder) withGaps(units []code.Unit) []code.Unit {
	var all []code.Unit
	from := 0
	for section, end := range b.SectionEnds {
		addGap := func(to int) {
			if from < to {
				all = append(all, code.Unit{Unit: token.Unit{First: from, End: to, Name: -1}, Section: section})
			}
		}
		for ; len(units) > 0 && units[0].Section == section; units = units[1:] {
			addGap(units[0].First)
			all = append(all, units[0])
			from = units[0].End
		}
		addGap(end)
		from = end
	}
	return all
}

func (b *builder) lineCount(first, end int) int32 {
	return code.LastLine(b.Tokens[end-1], b.Src) - b.Tokens[first].Line + 1
}

// isLarge reports whether some tokens may reach the least size. Strings and comments may count as several.
func (b *builder) isLarge(first, end int) bool {
	if int(b.lineCount(first, end)) < b.options.MinLines {
		return false
	}
	size := 0
	for i := first; i < end && size < b.options.MinTokens; i++ {
		switch t := &b.Tokens[i]; {
		case !b.counts(t.Kind) || b.isLeftOut(i):
		case mayOpen(t.Kind):
			size += len(b.opened(*t, b.languageAt(i)))
		default:
			size++
		}
	}
	return size >= b.options.MinTokens
}

func (b *builder) languageAt(i int) *token.Language {
	section, _ := slices.BinarySearch(b.SectionEnds, i+1)
	return b.Sections[section].Language
}

func mayOpen(kind token.Kind) bool {
	return kind <= token.Import || kind == token.String
}

// opened returns a token as its words, if it is text that the options or the language compare by its words.
func (b *builder) opened(t token.Token, language *token.Language) []token.Token {
	if t.Kind <= token.Import || t.Kind == token.String && language.IsWords() {
		b.words = t.Words(b.words[:0], b.Src)
	} else {
		b.words = append(b.words[:0], t)
	}
	return b.words
}

// readPiece reads a function or a block.
func (b *builder) readPiece(piece code.Unit, d *dialect) {
	if piece.Name < 0 {
		b.readRun([]code.Unit{piece}, d)
		return
	}
	b.begin(piece.First)
	body := piece.First + bodyStart(b.Tokens[piece.First:piece.End], piece.Name-piece.First, b.Src)
	for i := piece.First; i < piece.End; i++ {
		switch t := &b.Tokens[i]; {
		case !b.counts(t.Kind) || b.isLeftOut(i):
		case i == piece.Name: // A copy has a name of its own.
			b.addAs(token.Local, *t, d)
		case i < body && t.Kind != token.Comment:
			b.add(new(inSignature(*t)), d)
		default:
			b.add(t, d)
		}
	}
	b.finish(piece.First, piece.End, b.nameOf(piece), d)
}

// nameOf returns a function's name, with the mark that ends one such as Ruby's "save!".
func (b *builder) nameOf(function code.Unit) string {
	name := b.Tokens[function.Name]
	hasMark := int(name.End) < len(b.Src) && (b.Src[name.End] == '!' || b.Src[name.End] == '?')
	if hasMark && lang.Listed("ruby crystal elixir julia", b.Sections[function.Section].Language.Name()) {
		name.End++
	}
	return strings.Trim(string(b.Src[name.Start:name.End]), `"`)
}

// readRun reads code that is no function: a block, or short pieces in a row. Declarations have one shape whatever they
// declare, so more names count here: those of the short functions, and any that its piece has only once, which is no
// variable.
func (b *builder) readRun(pieces []code.Unit, d *dialect) {
	if len(pieces) == 0 {
		return
	}
	first, end := pieces[0].First, pieces[len(pieces)-1].End
	for first < end && b.endsEarlierCode(first) {
		first++
	}
	if first == end || !b.isLarge(first, end) {
		return
	}
	b.begin(first)
	for _, piece := range pieces {
		b.countUses(piece)
		for i := max(piece.First, first); i < piece.End; i++ {
			switch t := &b.Tokens[i]; {
			case !b.counts(t.Kind) || b.isLeftOut(i):
			case t.Kind == token.Local && b.uses[t.Hash] == 1:
				b.addAs(token.Name, *t, d)
			default:
				b.add(t, d)
			}
		}
	}
	b.finish(first, end, "", d)
}

func (b *builder) endsEarlierCode(i int) bool {
	t := b.Tokens[i]
	isClosing := t.Kind == token.Punctuation && strings.IndexByte(")]},;", b.Src[t.Start]) >= 0
	return !b.counts(t.Kind) || b.isLeftOut(i) || isClosing
}

func (b *builder) countUses(piece code.Unit) {
	const roomy = 1 << 10 // Clearing a map costs what it once held.
	if len(b.uses) > roomy {
		b.uses = map[uint32]int{}
	}
	clear(b.uses)
	for i := piece.First; i < piece.End; i++ {
		if t := &b.Tokens[i]; t.Kind == token.Local {
			b.uses[t.Hash]++
		}
	}
}

func (b *builder) begin(first int) {
	b.start = len(b.symbols)
	b.line = b.Tokens[first].Line
}

func (b *builder) addAs(kind token.Kind, t token.Token, d *dialect) {
	t.Kind = kind
	b.add(&t, d)
}

func (b *builder) add(t *token.Token, d *dialect) {
	if !mayOpen(t.Kind) {
		b.addSymbol(t, d)
		return
	}
	words := b.opened(*t, d.Language)
	for i := range words {
		b.addSymbol(&words[i], d)
	}
}

func (b *builder) addSymbol(t *token.Token, d *dialect) {
	if t.Kind > token.Punctuation {
		b.symbols = append(b.symbols, code.SymbolOf(t.Kind, t.Hash, d.salt))
		b.breaks = append(b.breaks, uint16(min(t.Line-b.line, opensBlock-1)))
		b.line = t.Line
	} else if b.Src[t.Start] == '{' && len(b.breaks) > b.start {
		b.breaks[len(b.breaks)-1] |= opensBlock
	}
}

// finish keeps the unit that has been read, if it is worth telling of.
func (b *builder) finish(first, end int, name string, d *dialect) {
	symbols := b.symbols[b.start:]
	if len(symbols) == 0 || !isWorthTelling(symbols, d.salt, &b.options) {
		b.symbols, b.breaks = b.symbols[:b.start], b.breaks[:b.start]
		return
	}
	b.file.units = append(b.file.units, unit{
		file: b.file, dialect: d, symbols: symbols, name: name,
		line: b.Tokens[first].Line, count: b.lineCount(first, end),
		fingerprint: code.Fingerprint(symbols), weight: int32(cascade.Total(symbols)),
	})
}

// moveOut copies the file out of the buffers, into memory of just its size.
func (b *builder) moveOut() {
	f := b.file
	symbols, breaks := slices.Clone(b.symbols), slices.Clone(b.breaks)
	f.units, f.lines = slices.Clone(f.units), slices.Clone(b.lines)
	f.size = len(symbols) + len(f.lines)
	for i := range f.units {
		u, n := &f.units[i], len(f.units[i].symbols)
		u.symbols, symbols = symbols[:n:n], symbols[n:]
		u.breaks, breaks = breaks[:n:n], breaks[n:]
	}
}

package similar

import (
	"math"
	"math/bits"
	"slices"
	"sort"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A line is a line of code as it was written, but for white space and comments. Verbatim copies are found on lines,
// and families are measured in them.
type line struct {
	hash                      uint32
	number                    int32
	traits                    traits
	head                      uint16 // A digit of hash for each of its first tokens, the first one lowest.
	tail                      uint8  // The same for its last tokens, the last one lowest.
	tokens, symbols, literals uint8
}

// The size of a digit in bits, and how many a line's head and tail hold.
const (
	digitBits  = 4
	headTokens = 16 / digitBits
	tailTokens = 8 / digitBits
)

type traits uint16

const (
	followsGap traits = 1 << iota // Something was left out above it, so no copy runs on from there.
	closes                        // It starts with a closing bracket.
	opens                         // It ends with an opening one.
	isListed                      // It ends with a comma.
	isSentence                    // It is running text, as between the tags of JSX.
	calls
	decides   // It branches or loops.
	overrides // It begins a method that a base class or an interface asks for.
	defines   // It has the name of a function that starts there.
)

// readLines lists the lines of the tokens that are taken in.
func (b *builder) readLines() {
	b.lines = b.lines[:0]
	hasGap, section := false, 0
	words := 0 // In a row, up to the token.
	for i := range b.Tokens {
		t := &b.Tokens[i]
		for i >= b.SectionEnds[section] {
			section++
		}
		switch {
		case b.isLeftOut(i):
			hasGap = true
		case b.counts(t.Kind):
			b.addToLine(t, words, b.Sections[section].Language)
			words++
			if t.Kind < token.Local {
				words = 0
			}
			if hasGap {
				b.lines[len(b.lines)-1].traits |= followsGap
			}
			hasGap = false
		case t.Kind == token.Import:
			b.file.imports = code.Mix(b.file.imports) + t.Hash
			b.file.top = min(b.file.top, t.Line)
		}
	}
	if hasGap { // The file is not all there.
		b.file.top = math.MaxInt32
	}
	b.markFunctions()
}

func (b *builder) markFunctions() {
	for _, u := range b.Units {
		if u.Name < 0 {
			continue
		}
		if at, ok := slices.BinarySearchFunc(b.lines, b.Tokens[u.Name].Line, byNumber); ok {
			b.lines[at].traits |= defines
		}
	}
}

func byNumber(l line, number int32) int {
	return int(l.number - number)
}

func (b *builder) addToLine(t *token.Token, wordsBefore int, language *token.Language) {
	c := byte(0)
	if t.Kind == token.Punctuation {
		c = b.Src[t.Start]
	}
	if len(b.lines) == 0 || b.lines[len(b.lines)-1].number != t.Line {
		b.lines = append(b.lines, line{number: t.Line})
		if c == ')' || c == ']' || c == '}' {
			b.lines[len(b.lines)-1].traits = closes
		}
	}
	l := &b.lines[len(b.lines)-1]
	hash := t.Hash
	if t.Kind == token.Comment {
		hash = token.Hash(b.Src[t.Start:t.End])
	}
	l.hash = code.Mix(l.hash + hash)
	l.traits &^= opens | isListed
	switch {
	case c == '(' && wordsBefore > 0:
		l.traits |= opens | calls
	case wordsBefore >= sentenceWords && t.Kind == token.Local:
		l.traits |= isSentence
	case c == ',':
		l.traits |= isListed
	case c == '(' || c == '[' || c == '{':
		l.traits |= opens
	case t.Kind <= token.Operator: // It spares half of all tokens the tests below.
	case t.Decides():
		l.traits |= decides
	case t.Overrides():
		l.traits |= overrides
	}
	if l.tokens < math.MaxUint8 {
		l.count(t, language)
	}
	if t.Kind == token.String || t.Kind == token.Comment {
		if last := code.LastLine(*t, b.Src); last > t.Line { // A copy that ends here reaches that far.
			b.lines = append(b.lines, line{number: last})
		}
	}
}

func (l *line) count(t *token.Token, language *token.Language) {
	digit := uint8(code.Mix(t.Hash) >> (32 - digitBits))
	if l.tokens < headTokens {
		l.head |= uint16(digit) << (digitBits * l.tokens)
	}
	l.tail = l.tail<<digitBits | digit
	l.tokens++
	if t.Kind != token.Punctuation {
		l.symbols++
	}
	if t.Kind == token.Number || t.Kind == token.String && !language.IsWords() {
		l.literals++
	}
}

// sharedHead returns how many tokens two lines start with alike, as far as their heads tell.
func sharedHead(a, b line) int {
	return min(bits.TrailingZeros16(a.head^b.head)/digitBits, int(a.tokens), int(b.tokens))
}

// sharedTail is the same for their ends.
func sharedTail(a, b line) int {
	return min(bits.TrailingZeros8(a.tail^b.tail)/digitBits, int(a.tokens), int(b.tokens))
}

// CodeLines returns the numbers, from 0 and in order, of the lines on which a token that is compared starts or ends.
// A notebook that stores several lines of code on one line has that number several times.
func (f *File) CodeLines() []int {
	numbers := make([]int, len(f.lines))
	for i, l := range f.lines {
		numbers[i], _ = code.FileLines(f.fileLines, int(l.number), 1)
	}
	return numbers
}

// lineSpan returns which of a file's lines of code lie within some line numbers.
func (f *File) lineSpan(numbers code.Lines) span {
	from := sort.Search(len(f.lines), func(i int) bool { return f.lines[i].number >= numbers.First })
	near := f.lines[from:min(from+max(int(numbers.Last-numbers.First)+1, 0), len(f.lines))] // No number stands twice.
	count := sort.Search(len(near), func(i int) bool { return near[i].number > numbers.Last })
	return span{From: int32(from), To: int32(from + count)}
}

func (e extent) lines() []line {
	s := e.file.lineSpan(e.Lines)
	return e.file.lines[s.From:s.To]
}

// A size is the sum of some lines.
type size struct {
	tokens, symbols, literals int
}

func sizeOf(lines []line) (s size) {
	for _, l := range lines {
		s.tokens += int(l.tokens)
		s.symbols += int(l.symbols)
		s.literals += int(l.literals)
	}
	return s
}

func countWith(lines []line, t traits) int {
	count := 0
	for _, l := range lines {
		if l.traits&t != 0 {
			count++
		}
	}
	return count
}

func sameLines(a, b []line) bool {
	return slices.EqualFunc(a, b, func(x, y line) bool { return x.hash == y.hash })
}

func fingerprintOfLines(lines []line) uint64 {
	hashes := make([]uint32, len(lines))
	for i, l := range lines {
		hashes[i] = l.hash
	}
	return code.Fingerprint(hashes)
}

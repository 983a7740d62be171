package similar

import (
	"bytes"
	"sort"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/token"
)

// isWorthTelling rules out tables of literals, and runs that only repeat themselves.
func isWorthTelling(symbols []uint32, salt uint32, options *Options) bool {
	if isTable(symbols, salt) {
		return options.Tables
	}
	return options.Repeats || isVaried(symbols)
}

func isTable(symbols []uint32, salt uint32) bool {
	text := code.Symbol(token.Token{Kind: token.String}, salt)
	number := code.Symbol(token.Token{Kind: token.Number}, salt)
	literals := 0
	for _, symbol := range symbols {
		if symbol == text || symbol == number {
			literals++
		}
	}
	return float64(literals) > tableShare*float64(len(symbols))
}

func isVaried(symbols []uint32) bool {
	sample := symbols[:min(len(symbols), varietySample)]
	var seen [128]uint64 // A bit for each stretch, by its hash.
	different, stretch := 0, uint32(0)
	for _, symbol := range sample {
		stretch = stretch<<(32/varietyLength) ^ symbol>>2
		hash := code.Mix(stretch)
		word, bit := &seen[hash>>25], uint64(1)<<(hash&63)
		if *word&bit == 0 {
			*word |= bit
			different++
		}
	}
	return float64(different) >= leastVariety*float64(len(sample))
}

// findLeftOut marks the tokens that markers silence, and those of tests, keys and licence headers.
func (b *builder) findLeftOut() {
	b.leftOut = b.leftOut[:0]
	for _, u := range b.Units {
		if u.Silenced || !b.options.Comments && b.isLicence(u) {
			b.leaveOut(u.First, u.End)
		}
	}
	b.leaveOutStubs()
	for _, lines := range b.Ignored {
		b.leaveOutLines(lines)
	}
	if !b.options.Tests && !token.IsTestFile(b.file.path) { // A file of tests that has come this far was asked for.
		for _, test := range b.file.language.Tests(b.Tokens, b.Src) {
			b.leaveOut(test.First, test.End)
		}
	}
	if !b.options.Tables {
		for _, lines := range keyBlocks(b.Src) {
			b.leaveOutLines(lines)
		}
	}
}

// leaveOutStubs leaves out the empty methods of an interface, which all have one shape. A few may lie within a copy.
func (b *builder) leaveOutStubs() {
	var stubs []code.Unit
	for _, u := range b.Units {
		if u.Name >= 0 && b.Sections[u.Section].Language.IndentationMatters() && b.isStub(u) {
			stubs = append(stubs, u)
		}
	}
	if len(stubs) >= leastStubs {
		for _, u := range stubs {
			b.leaveOut(u.First, u.End)
		}
	}
}

// isStub reports whether a function has no more than a docstring and a statement that stands for no body.
func (b *builder) isStub(u code.Unit) bool {
	const longestStub = len("raiseNotImplementedError()")
	var body []byte
	depth, inBody := 0, false
	for _, t := range b.Tokens[u.Name:u.End] {
		switch c := b.Src[t.Start]; {
		case t.Kind == token.Comment || t.Kind == token.String:
		case len(body) > longestStub:
			return false
		case inBody:
			body = append(body, b.Src[t.Start:t.End]...)
		case lang.CloserOf(c) != 0:
			depth++
		case lang.IsCloser(c):
			depth--
		case c == ':' && depth == 0:
			inBody = true
		}
	}
	const stubs = "pass ... raiseNotImplementedError raiseNotImplementedError()"
	return inBody && (len(body) == 0 || lang.Listed(stubs, string(body)))
}

func (b *builder) isLeftOut(i int) bool {
	return len(b.leftOut) > 0 && b.leftOut[i]
}

func (b *builder) leaveOut(first, end int) {
	if len(b.leftOut) == 0 {
		b.leftOut = append(b.leftOut, make([]bool, len(b.Tokens))...)
	}
	for i := first; i < end; i++ {
		b.leftOut[i] = true
	}
}

func (b *builder) leaveOutLines(lines code.Lines) {
	first := sort.Search(len(b.Tokens), func(i int) bool { return b.Tokens[i].Line >= lines.First })
	end := sort.Search(len(b.Tokens), func(i int) bool { return b.Tokens[i].Line > lines.Last })
	b.leaveOut(first, end)
}

// isLicence knows a licence header in a comment form that is not known.
func (b *builder) isLicence(u code.Unit) bool {
	start := b.Tokens[u.First].Start
	language := b.Sections[u.Section].Language
	if start >= licenceReach || !language.IsPlain() && language.Content() != token.Prose {
		return false
	}
	text := b.Src[start:b.Tokens[u.End-1].End]
	return bytes.Contains(text, []byte("Copyright")) || bytes.Count(bytes.ToLower(text), []byte("licen")) > 1
}

// keyBlocks returns the lines inside each key or certificate in PEM's form.
func keyBlocks(src []byte) []code.Lines {
	var blocks []code.Lines
	line := int32(0)
	for {
		before, rest, _ := bytes.Cut(src, []byte("-----BEGIN "))
		key, after, isWhole := bytes.Cut(rest, []byte("-----END "))
		if !isWhole {
			return blocks
		}
		first := line + lang.CountLines(before)
		line = first + lang.CountLines(key)
		if !bytes.ContainsAny(key, "(){}") { // Else it is code that looks for a key.
			blocks = append(blocks, code.Lines{First: first + 1, Last: line - 1})
		}
		src = after
	}
}

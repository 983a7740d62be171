package drift

import (
	"bytes"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A file is parsed code with what can be told of its structure without a grammar. It is safe for concurrent use.
type file struct {
	code.File
	openers []int32 // For each token, and for the end, the innermost open bracket or -1.
	closers []int32 // For each opening bracket that is closed, its closing one; else 0.
	depths  []int16 // Where indentation has meaning: for a token that begins a statement its block's depth, else -1.
	names   func() map[nameKey]bool
}

// parse keeps src.
func parse(path string, src []byte, languages *token.Mapping) *file {
	return parseAs(path, src, languages.ForFile(path, src))
}

func parseAs(path string, src []byte, language *token.Language) *file {
	parser := code.NewParser()
	defer parser.Release()
	return newFile(parser.Parse(path, language, code.AsStored(language, src), true))
}

// newFile copies the tokens out of the parser's buffer.
func newFile(parsed code.File) *file {
	f := &file{File: parsed}
	f.Tokens = slices.Clone(f.Tokens)
	f.openers, f.closers = f.pairBrackets()
	if f.Language.IndentationMatters() && f.Language.Content() != token.Prose {
		f.depths = f.findDepths()
	}
	f.names = sync.OnceValue(func() map[nameKey]bool { return f.namesIn(f.All()) })
	return f
}

// is reports whether there is a token with that text.
func (f *file) is(i int32, text string) bool {
	return i >= 0 && i < f.All().To && string(f.Text(i)) == text
}

// bracket returns 1 for an opening bracket, -1 for a closing one, and else 0.
func (f *file) bracket(i int32) int {
	if f.Tokens[i].Kind != token.Punctuation {
		return 0
	}
	switch f.Src[f.Tokens[i].Start] {
	case '(', '[', '{':
		return 1
	case ')', ']', '}':
		return -1
	}
	return 0
}

// balance returns how many more brackets some tokens open than they close.
func (f *file) balance(s code.Span) int {
	open := 0
	for i := s.From; i < s.To; i++ {
		if !f.isInString(i) {
			open += f.bracket(i)
		}
	}
	return open
}

func (f *file) pairBrackets() (openers, closers []int32) {
	openers = make([]int32, len(f.Tokens)+1)
	closers = make([]int32, len(f.Tokens))
	strings := f.Opened
	open := int32(-1)
	for i := range f.All().To {
		openers[i] = open
		if len(strings) > 0 && i >= strings[0].From {
			if i+1 == strings[0].To {
				strings = strings[1:]
			}
			continue
		}
		switch bracket := f.bracket(i); {
		case bracket > 0:
			open = i
		case bracket < 0 && open >= 0:
			closers[open] = i
			open = openers[open]
		}
	}
	openers[len(f.Tokens)] = open
	return openers, closers
}

// opener returns the innermost bracket that is open before a token, or 0.
func (f *file) opener(i int32) byte {
	if f.openers[i] < 0 {
		return 0
	}
	return f.Text(f.openers[i])[0]
}

// closer returns the bracket that closes one, or else the end of the tokens.
func (f *file) closer(opener int32) int32 {
	if opener >= 0 && opener < f.All().To && f.closers[opener] > 0 {
		return f.closers[opener]
	}
	i := opener + 1
	for i < f.All().To && f.openers[i+1] >= opener {
		i++
	}
	return i
}

// stringAt returns the tokens of the opened string that a token is part of.
func (f *file) stringAt(i int32) (code.Span, bool) {
	at, _ := slices.BinarySearchFunc(f.Opened, i+1, func(s code.Span, end int32) int { return int(s.To - end) })
	if at == len(f.Opened) || f.Opened[at].From > i {
		return code.Span{}, false
	}
	return f.Opened[at], true
}

func (f *file) isInString(i int32) bool {
	_, ok := f.stringAt(i)
	return ok
}

// continuesString reports whether the gap before a token lies within a string.
func (f *file) continuesString(i int32) bool {
	s, ok := f.stringAt(i)
	return ok && s.From < i
}

func (f *file) findDepths() []int16 {
	depths := make([]int16, len(f.Tokens))
	var widths []int // Of the blocks that are open.
	for i := range f.All().To {
		depths[i] = -1
		if !f.StartsLine(i) || f.openers[i] >= 0 || f.continuesString(i) || f.is(i-1, `\`) {
			continue
		}
		width := len(f.Indent(i))
		for len(widths) > 0 && widths[len(widths)-1] >= width {
			widths = widths[:len(widths)-1]
		}
		depths[i] = int16(len(widths))
		widths = append(widths, width)
	}
	return depths
}

// depth returns -1 unless the token's indentation has meaning.
func (f *file) depth(i int32) int16 {
	if int(i) >= len(f.depths) {
		return -1
	}
	return f.depths[i]
}

// step returns by how many blocks a statement lies deeper than the one before, and 0 for any other token.
func (f *file) step(i int32) int16 {
	for before := i - 1; before >= 0 && f.depth(i) >= 0; before-- {
		if f.depths[before] >= 0 {
			return f.depths[i] - f.depths[before]
		}
	}
	return 0
}

// functionOn returns the function that a line is in, or nil.
func (f *file) functionOn(line int) *code.Function {
	at, _ := slices.BinarySearchFunc(f.Functions, line, func(f code.Function, line int) int { return int(f.Last) - line })
	if at == len(f.Functions) || int(f.Functions[at].First) > line {
		return nil
	}
	return &f.Functions[at]
}

func (f *file) tokensOf(function *code.Function) code.Span {
	return f.OnLines(int(function.First), int(function.Last-function.First)+1)
}

// A scope is a function, or some of the code between two.
type scope struct {
	code.Span
	function *code.Function // May be nil.
}

func (s scope) holds(i int32) bool {
	return s.From <= i && i < s.To
}

func (s scope) name() string {
	if s.function == nil {
		return ""
	}
	return s.function.Name
}

// scopeAround returns the function that a token is in, or else the code near it.
func (f *file) scopeAround(i int32) scope {
	if len(f.Tokens) == 0 {
		return scope{}
	}
	i = max(min(i, f.All().To-1), 0)
	line := f.Line(i)
	if function := f.functionOn(line); function != nil {
		return scope{f.tokensOf(function), function}
	}
	near := code.Span{From: max(i-scopeMargin, 0), To: min(i+scopeMargin, f.All().To)}
	next, _ := slices.BinarySearchFunc(f.Functions, line, func(f code.Function, line int) int { return int(f.First) - line })
	if next > 0 {
		near.From = max(near.From, f.tokensOf(&f.Functions[next-1]).To)
	}
	if next < len(f.Functions) {
		near.To = min(near.To, f.tokensOf(&f.Functions[next]).From)
	}
	return scope{Span: near}
}

// A header is the parts of a function's signature. Those that were not found are empty.
type header struct {
	name       int32
	parameters code.Span // Without their brackets.
	end        int32     // The first token of the body.
}

func (f *file) headerOf(s scope) header {
	if s.function == nil {
		return header{name: -1, end: s.From}
	}
	at, _ := slices.BinarySearchFunc(f.Tokens, s.function.NameStart, func(t token.Token, start int32) int { return int(t.Start - start) })
	h := header{name: min(int32(at), s.To-1)}
	h.end = h.name + 1
	for h.end < s.To && !f.endsHeader(h) {
		next := h.end + 1
		if f.bracket(h.end) > 0 {
			next = min(f.closer(h.end)+1, s.To)
		}
		if f.is(h.end, "(") && h.parameters.To == 0 {
			h.parameters = code.Span{From: h.end + 1, To: max(next-1, h.end+1)}
		}
		h.end = next
	}
	return h
}

func (f *file) endsHeader(h header) bool {
	isEmptyType := f.is(h.end+1, "}") && f.Tokens[h.end-1].Kind == token.Keyword
	return f.is(h.end, "{") && !isEmptyType || f.StartsLine(h.end)
}

// commentsBetween returns what stands between some tokens, without white space.
func (f *file) commentsBetween(s code.Span) []byte {
	var text []byte
	for i := s.From + 1; i < s.To; i++ {
		text = append(text, withoutSpace(f.GapBefore(i))...)
	}
	return text
}

func withoutSpace(text []byte) []byte {
	return bytes.Join(bytes.Fields(text), nil)
}

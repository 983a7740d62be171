package syntax

import (
	"sort"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/tuned"
	"github.com/kindred-diff/kindred/engine/token"
)

// FunctionOn returns the function that a line is in, or nil.
func (f *File) FunctionOn(line int) *code.Function {
	at := sort.Search(len(f.Functions), func(k int) bool { return int(f.Functions[k].Last) >= line })
	if at == len(f.Functions) || int(f.Functions[at].First) > line {
		return nil
	}
	return &f.Functions[at]
}

// TokensOf returns those on a function's lines.
func (f *File) TokensOf(function *code.Function) code.Span {
	return f.OnLines(int(function.First), int(function.Last-function.First)+1)
}

// A Scope is a function, or some of the code between two.
type Scope struct {
	code.Span
	Function *code.Function // May be nil.
}

// Holds reports whether a token is in the scope.
func (s Scope) Holds(i int32) bool {
	return s.From <= i && i < s.To
}

// Name returns the function's, or "".
func (s Scope) Name() string {
	if s.Function == nil {
		return ""
	}
	return s.Function.Name
}

// ScopeAround returns the function that a token is in, or else the code near it.
func (f *File) ScopeAround(i int32) Scope {
	if len(f.Tokens) == 0 {
		return Scope{}
	}
	i = max(min(i, f.All().To-1), 0)
	line := f.Line(i)
	if function := f.FunctionOn(line); function != nil {
		return Scope{f.TokensOf(function), function}
	}
	near := code.Span{From: max(i-tuned.ScopeMargin, 0), To: min(i+tuned.ScopeMargin, f.All().To)}
	next := sort.Search(len(f.Functions), func(k int) bool { return int(f.Functions[k].First) >= line })
	if next > 0 {
		near.From = max(near.From, f.TokensOf(&f.Functions[next-1]).To)
	}
	if next < len(f.Functions) {
		near.To = min(near.To, f.TokensOf(&f.Functions[next]).From)
	}
	return Scope{Span: near}
}

// A Header is the parts of a function's signature. Those that were not found are empty.
type Header struct {
	Name       int32
	Parameters code.Span // Without their brackets.
	End        int32     // The first token of the body.
}

// HeaderOf returns an empty one outside functions.
func (f *File) HeaderOf(s Scope) Header {
	if s.Function == nil {
		return Header{Name: -1, End: s.From}
	}
	at := sort.Search(len(f.Tokens), func(k int) bool { return f.Tokens[k].Start >= s.Function.NameStart })
	h := Header{Name: min(int32(at), s.To-1)}
	h.End = h.Name + 1
	for h.End < s.To && !f.endsHeader(h) {
		next := h.End + 1
		if f.Bracket(h.End) > 0 {
			next = min(f.Closer(h.End)+1, s.To)
		}
		if f.Is(h.End, "(") && h.Parameters.To == 0 {
			h.Parameters = code.Span{From: h.End + 1, To: max(next-1, h.End+1)}
		}
		h.End = next
	}
	return h
}

func (f *File) endsHeader(h Header) bool {
	isEmptyType := f.Is(h.End+1, "}") && f.Tokens[h.End-1].Kind == token.Keyword
	return f.Is(h.End, "{") && !isEmptyType || f.StartsLine(h.End)
}

// IsParameter tells, in a function's header, a parameter from its type and its default.
func (f *File) IsParameter(i int32) bool {
	if f.Tokens[i].Kind != token.Local || f.Openers[i] < 0 || f.Opener(i) == '[' || f.Is(i+1, ".") {
		return false
	}
	for k := f.ItemAround(i).From; k < i; k++ {
		if f.Is(k, ":") || f.Is(k, "=") {
			return false
		}
	}
	return true
}

// IsOnPragma reports whether a token's line is a decorator, an attribute or a directive.
func (f *File) IsOnPragma(i int32) bool {
	first := f.LineOf(i).From
	isField := f.Is(first+2, "=") // As in "@total = 0".
	isDirective := f.Is(first, lang.DirectiveMark) && !f.Is(first+1, lang.MacroWord)
	return isDirective || f.Is(first, lang.DecoratorMark) && !isField
}

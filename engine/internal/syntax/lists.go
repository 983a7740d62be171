package syntax

import (
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// Callee returns the name of the function or type whose brackets a token is directly in, or -1.
func (f *File) Callee(i int32) int32 {
	name := f.Openers[i] - 1
	if f.Is(name, "!") {
		name--
	}
	switch {
	case name < 0 || !f.Tokens[name].IsWord() || f.Opener(i) == '[':
		return -1
	case f.Opener(i) == '{' && !f.IsLiteral(f.Openers[i]):
		return -1
	}
	return name
}

// IsLiteral reports whether a bracket holds a list of items, and no statements.
func (f *File) IsLiteral(opener int32) bool {
	if !f.Is(opener, "{") {
		return true
	}
	return f.Is(f.Closer(opener)-1, ",") || f.Is(opener+2, ":") || f.Is(opener-1, "=")
}

// Commas counts those that part the items of the list in which some tokens begin.
func (f *File) Commas(s code.Span) int {
	count := 0
	for i := s.From; i < s.To; i++ {
		if f.Is(i, ",") && f.Openers[i] == f.Openers[s.From] {
			count++
		}
	}
	return count
}

// Receiver returns the word that a member is selected from: for "a.b(c).d" that is b. It is -1 if there is none.
func (f *File) Receiver(member int32) int32 {
	i := member - 2
	for i >= 0 && (f.Bracket(i) < 0 || f.Is(i, "?") || f.Is(i, "!")) {
		if f.Bracket(i) < 0 {
			i = f.Openers[i]
		}
		i--
	}
	if i < 0 || !f.Tokens[i].IsWord() && f.Tokens[i].Use() != token.Self {
		return -1
	}
	return i
}

// ItemAround returns the tokens between the commas or brackets on both sides of one.
func (f *File) ItemAround(i int32) code.Span {
	opener := f.Openers[i]
	isSeparator := func(k int32) bool { return f.Is(k, ",") && f.Openers[k] == opener }
	item := Range(i, i)
	for item.From > opener+1 && !isSeparator(item.From-1) {
		item.From--
	}
	for end := f.Closer(opener); item.To < end && !isSeparator(item.To); {
		item.To++
	}
	return item
}

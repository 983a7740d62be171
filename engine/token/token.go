package token

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// A Kind is a token's role.
type Kind uint8

// The kinds of token.
const (
	Comment     = Kind(lang.Comment)
	Import      = Kind(lang.Import)      // Any token of an import, include or package statement.
	Punctuation = Kind(lang.Punctuation) // A bracket or separator.
	Operator    = Kind(lang.Operator)
	Keyword     = Kind(lang.Keyword)
	String      = Kind(lang.String)
	Number      = Kind(lang.Number)
	Local       = Kind(lang.Local) // A name that a copy may well have changed: a variable or parameter.
	Name        = Kind(lang.Name)  // A name that says what the code does: one that is called, or a field.
	Type        = Kind(lang.Type)  // A type or a constant.
	Word        = Kind(lang.Word)  // A word of text in no known language.
)

// A Token is src[Start:End]. It has too many fields to be kept in registers, so hot loops point to it and do not copy
// it.
type Token struct {
	Start, End int32
	Line       int32  // Where it starts, from 0.
	Hash       uint32 // Of its text; equal texts have equal hashes.
	Kind       Kind
}

// Weight is how much the token says about what the code does.
func (t Token) Weight() int {
	return int(weights[t.Kind])
}

var weights = [256]uint8{Operator: 1, Keyword: 1, String: 1, Number: 1, Local: 1, Name: 3, Type: 3, Word: 2}

// Symbol is the token as copies share it: its hash, or for local names and literals a placeholder for the kind.
func (t Token) Symbol() uint32 {
	if t.Kind == Local || t.Kind == String || t.Kind == Number {
		return uint32(t.Kind)
	}
	return t.Hash
}

// IsWord reports whether the token is a name or word other than a keyword.
func (t Token) IsWord() bool {
	return t.Kind >= Local
}

// Decides reports whether the token is a keyword that branches or loops.
func (t Token) Decides() bool {
	return t.Kind == Keyword && slices.Contains(lang.Deciding, t.Hash)
}

// Overrides reports whether the token says that a method fills in one of a base class or an interface.
func (t Token) Overrides() bool {
	return t.Hash == lang.Overriding[0] || t.Hash == lang.Overriding[1]
}

// Asserts guesses whether a word of a test begins one of its checks.
func (t Token) Asserts(src []byte) bool {
	word := bytes.ToLower(src[t.Start:t.End])
	beginsWord := func(prefix []byte) bool { return bytes.HasPrefix(word, prefix) }
	return slices.ContainsFunc(lang.AssertionPrefixes, beginsWord)
}

// A Use is what a word does to the code around it, in whichever language has that word.
type Use uint8

// The uses of a word.
const (
	_        Use = iota
	Returns      // It leaves the function with a value.
	Waits        // It needs, or makes, an asynchronous function.
	Jumps        // It needs a loop or a switch around it.
	Repeats      // It begins a loop or a switch.
	Declares     // The name after it is new.
	Self         // It stands for the object of a method.
)

var keywordsByUse = [...][]uint32{
	Returns: lang.Returning, Waits: lang.Waiting, Jumps: lang.Jumping,
	Repeats: lang.Repeating, Declares: lang.Declaring,
}

// Use returns 0 for most tokens.
func (t Token) Use() Use {
	if slices.Contains(lang.Self, t.Hash) {
		return Self
	}
	if t.Kind != Keyword {
		return 0
	}
	for use, words := range keywordsByUse {
		if slices.Contains(words, t.Hash) {
			return Use(use)
		}
	}
	return 0
}

// Words appends the words and marks inside a token, such as a comment.
func (t Token) Words(dst []Token, src []byte) []Token {
	return recast[Token](t.inner().Words(inner(dst), src))
}

// Parts appends a string as its words if it has variables in it, which then have the kind Local, or if it has several
// lines, which often hold a script or a query. It appends any other string as it is.
func (t Token) Parts(dst []Token, src []byte) []Token {
	return recast[Token](t.inner().Parts(inner(dst), src))
}

// Hash returns the hash of a token with the given text.
func Hash[Text string | []byte](text Text) uint32 {
	return lang.Hash(text)
}

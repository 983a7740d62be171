package token

import (
	"slices"
	"strings"
)

// A Kind is a token's role.
type Kind uint8

// The kinds of token.
const (
	Comment     Kind = iota
	Import           // Any token of an import, include or package statement.
	Punctuation      // A bracket or separator.
	Operator
	Keyword
	String
	Number
	Local // A name that a copy may well have changed: a variable or parameter.
	Name  // A name that says what the code does: one that is called, or a field.
	Type  // A type or a constant.
	Word  // A word of text in no known language.
)

// A Token is src[Start:End]. It has too many fields to be kept in registers, so hot loops point to it and do not copy it.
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
	return t.Kind == Keyword && slices.Contains(decidingWords, t.Hash)
}

// Overrides reports whether the token says that a method fills in one of a base class or an interface.
func (t Token) Overrides() bool {
	return t.Hash == overrideWords[0] || t.Hash == overrideWords[1]
}

var (
	decidingWords = hashes("if elif elsif unless guard for foreach while until loop switch case match when catch except rescue")
	overrideWords = hashes("override Override")
)

func hashes(words string) []uint32 {
	var all []uint32
	for word := range strings.FieldsSeq(words) {
		all = append(all, Hash(word))
	}
	return all
}

// Tokens appends the tokens of src, which must be under 2 GiB, to dst.
func (l *Language) Tokens(dst []Token, src []byte) []Token {
	s := l.NewScanner(src)
	first := len(dst)
	dst = s.Range(dst, 0, len(src))
	l.markImports(dst[first:], src)
	if l.docStrings {
		markDocStrings(dst[first:], src)
	}
	return dst
}

// The hash is 32-bit FNV-1a.
const (
	hashBasis = 2166136261
	hashPrime = 16777619
)

// Hash returns the hash of a token with the given text.
func Hash[Text string | []byte](text Text) uint32 {
	hash := uint32(hashBasis)
	for i := range len(text) {
		hash = (hash ^ uint32(text[i])) * hashPrime
	}
	return hash
}

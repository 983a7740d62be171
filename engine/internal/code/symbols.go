package code

import (
	"math/bits"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/token"
)

// Symbol returns a token as the cascade compares it. Different salts keep unrelated languages apart.
func Symbol(t token.Token, salt uint32) uint32 {
	return cascade.Symbol(Mix(t.Symbol()^salt), t.Weight())
}

// AppendSymbols appends the symbols of the tokens that have weight.
func AppendSymbols(dst []uint32, tokens []token.Token) []uint32 {
	for _, t := range tokens {
		if t.Weight() > 0 {
			dst = append(dst, Symbol(t, 0))
		}
	}
	return dst
}

// Mix scrambles the bits of a hash.
func Mix(hash uint32) uint32 {
	hash = (hash ^ hash>>16) * 0x7FEB352D
	hash = (hash ^ hash>>15) * 0x846CA68B
	return hash ^ hash>>16
}

// Fingerprint hashes a sequence. Baselines store it, so it must stay as it is.
func Fingerprint(symbols []uint32) uint64 {
	hash := uint64(len(symbols))
	for _, symbol := range symbols {
		high, low := bits.Mul64(hash^uint64(symbol)^0xA0761D6478BD642F, 0x9E3779B97F4A7C15)
		hash = high ^ low
	}
	return hash
}

// EachGram calls visit for each gram: three symbols in a row, punctuation aside. It passes the gram's hash, the index
// of its last token, and whether it has a name that copies keep.
func EachGram(tokens []token.Token, visit func(gram uint32, last int, hasName bool)) {
	var first, second uint32
	var names uint32 // A bit for each of the latest tokens.
	for i, t := range tokens {
		if t.Kind <= token.Punctuation {
			continue
		}
		third := t.Symbol()
		names <<= 1
		if t.Kind > token.Local {
			names |= 1
		}
		if first != 0 {
			visit(Mix((first*0x9E3779B1+second)*0x85EBCA6B+third), i, names&7 != 0)
		}
		first, second = second, third|1
	}
}

// AreOfAKind reports whether one token may be the other under a new name or value.
func AreOfAKind(a, b token.Token) bool {
	return a.IsWord() && b.IsWord() || a.Kind == b.Kind && (a.Kind == token.String || a.Kind == token.Number)
}

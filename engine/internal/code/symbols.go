package code

import (
	"math"
	"math/bits"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/token"
)

// Symbol returns a token as the cascade compares it. Different salts keep unrelated languages apart.
func Symbol(t token.Token, salt uint32) uint32 {
	return SymbolOf(t.Kind, t.Hash, salt)
}

// SymbolOf is Symbol for hot loops, which avoid copying a token.
func SymbolOf(kind token.Kind, hash, salt uint32) uint32 {
	facts := &kindFacts[kind]
	return cascade.Symbol(Mix(hash&facts.keeps^facts.placeholder^salt), int(facts.weight))
}

// kindFacts has what the methods of a token tell of its kind, so that a symbol takes no branch.
var kindFacts = func() (all [256]struct{ keeps, placeholder, weight uint32 }) {
	for kind := range token.Word + 1 {
		facts := &all[kind]
		facts.placeholder = token.Token{Kind: kind}.Symbol()
		facts.keeps = token.Token{Kind: kind, Hash: math.MaxUint32}.Symbol() ^ facts.placeholder
		facts.weight = uint32(token.Token{Kind: kind}.Weight())
	}
	return all
}()

// AppendSymbols appends the symbols of the tokens that have weight.
func AppendSymbols(dst []uint32, tokens []token.Token) []uint32 {
	for i := range tokens {
		if t := &tokens[i]; t.Kind > token.Punctuation {
			dst = append(dst, SymbolOf(t.Kind, t.Hash, 0))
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
	for i := range tokens {
		t := &tokens[i]
		if t.Kind <= token.Punctuation {
			continue
		}
		third := t.Hash&kindFacts[t.Kind].keeps ^ kindFacts[t.Kind].placeholder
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

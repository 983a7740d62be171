// Package probe finds the stretches of a file that may be like some piece of code, without an index.
//
// The piece, a Target, is taken as its set of grams. A Probe passes over a file once for many targets, and reports
// where enough of one's grams stand close together. A Summary rules most files out before they are read.
package probe

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/cascade"
	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A Target is code to look for.
type Target struct {
	Language *token.Language
	Length   int32 // In tokens.

	symbols []uint32
	grams   []uint32 // Distinct.
	need    int      // Of the grams.
}

// NewTarget prepares tokens to be looked for where that share of their grams stands.
func NewTarget(language *token.Language, tokens []token.Token, share float64) *Target {
	var all, named []uint32
	code.EachGram(tokens, func(gram uint32, _ int, hasName bool) {
		all = append(all, gram)
		if hasName {
			named = append(named, gram)
		}
	})
	grams := distinct(named)
	if len(grams) < enoughNamedGrams {
		grams = distinct(all)
	}
	least := min(leastGrams, max(len(grams), 1))
	return &Target{
		Language: language, Length: int32(len(tokens)), symbols: code.AppendSymbols(nil, tokens),
		grams: grams, need: max(int(share*float64(len(grams))), least),
	}
}

func distinct(grams []uint32) []uint32 {
	slices.Sort(grams)
	return slices.Compact(grams)
}

// IsFindable reports whether the target has any gram to be found by.
func (t *Target) IsFindable() bool {
	return len(t.grams) > 0
}

// A Sieve puts stretches to the cascade. The zero value is ready; it serves one goroutine.
type Sieve struct {
	cascade.Filter
	symbols []uint32
}

// Passes reports whether some tokens may hold code that is as similar to the target as the threshold asks.
func (s *Sieve) Passes(t *Target, tokens []token.Token, threshold float64) bool {
	s.symbols = code.AppendSymbols(s.symbols[:0], tokens)
	s.Load(t.symbols)
	need := int(leniency * threshold * float64(cascade.Total(t.symbols)))
	_, ok := s.Shared(s.symbols, cascade.Total(s.symbols), need)
	return ok
}

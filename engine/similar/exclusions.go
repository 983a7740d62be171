package similar

import (
	"bytes"

	"github.com/kindred-diff/kindred/engine/internal/code"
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

// isLicence knows a licence header in a comment form that is not known.
func isLicence(tokens []token.Token, src []byte) bool {
	text := src[tokens[0].Start:tokens[len(tokens)-1].End]
	return tokens[0].Start < licenceReach && (bytes.Contains(text, []byte("Copyright")) || bytes.Count(bytes.ToLower(text), []byte("licen")) > 1)
}

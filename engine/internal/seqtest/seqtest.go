// Package seqtest makes and inspects the sequences that the engine's tests use.
package seqtest

import (
	"math/rand/v2"
	"slices"
)

// Rand returns a generator that gives the same numbers on every run.
func Rand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, seed)) }

// Symbols returns the characters of s as symbols.
func Symbols(s string) []uint32 {
	var symbols []uint32
	for _, r := range s {
		symbols = append(symbols, uint32(r))
	}
	return symbols
}

// Text is the inverse of Symbols.
func Text(symbols []uint32) string {
	runes := make([]rune, len(symbols))
	for i, c := range symbols {
		runes[i] = rune(c)
	}
	return string(runes)
}

// Random returns n symbols out of the given number of letters, from 'a' on.
func Random(r *rand.Rand, n, letters int) []uint32 {
	symbols := make([]uint32, n)
	for i := range symbols {
		symbols[i] = 'a' + uint32(r.IntN(letters))
	}
	return symbols
}

// Subsequences returns every subsequence of a short x, once for each choice of positions.
func Subsequences[T any](x []T) [][]T {
	all := [][]T{nil}
	for _, c := range x {
		for _, shorter := range all {
			all = append(all, append(slices.Clip(shorter), c))
		}
	}
	return all
}

// Within reports whether sub is a subsequence of x.
func Within[T comparable](sub, x []T) bool {
	for _, c := range sub {
		at := slices.Index(x, c)
		if at < 0 {
			return false
		}
		x = x[at+1:]
	}
	return true
}

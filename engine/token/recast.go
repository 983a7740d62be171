package token

import (
	"unsafe"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// apidiff takes an alias into another package for a break, so the released types are declared here, and again where the
// work is done. To copy tokens between the two makes reading them a quarter slower, and cutting units over twice as
// slow. Instead, each pair has the same layout in memory, which recast_test.go holds, and these functions view one as
// the other: the first of the conversions that package unsafe allows. A new pair needs its row in that test.

func recast[To, From any](list []From) []To {
	return *(*[]To)(unsafe.Pointer(&list))
}

func (l *Language) table() *lang.Language {
	return (*lang.Face)(l).Table()
}

func faceOf(table *lang.Language) *Language {
	return (*Language)(unsafe.Pointer(table))
}

func (t Token) inner() lang.Token {
	return lang.Token{Start: t.Start, End: t.End, Line: t.Line, Hash: t.Hash, Kind: lang.Kind(t.Kind)}
}

func inner(tokens []Token) []lang.Token {
	return recast[lang.Token](tokens)
}

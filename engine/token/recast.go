package token

import (
	"unsafe"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// apidiff takes an alias into another package for a break, so the released types are declared here, and again where the
// work is done. Copying every token between the two would slow all commands. Instead, each pair has the same layout in
// memory, which recast_test.go holds, and these functions view one as the other.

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

package drift

import (
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/token"
)

// Silenced returns a test of whether a comment has told Kindred to ignore any of count lines of a text, from line
// number line, counted from 0. The text is read at the first call.
func Silenced(language *token.Language, src []byte) func(line, count int) bool {
	parse := sync.OnceValue(func() *code.File {
		if !code.MayHaveMarker(src) {
			return new(code.File)
		}
		return new(new(code.Parser).Parse("", language, code.AsStored(language, src), true))
	})
	return func(line, count int) bool { return parse().IsSilenced(place.Place{Line: line, Count: count}) }
}

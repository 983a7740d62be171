package snippet

import "github.com/kindred-diff/kindred/engine/token"

const (
	// A snippet's size in tokens: fewer match everywhere, and each more makes every comparison slower.
	leastTokens = 5
	maxTokens   = 5000
	// A stretch is looked at if it has this share of the snippet's grams, times the threshold.
	gramShare = 0.4
	// A long stretch is scored in pieces of this many snippet lengths, which bounds the table.
	pieceLengths = 6
	// The snippet's first or last line is looked for this many lines past a match. Beyond a missing line, one of
	// brackets alone does not pay for the stretch in the score.
	reachLines = 4
	// The score of a name or literal against another of its kind.
	renamedScore = 2
)

// tokenScore is the score of a pair of equal tokens. Taking a token in costs a match two fifths of it.
var tokenScore = [...]int{
	token.Punctuation: 1, token.Operator: 2, token.Keyword: 2, token.String: 3, token.Number: 3,
	token.Local: 3, token.Name: 5, token.Type: 5, token.Word: 4,
}
